#include "tests/unit/solve/planted.h"

#include <math.h>
#include <string.h>

#include "src/base/clock.h"
#include "src/linalg/vector.h"
#include "tests/unit/harness.h"

static const char *const methods[] = {"primal", "dual", "hsde", "ipm"};
enum { METHODS = sizeof methods / sizeof *methods, SEEDS = 3 };

/* Whatever the path, the point must be one of the problem as it was given. */
static void assert_solves(const Planted *planted, const Outcome *outcome)
{
    Assessment assessment;
    ck_assert_int_eq(outcome->status, LMI_OPTIMAL);
    ck_assert_double_eq_tol(outcome->objective, planted->optimum, 1e-5 * fabs(planted->optimum));
    ASSERT_OK(assess(test_arena, &planted->problem, &outcome->point, &assessment));
    ck_assert_double_le(residuals_worst(assessment.residuals), 1e-4);
}

REPEATED_TEST(every_path_finds_the_planted_optimum, METHODS *SEEDS)
{
    static const char *const forms[] = {"primal", "dual"};
    static const char *const sparsity[][2] = {{"on", "on"}, {"on", "off"}, {"off", "on"}};
    Random random = {(uint64_t)(_i / METHODS)};
    Planted planted = planted_problem(&random, 18, 12, 2);
    Program program = {planted.problem, .has_objective = true};
    for (int k = 0; k < 6; k++) {
        Options options = options_of("method", methods[_i % METHODS], "form", forms[k % 2], "chordal",
                                     sparsity[k / 2][0], "merge", sparsity[k / 2][1], "tol", "1e-6", NULL);
        Outcome outcome;
        ASSERT_OK(solve_program(test_arena, &program, NULL, &options, clock_seconds(), &outcome));
        assert_solves(&planted, &outcome);
        ck_assert_str_eq(form_name(outcome.form), forms[k % 2]);
        if (strcmp(sparsity[k / 2][0], "off") == 0)
            ck_assert_int_eq(outcome.statistics.cliques.largest, 18);
        else if (strcmp(sparsity[k / 2][1], "off") == 0 && outcome.statistics.method != METHOD_IPM)
            ck_assert_int_lt(outcome.statistics.cliques.largest, 9);
    }
}

REPEATED_TEST(a_standard_form_is_judged_on_its_own_data, METHODS)
{
    Random random = {7};
    Planted planted = planted_problem(&random, 400, 30, 0);
    Options options = options_of("method", methods[_i], "tol", "1e-6", "merge", "off", NULL);
    Outcome outcome;
    Assessment assessment;
    ASSERT_OK(solve_standard(test_arena, &planted.problem, &options, clock_seconds(), &outcome));
    assert_solves(&planted, &outcome);
    ASSERT_OK(assess(test_arena, &planted.problem, &outcome.point, &assessment));
    ck_assert_double_le(residuals_worst(assessment.residuals), 1e-6);
    ck_assert_int_lt(outcome.statistics.cliques.largest, 12);
}

REPEATED_TEST(a_limit_returns_a_point_with_its_true_residuals, METHODS)
{
    Random random = {8};
    Planted planted = planted_problem(&random, 30, 12, 0);
    Options options = options_of("method", methods[_i], "max-iter", "3", NULL);
    Outcome outcome;
    Assessment assessment;
    ASSERT_OK(solve_standard(test_arena, &planted.problem, &options, clock_seconds(), &outcome));
    ck_assert_int_eq(outcome.status, LMI_ITERATION_LIMIT);
    ck_assert_int_eq(outcome.statistics.iterations, 3);
    ASSERT_OK(assess(test_arena, &planted.problem, &outcome.point, &assessment));
    ck_assert_double_eq_tol(residuals_worst(assessment.residuals), residuals_worst(outcome.residuals), 1e-12);
}

TEST(admm_gives_the_same_point_on_any_number_of_threads)
{
    Random random = {9};
    Planted planted = planted_problem(&random, 1500, 10, 0);
    Outcome outcomes[2];
    for (int k = 0; k < 2; k++) {
        Options options = options_of("method", "primal", "max-iter", "40", "threads", k ? "3" : "1", NULL);
        ASSERT_OK(solve_standard(test_arena, &planted.problem, &options, clock_seconds(), &outcomes[k]));
    }
    ck_assert_mem_eq(outcomes[0].point.y, outcomes[1].point.y, 10 * sizeof(double));
}

REPEATED_TEST(a_second_solve_starts_from_the_first, METHODS)
{
    Random random = {10};
    Planted planted = planted_problem(&random, 200, 20, 0);
    Options options = options_of("method", methods[_i], "tol", "1e-6", NULL);
    Outcome first;
    Outcome second;
    ASSERT_OK(reuse_new(test_arena, &options.reuse));
    ASSERT_OK(solve_standard(test_arena, &planted.problem, &options, clock_seconds(), &first));

    /* Scaling b scales X and the value. */
    vector_scale(20, 1.0001, planted.problem.b);
    planted.optimum *= 1.0001;
    ASSERT_OK(solve_standard(test_arena, &planted.problem, &options, clock_seconds(), &second));
    assert_solves(&planted, &second);
    ck_assert_int_lt(2 * second.statistics.iterations, first.statistics.iterations);

    Planted other = planted_problem(&random, 200, 20, 0);
    ASSERT_OK(solve_standard(test_arena, &other.problem, &options, clock_seconds(), &second));
    assert_solves(&other, &second);
}

/* The block is large enough for sparse products, estimated steps and a dense linear step. */
REPEATED_TEST(a_large_block_is_solved_whole, METHODS)
{
    Random random = {11};
    Planted planted = planted_problem(&random, 100, 48, 3);
    Options options = options_of("method", methods[_i], "tol", "1e-6", "chordal", "off", NULL);
    Outcome outcome;
    ASSERT_OK(solve_standard(test_arena, &planted.problem, &options, clock_seconds(), &outcome));
    assert_solves(&planted, &outcome);
    ck_assert_int_eq(outcome.statistics.cliques.largest, 100);
}
