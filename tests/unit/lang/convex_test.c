/* Convex and concave functions of variables, against their values on constants and against closed forms. */
#include <math.h>
#include <string.h>

#include "src/base/random.h"
#include "tests/unit/lang/models.h"
#include "tests/unit/solve/solved.h"

#define TEXT(...) arena_format(test_arena, __VA_ARGS__)

static double member(const json_t *object, const char *name)
{
    const json_t *value = json_object_get(object, name);
    ck_assert_msg(json_is_number(value), "no number named %s", name);
    return json_number_value(value);
}

static json_t *answer_with_status(const char *text, const char *options, const char *status)
{
    json_t *result = json_of(solved(text, options));
    const char *found = json_string_value(json_object_get(result, "status"));
    ck_assert_msg(strcmp(found, status) == 0, "%s: %.1000s", found, text);
    return result;
}

static void assert_near(double got, double wanted, double tolerance, const char *text)
{
    ck_assert_msg(fabs(got - wanted) <= tolerance * fmax(fabs(wanted), 1e-3), "%.12g, not %.12g: %.1000s",
                  got, wanted, text);
}

static const char *random_matrix(Random *random, int rows, int cols)
{
    double *values = test_allocate(rows * cols, sizeof *values);
    for (int k = 0; k < rows * cols; k++)
        values[k] = random_normal(random);
    return matrix_text(rows, cols, values);
}

/* X is m×n and perhaps complex, v is its first column, and H is Hermitian and definite. */
static const char *const CONVEX[] = {"sum(vec(abs(X)))",
                                     "max(abs(v))",
                                     "max(vec(real(X)))",
                                     "sum(max(real(X), [], 2))",
                                     "sum(max(real(X), [], 1))",
                                     "sum(max(real(v), 0.1))",
                                     "max(real(v(k))*k for k in 1:m)",
                                     "-min(real(v))",
                                     "-sum(min(real(v), imag(v)))",
                                     "norm(v)",
                                     "norm(v', 1)",
                                     "norm(v, inf)",
                                     "norm(X)",
                                     "norm(X, 1)",
                                     "norm(X, inf)",
                                     "norm(X, \"fro\")",
                                     "nuclear_norm(X)",
                                     "sum_squares(X)",
                                     "quad_form(v, Q)",
                                     "v'*v",
                                     "2*v'*Q*v",
                                     "(Q*v - 1)'*(Q*v - 1)",
                                     "quad_form(v, Q(:, 1)*Q(:, 1)')",
                                     "-quad_form(v, -Q)",
                                     "sum(real(v).^2)",
                                     "lambda_max(H)",
                                     "-lambda_min(H)",
                                     "-geomean(real(diag(H)))",
                                     "-sum(sqrt(real(diag(H))))",
                                     "-logdet(H)",
                                     "1 - 0.3*logdet(H) - 2*logdet(H(1, 1))",
                                     "norm(v)^2",
                                     "norm([norm(X); abs(v)])",
                                     "sum_squares(max(real(v), 0)) + 1",
                                     "(abs(v(1)) + 1)^2",
                                     "lambda_max(H + diag(abs(v)))",
                                     "-sqrt(lambda_min(H))",
                                     "-logdet(H - norm(v)*I/100)"};

REPEATED_TEST(the_least_bound_on_a_function_of_fixed_variables_is_its_value, 4 * COUNT_OF(CONVEX))
{
    Random random = {(uint64_t)_i + 1};
    const char *f = CONVEX[_i / 4];
    int m = 1 + (int)random_below(&random, 5);
    int n = 1 + (int)random_below(&random, 4);
    const char *data =
        TEXT("m = %d\nR0 = %s\nS0 = %s\nG = %s\nQ = G*G' + eye(m)\n", m, random_matrix(&random, m, n),
             random_matrix(&random, m, n), random_matrix(&random, m, m));
    const char *names = _i % 2 ? "X = R + 1i*S\nH = Q + (X(:, 1)*ones(1, m) + ones(m, 1)*X(:, 1)')/40\n"
                               : "X = R\nH = Q + (X(:, 1)*ones(1, m) + ones(m, 1)*X(:, 1)')/40\n";
    Lowered constants = lower(TEXT("%sR = R0\nS = S0\n%sv = X(:, 1)\nreport f = real(%s)", data, names, f));
    Answer value = answer(&constants);
    double wanted = real_named(&value.reports, "f");

    const char *text = TEXT("%svar R, S : matrix(m, %d)\nR == R0\nS == S0\n%sv = X(:, 1)\n", data, n, names);
    const char *form = _i % 4 < 2 ? "form primal" : "form dual";
    assert_near(member(answer_with_status(TEXT("%sminimize %s", text, f), form, "optimal"), "objective"),
                wanted, 1e-5, f);

    /* The objective is read from the function itself, so only a bound shows that the cones are tight. */
    double gap = 1e-3 * fmax(fabs(wanted), 1);
    answer_with_status(TEXT("%s0 < %.17g - (%s)", text, wanted + gap, f), form, "feasible");
    answer_with_status(TEXT("%s0 <= %.17g - (%s)", text, wanted - gap, f), form, "infeasible");
}

static const char DECLARED[] = "var x, y\nvar v : vector(3)\nvar X, Y : symmetric(2)\n";

static const struct {
    const char *text, *message;
    int line; /* within the text */
} REFUSED[] = {
    {"maximize abs(x)", "abs(x) is convex, so it can only be minimized", 1},
    {"minimize sqrt(x)", "sqrt(x) is concave, so it can only be maximized", 1},
    {"minimize sqrt(x^2 + y^2)", "write norm(...)", 1},
    {"norm(v) == 1", "an equality that holds it", 1},
    {"1i*norm(v) == x", "an equality that holds it", 1},
    {"f = norm(v)\nf <= 2\n1 <= f", "norm(v) is convex, so it can only be bounded from above", 3},
    {"norm(v) - abs(x) <= 1", "abs(x) is convex", 1},
    {"[1 -1 1]*abs(v) <= 1", "bounded from below", 1},
    {"abs(X) .>= 1", "bounded from below", 1},
    {"f = (abs(x) - 1)^2\nminimize f", "never negative", 1},
    {"minimize max(x, y)^2", "never negative", 1},
    {"minimize (abs(x) + y)^2", "never negative", 1},
    {"minimize sqrt(x)^2", "never negative", 1},
    {"minimize lambda_max(X)^2", "never negative", 1},
    {"minimize quad_form(abs(v), [2 -1 0; -1 2 0; 0 0 1])", "never negative", 1},
    {"minimize max(sqrt(x), y)", "sqrt(x) makes it concave", 1},
    {"maximize geomean(abs(v))", "abs(v) makes it convex", 1},
    {"maximize logdet(X + abs(x)*I)", "abs(x) makes it convex", 1},
    {"minimize norm(abs(X))", "must be affine", 1},
    {"abs(X) <= Y", "off the diagonal of an LMI", 1},
    {"abs(x)*[1 2; 2 1] <= Y", "off the diagonal of an LMI", 1},
    {"f = abs(x)\n[1, f; f, 1] >= 0", "off the diagonal of an LMI", 2},
    {"[abs(x), 1; 1, y] >= 0", "bounded from below", 1},
    {"minimize lambda_max(abs(X))", "off the diagonal of its argument", 1},
    {"minimize lambda_max([x y; 0 1])", "not symmetric", 1},
    {"minimize max(1i*x, y)", "is complex", 1},
    {"minimize (1i*x + y)^2", "is complex", 1},
    {"minimize x^3", "must be 2, 1 or 0.5", 1},
    {"minimize trace(X^2)", "Schur complement", 1},
    {"minimize norm(v, 3)", "not 3", 1},
    {"minimize v'*diag([1 -1 1])*v", "both signs", 1},
    {"minimize quad_form(v, [1 2 0; 2 1 0; 0 0 1])", "both signs", 1},
    {"minimize quad_form(v, [0 1 0; 1 1 0; 0 0 1])", "both signs", 1},
    {"minimize quad_form(v, 1i*eye(3))", "not Hermitian", 1},
    {"minimize v(1)*v(2)", "both hold v", 1},
    {"minimize (v - 1)'*(v + 1)", "both hold v", 1},
    {"w = v + 1i*x\nminimize w.'*w", "both hold v", 2},
    {"minimize x*abs(x)", "not known to be convex", 1},
    {"X*X <= I", "use a Schur complement", 1},
    {"minimize dot(v, v + 1)", "both hold v", 1},
    {"minimize x*y", "by bisection", 1},
    {"maximize geomean(v([]))", "geomean of nothing", 1},
    {"maximize geomean(X)", "takes a vector", 1},
    {"maximize trace(X) - logdet(X)", "logdet(X) is concave", 1},
    {"maximize max(logdet(X), 1)", "can only be minimized", 1},
    {"[1, logdet(X); logdet(X), 1] >= 0", "off the diagonal", 1},
    {"maximize logdet(X) - logdet(Y)", "logdet(Y) is concave", 1},
    {"logdet(X) <= 1", "bounded from above", 1},
};

REPEATED_TEST(a_use_that_is_not_convex_is_refused_with_its_reason, COUNT_OF(REFUSED))
{
    const Diagnostic *error = refusal(TEXT("%s%s", DECLARED, REFUSED[_i].text), NULL, 0);
    ck_assert_msg(strstr(error->message, REFUSED[_i].message), "%s: %s", REFUSED[_i].text, error->message);
    ck_assert_int_eq(error->line, 3 + REFUSED[_i].line);
}

static const struct {
    const char *text;
    double objective, report; /* the report is named r */
} SOLVED[] = {
    {"s = sqrt(x)\nminimize x\nx >= -4\nreport r = x", -4, -4},
    {"s = sqrt(v)\nminimize v(1) + v(2)\ns(1) >= 2\nv >= -4\nreport r = s(1)", 4, 2},
    {"maximize [1, 0, 0]*sqrt(v)\nsum(v) <= 4\nreport r = v(1)", 2, 4},
    {"maximize logdet(x) + 0*logdet(y)\nx + y <= 2\nreport r = x", M_LN2, 2},
    {"minimize x\n0*max(-geomean([x; 1]), y) <= 1\nx >= -4\nreport r = x", 0, 0},
    {"minimize dot(v, v)\nv >= 1\nreport r = dot(v, v)", 3, 3},
    {"minimize dot(v, diag(1:3)*v)\nv >= 1\nreport r = v(3)", 6, 1},
    {"z = v + 2i\nminimize sum(conj(z).*z)\nv >= 1\nreport r = v(1)", 15, 1},
    {"var G : hermitian(2)\nminimize G(1, 1)*G(1, 1)\nG >= 2*I\nreport r = real(G(1, 1))", 4, 2},
    {"f = abs(x - 5)\nminimize x\nx >= 1\nf <= 100\nreport r = f", 1, 4},
    {"minimize y\ny*I >= (abs(x) + 1)*[2 1; 1 2]\nreport r = y", 3, 3},
    {"minimize y\n[y - x^2, 1; 1, 1 - abs(x)] >= 0\nreport r = y", 1, 1},
    {"minimize min(x, 0)^2 + x\nreport r = x", -0.25, -0.5},
    {"minimize x^2\nx >= 1e6\nreport r = x", 1e12, 1e6},
    {"maximize geomean(v)\nv <= [1e-6; 1; 1e9]\nreport r = v(3)", 10, 1e9},
    {"minimize norm(v)\nc: v(1) >= 2\nreport r = dual(c)", 2, 1},
    {"maximize logdet(X)\nc: trace(X) <= 2\nreport r = dual(c)", 0, 1},
    {"minimize 3 - 2*logdet(X)\nc: trace(X) == 4\nreport r = dual(c)", 3 - 4 * M_LN2, -1},
    {"maximize logdet(X) within 0.1\nc: trace(X) <= 8\nreport r = dual(c)", 4 * M_LN2, 0.25},
    {"maximize logdet(X) + 3*logdet(y)\nc: trace(X) + y <= 10\nreport r = dual(c)", 6.761572768804055, 0.5},
    {"minimize trace(X)\nc: logdet(X) >= 2\nreport r = dual(c)", 2 * M_E, M_E},
    {"maximize logdet(X)\nc: X <= diag([1e-8, 1e7])\nreport Z = dual(c)\nreport r = Z(1, 1)", -M_LN10, 1e8},
    {"m = -inf\nfor k in 1:3000\nm = max(m, (-1)^k*x + k)\nend\nminimize m\nreport r = m", 2999.5, 2999.5},
};

REPEATED_TEST(a_model_has_the_value_and_the_report_of_its_closed_form, COUNT_OF(SOLVED))
{
    json_t *result = answer_with_status(TEXT("%s%s", DECLARED, SOLVED[_i].text), "", "optimal");
    assert_near(member(result, "objective") + 1, SOLVED[_i].objective + 1, 1e-6, SOLVED[_i].text);
    assert_near(member(json_object_get(result, "reports"), "r"), SOLVED[_i].report, 1e-4, SOLVED[_i].text);
}

TEST(within_is_a_share_of_the_logarithm)
{
    const char *text =
        "var X : symmetric(2)\nmaximize logdet(X) within 0.01\nX <= 1e-9*I\nreport r = logdet(X)";
    json_t *result = answer_with_status(text, "", "optimal");
    double best = 2 * log(1e-9);
    double reached = member(json_object_get(result, "reports"), "r");
    assert_near(member(result, "objective"), best, 1e-7, text);
    ck_assert(reached >= 1.01 * best && reached < best - 0.03);
}

TEST(the_result_holds_only_what_the_user_wrote_at_its_true_margin)
{
    json_t *result =
        answer_with_status("var v : vector(2)\nv == [3; 4]\nnorm(v) + sum_squares(v) < 100", "", "feasible");
    const json_t *constraints = json_object_get(result, "constraints");
    ck_assert_uint_eq(json_object_size(json_object_get(result, "variables")), 1);
    ck_assert_uint_eq(json_array_size(constraints), 2);
    assert_near(member(json_array_get(constraints, 1), "margin"), 70, 1e-6, "the margin");
}

TEST(a_point_outside_an_implied_domain_has_a_negative_margin)
{
    Lowered lowered = lower("var x\nsqrt(x) >= -1");
    lowered.point.y[0] = -3;
    ck_assert_double_eq(answer(&lowered).margins[0], -3);
}

TEST(a_conflict_leaves_out_a_constraint_that_only_shares_a_function)
{
    json_t *result = answer_with_status(
        "var v : vector(3)\nf = norm(v)\nf <= 5\nf <= 1\nv(1) >= 2\nminimize f", "", "infeasible");
    const json_t *conflict = json_object_get(result, "conflict");
    ck_assert_uint_eq(json_array_size(conflict), 2);
    ck_assert_double_eq(member(json_array_get(conflict, 0), "line"), 4);
    ck_assert_double_eq(member(json_array_get(conflict, 1), "line"), 5);
}

TEST(logdet_implies_a_definite_argument)
{
    json_t *result =
        answer_with_status("var X : symmetric(2)\nmaximize logdet(X)\nX <= diag([1, 0])", "", "infeasible");
    ck_assert(strstr(json_string_value(json_object_get(result, "note")), "logdet(X) implies"));
}

/* The largest X below E is E, whose eigenvalues run from 1 down to 1e-8. */
REPEATED_TEST(logdet_is_accurate_for_thin_ellipsoids_in_any_direction, 6)
{
    Random random = {(uint64_t)_i + 1};
    int n = 2 + _i;
    const char *text = TEXT("n = %d\nU = orth(%s)\nE = U*diag(10.^linspace(0, -8, n))*U'\n"
                            "var X : symmetric(n)\nmaximize logdet(X)\nX <= (E + E')/2",
                            n, random_matrix(&random, n, n));
    assert_near(member(answer_with_status(text, "", "optimal"), "objective"), -4 * n * M_LN10, 1e-7, text);
}

/* A dense factor of this order would not fit in memory. */
TEST(a_long_sparse_sum_of_squares_keeps_the_factor_sparse)
{
    const char *text = "n = 100000\nvar x : vector(n)\nminimize sum_squares(x - 1)\nsum(x) == 3*n";
    assert_near(member(answer_with_status(text, "method ipm", "optimal"), "objective"), 4e5, 1e-6, text);
}

TEST(a_function_of_a_sparse_matrix_adds_unknowns_only_for_its_entries)
{
    Lowered lowered = lower("var D : diagonal(300)\nminimize sum(sum(abs(D - I)))");
    ck_assert_int_eq(problem_constraints(lowered.problem), 600);
}
