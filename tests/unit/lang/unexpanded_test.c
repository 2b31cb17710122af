/* Unexpanded products, in many spellings, against the value of the same expression at a point. */
#include "src/sdp/unexpanded.h"

#include <math.h>

#include "src/base/random.h"
#include "src/linalg/vector.h"
#include "src/prepare/scaling.h"
#include "src/sdp/expand.h"
#include "src/sdp/quad_operator.h"
#include "tests/support/files.h"
#include "tests/support/shortage.h"
#include "tests/unit/lang/models.h"

static const char *const SPELLINGS[] = {
    "A'*P + P*A",
    "-He(0.3*P*A) + 2*P + g*eye(n)",
    "A'*(P*A) - P + trace(P)*eye(n)",
    "[A'*P*A - P, A'*P*B; B'*P*A, B'*P*B - g*eye(2)]",
    "[A, B; eye(n), zeros(n, 2)]'*[P, 3*P; 3*P, -g*eye(n)]*[A, B; eye(n), zeros(n, 2)]",
    "T'*(A'*P + P*A + ones(n))*T",
    "[P, (A*P)'; A*P, P + He(B*Y)]",
    "blkdiag(g, He(P*A), P(1:2, 1:2))",
};

static Lowered lower_spelling(int k)
{
    Lowered lowered =
        lower(arena_format(test_arena,
                           "n = 14\nA = randn(n, n)\nB = randn(n, 2)\nT = randn(n, 11)\nvar g\n"
                           "var P : symmetric(n)\nvar Y : matrix(2, n)\nF = %s\nF >= 0\nreport R = F\n",
                           SPELLINGS[k]));
    ck_assert_msg(problem_is_unexpanded(lowered.problem), "%s", SPELLINGS[k]);
    return lowered;
}

static double *random_vector(Random *random, Index count)
{
    double *values = test_allocate(count, sizeof *values);
    for (Index k = 0; k < count; k++)
        values[k] = random_normal(random);
    return values;
}

REPEATED_TEST(the_slack_is_the_value_of_the_expression, COUNT_OF(SPELLINGS))
{
    Lowered lowered = lower_spelling(_i);
    Problem expanded = *lowered.problem;
    Index count = problem_entries(&expanded);
    double *z = test_allocate(5 * count, sizeof *z);
    double *y = lowered.point.y = random_vector(&(Random){1}, problem_constraints(&expanded));
    Answer at_point = answer(&lowered);
    const Matrix *value = &named(&at_point.reports, "R")->matrix;
    ASSERT_OK(problem_expand(test_arena, &expanded));
    ck_assert(!problem_is_unexpanded(&expanded));
    problem_slack(lowered.problem, 1, y, z);
    problem_long_slack(lowered.problem, 1, y, NULL, z + count, z + 2 * count);
    problem_long_slack(&expanded, 1, y, NULL, z + 3 * count, z + 4 * count);
    double squares = 0;
    for (Index e = 0; e < count; e++) {
        ck_assert_double_eq_tol(z[e], creal(matrix_at(value, expanded.row[e], expanded.col[e])), 1e-10);
        ck_assert_double_eq_tol(z[count + e], z[e], 1e-10);
        ck_assert_double_eq_tol(z[count + e] - z[3 * count + e], z[4 * count + e] - z[2 * count + e], 1e-26);
        squares += entry_weight(&expanded, e) * z[e] * z[e];
    }
    FOR_NONZEROS (entry, value)
        squares -= creal(entry.value) * creal(entry.value);
    ck_assert_double_eq_tol(squares, 0, 1e-6); /* so no entry is missing */
}

static const Problem *scaled_at_random(Random *random, const Problem *problem)
{
    const Reduction *chain = NULL;
    Scaling *scaling = NULL;
    ASSERT_OK(reduction_start(test_arena, problem, &chain));
    ASSERT_OK(scaling_new(test_arena, problem, &scaling));
    for (Index i = 0; i < scaling->count; i++)
        scaling->exponent[i] = 3 * random_normal(random);
    ASSERT_OK(scaling_apply(test_arena, scaling, &chain));
    return &chain->problem;
}

/* Scaling comes before the expansion on one side, and after it on the other. */
REPEATED_TEST(the_adjoint_and_the_terms_agree_with_the_coefficients_after_scaling, COUNT_OF(SPELLINGS))
{
    Problem given = *lower_spelling(_i).problem;
    Index m = problem_constraints(&given);
    const Problem *whole = scaled_at_random(&(Random){2}, &given);
    Problem late = *whole;
    ASSERT_OK(problem_expand(test_arena, &late));
    ASSERT_OK(problem_expand(test_arena, &given));
    const Problem *early = scaled_at_random(&(Random){2}, &given);
    const Problem *all[] = {early, whole, &late};
    double *x = random_vector(&(Random){3}, problem_entries(whole));
    double *rows = test_allocate(6 * m, sizeof *rows);
    for (Index k = 0; k < 3; k++)
        problem_apply(all[k], x, rows + k * m);
    for (Index e = 0; e < problem_entries(whole); e++)
        x[e] = fabs(x[e]);
    for (Index k = 0; k < 3; k++)
        problem_apply_terms(all[k], 0, x, rows + (3 + k) * m);
    for (Index j = 0; j < m; j++) {
        double terms = rows[3 * m + j];
        ck_assert_double_le(fabs(rows[m + j] - rows[j]), 1e-13 * rows[4 * m + j]);
        ck_assert_double_le(fabs(rows[2 * m + j] - rows[j]), 1e-13 * terms);
        ck_assert_double_ge(rows[4 * m + j], (1 - 1e-13) * terms);
    }
}

static lmi_error lower_and_expand(Arena *arena, const void *text)
{
    Source source = {"test.lmi", text, (Index)strlen(text)};
    Model *model = NULL;
    const Model *copy = NULL;
    const Program *program = NULL;
    TRY(model_compile(arena, &source, &(Givens){0}, &model));
    TRY(model_lower(model, false, &program));
    return model_expand(arena, model, &copy, &program);
}

TEST(a_failed_allocation_is_reported)
{
    fail_each_allocation(lower_and_expand,
                         "A = randn(9, 9)\nvar P : symmetric(9)\n[A'*P*A, P; P, eye(9)] >= 0");
}
