#include "src/linalg/matrix/selection.h"

lmi_error finder_new(Arena *arena, const Selection *selection, Finder *out)
{
    *out = (Finder){.selection = *selection};
    if (!selection->items)
        return LMI_OK;
    ALLOCATE(arena, out->keys, selection->count);
    for (Index place = 0; place < selection->count; place++)
        out->keys[place] = selection->items[place] << 32 | place;
    index_sort(out->keys, selection->count);
    return LMI_OK;
}

Index finder_next(const Finder *finder, Index item, Index after)
{
    Index count = finder->selection.count;
    if (!finder->keys) {
        Index place = item - finder->selection.first;
        return place > after && place < count ? place : NO_INDEX;
    }
    Index low = index_lower_bound(finder->keys, count, item << 32 | (after + 1));
    return low < count && finder->keys[low] >> 32 == item ? finder->keys[low] & UINT32_MAX : NO_INDEX;
}
