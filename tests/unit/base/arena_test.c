#include "tests/unit/harness.h"

static void count_call(void *counter)
{
    ++*(int *)counter;
}

TEST(freeing_a_parent_runs_each_cleanup_of_its_children_once)
{
    Arena *parent = NULL;
    Arena *children[3];
    int calls = 0;
    ASSERT_OK(arena_child(test_arena, &parent));
    for (int k = 0; k < 3; k++) {
        ASSERT_OK(arena_child(parent, &children[k]));
        ASSERT_OK(arena_defer(children[k], count_call, &calls));
    }
    arena_free(children[1]);
    ck_assert_int_eq(calls, 1);
    arena_free(parent);
    ck_assert_int_eq(calls, 3);
}

static lmi_error fill_with_squares(Index **items, Index count)
{
    Index capacity = 0;
    for (Index k = 0; k < count; k++) {
        RESERVE(test_arena, *items, capacity, k + 1);
        ck_assert_int_eq((*items)[k], 0);
        (*items)[k] = k * k;
    }
    return LMI_OK;
}

TEST(a_growing_array_keeps_its_items)
{
    Index *items = NULL;
    ASSERT_OK(fill_with_squares(&items, 3000));
    for (Index k = 0; k < 3000; k++)
        ck_assert_int_eq(items[k], k * k);
}

TEST(an_impossible_size_is_refused)
{
    ck_assert_ptr_null(arena_allocate(test_arena, INDEX_MAX, 16));
    ck_assert_ptr_null(arena_allocate(test_arena, -1, 1));
    ck_assert_ptr_nonnull(arena_allocate(test_arena, 0, 8));
}
