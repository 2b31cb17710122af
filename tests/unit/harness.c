#include "tests/unit/harness.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_FILES = 256, LONGEST_NAME = 64, SECONDS_FOR_A_HUNG_TEST = 300 };

Arena *test_arena;
static Context context;
static Suite *suite;

static void set_up(void)
{
    memset(&context, 0, sizeof context);
    ck_assert_int_eq(arena_new(&context, &test_arena), LMI_OK);
}

static void tear_down(void)
{
    arena_free(test_arena);
}

void *test_allocate(Index count, size_t size)
{
    void *room = arena_allocate(test_arena, count, size);
    if (!room)
        abort();
    return room;
}

static TCase *new_case(const char *file)
{
    static char names[MOST_FILES][LONGEST_NAME];
    static int count;
    if (count == MOST_FILES)
        abort();
    const char *slash = strrchr(file, '/');
    const char *base = slash ? slash + 1 : file;
    char *name = names[count++];
    (void)snprintf(name, LONGEST_NAME, "%.*s", (int)strcspn(base, "."), base);

    TCase *test_case = tcase_create(name);
    tcase_add_checked_fixture(test_case, set_up, tear_down);
    tcase_set_timeout(test_case, SECONDS_FOR_A_HUNG_TEST);
    if (!suite)
        suite = suite_create("lmikit");
    suite_add_tcase(suite, test_case);
    return test_case;
}

void harness_register(const char *file, const TTest *test, int repeats)
{
    static const char *current_file;
    static TCase *current;
    if (!current_file || strcmp(file, current_file) != 0)
        current = new_case(file);
    current_file = file;
    tcase_add_loop_test(current, test, 0, repeats);
}

int main(void)
{
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
