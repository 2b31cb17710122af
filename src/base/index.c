#include "src/base/index.h"

#include <stdbool.h>

#include "src/base/random.h"

enum { INSERTION_SORT_LIMIT = 24 };

static void sort_by_insertion(Index *items, Index count)
{
    for (Index k = 1; k < count; k++) {
        Index item = items[k];
        Index place = k;
        for (; place > 0 && items[place - 1] > item; place--)
            items[place] = items[place - 1];
        items[place] = item;
    }
}

/* Hoare's partition about an item at a scrambled place. Returns the length of the lower part. */
static Index split(Index *items, Index count)
{
    Index pivot = items[random_mix((uint64_t)count + (uint64_t)items[0]) % (uint64_t)(count - 1)];
    for (Index low = 0, high = count - 1;; low++, high--) {
        while (items[low] < pivot)
            low++;
        while (items[high] > pivot)
            high--;
        if (low >= high)
            return high + 1;
        Index swapped = items[low];
        items[low] = items[high];
        items[high] = swapped;
    }
}

/* Quicksort, which is several times as fast as qsort with its calls to a comparison. */
void index_sort(Index *items, Index count)
{
    while (count > INSERTION_SORT_LIMIT) {
        Index lower = split(items, count);
        bool lower_is_shorter = 2 * lower < count;
        index_sort(lower_is_shorter ? items : items + lower, lower_is_shorter ? lower : count - lower);
        items += lower_is_shorter ? lower : 0;
        count = lower_is_shorter ? count - lower : lower;
    }
    sort_by_insertion(items, count);
}

Index index_lower_bound(const Index *items, Index count, Index wanted)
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
    return low;
}

Index index_find(const Index *items, Index count, Index wanted)
{
    Index place = index_lower_bound(items, count, wanted);
    return place < count && items[place] == wanted ? place : NO_INDEX;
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
