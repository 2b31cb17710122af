/* From a point back to names. */
#include <string.h>

#include "tests/support/files.h"
#include "tests/unit/lang/models.h"

static bool holds_strictly(const Lowered *lowered)
{
    bool holds = false;
    ASSERT_OK(model_holds_strictly(test_arena, lowered->model, &lowered->point, &holds));
    return holds;
}

TEST(variables_have_their_structure)
{
    Lowered lowered =
        lower("var K : skew(2); var Y : matrix(1, 3, [1 0 1]); var P{k in 1:2, 2} : vector(k); var idle\n"
              "K(1, 2) + sum(Y) + P{2, 1}(2) >= 0");
    memcpy(lowered.point.y, (double[]){1, 2, 3, 4}, 4 * sizeof(double));
    Answer result = answer(&lowered);
    Matrix k = {.rows = 2, .cols = 2, .re = (double[]){0, 1, -1, 0}};
    Matrix y = {.rows = 1, .cols = 3, .re = (double[]){2, 0, 3}};
    Matrix p = {.rows = 2, .cols = 1, .re = (double[]){0, 4}};
    assert_matrices_close(&named(&result.variables, "K")->matrix, &k, 0, "K");
    assert_matrices_close(&named(&result.variables, "Y")->matrix, &y, 0, "Y");
    assert_matrices_close(&named(&result.variables, "P")->items[1].items[0].matrix, &p, 0, "P{2, 1}");
    ck_assert_double_eq(real_named(&result.variables, "idle"), 0);
    ck_assert_double_eq(result.margins[0], 8);
}

/* The chain 0 - 1 - 2 with unit diagonal and neighbours r, whose completion has r² in the corner. */
static Lowered chain(double r)
{
    Lowered lowered = lower("var X : symmetric(3); X > 0; X(1, 2) + X(2, 3) >= 0; report corner = X(1, 3)");
    static Index start[] = {0, 2, 4};
    static Index vertex[] = {0, 1, 1, 2};
    const double values[] = {1, r, 1, r, 1};
    lowered.point.blocks[1].cliques = (Cliques){2, start, vertex};
    memcpy(lowered.point.y, values, sizeof values);
    memcpy(lowered.point.blocks[1].z, values, sizeof values);
    return lowered;
}

TEST(an_open_cone_is_completed)
{
    Lowered lowered = chain(0.5);
    Answer result = answer(&lowered);
    ck_assert_double_eq_tol(real_named(&result.reports, "corner"), 0.25, 1e-12);
    ck_assert_double_eq_tol(result.margins[0], 0.5, 1e-12);
    ck_assert(holds_strictly(&lowered));
    result = answer_within(&lowered, 8);
    ck_assert(named(&result.variables, "X")->kind == DATUM_SHAPE);
    ck_assert_double_eq_tol(real_named(&result.reports, "corner"), 0.25, 1e-12);
}

TEST(an_open_cone_is_judged_on_the_unknowns)
{
    Lowered lowered = chain(0.5);
    lowered.point.y[1] = 1;
    ck_assert(!holds_strictly(&lowered));
}

TEST(a_report_reads_a_large_variable_without_forming_it)
{
    Lowered lowered =
        lower("n = 100000; var X : symmetric(n); trace(X) == 1; report r = trace(2*eye(n)*X) + X(n, n)");
    lowered.point.y[0] = 3;
    lowered.point.y[99999] = 5;
    Answer result = answer(&lowered);
    ck_assert_double_eq(real_named(&result.reports, "r"), 21);
}

TEST(strictness_is_judged_on_a_unit_diagonal)
{
    Lowered lowered = lower("var a, b; [1e20*a, b; b, 1e-20*a] > 0; b >= 5");
    lowered.point.y[0] = 1;
    lowered.point.y[1] = 0.999;
    ck_assert(holds_strictly(&lowered));
    lowered.point.y[1] = 1.001;
    ck_assert(!holds_strictly(&lowered));
}

TEST(rounding_is_no_strict_margin)
{
    static const char *const RELATIONS[] = {"0.1*a + 0.2*a > b", "(0.1*a + 0.2*a)*I > b*eye(2)"};
    for (int k = 0; k < 2; k++) {
        Lowered lowered = lower(arena_format(test_arena, "var a, b; %s", RELATIONS[k]));
        lowered.point.y[0] = 1;
        lowered.point.y[1] = 0.3;
        ck_assert(!holds_strictly(&lowered));
        lowered.point.y[1] = 0.3 - 1e-14;
        ck_assert(holds_strictly(&lowered));
    }
}

/* With the Lagrangian b'y + <X, a - b>, a maximum changes by -X as b grows. */
REPEATED_TEST(an_equality_multiplier_is_a_derivative, 2)
{
    Lowered lowered = lower(arena_format(test_arena, "var P : symmetric(2); %s P(1, 2); fix: P == I",
                                         _i ? "maximize" : "minimize"));
    memcpy(lowered.point.blocks[0].x, (double[]){1, 4, 3}, 3 * sizeof(double));
    Answer result = answer(&lowered);
    double sign = _i ? -1 : 1;
    Matrix wanted = {.rows = 2, .cols = 2, .re = (double[]){sign, 2 * sign, 2 * sign, 3 * sign}};
    assert_matrices_close(&named(&result.duals, "fix")->matrix, &wanted, 0, "the multiplier");
}

TEST(labels_and_reports_in_loops_collect_lists)
{
    Lowered lowered =
        lower("var x : vector(2)\nfor k in 1:2\n low: x(k) >= k\n report g = k*dual(low){k}\nend\n"
              "box: 0 <= x(1) <= 1\nreport total = g{1} + g{2}");
    lowered.point.blocks[0].x[0] = 5;
    lowered.point.blocks[1].x[0] = 7;
    Answer result = answer(&lowered);
    ck_assert_int_eq(named(&result.duals, "low")->count, 2);
    ck_assert_int_eq(named(&result.duals, "box")->count, 2);
    ck_assert_double_eq(real_named(&result.reports, "total"), 19);
}

TEST(a_report_sees_names_as_they_were)
{
    Lowered lowered =
        lower("a = [1 2]; report first = a(1); a(1) = 5; report a = 2*a(1); report last = a + 1");
    Answer result = answer(&lowered);
    ck_assert_double_eq(real_named(&result.reports, "first"), 1);
    ck_assert_double_eq(real_named(&result.reports, "last"), 11);
}

TEST(a_report_that_fails_at_the_point_is_nan_with_a_note)
{
    Lowered lowered = lower("var Q : symmetric(2); trace(Q) >= 0\nreport K = [1 2]/Q\nreport k = K(2)\n"
                            "report [V, D] = eig(Q + I)\nreport fine = trace(D) + cols(null(Q))");
    Answer result = answer(&lowered);
    ck_assert(isnan(real_named(&result.reports, "K")) && isnan(real_named(&result.reports, "k")));
    ck_assert_double_eq(real_named(&result.reports, "fine"), 4);
    ck_assert_int_eq(result.note_count, 2);
    ck_assert_ptr_nonnull(strstr(result.notes[0], "Q is singular"));
}

TEST(a_text_that_a_report_loads_outlives_the_evaluation)
{
    const char *path = scratch_text("d.json", "{\"name\": \"pendulum\"}");
    Lowered lowered = lower(
        arena_format(test_arena, "var x; x >= 0\nreport a = load(\"%s\", \"name\")\nreport b = {a}", path));
    Answer result = answer(&lowered);
    ck_assert_str_eq(named(&result.reports, "a")->text, "pendulum");
    ck_assert_str_eq(named(&result.reports, "b")->items[0].text, "pendulum");
}
