/* Bisection and sweeps, from the command. */
#include <math.h>

#include "tests/command/process.h"
#include "tests/support/files.h"
#include "tests/support/json.h"

/* The poles are -d + 2i and -d - 2i, so the decay rate is d. */
static const char decay_model[] = "param d = 0.25\n"
                                  "A = [-d 2; -2 -d]\n"
                                  "var P : symmetric(2)\n"
                                  "var a\n"
                                  "maximize a by bisection\n"
                                  "P > 0\n"
                                  "A'*P + P*A + 2*a*P < 0\n"
                                  "report twice = 2*a\n";

static const char root_model[] = "param c = 1\n"
                                 "var x\n"
                                 "maximize x\n"
                                 "[c x; x 1] >= 0\n"
                                 "report square = x^2 + 0/(c - 7)\n";

static Finished solve(const char *model, const char *options, int code)
{
    scratch_text("m.lmi", model);
    Finished run = run_lmi(arena_format(test_arena, "solve m.lmi %s", options));
    ck_assert_msg(run.code == code, "%s: exit %d: %.1000s%.1000s", options, run.code, run.output, run.errors);
    return run;
}

static json_t *parse_array(const char *text)
{
    return value_at(parse_object(arena_format(test_arena, "{\"all\": %s}", text)), "all");
}

static const double rates[] = {0.25, 300, 1e-3, -1.5};

REPEATED_TEST(a_bisection_brackets_the_optimum, COUNT_OF(rates))
{
    double rate = rates[_i];
    json_t *result =
        parse_object(solve(decay_model, arena_format(test_arena, "--set d=%g --json", rate), 0).output);
    double objective = number_at(result, "objective");
    ck_assert(number_at(result, "bracket/0") == objective && objective < rate);
    ck_assert_double_ge(number_at(result, "bracket/1"), rate - 1e-8);
    ck_assert_double_le(number_at(result, "bracket/1") - objective, 1e-5 * fabs(rate) * (1 + 1e-4));
    ck_assert(number_at(result, "variables/a") == objective &&
              number_at(result, "reports/twice") == 2 * objective);
}

TEST(a_bisection_keeps_its_best_step_at_a_limit)
{
    json_t *result = parse_object(solve(decay_model, "--max-iter 20 --json", 3).output);
    ck_assert_str_eq(text_at(result, "status"), "iteration_limit");
    ck_assert_double_le(number_at(result, "solver/iterations"), 20);
    ck_assert_double_lt(number_at(result, "objective"), 0.25);
}

TEST(a_bisection_without_a_bound_promises_nothing)
{
    const char *text = solve("var a, x\nmaximize a by bisection\na*x >= 0\n", "", 3).output;
    ASSERT_CONTAINS(text, "may have no bound");
}

/* A triple pole at -1 has the decay rate 1, but P becomes singular to rounding near 0.998. */
static const char *const repeated_poles[] = {"P > 0\nA'*P + P*A + 2*a*P < 0\n",
                                             "P >= I\nA'*P + P*A + 2*a*P <= 0\n"};

REPEATED_TEST(a_bracket_never_leaves_out_the_optimum_at_a_repeated_pole, COUNT_OF(repeated_poles))
{
    static const char start[] =
        "A = [0 1 0; 0 0 1; -1 -3 -3]\nvar P : symmetric(3)\nvar a\nmaximize a by bisection in [0, 2]\n";
    json_t *result =
        parse_object(solve(arena_format(test_arena, "%s%s", start, repeated_poles[_i]), "--json", 0).output);
    ck_assert_double_gt(number_at(result, "objective"), 1 - 1e-5);
    ck_assert_double_le(number_at(result, "objective"), 1);
    ck_assert_double_ge(number_at(result, "bracket/1"), 1);
}

static const struct {
    const char *model;
    double optimum;
} intervals[] = {
    {"var a\nmaximize a by bisection\n(a - 5)^2 <= 0.25\n", 5.5},
    {"var a, p\nmaximize a by bisection\na >= 0.19\np > 0\n(a - 0.2)*p < 0\n", 0.2},
    {"var a, p\nminimize a by bisection in [0, 1000]\n0 < a <= 0.9\np > 0\n(0.85 - a)*p < 0\n", 0.85},
    {"var a, x\nmaximize a by bisection\n5 <= x <= 7\nx == a\n", 7},
};

REPEATED_TEST(a_bisection_finds_feasible_values_that_do_not_reach_the_easy_end, COUNT_OF(intervals))
{
    json_t *result = parse_object(solve(intervals[_i].model, "--json", 0).output);
    ck_assert_double_eq_tol(number_at(result, "objective"), intervals[_i].optimum,
                            2e-5 * intervals[_i].optimum);
}

TEST(a_bisection_does_not_deny_a_single_feasible_value)
{
    ASSERT_CONTAINS(solve("var x, a\nmaximize a by bisection\na == 5.3\nx >= a\n", "", 3).output,
                    "inaccurate");
}

TEST(a_bisection_has_no_export)
{
    scratch_text("m.lmi", decay_model);
    ASSERT_CONTAINS(run_lmi("export m.lmi -o p.dat-s").errors, "no one standard form");
}

TEST(a_sweep_gives_a_result_for_each_value)
{
    json_t *results = parse_array(solve(root_model, "--set c=2 --sweep 'c=[4 -1 9]' --json", 1).output);
    ck_assert_int_eq(json_array_size(results), 3);
    ck_assert_double_eq_tol(number_at(results, "0/objective"), 2, 1e-5);
    ck_assert_str_eq(text_at(results, "1/status"), "infeasible");
    ck_assert_double_eq_tol(number_at(results, "2/objective"), 3, 1e-5);
    ck_assert(number_at(results, "2/sweep/c") == 9);
}

TEST(a_sweep_prints_and_saves_a_table)
{
    const char *text = solve(root_model, "--sweep c=4:5:9 -o t.csv", 0).output;
    ASSERT_CONTAINS(text, "c   status     objective        square             x\n");
    ASSERT_CONTAINS(text, "9  optimal             3             9             3\n");
    ASSERT_CONTAINS(file_text(scratch_path("t.csv")), "c,status,objective,square,x\n4,optimal,");
}

TEST(a_sweep_says_which_rows_were_proved)
{
    const char *text = run_lmi("solve lyapunov --sweep 'A=[-1 -2]' --verify").output;
    ASSERT_CONTAINS(text, "status  verified");
    ASSERT_CONTAINS(text, "-2  feasible       yes");
    ASSERT_CONTAINS(solve("param c\nvar t\nminimize t\nt <= c\n", "--sweep c=1:2 --verify", 1).output,
                    "2  unbounded        no");
}

TEST(a_sweep_runs_a_bisection_for_each_value)
{
    json_t *results = parse_array(solve(decay_model, "--sweep 'd=[2 0.5]' --json", 0).output);
    ck_assert_double_eq_tol(number_at(results, "0/objective"), 2, 1e-4);
    ck_assert_double_eq_tol(number_at(results, "1/objective"), 0.5, 1e-4);
}

TEST(a_sweep_runs_over_a_list_of_matrices)
{
    json_t *results = parse_array(run_lmi("solve lyapunov --sweep 'A={-eye(2), eye(3)}' --json").output);
    ck_assert_str_eq(text_at(results, "0/status"), "feasible");
    ck_assert_str_eq(text_at(results, "1/status"), "infeasible");
}

static const struct {
    const char *options, *message;
} bad_sweeps[] = {
    {"--sweep c", "NAME=EXPR"},
    {"--sweep k=1:2", "--sweep k"},
    {"--sweep 'c=eye(2)'", "takes a vector"},
    {"--sweep c=2:1", "has 0 values"},
    {"--sweep 'c=[1 inf]'", "the sweep was at c = inf"},
    {"--sweep c=1:2 --sweep c=1:3", "twice"},
    {"--sweep c=1:2 -o r.sol", ".json or .csv"},
};

REPEATED_TEST(a_bad_sweep_is_refused, COUNT_OF(bad_sweeps))
{
    ASSERT_CONTAINS(solve(root_model, bad_sweeps[_i].options, 2).errors, bad_sweeps[_i].message);
}
