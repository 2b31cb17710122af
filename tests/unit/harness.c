#include "tests/unit/harness.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MOST_TESTS = 4096,
    MOST_WORKERS = 4,
    MOST_FILES = 256,
    LONGEST_NAME = 64,
    SECONDS_FOR_A_HUNG_TEST = 300
};

typedef struct {
    const char *file;
    const TTest *test;
    int repeats;
    Condition can_run;
} Registered;

Arena *test_arena;
static Context context;
static Registered tests[MOST_TESTS];
static int test_count;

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

bool can_expect_program(const char *name)
{
    for (const char *folder = getenv("PATH"); folder && *folder; folder += strspn(folder, ":")) {
        char path[PATH_MAX];
        int length = (int)strcspn(folder, ":");
        (void)snprintf(path, sizeof path, "%.*s/%s", length, folder, name);
        if (access(path, X_OK) == 0)
            return true;
        folder += length;
    }
    return getenv("CI") != NULL;
}

void harness_register(const char *file, const TTest *test, int repeats, Condition can_run)
{
    if (test_count == MOST_TESTS)
        abort();
    tests[test_count++] = (Registered){file, test, repeats, can_run};
}

static TCase *add_case(Suite *suite, const char *file)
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
    suite_add_tcase(suite, test_case);
    return test_case;
}

/* The repeats of all tests are dealt out to the workers in turn. */
static bool run_share(int worker, int workers)
{
    Suite *suite = suite_create("lmikit");
    TCase *test_case = NULL;
    int dealt = 0;
    int left_out = 0;
    for (int k = 0; k < test_count; k++) {
        if (k == 0 || strcmp(tests[k].file, tests[k - 1].file) != 0)
            test_case = add_case(suite, tests[k].file);
        for (int repeat = 0; repeat < tests[k].repeats; repeat++) {
            if (tests[k].can_run && !tests[k].can_run(repeat))
                left_out++;
            else if (dealt++ % workers == worker)
                tcase_add_loop_test(test_case, tests[k].test, repeat, repeat + 1);
        }
    }
    if (worker == 0 && left_out > 0)
        printf("Left out: %d tests that cannot run here.\n", left_out);
    (void)fflush(stdout);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed == 0;
}

/* One file's tests run in one process, as a debugger needs. */
static int worker_count(void)
{
    long processors = sysconf(_SC_NPROCESSORS_ONLN);
    if (getenv("CK_RUN_CASE") || getenv("CK_FORK") || processors < 1)
        return 1;
    return processors < MOST_WORKERS ? (int)processors : MOST_WORKERS;
}

int main(void)
{
    int workers = worker_count();
    if (workers == 1)
        return run_share(0, 1) ? EXIT_SUCCESS : EXIT_FAILURE;
    for (int worker = 0; worker < workers; worker++)
        if (fork() == 0)
            return run_share(worker, workers) ? EXIT_SUCCESS : EXIT_FAILURE;
    int passed = 0;
    for (int status = 0; wait(&status) > 0;)
        passed += WIFEXITED(status) && WEXITSTATUS(status) == EXIT_SUCCESS;
    return passed == workers ? EXIT_SUCCESS : EXIT_FAILURE;
}
