/* Sorted arrays of keys, which are indices that are not negative. */
#ifndef LMI_LANG_GRAPH_KEYS_H
#define LMI_LANG_GRAPH_KEYS_H

#include "src/base/arena.h"

/* Sorts in linear time, and drops repeats. */
lmi_error keys_sort(Arena *arena, Index *keys, Index *count);

#endif
