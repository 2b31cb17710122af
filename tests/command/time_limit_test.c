/* --time-limit stops each phase. The work waits for a pipe that stays silent, so no test depends on speed. */
#include <sys/stat.h>
#include <unistd.h>

#include "tests/command/process.h"
#include "tests/support/files.h"
#include "tests/support/json.h"

static Finished run_stalled(const char *arguments)
{
    static const char *const pipes[] = {"pipe.lmi",  "pipe.dat-s", "pipe.cbf",
                                        "pipe.json", "pipe.m",     "pipe.txt"};
    for (int k = 0; k < COUNT_OF(pipes); k++)
        (void)mkfifo(scratch_path(pipes[k]), 0600);
    scratch_text("m.lmi", "param a = 1\nparam b = 1\nvar t\nminimize t\nt >= a + b\n");
    scratch_text("loads.lmi", "param b = 1\nvar t\nminimize t\nt >= b + load(\"pipe.json\", \"a\")\n");
    return run_lmi(arena_format(test_arena, "%s --time-limit 0.05", arguments));
}

static const char *const stalled[] = {
    "pipe.lmi",
    "pipe.dat-s",
    "pipe.cbf",
    "m.lmi --data pipe.json",
    "m.lmi --data a=pipe.m",
    "m.lmi --graph a=pipe.txt",
    "- 0<>pipe.lmi",
    "loads.lmi",
};

REPEATED_TEST(the_limit_ends_a_solve_that_reads_or_compiles, COUNT_OF(stalled))
{
    static const char *const commands[] = {"solve", "solve -o r.json", "solve -o r.sol --verify",
                                           "explain --solve"};
    for (int k = 0; k < COUNT_OF(commands); k++) {
        Finished run = run_stalled(arena_format(test_arena, "%s %s --json", commands[k], stalled[_i]));
        ck_assert_msg(run.code == 3, "%s: exit %d: %s", commands[k], run.code, run.errors);
        ck_assert_str_eq(text_at(parse_object(run.output), "status"), "time_limit");
    }
    ck_assert_str_eq(text_at(parse_object(file_text(scratch_path("r.json"))), "status"), "time_limit");
    ck_assert_int_ne(access(scratch_path("r.sol"), F_OK), 0);
}

static const char *const unsolved[] = {
    "check loads.lmi",
    "check m.lmi --data pipe.json",
    "check m.lmi --point pipe.json",
    "export loads.lmi -o p.cbf",
    "export m.lmi --data pipe.json -o p.cbf",
    "explain loads.lmi",
    "explain m.lmi --data pipe.json",
};

REPEATED_TEST(the_limit_is_an_error_where_nothing_is_solved, COUNT_OF(unsolved))
{
    Finished run = run_stalled(unsolved[_i]);
    ck_assert_int_eq(run.code, 2);
    ASSERT_CONTAINS(run.errors, "the time limit was reached");
    ck_assert_int_ne(access(scratch_path("p.cbf"), F_OK), 0);
}

TEST(a_sweep_is_not_solved_without_its_data)
{
    Finished run = run_stalled("solve m.lmi --data pipe.json --sweep b=1:3");
    ck_assert_int_eq(run.code, 3);
    ASSERT_CONTAINS(run.output, "1  time_limit\nnote: stopped after 1 of 3 values\n");
}

TEST(each_value_of_a_sweep_is_compiled_within_its_own_limit)
{
    Finished run = run_stalled("solve loads.lmi --sweep b=1:2");
    ck_assert_int_eq(run.code, 3);
    ASSERT_CONTAINS(run.output, "1  time_limit\n");
    ASSERT_CONTAINS(run.output, "2  time_limit\n");
}

TEST(a_result_without_a_point_replaces_no_file)
{
    const char *old = scratch_text("r.json", "old");
    Finished run = run_stalled("solve loads.lmi -o r.json");
    ck_assert_int_eq(run.code, 3);
    ASSERT_CONTAINS(run.errors, "not written");
    ck_assert_int_eq(run_stalled("solve loads.lmi --sweep b=1:2 -o r.json").code, 3);
    ck_assert_str_eq(file_text(old), "old");
}
