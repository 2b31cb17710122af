#include "src/base/random.h"
#include "tests/unit/harness.h"

REPEATED_TEST(sorting_keeps_every_item, 4)
{
    enum { COUNT = 5000 };
    static const Index ranges[] = {1, 3, 100, COUNT};
    Random random = {(uint64_t)_i};
    Index *items = test_allocate(COUNT, sizeof *items);
    Index *tally = test_allocate(COUNT, sizeof *tally);
    for (Index k = 0; k < COUNT; k++) {
        items[k] = random_below(&random, ranges[_i]);
        tally[items[k]]++;
    }
    index_sort(items, COUNT);
    for (Index value = 0, k = 0; value < COUNT; value++)
        for (Index copy = 0; copy < tally[value]; copy++)
            ck_assert_int_eq(items[k++], value);
}
