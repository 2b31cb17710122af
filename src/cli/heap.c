#include "src/cli/heap.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

enum { HUGE_PAGE = 2 << 20, LARGEST_KEPT = 30 << 20 };

void heap_prepare(void)
{
#if defined(M_TRIM_THRESHOLD) && defined(MADV_HUGEPAGE)
    (void)mallopt(M_MMAP_THRESHOLD, LARGEST_KEPT + HUGE_PAGE);
    (void)mallopt(M_TRIM_THRESHOLD, 4 * LARGEST_KEPT);
    char *first = malloc(LARGEST_KEPT);
    if (first)
        (void)madvise(first + (HUGE_PAGE - (uintptr_t)first % HUGE_PAGE), LARGEST_KEPT - HUGE_PAGE,
                      MADV_HUGEPAGE);
    free(first);
#endif
}
