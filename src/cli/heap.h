/* The command's use of memory. A library could not set this for its host. */
#ifndef LMI_CLI_HEAP_H
#define LMI_CLI_HEAP_H

/* Page faults can take a fifth of a solve. So freed memory is kept for the next array, and the first
 * megabytes come in huge pages. */
void heap_prepare(void);

#endif
