/* Narrow filters in companion form, whose Lyapunov inequalities have less margin than rounding. */
#include <complex.h>
#include <math.h>
#include <string.h>

#include "tests/unit/solve/solved.h"

enum { LEAST_ORDER = 5, ORDERS = 4, MOST_ORDER = LEAST_ORDER + ORDERS };

/* The poles are `radius` times those of a sampled Butterworth filter, and `integrators` poles at 1. Without
 * these and at radius 1, the polynomial is about 1e-8 or more on the unit circle, so rounding its
 * coefficients leaves it stable. The matrix is stored by rows. */
static double *companion(int n, double radius, int integrators)
{
    double complex polynomial[MOST_ORDER + 1] = {1};
    double *a = test_allocate((Index)n * n, sizeof *a);
    int order = n - integrators;
    double cutoff = pow(1e-8, 1.0 / n);
    for (int k = 0; k < n; k++) {
        double angle = M_PI / 2 + M_PI * (k + 0.5) / order;
        double complex pole = k < order ? radius * cexp(cutoff * cexp(I * angle)) : 1;
        for (int j = k + 1; j > 0; j--)
            polynomial[j] -= pole * polynomial[j - 1];
    }
    for (int j = 0; j < n; j++)
        a[j] = -creal(polynomial[j + 1]);
    if (integrators > 0) { /* coefficients of 40 bits, whose sum puts that pole exactly at 1 */
        a[n - 1] = 1;
        for (int j = 0; j < n - 1; j++) {
            a[j] = ldexp(round(ldexp(a[j], 40)), -40);
            a[n - 1] -= a[j];
        }
    }
    for (int i = 1; i < n; i++)
        a[i * n + i - 1] = 1;
    return a;
}

static const char *model_text(int n, const double *a, const char *question)
{
    return arena_format(test_arena, "F = %s\nn = %d\nB = eye(n, 1)\n%s\n", matrix_text(n, n, a), n, question);
}

static lmi_result *ask(int n, const double *a, const char *question)
{
    return solved(model_text(n, a, question), "");
}

#define OF_FILTER "A = F\nvar P : symmetric(n)\n"

/* Each has a solution, and a finite optimum, just if the filter is stable. */
static const char *const questions[] = {
    OF_FILTER "P > 0\nA'*P*A - P < 0",
    OF_FILTER "P >= I\nA*P*A' - P <= -I",
    OF_FILTER "[P, A'*P; *, P] > 0",
    OF_FILTER "var g\nminimize g\nP > 0\n[A B]'*P*[A B] + blkdiag(B*B' - P, -g) < 0",
    OF_FILTER "maximize trace(P)\nP >= 0\nA*P*A' - P + B*B' >= 0",
    "A = [F, zeros(n, 1); ones(1, n), 0.5]\nvar P : symmetric(n + 1)\nP > 0\nA'*P*A < P",
    "U = diag(10 .^ (1:n))\nA = U*F/U\nvar P : symmetric(n)\nP > 0\nA'*P*A < P",
    "A = F - eye(n)\nvar P : symmetric(n)\nP > 0\nA'*P + P*A < 0",
};

REPEATED_TEST(a_stable_filter_gets_a_point_and_no_ray, COUNT_OF(questions))
{
    for (int n = LEAST_ORDER; n < MOST_ORDER; n++) {
        lmi_status status = lmi_result_status(ask(n, companion(n, 1, 0), questions[_i]));
        ck_assert_msg(strstr(questions[_i], "imize") ? status == LMI_OPTIMAL || status == LMI_INACCURATE
                                                     : status == LMI_FEASIBLE,
                      "order %d: %s", n, lmi_status_name(status));
    }
}

REPEATED_TEST(an_unstable_or_marginal_filter_is_infeasible, ORDERS)
{
    int n = LEAST_ORDER + _i;
    ck_assert_int_eq(lmi_result_status(ask(n, companion(n, 1.05, 0), questions[0])), LMI_INFEASIBLE);
    ck_assert_int_eq(lmi_result_status(ask(n, companion(n, 1, 1), questions[0])), LMI_INFEASIBLE);
}

typedef struct {
    lmi_model *model;
    int iterations_left;
} Countdown;

static int count_down(const lmi_progress *progress, void *user)
{
    Countdown *countdown = user;
    (void)progress;
    if (--countdown->iterations_left == 0)
        lmi_request_stop(countdown->model);
    return 0;
}

TEST(a_stop_at_any_iteration_leaves_no_unchecked_certificate)
{
    const char *text = model_text(LEAST_ORDER, companion(LEAST_ORDER, 1, 0), questions[0]);
    Countdown countdown = {0};
    for (int last = 1; countdown.iterations_left <= 0; last++) {
        countdown = (Countdown){model_of(text, ""), last};
        lmi_set_progress(countdown.model, count_down, &countdown);
        lmi_status status = lmi_result_status(result_of(countdown.model));
        ck_assert(status == LMI_FEASIBLE || (status == LMI_INTERRUPTED && countdown.iterations_left <= 0));
    }
}

/* Its gain at the frequency 1 is 1 / (2 zeta), or 5e8. */
TEST(light_damping_is_no_bar_to_a_certificate)
{
    const char *model = "A = [0 1; -1 -2e-9]\nB = [0; 1]\nC = [1 0]\nvar P : symmetric(2)\nP > 0\n"
                        "[A'*P + P*A, P*B, C'; *, -1e8, 0; *, *, -1e8] < 0\n";
    ck_assert_int_eq(lmi_result_status(solved(model, "")), LMI_INFEASIBLE);
}

/* The poles of the filter lie in the right half-plane. */
TEST(a_filter_is_judged_in_the_kind_of_time_of_its_lmi)
{
    lmi_result *result = ask(8, companion(8, 1, 0), OF_FILTER "P > 0\nA'*P + P*A < 0");
    ck_assert_int_eq(lmi_result_status(result), LMI_INFEASIBLE);
}
