/* The dual that `lmi explain --dual` writes. Strong duality gives its value, and textbooks its text. */
#include <math.h>
#include <stdlib.h>

#include "src/explain/dual/dual.h"
#include "tests/support/shortage.h"
#include "tests/unit/solve/solved.h"

#define FALLBACK "No matrix form"

static const char *explained(lmi_model *model, lmi_explanation kind)
{
    const char *text = NULL;
    ck_assert_msg(lmi_explain(model, NULL, kind, NULL, LMI_TEXT, &text) == LMI_OK, "%s",
                  lmi_describe_error(model, LMI_TEXT));
    return arena_format(test_arena, "%s", text);
}

static const char *dual_of(const char *text)
{
    return explained(model_of(text, ""), LMI_EXPLAIN_DUAL);
}

static lmi_model *opened(const char *path)
{
    return model_in(path, "");
}

static const char *library_model(const char *name)
{
    return source_path(arena_format(test_arena, "models/%s.lmi", name));
}

static void assert_dual_to(const lmi_result *primal, const lmi_result *dual, const char *text)
{
    lmi_status status = lmi_result_status(primal);
    double value = lmi_result_objective(primal);
    if (status == LMI_OPTIMAL) {
        ck_assert_msg(lmi_result_status(dual) == LMI_OPTIMAL, "not solved: %.1500s", text);
        ck_assert_msg(fabs(lmi_result_objective(dual) - value) <= 1e-5 * fmax(fabs(value), 0.1),
                      "%g is not %g: %.1500s", lmi_result_objective(dual), value, text);
    } else {
        ck_assert(status == LMI_FEASIBLE || status == LMI_INFEASIBLE);
        ck_assert_msg(lmi_result_status(dual) == (status == LMI_FEASIBLE ? LMI_INFEASIBLE : LMI_FEASIBLE),
                      "no alternative: %.1500s", text);
    }
}

static const char *const FOLDERS[] = {"tests/cases/core/*.lmi", "models/[a-h]*.lmi", "models/[i-z]*.lmi",
                                      "examples/*.lmi"};

/* The dual's notes are wrapped, so their lines are joined before the search. */
static bool has_solver_numbers(const char *dual)
{
    char *joined = arena_format(test_arena, "%s", dual);
    for (char *at = joined; (at = strstr(at, "\n#"));)
        memmove(at, at + 2, strlen(at + 2) + 1);
    return strstr(joined, "with the solver's numbers");
}

/* These use abs, a partial transpose, polynomials or the LMIs of a system, which have no matrix form. */
static bool lacks_matrix_form(const char *path)
{
    static const char *const NAMES[] = {"/graphical_lasso.lmi",
                                        "/ppt_entanglement.lmi",
                                        "/mixed_sensitivity.lmi",
                                        "/iqc_gain.lmi",
                                        "/model_matching.lmi",
                                        "/finite_frequency_gain.lmi",
                                        "/flexible_arm.lmi",
                                        "/barrier_certificate.lmi",
                                        "/lpv_gain.lmi",
                                        "/parametric_stability.lmi",
                                        "/polynomial_lyapunov.lmi",
                                        "/polynomial_minimum.lmi",
                                        "/region_of_attraction.lmi"};
    bool is_listed = false;
    for (int k = 0; k < COUNT_OF(NAMES); k++)
        is_listed |= strcmp(strrchr(path, '/'), NAMES[k]) == 0;
    return is_listed;
}

REPEATED_TEST(every_model_has_a_dual_of_the_same_value, COUNT_OF(FOLDERS))
{
    ck_assert_int_eq(setenv("LMI_MODELS", source_path("models"), 1), 0);
    for (int k = 0; k < source_file_count(FOLDERS[_i]); k++) {
        lmi_model *model = opened(source_file(FOLDERS[_i], k));
        const char *text = explained(model, LMI_EXPLAIN_DUAL);
        ck_assert_msg(has_solver_numbers(text) == lacks_matrix_form(source_file(FOLDERS[_i], k)), "%.1500s",
                      text);
        if (!strstr(text, "A bisection"))
            assert_dual_to(result_of(model), solved(text, ""), text);
    }
}

static const char LYAPUNOV[] = "param A : matrix(n, n) = [-1 2; 0 -3]\nparam Q : symmetric(n) = eye(n)\n"
                               "var P : symmetric(n)\nminimize trace(P)\nA'*P + P*A + Q <= 0\n";

TEST(the_lyapunov_dual_is_the_textbook_one)
{
    ASSERT_CONTAINS(dual_of(LYAPUNOV),
                    "param A : matrix(n, n) = [-1 2; 0 -3]\nparam Q : symmetric(n) = eye(n)\n\n"
                    "var Z : symmetric(n)\n\nmaximize dot(Q, Z)\nsubject to\n"
                    "  P: A*Z + Z*A' + I == 0\n  Z >= 0\n");
    const char *section = explained(model_of(LYAPUNOV, ""), LMI_EXPLAIN_TEXT);
    ASSERT_CONTAINS(section, "ℒ = trace(P) + ⟨Z, Aᵀ P + P A + Q⟩");
    ASSERT_CONTAINS(section, "A Z + Z Aᵀ + I = 0    from P");
    ASSERT_CONTAINS(section, "Z ⪰ 0");
}

static const struct {
    const char *model, *text;
} CLASSICS[] = {
    {"lyapunov",
     "  P: A*decreasing + decreasing*A' >= 0\n"
     "  not_zero: trace(decreasing) + trace(A*decreasing + decreasing*A') == 1\n  decreasing >= 0\n"},
    {"hinf_norm", "maximize 2*dot(C', gain13) + 2*dot(D', gain23)\nsubject to\n"
                  "  P: A*gain11 + gain11*A' + gain12*B' + B*gain12' >= 0\n"
                  "  gamma: trace(gain22) + trace(gain33) == 1\n  gain >= 0\n"},
    {"lqr", "dot(Q, riccati11) + 2*dot(S, riccati12) + dot(R, riccati22)\nsubject to\n"
            "  P: A*riccati11 + riccati11*A' + riccati12*B' + B*riccati12' + I == 0\n"},
    {"maxcut", "var unit : vector(n)\n\nminimize sum(unit)\nsubject to\n  X: diag(unit) - L/4 >= 0\n"},
    {"maxcut_dual", "  y: diag(bound) - ones(n, 1) == 0\n  bound >= 0\n"},
    {"theta", "sum(He(sparse(i, j, y3{k}, n + 1, n + 1)) for (k, i, j) in y3_passes)/2 >= 0\n"},
    {"polytopic_stability", "sum(A{i}*decreasing{i} + decreasing{i}*A{i}' for i in 1:N)"},
    {"covering_ellipsoid", "minimize -logdet(U)\n"},
    {"decay_rate", "param alpha : scalar = 1\n"},
};

REPEATED_TEST(classical_duals_read_as_in_a_book, COUNT_OF(CLASSICS))
{
    ASSERT_CONTAINS(explained(opened(library_model(CLASSICS[_i].model)), LMI_EXPLAIN_DUAL),
                    CLASSICS[_i].text);
}

TEST(the_theta_dual_is_a_largest_eigenvalue)
{
    const char *text =
        dual_of("param W : symmetric(n) = toeplitz([0 1 0 0 1])\nvar X : psd(n)\nmaximize sum(sum(X))\n"
                "t: trace(X) == 1\nY: W .* X == 0\n");
    ASSERT_CONTAINS(text, "minimize t\nsubject to\n  X: t*I + W .* Y - ones(n, n) >= 0\n");
    ck_assert_double_eq_tol(lmi_result_objective(solved(text, "")), sqrt(5), 1e-6);
}

/* Each has one construct. Those with a cause have no matrix form. */
static const struct {
    const char *cause, *text;
} CONSTRUCTS[] = {
    {NULL,
     "A = {[-1 2; 0 -1], [-2 0; 1 -1], -eye(2)}\nvar P{3} : symmetric(2)\ncost = 0\nfor k in 1:3\nw = k^2\n"
     "cost = cost + w*trace(P{k})\nA{k}'*P{k} + P{k}*A{k} + I <= 0\nend\nfor k in 1:2\nP{k} <= 3*P{k + "
     "1}\nend\nminimize cost"},
    {NULL, "A = [-1 2; 0 -1]\nvar P : symmetric(2)\nA'*P + P*A + I <= 0\nA = A' - eye(2)\nA'*P + P*A + I <= "
           "0\nminimize trace(P)"},
    {NULL, "var X : hermitian(2)\nvar z : complex(2, 1)\nminimize real(dot([2, 1+1i; 1-1i, 3], X)) + "
           "real([1; 2i]'*z)\n"
           "trace(X) == 1\n[X, z; z', 1] >= 0\nimag(z(1)) == 0.1\nz(2).' + conj(z(1)) == 0.2i"},
    {NULL, "var S : skew(3)\nvar D : diagonal(3)\nvar t\nminimize t + trace(D)\n"
           "[t*I, [1 2 0; 0 1 3; 1 0 1] - S - D; *, t*I] >= 0\nD >= 0\nS(1, 2) <= 0.3"},
    {NULL, "var P : symmetric(2)\nvar t\nC = [2 1; 1 3]\nminimize t\nkron(C, P) <= t*I\n"
           "kron(P, C) + repmat(P, 2, 2) >= I\nblkdiag(P, kron(eye(2), P)) >= 0.1*I"},
    {NULL,
     "var X : matrix(3, 3)\nvar x : vector(4)\nminimize sum(sum(X)) + sum(x(2:end)) + x(1)\nX(:) >= -1\n"
     "X(2, :) >= x(1:3)'\nX([1 5 9]) >= [1 2 3]\ntril(X) .>= triu(X)'\nreshape(x, 2, 2) .>= [1 2; 3 4]\n"
     "sum(X, 2) >= 1\nsum(X) >= 2\nvec(X(1:2, [1 3])) >= x/7\nX ./ [1 2 3; 4 5 6; 7 8 9] .>= -0.1"},
    {NULL, "def above(M, bound)\nvar W : symmetric(rows(M))\nW >= M\nW >= 0\ntrace(W) <= bound\nend\n"
           "var s, t\nminimize s + 2*t\nabove([1 2; 2 0], s)\nabove([s, 1; 1, -1], t)"},
    {NULL,
     "var P : symmetric(2)\nminimize trace(P)\nfor A in {[-1 2; 0 -1], [-2 0; 1 -1]}\nA'*P + P*A <= -I\nend\n"
     "for p in [1 2 0; 0 1 1]\nif p(1) > 0\np'*P*p >= 3\nelse\np'*P*p >= 4\nend\nend"},
    {NULL, "var X : symmetric(2)\nvar Y : matrix(2, 3)\nminimize lambda_max(X) + 2*nuclear_norm(Y - [1 2 3; "
           "4 5 6]) + norm(Y)\n"
           "lambda_min(X - [1 2; 2 0]) >= 0.5\nnorm(Y(:, 1)) + norm(X, \"fro\") <= 9"},
    {NULL, "I = eye(2)\nvar Z, y : symmetric(2)\nminimize trace(Z) + 3*trace(y)\ntrace: Z >= I\nI: y >= [2 "
           "1; 1 2]\nZ + y >= 5*I"},
    {NULL, "var P{2, 2} : psd(2)\nvar u{k in 1:3} : vector(k)\n"
           "minimize sum(trace(P{i, j}) for i in 1:2 for j in 1:2) + sum(sum(u{k}) for k in 1:3)\n"
           "for i in 1:2\nfor j in 1:2\nP{j, i} >= [i 1; 1 j]\nend\nend\nfor k in 1:3\nfor j in 1:k\nu{k} >= "
           "j\nend\nend\n"
           "vertcat(u{k} for k in 1:3) >= 1.5"},
    {NULL, "var x : vector(2)\nx > 0\n[1 1]*x <= 0"},
    {NULL, "var x : vector(2)\nx >= 1\n[1 1]*x == 1"},
    {NULL, "var P : symmetric(2)\nP > 0\nA = [0 1; 1 0]\nA'*P + P*A < 0"},
    {"geomean", "var x : vector(3)\nvar P{2} : symmetric(2)\nmaximize geomean(x) - sum_squares(x - 1) - "
                "trace(P{1}) - lambda_max(P{2})\n"
                "norm(x, 1) <= 2\nabs(P{1}(1, 2) - x(1)) <= 0.1\nfor k in 1:2\nP{k} >= [1 0.2; 0.2 "
                "k]\nend\ncumsum(x)(2) == 1"},
    {"logdet", "var X : symmetric(2)\nvar Y : symmetric(3)\nminimize 3 - logdet(X) - 2*logdet(Y)\ntrace(X) + "
               "trace(Y) <= 4"},
    {"infinite", "var x : vector(2)\nmaximize sum(x)\nx <= [1; inf]\nx(2) <= 2*x(1)"},
    {"built", "var x : vector(2)\nM = eye(2)\nM(1, 2) = x(1)\nM(2, 1) = x(1)\nmaximize x(1) - x(2)\nM >= "
              "0\nx(2) >= 0"},
    {"abs", "var x\nabs(x) < 1\nx >= 1"},
    {"abs", "var x : complex(2, 1)\nminimize abs(x(1) - 1i) + real(x(2))\nimag(x(1)) <= 0\nreal(x(2)) >= 1"},
    {"check", "dot = 2\nvar x : vector(2)\nminimize [1 2]*x\nx >= [dot; 3]"},
    {"whole", "param q = 1\nvar x\nparam r = rows(x)*q\nminimize x\nx >= r"},
};

REPEATED_TEST(each_construct_keeps_the_value, COUNT_OF(CONSTRUCTS))
{
    const char *text = dual_of(CONSTRUCTS[_i].text);
    const char *section = explained(model_of(CONSTRUCTS[_i].text, ""), LMI_EXPLAIN_TEXT);
    assert_dual_to(solved(CONSTRUCTS[_i].text, ""), solved(text, ""), text);
    ASSERT_CONTAINS(section, "The Lagrangian");
    if (!CONSTRUCTS[_i].cause) {
        ck_assert_msg(!strstr(text, FALLBACK), "%.1500s", text);
        return;
    }
    ASSERT_CONTAINS(text, CONSTRUCTS[_i].cause);
    ASSERT_CONTAINS(text, "only.");
    ASSERT_CONTAINS(section, "_rest");
}

static void assert_same_numbers(json_t *got, json_t *wanted, const char *name)
{
    ck_assert_msg(got && wanted && json_array_size(got) == json_array_size(wanted), "the shapes of %s differ",
                  name);
    for (size_t k = 0; k < json_array_size(wanted); k++)
        assert_same_numbers(json_array_get(got, k), json_array_get(wanted, k), name);
    ck_assert_msg(fabs(json_number_value(got) - json_number_value(wanted)) < 1e-3, "%s is %g, not %g", name,
                  json_number_value(got), json_number_value(wanted));
}

/* All have unique multipliers. */
static const struct {
    const char *labels[3], *text;
} LABELLED[] = {
    {{"same"}, "var X, Y : psd(2)\nmaximize trace(X) - 2*trace(Y)\nsame: X - Y == [2 1; 1 -3]"},
    {{"mass", "cone"},
     "var X : symmetric(2)\nminimize dot([3 1; 1 2], X)\nmass: trace(X) == 2\ncone: X >= 0"},
    {{"each", "box"},
     "var x : vector(3)\nmaximize [1 2 3]*x\nfor k in 1:2\neach: k == x(k)\nend\nbox: -1 <= x(3) <= 2"},
    {{"ball", "tie"},
     "var x : vector(2)\nmaximize [1 2]*x\nball: sum_squares(x) <= 4\ntie: cumsum(x)(1) == 1"},
    {{"cap"}, "var X : symmetric(2)\nmaximize logdet(X)\ncap: X <= [2 1; 1 3]"},
    {{"cap"}, "var X : symmetric(2)\nmaximize 2*logdet(X)\ncap: X <= [2 1; 1 3]"},
};

REPEATED_TEST(the_variables_are_the_models_multipliers, COUNT_OF(LABELLED))
{
    json_t *dual = json_of(solved(dual_of(LABELLED[_i].text), "tol 1e-9"));
    for (const char *const *label = LABELLED[_i].labels; *label; label++) {
        const char *asking =
            arena_format(test_arena, "%s\nreport wanted = dual(%s)", LABELLED[_i].text, *label);
        json_t *got = json_object_get(value_at(dual, "variables"), *label);
        assert_same_numbers(got ? got : json_object_get(value_at(dual, "reports"), *label),
                            value_at(json_of(solved(asking, "tol 1e-9")), "reports/wanted"), *label);
    }
}

/* The peak of 1/(s + 2) and 3/(s + 1) side by side is 3. The example has one input and one output. */
TEST(the_dual_takes_data_of_other_sizes)
{
    lmi_model *dual = model_of(explained(opened(library_model("hinf_norm")), LMI_EXPLAIN_DUAL), "");
    ASSERT_OK(lmi_set_expression(dual, "A", "diag([-2 -1 -5])"));
    ASSERT_OK(lmi_set_expression(dual, "B", "[1 0; 0 3; 0 0]"));
    ASSERT_OK(lmi_set_expression(dual, "C", "[1 0 0; 0 1 0]"));
    ck_assert_double_eq_tol(lmi_result_objective(result_of(dual)), 3, 1e-5);
}

static void assert_refused(lmi_model *dual)
{
    lmi_result *result = NULL;
    ck_assert_int_eq(lmi_solve(dual, &result), LMI_BAD_INPUT);
    ASSERT_CONTAINS(lmi_describe_error(dual, LMI_TEXT), "write_the_dual_again");
}

#define LEAST_X "\nvar x\nminimize x\n"

/* The dual has the value with the model's own `a`, and must refuse the other one. */
static const struct {
    double value;
    const char *other, *text;
} OTHER_DATA[] = {
    /* Another form */
    {0.5, "[-1 2; 0 -1]", "param a = -1\nvar P : symmetric(rows(a))\nminimize trace(P)\na'*P + P*a + I <= 0"},
    {0, "eye(2)", "param a : matrix(n, n) = -1" LEAST_X "x >= 0\nif n > 1\nx >= 1\nend"},
    {0, "eye(2)", "param a : matrix(n, n) = -1" LEAST_X "x >= 0\nfor k in 2:n\nx >= k\nend"},

    /* Complex data */
    {0.5, "-1 + 1i",
     "param a : matrix(n, n) = -1\nvar P : symmetric(n)\nminimize trace(P)\nHe(P*a) + I <= 0"},
    {2, "{1, 1i}", "param a{N} : scalar = {1, 2}" LEAST_X "for k in 1:N\nx >= abs(a{k})\nend"},

    /* The solver's numbers, for which the last bit counts */
    {3, "3 + 4.5e-16", "param a = 3" LEAST_X "abs(x - a) <= 0"},
    {2, "[2; 5]", "param a = [2; -inf]" LEAST_X "x >= a"},
    {2, "[2; 2]", "param a = [2, 2]" LEAST_X "abs(x - a) <= 0"},
    {5, "3 - 4i", "param a = 3 + 4i" LEAST_X "abs(a + 0*x) <= x\nabs(x) <= 9"},
    {1, "sparse(7, 8, 1, 9000, 9000)",
     "param a = sparse(7, 9, 1, 9000, 9000)" LEAST_X "abs(x - a(7, 9)) <= 0"},
    {4, "{1, {2, [3 5]}}", "param a = {1, {2, [3 4]}}" LEAST_X "abs(x - a{2}{2}(2)) <= 0"},
    {1, "{1, 2}", "param a = {1}" LEAST_X "abs(x - length(a)) <= 0"},
    {4, "3*I", "param a = 2*I" LEAST_X "abs(x - trace(a + zeros(2))) <= 0"},

    /* Nothing but numbers, since r needs a variable */
    {2, "[1 3]", "param a : vector(2) = [1 2]" LEAST_X "param r = rows(x)*a(2)\nx >= r"},

    /* A branch that these data skip, under a condition that the dual cannot test */
    {0, "2", "param a = 1" LEAST_X "x >= 0\nif a > nnz(size(x)) - 1\nx >= 1\nend"},
};

REPEATED_TEST(data_for_which_a_dual_does_not_hold_are_refused, COUNT_OF(OTHER_DATA))
{
    lmi_model *dual = model_of(dual_of(OTHER_DATA[_i].text), "");
    ck_assert_double_eq_tol(lmi_result_objective(result_of(dual)), OTHER_DATA[_i].value, 1e-5);
    ASSERT_OK(lmi_set_expression(dual, "a", OTHER_DATA[_i].other));
    assert_refused(dual);
}

TEST(a_dual_in_numbers_refuses_another_step_of_its_bisection)
{
    lmi_model *dual = model_of(dual_of("var a, x\nmaximize a by bisection\nabs(x) <= 2\nx >= a"), "");
    ck_assert_int_eq(lmi_result_status(result_of(dual)), LMI_INFEASIBLE);
    ASSERT_OK(lmi_set_expression(dual, "a", "3"));
    assert_refused(dual);
}

static const char *const READERS[] = {"b = load(\"b.csv\")", "for f in {\"b.csv\"}\nb = load(f)\nend",
                                      "param f = \"b.csv\"\nb = load(f)"};

REPEATED_TEST(a_dual_in_numbers_refuses_a_file_that_has_changed, COUNT_OF(READERS))
{
    scratch_text("b.csv", "3\n4\n");
    const char *model = arena_format(test_arena, "%s" LEAST_X "x >= b(1)\nabs(x - b(2)) <= 0.5", READERS[_i]);
    const char *path =
        scratch_text("dual.lmi", explained(opened(scratch_text("m.lmi", model)), LMI_EXPLAIN_DUAL));
    ck_assert_double_eq_tol(lmi_result_objective(result_of(opened(path))), 3.5, 1e-5);
    scratch_text("b.csv", "3\n5\n");
    assert_refused(opened(path));
}

TEST(the_name_of_a_file_stays_in_the_comment)
{
    const char *path = scratch_text("a\nvar z\033[31m.lmi", LEAST_X "x >= 1");
    ASSERT_CONTAINS(explained(opened(path), LMI_EXPLAIN_DUAL), "# The dual of a var z\uFFFD[31m.lmi\n");
}

TEST(files_are_found_from_another_folder)
{
    scratch_text("b.csv", "3\n4\n");
    scratch_text("own.lmi", "def twice(x) = 2*x\n");
    const char *path =
        scratch_text("model.lmi", "import \"own.lmi\"\nparam b = twice(load(\"b.csv\"))\nvar x : vector(2)\n"
                                  "minimize sum(x)\nx >= b + load(\"b.csv\")\n");
    const char *text = explained(opened(path), LMI_EXPLAIN_DUAL);
    ck_assert_double_eq_tol(lmi_result_objective(solved(text, "")), 21, 1e-5);
}

static const char *const SLIPS[][2] = {
    {"A*Z + Z*A'", "A'*Z + Z*A"}, {"+ I ==", "- I =="},       {"dot(Q, Z)", "2*dot(Q, Z)"},
    {"A*Z + Z*A'", "2*A*Z"},      {"dot(Q, Z)", "dot(Q, Y)"},
};

REPEATED_TEST(the_check_catches_a_wrong_dual, COUNT_OF(SLIPS))
{
    Source source = {"test.lmi", LYAPUNOV, sizeof LYAPUNOV - 1};
    Model *model = NULL;
    const Program *program = NULL;
    const char *text = NULL;
    Dual dual;
    bool agrees = false;
    ASSERT_OK(model_compile(test_arena, &source, &(Givens){0}, &model));
    ASSERT_OK(model_lower(model, false, &program));
    ASSERT_OK(dual_derive(test_arena, model, NUMBERS_WRITTEN, &dual, &text));
    ASSERT_OK(dual_check(&dual, text, &agrees));
    ck_assert(agrees);
    const char *place = strstr(text, SLIPS[_i][0]);
    ck_assert_ptr_nonnull(place);
    text = arena_format(test_arena, "%.*s%s%s", (int)(place - text), text, SLIPS[_i][1],
                        place + strlen(SLIPS[_i][0]));
    ASSERT_OK(dual_check(&dual, text, &agrees));
    ck_assert(!agrees);
}

TEST(a_model_of_very_many_statements_has_a_short_section)
{
    enum { COUNT = 500 };
    Page page = {.arena = test_arena};
    const char *text = NULL;
    page_print(&page, "var x : vector(%d)\nminimize sum(x)\n", COUNT);
    for (int k = 1; k <= COUNT; k++)
        page_print(&page, "x(%d) >= %d\n", k, k);
    ASSERT_OK(page_finish(&page, &text));
    ck_assert_double_eq_tol(lmi_result_objective(solved(dual_of(text), "")), COUNT * (COUNT + 1) / 2.0, 0.1);
    const char *section = strstr(explained(model_of(text, ""), LMI_EXPLAIN_TEXT), "\nThe dual\n");
    ck_assert_ptr_nonnull(section);
    ck_assert_int_lt(strstr(section, "\nThe sparsity\n") - section, 5000);
}

typedef struct {
    Model *model;
    const Program *program;
} Compiled;

static lmi_error derive_and_discard(const void *subject)
{
    const Compiled *primal = subject;
    Arena *arena = NULL;
    const char *text = NULL;
    Dual dual;
    TRY(arena_child(test_arena, &arena));
    lmi_error error = dual_derive(arena, primal->model, NUMBERS_WRITTEN, &dual, &text);
    arena_free(arena);
    return error;
}

REPEATED_TEST(a_derivation_survives_a_lack_of_memory, COUNT_OF(CONSTRUCTS))
{
    enum { FAILURES = 100 };
    Source source = {"test.lmi", CONSTRUCTS[_i].text, (Index)strlen(CONSTRUCTS[_i].text)};
    Compiled primal = {0};
    ASSERT_OK(model_compile(test_arena, &source, &(Givens){0}, &primal.model));
    ASSERT_OK(model_lower(primal.model, false, &primal.program));
    fail_some_allocations(arena_context(test_arena), FAILURES, derive_and_discard, &primal);
}
