/* --verify. Each right answer is from exact arithmetic on the doubles. tests/exact has the random cases. */
#include <math.h>

#include "tests/command/process.h"
#include "tests/support/files.h"
#include "tests/support/json.h"
#include "tests/support/shortage.h"

static json_t *checked(const char *model, const char *point)
{
    scratch_text("m.lmi", model);
    scratch_text("p.json", point);
    return parse_object(run_lmi("check m.lmi --point p.json --verify --json").output);
}

static json_t *solved(const char *model)
{
    scratch_text("m.lmi", model);
    return parse_object(run_lmi("solve m.lmi --verify --json").output);
}

static bool is_verified(json_t *result)
{
    ck_assert(json_is_boolean(value_at(result, "verified")));
    return json_is_true(value_at(result, "verified"));
}

/* Each is 1 + 2^-60 or more at x = 1, where floating point gives 1. */
TEST(folded_constants_hide_no_error)
{
    static const char *const sides[] = {"(1 + e)*x",
                                        "x*sum([1 e])",
                                        "trace([1 0; 0 e])*x",
                                        "[1 e]*[1; 1]*x",
                                        "dot([1 e], [1 1])*x",
                                        "sum(k for k in [1 e])*x",
                                        "mean([2 2*e])*x",
                                        "kron(1 + e, x)",
                                        "partial_trace([1 0; 0 e], 2, 1)*x",
                                        "sum(sum(hankel([1 e/2])))*x",
                                        "toeplitz([1 + e, 0])(2, 2)*x",
                                        "partial_transpose((1 + e)*ones(2), 2, 1)(1, 2)*x",
                                        "conv([1 e], [1 1])(2)*x",
                                        "conv(1 + e, x)",
                                        "polyval([1 1], e)*x",
                                        "polyval([x 0 0], 1 + e)",
                                        "x/(1 - e)",
                                        "(1 + e)^2*x",
                                        "p*x",
                                        "f(1)*x",
                                        "W(2)*x",
                                        "abs((1 + e)*x)",
                                        "0.1*10*x"};
    const char *model =
        "e = 2^-60\nparam p = 1 + 2^-60\ndef f(a) = a + e\nW = [0 0]\nW(2) = 1 + e\nvar x\n%s <= 1\n";
    for (int k = 0; k < COUNT_OF(sides); k++) {
        const char *text = arena_format(test_arena, model, sides[k]);
        ck_assert_msg(!is_verified(checked(text, "{\"x\": 1}")), "%s", sides[k]);
        ck_assert_msg(is_verified(checked(text, "{\"x\": 0.999999}")), "%s", sides[k]);
    }
}

/* [9, 3; 3, x] is definite just when x > 1, and so is [9, 3i; -3i, x]. */
TEST(a_point_that_is_off_in_its_last_place_is_refused)
{
    static const char *const models[] = {"var x\n[9, 3; 3, x] > 0\n", "var x\n[9, 3i; -3i, x] > 0\n"};
    for (int k = 0; k < COUNT_OF(models); k++) {
        for (int ulps = 0; ulps < 4; ulps++)
            ck_assert(!is_verified(
                checked(models[k], arena_format(test_arena, "{\"x\": %.17g}", 1 - ulps * 0x1p-53))));
        ck_assert(is_verified(checked(models[k], "{\"x\": 1.000000000001}")));
    }
}

TEST(the_bound_is_rounded_outwards)
{
    json_t *result = checked("var x\nminimize x/3\nx >= 1\n", "{\"x\": 1}");
    double bound = number_at(result, "verification/bound");
    ck_assert(is_verified(result) && fma(bound, 3, -1) > 0 && bound < 0.33333333333334);
    ASSERT_CONTAINS(run_lmi("check m.lmi --point p.json --verify").output, "at most 0.33333333333");
    result = parse_object(run_lmi("solve hinf_norm --set A=-2 --set B=1 --set C=1 --verify --json").output);
    bound = number_at(result, "verification/bound");
    ck_assert(is_verified(result) && bound > 0.5 && bound < 0.50001);
}

TEST(what_is_not_proved_is_named)
{
    ck_assert(!is_verified(solved("var x\nx == 1\n")));
    ASSERT_CONTAINS(run_lmi("solve m.lmi --verify").output, "not proved: line 2, 1 equality");
    ck_assert(is_verified(solved("var x\nx > exp(1)\n")));
    ASSERT_CONTAINS(run_lmi("solve m.lmi --verify").output, "taken as data: the result of exp (m.lmi:2)");
    ck_assert(!is_verified(solved("var x\nif 1 + 2^-60 > 1\nx < 0\nend\nx > 1\n")));
    ASSERT_CONTAINS(run_lmi("solve m.lmi --verify").output, "rounding may decide a comparison");
}

TEST(a_sum_of_squares_with_room_is_proved)
{
    ck_assert(is_verified(solved("indeterminate x, y\nx^4 + y^4 - x*y + 1 is sos\n")));
    ck_assert(is_verified(solved("indeterminate x\nvar a\na*x^2 + 0.1 > x for all x in {0 <= x <= 3}\n")));
    ck_assert(!is_verified(solved("indeterminate x\n(x - 1000)^6 - 1 is sos\n")));
}

TEST(infeasibility_is_proved)
{
    ck_assert(is_verified(solved("A = [0.1 1; 0 -3]\nvar P : symmetric(2)\nP > 0\nA'*P + P*A < 0\n")));
    ASSERT_CONTAINS(run_lmi("solve m.lmi --verify").output, "an unstable system");
    ck_assert(is_verified(solved("var P : symmetric(2)\nP >= I\n0.3*trace(P) <= 0.5\n")));
    ASSERT_CONTAINS(run_lmi("solve m.lmi --verify").output, "an exact certificate");
}

/* All are feasible, by less than rounding, so their certificates are wrong in the last place. */
TEST(a_certificate_that_is_off_in_its_last_place_is_refused)
{
    static const char *const models[] = {
        "var x\nx > 1\nx < 1 + 2^-60\n", "var x\nx > 0.3\n10*x < 3\n", "var x, y\nx > y\n(1 - 2^-60)*x < y\n",
        "A = [0 1; -1 0] + (1 - 2^-60 - 1 + 2^-61)*I\nvar P : symmetric(2)\nP > 0\nA'*P + P*A < 0\n"};
    for (int k = 0; k < COUNT_OF(models); k++)
        ck_assert_msg(!is_verified(solved(models[k])), "%s", models[k]);
}

/* Each function's domain binds even where its value is not used. */
TEST(a_point_outside_an_implied_domain_is_refused)
{
    static const char *const lines[] = {"[1 0]*sqrt(x) >= 1", "sqrt(x) <= [inf; inf]", "0*geomean(x) >= -1",
                                        "maximize 0*logdet(diag(x)) + x(1)"};
    for (int k = 0; k < COUNT_OF(lines); k++) {
        const char *model = arena_format(test_arena, "var x : vector(2)\n%s\n", lines[k]);
        ck_assert_msg(!is_verified(checked(model, "{\"x\": [4, -1e-300]}")), "%s", lines[k]);
        ck_assert_msg(is_verified(checked(model, "{\"x\": [4, 1e-300]}")), "%s", lines[k]);
    }
}

/* Closed forms at x = [2; 3], where X has the eigenvalues 1 and 5 and Z has 1 and 4. */
static const struct {
    const char *side, *relation;
    double value;
} closed_forms[] = {
    {"log(x(1))", ">=", M_LN2},
    {"log2(4*x(1))", ">=", 3},
    {"log10(50*x(1))", ">=", 2},
    {"log(det(X))", ">=", M_LN10 - M_LN2},
    {"exp(x(1))", "<=", M_E *M_E},
    {"1 + exp(-1000*x(1))", "<=", 1},
    {"sum(entr([x(1), x(1) - 2]))", ">=", -2 * M_LN2},
    {"sum(rel_entr([2*x(1), x(1) - 2], [x(1), x(2) - 3]))", "<=", 4 * M_LN2},
    {"log_sum_exp([500*x(1); 1000; -x(2)])", "<=", 1000 + M_LN2},
    {"quantum_entr(Z)", ">=", -8 * M_LN2},
    {"lambda_sum_largest(blkdiag(x(2), X, -7), 2)", "<=", 8},
    {"lambda_sum_largest(diag([x(2), -7, x(1)]), 2)", "<=", 5},
    {"sum_squares(x)/x(2)", "<=", 13.0 / 3},
    {"trace(inv(X))", "<=", 1.2},
    {"trace(inv(Z))", "<=", 1.25},
    {"trace(X^-1)", "<=", 1.2},
    {"inv([1e-20*x(2), x(1); x(1), 1e20*x(2)])(1, 1)", "<=", 0.6e20},
    {"x'*inv(X)*x", "<=", 3},
    {"x'*(X\\x)", "<=", 3},
    {"trace(X'*X)", "<=", 26},
};

static bool holds_at_two_and_three(const char *line)
{
    const char *model = "var x : vector(2)\nX = [x(2), x(1); x(1), x(2)]\n"
                        "Z = [x(1), 1 + 1i; 1 - 1i, x(2)]\n%s\n";
    json_t *result = checked(arena_format(test_arena, model, line), "{\"x\": [2, 3]}");
    ck_assert_uint_eq(json_array_size(value_at(result, "verification/taken_as_data")), 0);
    return is_verified(result);
}

REPEATED_TEST(a_function_is_enclosed_to_twelve_digits, COUNT_OF(closed_forms))
{
    double value = closed_forms[_i].value;
    double outwards = *closed_forms[_i].relation == '<' ? fabs(value) : -fabs(value);
    for (int is_inside = 0; is_inside < 2; is_inside++) {
        const char *line =
            arena_format(test_arena, "%s %s %.17g", closed_forms[_i].side, closed_forms[_i].relation,
                         value + (is_inside ? 1e-12 : -0x1p-51) * outwards);
        ck_assert_msg(holds_at_two_and_three(line) == is_inside, "%s", line);
    }
}

/* The formulas would meet each line outside the domain too. */
TEST(the_domains_of_inverses_quotients_and_entropies_are_proved)
{
    static const char *const lines[] = {"x(1)^2/x(2) <= 1e300",       "trace(inv(diag(x))) <= 1e300",
                                        "x'*(diag(x)\\x) <= 1e300",   "0*log(x(2)) >= -1",
                                        "entr(x(2)) >= -1",           "rel_entr(x(1) - 4, x(2)) <= 1",
                                        "quantum_entr(diag(x)) >= -9"};
    for (int k = 0; k < COUNT_OF(lines); k++) {
        const char *model = arena_format(test_arena, "var x : vector(2)\n%s\n", lines[k]);
        ck_assert_msg(!is_verified(checked(model, "{\"x\": [4, -1e-30]}")), "%s", lines[k]);
        ck_assert_msg(is_verified(checked(model, "{\"x\": [4, 1e-30]}")), "%s", lines[k]);
    }
}

TEST(the_logarithm_of_a_determinants_factor_is_listed)
{
    json_t *result = checked("var x\nlog(3*det([x, 0; 0, x])) >= 1\n", "{\"x\": 1}");
    ck_assert(is_verified(result));
    ASSERT_CONTAINS(text_at(result, "verification/taken_as_data/0"), "a determinant's factor");
}

/* Each minimum is a closed form. */
static const struct {
    const char *model;
    double minimum;
} approximated[] = {
    {"var x\nminimize x\nlog(x) >= 1\n", M_E},
    {"var x, t\nminimize t\nexp(x) + exp(-x) <= t\n", 2},
    {"var p : vector(4)\nminimize -sum(entr(p))\nsum(p) <= 1\n", -2 * M_LN2},
    {"var x : vector(400)\nminimize mean(x)\nsum(log(x)) >= 400\n", M_E},
    {"var X : symmetric(2)\nminimize -quantum_entr(X)\ntrace(X) <= 0.5\n", -M_LN2},
    {"var X : symmetric(2)\nminimize trace(inv(X))\nX <= [3 2; 2 3]\n", 1.2},
};

REPEATED_TEST(the_bound_is_one_on_the_true_function, COUNT_OF(approximated))
{
    json_t *result = solved(approximated[_i].model);
    ck_assert(is_verified(result));
    double bound = number_at(result, "verification/bound");
    ck_assert_double_ge(bound, approximated[_i].minimum);
    ck_assert_double_eq_tol(bound, approximated[_i].minimum, 1e-5);
    ck_assert_double_eq_tol(bound, number_at(result, "objective"), 1e-10);
}

TEST(a_conflict_of_approximations_is_no_proof)
{
    json_t *result = solved("var x\nlog(x) >= 1\nx <= 2\n");
    ck_assert_str_eq(text_at(result, "status"), "infeasible");
    ck_assert(!is_verified(result));
}

TEST(no_other_point_is_sought_for_a_function_that_is_not_enclosed)
{
    json_t *result = solved("var k\nminimize k\nhinfnorm((1 - k)*ss(-1, 1, 1, 0)) <= 0.5\n");
    ASSERT_CONTAINS(text_at(result, "verification/not_proved/0"), "is not enclosed");
    ck_assert_uint_eq(json_array_size(value_at(result, "verification/not_proved")), 1);
}

TEST(a_point_that_is_only_nearly_of_its_type_is_refused)
{
    const char *model = "var P : symmetric(2)\nP(1, 2) <= 0.5\n";
    ck_assert(is_verified(checked(model, "{\"P\": [[1, 0.5], [0.5, 1]]}")));
    ck_assert(!is_verified(checked(model, "{\"P\": [[1, 0.5000000000000001], [0.5, 1]]}")));
    ck_assert(!is_verified(checked("var D : diagonal(2)\nD > 0\n", "{\"D\": [[1, 0], [1e-20, 1e-50]]}")));
}

TEST(a_value_outside_the_bracket_bounds_nothing)
{
    const char *model = "var a, x\nmaximize a by bisection in [0, 1]\nx > a\n";
    ck_assert(is_verified(checked(model, "{\"a\": 1, \"x\": 3}")));
    ck_assert(!is_verified(checked(model, "{\"a\": 2, \"x\": 3}")));
}

TEST(an_equality_of_constants_is_proved_only_if_it_is_exact)
{
    ck_assert(is_verified(solved("var x\nx > 0\n0.5 + 0.25 == 0.75\n")));
    ck_assert(!is_verified(solved("var x\nx > 0\n1e16 + 1 - 1e16 == 0\n")));
}

/* Each optimum is the closed form that the model's file gives. */
static const struct {
    const char *model;
    double optimum, side;
} optima[] = {{"lqr", 3.4641016151377546, -1},
              {"h2_norm", 0.25, 1},
              {"maxcut_dual", 4.5225424859373686, 1},
              {"theta_dual", 2.2360679774997897, 1},
              {"theta_dual --method admm --tol 1e-6", 2.2360679774997897, 1}};

REPEATED_TEST(an_optimum_on_the_boundary_is_moved_inside, COUNT_OF(optima))
{
    Finished run = run_lmi(arena_format(test_arena, "solve %s --verify --json", optima[_i].model));
    json_t *result = parse_object(run.output);
    double bound = number_at(result, "verification/bound");
    ck_assert(is_verified(result));
    ck_assert_str_eq(text_at(result, "status"), "optimal");
    ck_assert_double_ge(optima[_i].side * (bound - optima[_i].optimum), 0);
    ck_assert_double_eq_tol(bound, optima[_i].optimum, 1e-4);
    ck_assert_double_eq_tol(bound, number_at(result, "objective"), 1e-12);
}

TEST(inequalities_without_room_keep_their_verdict)
{
    json_t *result = solved("var x\nminimize x\n3*x >= 1\n3*x <= 1\n");
    ck_assert(!is_verified(result));
    ck_assert_str_eq(text_at(result, "status"), "optimal");
    ASSERT_CONTAINS(run_lmi("solve m.lmi --verify").output, "not proved: a point further inside");
}

TEST(instability_is_proved_in_the_library_models)
{
    static const char *const commands[] = {
        "lyapunov_discrete --set 'A=[1.125 1; 0 0.25]'",
        "lyapunov_discrete --set 'A=[0 1.1 0; -1 0 0; 1 1 0.3] * 1.1'",
        "hinf_norm --set A=1 --set B=1 --set C=1",
        "hinf_norm --set 'A=[0.1 1; 0 -2]' --set 'B=[0; 1]' --set 'C=[1 0]'",
        "hinf_norm_discrete --set 'A=[-1.1 1; 0 0.2]' --set 'B=[0; 1]' --set 'C=[1 0]'"};
    for (int k = 0; k < COUNT_OF(commands); k++)
        ASSERT_CONTAINS(run_lmi(arena_format(test_arena, "solve %s --verify", commands[k])).output,
                        "an unstable system");
}

TEST(instability_is_proved_with_constant_margins)
{
    static const char *const lines[] = {"P >= I\nA'*P + P*A <= -I", "1e-6*I < P\nA'*P + P*A <= 0",
                                        "P >= 0\nA'*P + P*A + [1 0; 0 0] < 0", "P >= I/3\nP - A'*P*A >= I"};
    const char *model = "A = [2 1; 0 -0.5]\nvar P : symmetric(2)\n%s\n";
    for (int k = 0; k < COUNT_OF(lines); k++) {
        json_t *result = solved(arena_format(test_arena, model, lines[k]));
        ck_assert_msg(is_verified(result), "%s", lines[k]);
        ASSERT_CONTAINS(text_at(result, "verification/proved/0"), "an unstable system");
    }
}

/* P = 0, -I or a tiny multiple of I meets the first two lines. */
TEST(a_margin_of_the_wrong_sign_proves_no_instability)
{
    static const char *const lines[] = {"P >= 0\nHe(A*P) <= 0", "P > -1e-300*I\nHe(A*P) <= 0",
                                        "P > 0\nHe(A*P) < 1e-300*I", "-P > 0\nHe(A*P) < 0",
                                        "P >= 0\nHe(A*(P - I)) < 0"};
    const char *model = "A = [2 0; 0 3]\nvar P : symmetric(2)\nvar x\n%s\nx > 1\nx < 1 + 2^-60\n";
    for (int k = 0; k < COUNT_OF(lines); k++) {
        json_t *result = solved(arena_format(test_arena, model, lines[k]));
        ck_assert_str_eq(text_at(result, "status"), "infeasible");
        ck_assert_msg(!is_verified(result), "%s", lines[k]);
    }
}

TEST(arithmetic_with_inf_is_taken_as_data)
{
    json_t *result = solved("var x : vector(2)\nx > 1\nx <= inf*ones(2, 1)\n");
    ck_assert(is_verified(result));
    ASSERT_CONTAINS(text_at(result, "verification/taken_as_data/0"), "arithmetic with inf");
}

/* The last two lines make the solver say `infeasible`, although they can be met. So can the first. */
TEST(what_only_resembles_an_unstable_system_is_refused)
{
    static const char *const lines[] = {"A'*P*A - P > 0", "A'*P*A + P > 0", "P - A'*P*B - B'*P*A > 0",
                                        "[Q, 0; 0, -P] + blkdiag(-A'*P*A, Q) > 0", "Q - He(A*P) > 0"};
    const char *model =
        "A = [2 0; 0 3]\nB = -A\nvar P, Q : symmetric(2)\nvar x\nP > 0\n%s\nx > 1\nx < 1 + 2^-60\n";
    for (int k = 0; k < COUNT_OF(lines); k++) {
        json_t *result = solved(arena_format(test_arena, model, lines[k]));
        ck_assert_str_eq(text_at(result, "status"), "infeasible");
        ck_assert_msg(!is_verified(result), "%s", lines[k]);
    }
}

TEST(a_sweep_shows_what_was_verified)
{
    scratch_text("m.lmi", "param a\nvar x\nx > 0\na + 2^-60 <= 1\n");
    ck_assert_int_eq(run_lmi("solve m.lmi --sweep 'a=[0.5 1]' --verify -o t.csv").code, 0);
    const char *table = file_text(scratch_path("t.csv"));
    ASSERT_CONTAINS(table, "a,status,verified,x\n0.5,feasible,yes,");
    ASSERT_CONTAINS(table, "\n1,feasible,no,");
}

/* The solve is trivial, and enclosing the products takes minutes. */
TEST(the_time_limit_stops_a_proof)
{
    scratch_text("m.lmi", "M = ones(400) / 3\nfor k in 1:50\nN = M * M\nend\nvar x\nx > 0\n");
    json_t *result = parse_object(run_lmi("solve m.lmi --verify --json --time-limit 1").output);
    ck_assert(!is_verified(result));
    ASSERT_CONTAINS(text_at(result, "verification/not_proved/0"), "was stopped");
}

TEST(a_mat_file_holds_the_verification)
{
    scratch_text("m.lmi", "var x\nminimize x\nx > exp(0)\n");
    json_t *result = parse_object(run_lmi("solve m.lmi --verify --json -o r.mat").output);
    scratch_text("back.lmi", "var x\nx > 0\nreport verified = load(\"r.mat\", \"verified\")\n"
                             "report bound = load(\"r.mat\", \"bound\")\n"
                             "report side = load(\"r.mat\", \"side\")\n"
                             "report data = load(\"r.mat\", \"taken_as_data\")\n"
                             "report proved = load(\"r.mat\", \"proved\")\n"
                             "report left = length(load(\"r.mat\", \"not_proved\"))\n");
    json_t *back = parse_object(run_lmi("solve back.lmi --json").output);
    ck_assert_double_eq(number_at(back, "reports/verified"), 1);
    ck_assert_double_eq(number_at(back, "reports/bound"), number_at(result, "verification/bound"));
    ck_assert_str_eq(text_at(back, "reports/side"), "upper");
    ck_assert_str_eq(text_at(back, "reports/data/0"), "the result of exp (m.lmi:3)");
    ck_assert_str_eq(text_at(back, "reports/proved/0"), "line 3, 1 strict inequality");
    ck_assert_double_eq(number_at(back, "reports/left"), 0);
}

static const char *const proofs[] = {
    "var X : symmetric(2)\nmaximize logdet(X)\nnorm(X / 3) + lambda_max(X) <= exp(0.1*3)\n",
    "var X : symmetric(2)\nX > I\ntrace(inv(X)) < 1\n",
    "param c = [0.1*3, 1]\nvar y : vector(2)\nminimize sum(y)\ndiag(y) >= c'*c\n",
    "A = [1.5 1; 0 0.5] * 1.1\nvar P : symmetric(2)\nP > 0\nA'*P*A < P\n",
    "var P : symmetric(2)\nP >= I\n0.3*trace(P) <= 0.5\n"};

static lmi_error solve_and_prove(lmi_model *model, const void *path)
{
    lmi_result *result = NULL;
    TRY(lmi_set_option(model, "threads", "1"));
    TRY(lmi_set_option(model, "verify", "on"));
    TRY(lmi_open(model, path));
    TRY(lmi_solve(model, &result));
    ck_assert(lmi_result_verified(result));
    return LMI_OK;
}

REPEATED_TEST(every_allocation_of_a_proof_may_fail, COUNT_OF(proofs))
{
    fail_each_allocation_of_model(solve_and_prove, scratch_text("m.lmi", proofs[_i]));
}
