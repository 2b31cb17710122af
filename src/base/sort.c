/* A merge sort whose short runs are left to qsort. */
#include "src/base/sort.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_RUN = 1 << 16 };

typedef struct {
    const Context *context;
    Index size;
    int (*compare)(const void *, const void *);
    char *spare; /* room for half of the items */
} Sorter;

static lmi_error merge(const Sorter *sorter, char *items, Index half, Index count)
{
    Index size = sorter->size;
    const char *left = memcpy(sorter->spare, items, (size_t)(half * size));
    const char *left_end = left + half * size;
    const char *right = items + half * size;
    const char *right_end = items + count * size;
    for (Index k = 0; left < left_end; k++) {
        TRY(check_at_step(sorter->context, k));
        const char **least = right < right_end && sorter->compare(right, left) < 0 ? &right : &left;
        memcpy(items + k * size, *least, (size_t)size);
        *least += size;
    }
    return LMI_OK;
}

static lmi_error sort(const Sorter *sorter, char *items, Index count)
{
    if (count <= LONGEST_RUN) {
        qsort(items, (size_t)count, (size_t)sorter->size, sorter->compare);
        return context_check(sorter->context);
    }
    Index half = count / 2;
    TRY(sort(sorter, items, half));
    TRY(sort(sorter, items + half * sorter->size, count - half));
    return merge(sorter, items, half, count);
}

lmi_error sort_items(Arena *arena, void *items, Index count, Index size,
                     int (*compare)(const void *, const void *))
{
    if (count == 0)
        return LMI_OK;
    Arena *scratch = NULL;
    Sorter sorter = {arena_context(arena), size, compare, NULL};
    if (count > LONGEST_RUN) {
        TRY(arena_child(arena, &scratch));
        ALLOCATE(scratch, sorter.spare, count / 2 * size);
    }
    TRY(sort(&sorter, items, count));
    arena_free(scratch);
    return LMI_OK;
}
