/* What needs more than double, or a face of the cones. */
#include <math.h>
#include <string.h>

#include "tests/unit/solve/solved.h"

static bool climbed(const lmi_result *result, const char *rung)
{
    json_t *rungs = value_at(json_of(result), "solver/rungs");
    for (size_t k = 0; k < json_array_size(rungs); k++)
        if (strcmp(json_string_value(json_array_get(rungs, k)), rung) == 0)
            return true;
    return false;
}

/* The peak of 1 / (s^2 + s/2 + 1) is 8 / sqrt(15) = 2.06559111797728900543. */
TEST(a_fine_tolerance_gives_the_last_bit)
{
    lmi_result *result = result_of(model_in(source_path("models/hinf_norm.lmi"), "tol 1e-20"));
    ck_assert_int_eq(lmi_result_status(result), LMI_OPTIMAL);
    ck_assert_double_eq(lmi_result_objective(result), 2.06559111797728900543);
    ck_assert(climbed(result, "double-double"));
}

/* X e = 0 leaves no interior. The best cut of a 4-cycle into halves that are neighbours has two edges. */
TEST(a_fine_tolerance_is_reached_without_an_interior)
{
    lmi_result *result = solved("var X : psd(4)\nminimize dot(laplacian(toeplitz([0 1 0 1])), X)/4\n"
                                "diag(X) == 1\nsum(vec(X)) == 0\n",
                                "tol 1e-20");
    ck_assert_int_eq(lmi_result_status(result), LMI_OPTIMAL);
    ck_assert_double_eq(lmi_result_objective(result), 2);
}

/* The margin of a decay rate r for 1 / (s + 1)^n is about (1 - r)^(2n - 1). */
static const char *decay(int n, double rate)
{
    const char *rows[] = {[2] = "1 2", [3] = "1 3 3", [4] = "1 4 6 4", [6] = "1 6 15 20 15 6"};
    return arena_format(test_arena,
                        "n = %d\nA = [zeros(n - 1, 1), eye(n - 1); -[%s]]\nvar P : symmetric(n)\nP > 0\n"
                        "He(P*A) + 2*%.17g*P < 0\n",
                        n, rows[n], rate);
}

TEST(a_margin_below_double_is_found_and_noted)
{
    lmi_result *result = solved(decay(6, 0.99), "");
    ck_assert_int_eq(lmi_result_status(result), LMI_FEASIBLE);
    ck_assert_ptr_nonnull(strstr(text_at(json_of(result), "note"), "more digits than a double"));
}

/* Each order, with the first power of two whose margin is near the rounding of double-double. */
static const int thin_margins[][2] = {{2, 30}, {3, 18}, {4, 13}, {6, 8}};

REPEATED_TEST(a_margin_below_every_precision_gets_no_certificate, 5 * COUNT_OF(thin_margins))
{
    const int *thin = thin_margins[_i / 5];
    double rate = 1 - ldexp(1, -thin[1] - 2 * (_i % 5));
    ck_assert_int_ne(lmi_result_status(solved(decay(thin[0], rate), "")), LMI_INFEASIBLE);
}

TEST(a_rate_just_past_a_repeated_pole_is_infeasible)
{
    ck_assert_int_eq(lmi_result_status(solved(decay(4, 1 + 0x1p-14), "")), LMI_INFEASIBLE);
}

TEST(the_precision_can_be_forced)
{
    lmi_result *forced = solved(decay(3, 0.5), "precision double-double");
    ck_assert(lmi_result_status(forced) == LMI_FEASIBLE && climbed(forced, "double-double"));
    ck_assert(!climbed(solved(decay(6, 0.999), "precision double"), "double-double"));
}

/* The dual problem's best value is -1. */
TEST(a_duality_gap_in_other_coordinates_gets_the_models_own_value)
{
    lmi_result *result = solved("T = [2 -3 3; 1 1 0; 1 -2 2]\nvar x, y\nminimize x + 1\n"
                                "T'*[0, x, 0; x, y, 0; 0, 0, x + 2]*T >= 0\n",
                                "");
    ck_assert_int_eq(lmi_result_status(result), LMI_OPTIMAL);
    ck_assert_double_eq_tol(lmi_result_objective(result), 1, 1e-6);
    ck_assert(climbed(result, "facial reduction"));
}

TEST(a_value_at_a_point_that_may_be_infeasible_is_marked)
{
    const char *text = NULL;
    lmi_result *result =
        solved("var x, y\nminimize x\n[x 1; 1 y] >= 0\ny == 0.25\n", "method hsde max-iter 1");
    ASSERT_OK(lmi_result_describe(result, LMI_TEXT, &text));
    ck_assert(!lmi_result_is_feasible(result) && isnan(lmi_result_lower_bound(result)));
    ck_assert_ptr_nonnull(strstr(text, "not known to be feasible"));
}
