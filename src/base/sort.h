#ifndef LMI_BASE_SORT_H
#define LMI_BASE_SORT_H

#include "src/base/arena.h"

/* As qsort, but it heeds a stop, after which the items are spoiled. They may be NULL if there are none. */
lmi_error sort_items(Arena *arena, void *items, Index count, Index size,
                     int (*compare)(const void *, const void *));

#endif
