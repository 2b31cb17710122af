#ifndef LMI_BASE_MEMORY_H
#define LMI_BASE_MEMORY_H

/* The bytes that this process may use: the least of the machine's memory, its own limit and its container's.
 */
double memory_limit(void);

#endif
