/* Sorted arrays of keys, which are indices that are not negative. */
#ifndef LMI_LANG_GRAPH_KEYS_H
#define LMI_LANG_GRAPH_KEYS_H

#include "src/base/arena.h"

/* Sorts in linear time, and drops repeats. */
lmi_error keys_sort(Arena *arena, Index *keys, Index *count);

/* Finds keys among ascending ones. Their range is cut into about as many equal buckets. */
typedef struct {
    const Index *keys;
    Index *start; /* of each bucket */
    Index bucket_count;
    int shift; /* from a key to its bucket */
} KeyTable;

lmi_error key_table_new(Arena *arena, const Index *keys, Index count, KeyTable *out);

/* A key's position, or NO_INDEX. */
Index key_table_find(const KeyTable *table, Index key);

#endif
