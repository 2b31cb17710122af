#include "src/judge/verdict.h"

#include "tests/unit/harness.h"

static const Program optimization = {.problem.scale = 1, .has_objective = true};
static const Program feasibility = {.problem.scale = 1};

/* The optimum lies between 1 and `bound`, and the point to report has the value 1. */
static Evidence bracketed(double bound)
{
    return (Evidence){&optimization,
                      1e-7,
                      1,
                      .point = {.holds = true, .value = 1},
                      .bound = {.holds = true, .value = bound},
                      .solution = {.exists = true, .value = 1}};
}

TEST(nothing_shown_is_inaccurate)
{
    ck_assert_int_eq(judge(&(Evidence){.program = &feasibility}), LMI_INACCURATE);
}

TEST(a_point_wins_over_a_certificate)
{
    Evidence evidence = {.program = &feasibility, .infeasibility.proves = true};
    ck_assert_int_eq(judge(&evidence), LMI_INFEASIBLE);
    evidence.point.holds = true;
    ck_assert_int_eq(judge(&evidence), LMI_FEASIBLE);
}

TEST(a_direction_needs_a_point)
{
    Evidence evidence = {.program = &optimization, .direction.proves = true};
    ck_assert_int_eq(judge(&evidence), LMI_INACCURATE);
    evidence.point.holds = true;
    ck_assert_int_eq(judge(&evidence), LMI_UNBOUNDED);
}

TEST(an_optimum_needs_close_bounds_and_a_feasible_point)
{
    Evidence close = bracketed(1 + 1e-7);
    Evidence wide = bracketed(1.001);
    ck_assert_int_eq(judge(&close), LMI_OPTIMAL);
    ck_assert_int_eq(judge(&wide), LMI_INACCURATE);
    close.point.holds = false;
    ck_assert_int_eq(judge(&close), LMI_INACCURATE);
}

TEST(an_estimate_cannot_stand_against_a_better_point)
{
    Evidence evidence = bracketed(3);
    evidence.admits_estimate = true;
    ck_assert_int_eq(judge(&evidence), LMI_OPTIMAL);
    evidence.point.value = 2;
    ck_assert_int_eq(judge(&evidence), LMI_INACCURATE);
}
