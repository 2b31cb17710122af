#include "src/base/sort.h"

#include "tests/unit/harness.h"

enum { COUNT = 200003 }; /* a prime, and more than qsort is given at once */

static int compare(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

static int compare_and_stop(const void *a, const void *b)
{
    arena_context(test_arena)->stop_requested = true;
    return compare(a, b);
}

/* Each of 0 to COUNT - 1, once. */
static int *shuffled(void)
{
    static int items[COUNT];
    for (int k = 0; k < COUNT; k++)
        items[k] = k * 7919 % COUNT;
    return items;
}

TEST(long_runs_are_merged)
{
    int *items = shuffled();
    int in_place = 0;
    ASSERT_OK(sort_items(test_arena, items, COUNT, sizeof *items, compare));
    for (int k = 0; k < COUNT; k++)
        in_place += items[k] == k;
    ck_assert_int_eq(in_place, COUNT);
}

TEST(a_stop_ends_the_sort)
{
    ck_assert_int_eq(sort_items(test_arena, shuffled(), COUNT, sizeof(int), compare_and_stop), LMI_STOPPED);
}
