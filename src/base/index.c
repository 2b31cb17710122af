#include "src/base/index.h"

#include <stdlib.h>

enum { INSERTION_SORT_LIMIT = 32 };

static int compare(const void *left, const void *right)
{
    Index a = *(const Index *)left;
    Index b = *(const Index *)right;
    return (a > b) - (a < b);
}

void index_sort(Index *items, Index count)
{
    if (count > INSERTION_SORT_LIMIT) {
        qsort(items, (size_t)count, sizeof *items, compare);
        return;
    }
    for (Index k = 1; k < count; k++) {
        Index item = items[k];
        Index place = k;
        for (; place > 0 && items[place - 1] > item; place--)
            items[place] = items[place - 1];
        items[place] = item;
    }
}

Index index_find(const Index *items, Index count, Index wanted)
{
    Index low = 0;
    Index high = count;
    while (low < high) {
        Index middle = low + (high - low) / 2;
        if (items[middle] < wanted)
            low = middle + 1;
        else
            high = middle;
    }
    return low < count && items[low] == wanted ? low : NO_INDEX;
}

Index index_accumulate(Index *counts, Index count)
{
    Index total = 0;
    for (Index k = 0; k < count; k++) {
        Index here = counts[k];
        counts[k] = total;
        total += here;
    }
    counts[count] = total;
    return total;
}
