#ifndef LMI_BASE_CLOCK_H
#define LMI_BASE_CLOCK_H

/* Seconds since some fixed moment. */
double clock_seconds(void);

#endif
