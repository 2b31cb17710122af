/* Unit tests register themselves, one Check test case for each file: CK_RUN_CASE=arena_test picks one. */
#ifndef LMI_TESTS_HARNESS_H
#define LMI_TESTS_HARNESS_H

#include <check.h>

#include "src/base/arena.h"

/* Made anew for each test, with its own context. */
extern Arena *test_arena;

/* Whether a repeat of a test can run here. One that cannot is left out of the run, and does not count as
 * passed. */
typedef bool (*Condition)(int repeat);

void harness_register(const char *file, const TTest *test, int repeats, Condition can_run);

/* Whether it is on the PATH. In CI every program must be, so there the answer is always yes. */
bool can_expect_program(const char *name);

/* A test that runs `repeats` times, with _i counting from 0. */
#define CONDITIONAL_TEST(name, repeats, can_run)                   \
    static void name##_body(int _i);                               \
    START_TEST(name)                                               \
    {                                                              \
        name##_body(_i);                                           \
    }                                                              \
    END_TEST                                                       \
    __attribute__((constructor)) static void name##_register(void) \
    {                                                              \
        harness_register(__FILE__, name, repeats, can_run);        \
    }                                                              \
    static void name##_body(int _i __attribute__((unused)))

#define REPEATED_TEST(name, repeats) CONDITIONAL_TEST(name, repeats, NULL)
#define TEST(name) REPEATED_TEST(name, 1)

#define ASSERT_OK(call)                                                                          \
    do {                                                                                         \
        lmi_error assert_error = (call);                                                         \
        ck_assert_msg(assert_error == LMI_OK, "%s failed with %d: %s", #call, (int)assert_error, \
                      arena_context(test_arena)->diagnostic.message);                            \
    } while (0)

/* Zeroed room in the test's arena. */
void *test_allocate(Index count, size_t size);

#endif
