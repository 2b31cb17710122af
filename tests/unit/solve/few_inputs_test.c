/* Plants with one input for many unstable poles. A diagonal A with distinct entries is controllable from a B
 * just if B has no zero, and a change of coordinates keeps that. */

#include "tests/unit/solve/solved.h"

#define DESIGN "var Q : symmetric(n)\nvar Y : matrix(1, n)\n"
#define RICCATI "var P : symmetric(n)\nmaximize trace(P)\n"
#define SAMPLED "Ad = expm(A/20)\n"

/* Each has a solution, and a finite optimum, just if the plant is stabilizable. */
static const char *const questions[] = {
    DESIGN "Q > 0\nHe(A*Q + B*Y) < 0",
    DESIGN "Q > 0\nA*Q + Q*A' + B*Y + Y'*B' < 0",
    DESIGN "Q > 0\nHe(Q*A' - Y'*B') < 0",
    DESIGN "Q > 0\nHe([A B]*[Q; Y]) < 0",
    DESIGN SAMPLED "[Q, Ad*Q + B*Y; *, Q] > 0",
    RICCATI "P >= 0\n[A'*P + P*A + I, P*B; *, 1] >= 0",
    RICCATI SAMPLED "P >= 0\n[Ad'*P*Ad - P + I, Ad'*P*B; *, B'*P*B + 1] >= 0",
};

static bool gets_ray(const char *plant, const char *question)
{
    lmi_status status = lmi_result_status(solved(arena_format(test_arena, "%s\n%s\n", plant, question), ""));
    return status == LMI_INFEASIBLE || status == LMI_UNBOUNDED;
}

REPEATED_TEST(a_controllable_plant_gets_no_ray, COUNT_OF(questions))
{
    ck_assert(!gets_ray("n = 12\nA = diag(1:n)\nB = ones(n, 1)", questions[_i]));
    ck_assert(!gets_ray("n = 12\nT = eye(n) + tril(ones(n, n))\nA = T*diag(1:n)/T\nB = T*ones(n, 1)",
                        questions[_i]));
}

/* Rounding splits the second plant's triple pole, to places at which the input seems to reach it. */
REPEATED_TEST(a_pole_out_of_reach_still_gets_one, COUNT_OF(questions))
{
    ck_assert(gets_ray("n = 12\nA = diag(1:n)\nB = [ones(n - 1, 1); 0]", questions[_i]));
    ck_assert(gets_ray("n = 3\nT = [3 1 1; 1 7 2; 2 1 5]\nA = T*[1 1 0; 0 1 1; 0 0 1]/T\nB = T*[0; 1; 0]",
                       questions[_i]));
}

/* The first two need a stable open loop, and the last asks for I < Q <= I/2. */
TEST(other_conflicts_of_such_a_plant_stand)
{
    const char *plant = "n = 12\nA = diag(1:n)\nB = ones(n, 1)";
    ck_assert(gets_ray(plant, "var P : symmetric(n)\nP > 0\n[A'*P + P*A, P*B; *, -1] < 0"));
    ck_assert(gets_ray(plant, "var P : symmetric(n)\nvar t\nP > 0\n[He(P*A) + t*B*B', P*B; *, -t] < 0"));
    ck_assert(gets_ray("n = 12\nA = -diag(1:n)\nB = ones(n, 1)",
                       DESIGN SAMPLED "[Q - I, Ad*Q + B*Y; *, Q] > 0\nQ <= I/2"));
}

/* The input misses the last state of a chain, whose pole rounding moves by a few hundredths. */
REPEATED_TEST(a_long_chain_out_of_reach_is_infeasible, 4)
{
    const char *plant =
        arena_format(test_arena,
                     "n = %d\nT = tril(ones(n, n))*triu(ones(n, n))\nJ = diag(ones(n - 1, 1), 1)\n"
                     "A = round(T*(eye(n) + J)/T)\nB = T(:, n - 1)",
                     7 + _i);
    ck_assert(gets_ray(plant, questions[0]));
}

TEST(the_unit_of_time_is_no_bar_to_a_certificate)
{
    ck_assert(
        gets_ray("n = 2\nA = 1e20*[0 1; 2 -1]\nB = [0; 1]", DESIGN "Q >= I\nHe(A*Q + B*Y) < 0\nY == 0"));
}

/* Points within the tolerance exist, and only the certificate rules them out. */
TEST(a_point_within_the_tolerance_is_not_feasible)
{
    const char *model =
        "n = 8\nA = diag(2:9)\nB = ones(n, 1)\n" DESIGN "M = He(A*Q + B*Y)\nM >= I\nM <= (1 - 7e-7)*I\n";
    const char *damped = "A = [-1e-13 1; -1 -1e-13]\nvar P : symmetric(2)\nI <= He(P*A) + P <= 0.999*I\n";
    ck_assert_int_ne(lmi_result_status(solved(model, "")), LMI_FEASIBLE);
    ck_assert_int_ne(lmi_result_status(solved(damped, "tol 1e-3")), LMI_FEASIBLE);
}
