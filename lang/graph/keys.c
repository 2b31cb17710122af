#include "lang/graph/keys.h"

#include <string.h>

enum { DIGIT_BITS = 11, DIGITS = 1 << DIGIT_BITS, FEW_KEYS = 256 };

static void sort_by_digit(const Index *from, Index *to, Index count, int shift)
{
    Index next[DIGITS + 1] = {0};
    for (Index k = 0; k < count; k++)
        next[(from[k] >> shift) % DIGITS]++;
    index_accumulate(next, DIGITS);
    for (Index k = 0; k < count; k++)
        to[next[(from[k] >> shift) % DIGITS]++] = from[k];
}

static lmi_error radix_sort(Arena *arena, Index *keys, Index count)
{
    Arena *scratch = NULL;
    Index *to = NULL;
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, to, count);
    Index all_bits = 0;
    for (Index k = 0; k < count; k++)
        all_bits |= keys[k];
    Index *from = keys;
    for (int shift = 0; shift < 63 && all_bits >> shift > 0; shift += DIGIT_BITS) {
        TRY(context_check(arena_context(arena)));
        sort_by_digit(from, to, count, shift);
        Index *sorted = to;
        to = from;
        from = sorted;
    }
    if (from != keys)
        memcpy(keys, from, (size_t)count * sizeof *keys);
    arena_free(scratch);
    return LMI_OK;
}

lmi_error keys_sort(Arena *arena, Index *keys, Index *count)
{
    if (*count <= FEW_KEYS)
        index_sort(keys, *count);
    else
        TRY(radix_sort(arena, keys, *count));
    Index kept = 0;
    for (Index k = 0; k < *count; k++)
        if (kept == 0 || keys[k] != keys[kept - 1])
            keys[kept++] = keys[k];
    *count = kept;
    return LMI_OK;
}

lmi_error key_table_new(Arena *arena, const Index *keys, Index count, KeyTable *out)
{
    *out = (KeyTable){.keys = keys};
    if (count == 0)
        return LMI_OK;
    while (keys[count - 1] >> out->shift >= count)
        out->shift++;
    out->bucket_count = (keys[count - 1] >> out->shift) + 1;
    ALLOCATE(arena, out->start, out->bucket_count + 1);
    for (Index k = 0; k < count; k++)
        out->start[keys[k] >> out->shift]++;
    index_accumulate(out->start, out->bucket_count);
    return LMI_OK;
}

Index key_table_find(const KeyTable *table, Index key)
{
    Index bucket = key >> table->shift;
    if (bucket >= table->bucket_count)
        return NO_INDEX;
    Index first = table->start[bucket];
    Index found = index_find(table->keys + first, table->start[bucket + 1] - first, key);
    return found == NO_INDEX ? NO_INDEX : first + found;
}
