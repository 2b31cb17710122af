/* The program that a model becomes. */
#include "tests/unit/lang/models.h"

TEST(a_lyapunov_inequality_has_its_textbook_coefficients)
{
    Lowered lowered = lower("A = [0 1; -2 -3]; var P : symmetric(2); minimize 3*P(1, 2) + 5 within 0.1\n"
                            "A'*P + P*A + I < 0");
    const Problem *problem = lowered.problem;
    static const double WANTED[3][3] = {{0, 4, 0}, {-1, 3, 2}, {0, -2, 6}};
    ck_assert(problem->cones[0].kind == CONE_SEMIDEFINITE && problem->cones[0].strict &&
              !problem->cones[0].open);
    for (Index entry = 0; entry < 3; entry++) {
        ck_assert_double_eq(problem->c[entry], entry == 1 ? 0 : -1);
        ck_assert_double_eq(problem->b[entry], entry == 1 ? -3 : 0);
        for (Index unknown = 0; unknown < 3; unknown++)
            ck_assert_double_eq(coefficient(problem, entry, unknown), WANTED[entry][unknown]);
    }
    ck_assert(problem->scale == -1 && problem->offset == 5);
    ck_assert(lowered.program->has_objective && lowered.program->within == 0.1);
    ck_assert_str_eq(model_summary(lowered.model)->constraints[0].description, "strict LMI 2×2");
}

TEST(a_whole_variable_lists_only_what_is_touched)
{
    Lowered lowered = lower(
        "var X : symmetric(4); var Y : psd(2); 0 < X; X(4, 2) == 1; Y(1, 2) <= 1; X(1, 3) - X(3, 1) <= 1");
    const Problem *problem = lowered.problem;
    const Cone *y = &problem->cones[3];
    const Cone *x = &problem->cones[4];
    ck_assert(y->source == 0 && !y->open && y->count == 3);
    ck_assert(x->source == 1 && x->open && x->strict && x->count == 5);
    ck_assert(problem->row[x->first + 2] == 3 && problem->col[x->first + 2] == 1);
    ck_assert_int_eq(problem_constraints(problem), 8);
    for (Index k = 0; k < x->count; k++)
        ck_assert_double_eq(coefficient(problem, x->first + k, k), 1);
}

TEST(repeats_of_a_whole_variable_share_one_open_cone)
{
    Lowered lowered = lower("var X : psd(3); X >= 0; X > 0; 0 < X");
    const Cone *cone = lowered.problem->cones;
    ck_assert_int_eq(problem_constraints(lowered.problem), 3);
    ck_assert_int_eq(lowered.problem->cone_count, 1);
    ck_assert(cone->open && cone->strict && cone->source == 2);
}

TEST(an_infinite_bound_has_no_row_and_no_margin)
{
    Lowered lowered = lower("var x : vector(3); x < [inf; 2; inf]; -inf < x; 0 < inf");
    Answer result = answer(&lowered);
    const Cone *cones = lowered.problem->cones;
    ck_assert_int_eq(problem_constraints(lowered.problem), 1);
    ck_assert(cones[0].order == 1 && cones[0].strict && !cones[1].strict && !cones[2].strict);
    ck_assert(result.margins[0] == 2 && result.margins[1] == INFINITY && result.margins[2] == INFINITY);
}

TEST(repeated_and_empty_equalities_are_dropped)
{
    Lowered lowered = lower("var P : symmetric(3); var G : matrix(3, 3); P == I; P == P'; G == 0");
    const Problem *problem = lowered.problem;
    ck_assert(problem->cones[0].kind == CONE_FREE && problem->cones[0].order == 6);
    ck_assert_str_eq(model_summary(lowered.model)->constraints[0].description, "6 equalities");
    Index entry = problem->cones[1].first;
    ck_assert(problem->cones[1].order == 1 && problem->A.start[entry] == problem->A.start[entry + 1]);
    ck_assert_int_eq(problem->cones[2].order, 9);
}

TEST(a_strict_inequality_keeps_an_entry_that_is_always_zero)
{
    Lowered lowered = lower("var D : diagonal(5); D .> 0; D .>= 0");
    ck_assert_int_eq(lowered.problem->cones[0].order, 6);
    ck_assert_int_eq(lowered.problem->cones[1].order, 5);
}

TEST(only_rounding_cancels)
{
    Lowered lowered =
        lower("var x, y; 0.1*x + 0.2*x - 0.3*x + y + 1e-30*y + 0.1 + 0.2 >= 0.3; 0.1 + 0.2 == 0.3\n"
              "1e-30*y + (1 + 1e-12)*y - y >= 1e-300");
    const Problem *problem = lowered.problem;
    ck_assert_int_eq(problem_constraints(problem), 1);
    ck_assert(problem->c[0] == 0 && problem->c[1] == 0 && problem->c[2] == -1e-300);
    ck_assert_double_eq_tol(coefficient(problem, 2, 0), 1e-12, 1e-15);
}

REPEATED_TEST(symmetry_does_not_depend_on_units, 3)
{
    const char *start = arena_format(test_arena,
                                     "u = 1e%d; T = diag([u, 1, 1/u]); A = u*T*[-1 2 0; 0 -3 1; 1 0 -2]/T\n"
                                     "[V, ~] = eig([2 1 0; 1 3 1; 0 1 5]); var P : symmetric(3)\n",
                                     12 * (_i - 1));
    Lowered lowered = lower(arena_format(test_arena, "%sA'*P + P*A + T*(V*diag([3 3 3])*V')*T < 0", start));
    ck_assert_int_eq(lowered.problem->cones[0].order, 3);
    ck_assert_int_eq(refusal(arena_format(test_arena, "%sA*P + P*A < 0", start), NULL, 0)->line, 3);
    ck_assert_int_eq(
        refusal(arena_format(test_arena, "%sP > T*[1 1e-6 0; 0 1 0; 0 0 1]*T", start), NULL, 0)->line, 3);
}

TEST(a_complex_expression_may_be_real)
{
    Lowered lowered =
        lower("h = [1 + 2i; 0.3 - 1i]; var W : symmetric(2); minimize trace(h*h'*W); h'*W*h >= 1\n"
              "1i*(1i*W) <= 0");
    ck_assert_double_eq_tol(coefficient(lowered.problem, 0, 1), 2 * (0.3 - 2), 1e-14);
    ck_assert_int_eq(lowered.problem->cones[1].order, 2);
}

TEST(a_long_rotation_keeps_its_coefficients)
{
    Lowered lowered = lower("A = [cos(1), -sin(1); sin(1), cos(1)]; var u : vector(500); x = [0; 0]\n"
                            "for k in 1:500\n x = A*x + [1; 0]*u(k)\nend\n"
                            "x(1) > 0");
    for (Index k = 0; k < 500; k++)
        ck_assert_double_eq_tol(coefficient(lowered.problem, 0, k), cos((double)(499 - k)), 1e-12);
    bool holds = false;
    lowered.point.y[0] = cos(499);
    ASSERT_OK(model_holds_strictly(test_arena, lowered.model, &lowered.point, &holds));
    ck_assert(holds);
}

TEST(deep_and_shared_graphs_are_walked_once)
{
    Lowered lowered = lower("var x : vector(30); s = 0; r = x; d = x(1)\n"
                            "for k in 1:50000\n s = s + x(1)\n r = -r\nend\n"
                            "for k in 1:200\n d = d/2 + d/2\nend\n"
                            "s + d >= 0; r >= 0");
    ck_assert_double_eq(coefficient(lowered.problem, 0, 0), 50001);
    ck_assert_double_eq(coefficient(lowered.problem, 30, 29), 1);
    lowered.point.y[0] = 2;
    ck_assert_double_eq(answer(&lowered).margins[0], 100002);
}

/* Each would need 10^10 steps, or as many doubles, if anything were n×n. */
static const struct {
    const char *text;
    Index unknowns, entries;
} LARGE[] = {
    {"var X : symmetric(n); maximize trace(L*X); X >= 0; diag(X) == 1", 199999, 299999},
    {"var X : psd(n); maximize sum(sum(L.*X))", 199999, 199999},
    {"var D : diagonal(n); L*D + D*L > I", 100000, 199999},
    {"var y : vector(n); var t; [diag(y) - L, y; *, t] >= 0", 100001, 300000},
    {"var y : vector(n); S = sparse(1, 1:n, 1, n, n); He(S*diag(y)) >= 0", 100000, 199999},
    {"var y : vector(n); M = zeros(n)\nfor k in 2:n\n M(k, 1) = y(k)\nend\nM + M' >= -I", 99999, 199999},
    {"var y : vector(n); v = []\nfor k in 1:n\n v = [v; 2*y(k)]\nend\nv >= 0", 100000, 100000},
    {"var P : symmetric(2); B = sparse([5 n], [1 2], 1, n, 2); B*P*B' >= -I", 3, 100001},
};

REPEATED_TEST(a_sparse_model_stays_sparse, sizeof LARGE / sizeof *LARGE)
{
    Lowered lowered = lower(
        arena_format(test_arena, "n = 100000; L = toeplitz([2, -1, zeros(1, n - 2)])\n%s", LARGE[_i].text));
    ck_assert_int_eq(problem_constraints(lowered.problem), LARGE[_i].unknowns);
    ck_assert_int_eq(problem_entries(lowered.problem), LARGE[_i].entries);
}
