/* A plant's verdict and H-infinity norm do not depend on the units of its states or of time. */
#include <complex.h>
#include <lapacke.h>
#include <math.h>

#include "src/base/random.h"
#include "tests/unit/solve/solved.h"

enum { MOST_STATES = 7, PLANTS = 40, FREQUENCIES = 1200 };

/* One input and one output. A is stored by rows. */
typedef struct {
    int n;
    double a[MOST_STATES * MOST_STATES], b[MOST_STATES], c[MOST_STATES], d;
} Plant;

static double abscissa(Plant plant)
{
    double re[MOST_STATES];
    double im[MOST_STATES];
    double largest = -INFINITY;
    ck_assert_int_eq(
        LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', plant.n, plant.a, plant.n, re, im, NULL, 1, NULL, 1), 0);
    for (int i = 0; i < plant.n; i++)
        largest = fmax(largest, re[i]);
    return largest;
}

/* The rightmost pole is between 0.02 and 1 from the axis. */
static Plant random_plant(Random *random, bool stable)
{
    Plant plant = {.n = 2 + (int)random_below(random, MOST_STATES - 1)};
    double density = random_below(random, 2) ? 1 : 0.5;
    for (int k = 0; k < plant.n * plant.n; k++)
        plant.a[k] = random_uniform(random) < density ? random_normal(random) : 0;
    double shift = abscissa(plant) + (stable ? 1 : -1) * pow(0.02, random_uniform(random));
    for (int i = 0; i < plant.n; i++) {
        plant.a[i * plant.n + i] -= shift;
        plant.b[i] = random_normal(random);
        plant.c[i] = random_normal(random);
    }
    plant.d = random_below(random, 2) ? random_normal(random) : 0;
    return plant;
}

/* At the frequency tan(angle). */
static double gain(const Plant *plant, double angle)
{
    int n = plant->n;
    double complex resolvent[MOST_STATES * MOST_STATES];
    double complex state[MOST_STATES];
    double complex output = plant->d;
    lapack_int pivots[MOST_STATES];
    for (int i = 0; i < n; i++) {
        state[i] = plant->b[i];
        for (int j = 0; j < n; j++)
            resolvent[i + j * n] = (i == j ? I * tan(angle) : 0) - plant->a[i * n + j];
    }
    if (LAPACKE_zgesv(LAPACK_COL_MAJOR, n, 1, resolvent, n, pivots, state, n) != 0)
        return INFINITY;
    for (int i = 0; i < n; i++)
        output += plant->c[i] * state[i];
    return cabs(output);
}

static double peak_between(const Plant *plant, double low, double high)
{
    for (int step = 0; step < 50; step++) {
        double third = (high - low) / 3;
        if (gain(plant, low + third) < gain(plant, high - third))
            low += third;
        else
            high -= third;
    }
    return gain(plant, low);
}

static double norm_by_sweep(const Plant *plant)
{
    double step = M_PI / 2 / FREQUENCIES;
    double norm = fabs(plant->d);
    double before = 0;
    double here = gain(plant, 0);
    for (int k = 0; k < FREQUENCIES; k++) {
        double after = gain(plant, (k + 1) * step);
        if (here >= before && here >= after)
            norm = fmax(norm, peak_between(plant, (k - 1) * step, (k + 1) * step));
        before = here;
        here = after;
    }
    return norm;
}

static double random_unit(Random *random)
{
    return pow(1e6, 2 * random_uniform(random) - 1);
}

static Plant in_other_units(Random *random, Plant plant)
{
    int n = plant.n;
    double time = random_unit(random);
    for (int i = 0; i < n; i++) {
        double unit = random_unit(random);
        for (int j = 0; j < n; j++) {
            plant.a[i * n + j] *= time * unit;
            plant.a[j * n + i] /= unit;
        }
        plant.b[i] *= time * unit;
        plant.c[i] /= unit;
    }
    return plant;
}

static lmi_result *ask(const char *question, const Plant *plant)
{
    int n = plant->n;
    return solved(arena_format(test_arena,
                               "A = %s\nB = %s\nC = %s\nD = %.17g\nvar P : symmetric(%d)\nP > 0\n%s\n",
                               matrix_text(n, n, plant->a), matrix_text(n, 1, plant->b),
                               matrix_text(1, n, plant->c), plant->d, n, question),
                  "");
}

REPEATED_TEST(units_change_neither_verdict_nor_norm, PLANTS)
{
    Random random = {(uint64_t)_i};
    bool stable = _i % 2 == 0;
    Plant plant = random_plant(&random, stable);
    Plant rescaled = in_other_units(&random, plant);
    lmi_result *stability = ask("A'*P + P*A < 0", &rescaled);
    lmi_result *norm = ask("var g\nminimize g\n[A'*P + P*A, P*B, C'; *, -g, D; *, *, -g] < 0", &rescaled);
    ck_assert_int_eq(lmi_result_status(stability), stable ? LMI_FEASIBLE : LMI_INFEASIBLE);
    ck_assert_int_eq(lmi_result_status(norm), stable ? LMI_OPTIMAL : LMI_INFEASIBLE);
    if (stable)
        ck_assert_double_eq_tol(lmi_result_objective(norm) / norm_by_sweep(&plant), 1, 1e-4);
}

/* Tanks in a row, each draining into the next, and sampled. A is triangular, so exp(T pole) is its only
 * eigenvalue. */
static const char *cascade(int n, double period, double pole, const char *question)
{
    return arena_format(test_arena, "n = %d\nT = %g\nA = expm(T*(%g*eye(n) + diag(ones(n - 1, 1), 1)))\n%s\n",
                        n, period, pole, question);
}

static const char *const cascade_questions[] = {
    "var P : symmetric(n)\nP > 0\nA'*P*A - P < 0", "var P : symmetric(n)\nP >= I\nA'*P*A - P <= -T*I",
    "var P : symmetric(n)\nminimize trace(P)\nP >= 0\nA'*P*A - P <= -T*I"};

REPEATED_TEST(a_sampled_cascade_does_not_mislead_the_balancing, 2 * COUNT_OF(cascade_questions))
{
    const char *question = cascade_questions[_i / 2];
    const char *form = _i % 2 ? "form primal" : "form dual";
    for (int n = 5; n <= 13; n += 4) {
        double period = n == 5 ? 0.03 : 0.001;
        lmi_status stable = lmi_result_status(solved(cascade(n, period, -1.1, question), form));
        lmi_status unstable = lmi_result_status(solved(cascade(n, period, 0.1, question), form));
        ck_assert_msg(stable == LMI_FEASIBLE || stable == LMI_OPTIMAL, "order %d: %s", n,
                      lmi_status_name(stable));
        ck_assert_msg(unstable != LMI_FEASIBLE && unstable != LMI_OPTIMAL, "order %d", n);
    }
}

TEST(a_cascade_too_large_for_the_other_method_is_stable_under_admm)
{
    const char *model = cascade(70, 0.01, -1.1, "var P : diagonal(n)\nP > 0\nA'*P*A - P < 0");
    ck_assert_int_eq(lmi_result_status(solved(model, "method admm")), LMI_FEASIBLE);
}
