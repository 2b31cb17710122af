/* Infeasible systems <A_i, X> = b_i, X >= 0 in the manner of Liu and Pataki: the first equations show the
 * contradiction, and integer row operations and a congruence then hide it. All data are exact. */

#include "src/base/random.h"
#include "tests/unit/solve/solved.h"

enum { ORDER = 8, CORE = 4, EQUATIONS = 8, SYSTEMS = 20 };

typedef struct {
    double at[ORDER][ORDER];
    double b;
} Equation;

typedef struct {
    Equation equations[EQUATIONS], objective;
} System;

static double small_integer(Random *random)
{
    return (double)random_below(random, 5) - 2;
}

static void set(Equation *equation, int i, int j, double value)
{
    equation->at[i][j] = value;
    equation->at[j][i] = value;
}

/* X = I meets these equations. They leave its leading block alone, and so does the objective. */
static System harmless_system(Random *random, int first)
{
    System system = {0};
    for (int i = CORE; i < ORDER; i++) {
        system.objective.at[i][i] = 1;
        for (int k = first; k < EQUATIONS; k++) {
            for (int j = 0; j <= i; j++)
                set(&system.equations[k], i, j, small_integer(random));
            system.equations[k].b += system.equations[k].at[i][i];
        }
    }
    return system;
}

/* A sum of diagonal entries is -1. */
static System strongly_infeasible(Random *random)
{
    System system = harmless_system(random, 1);
    for (Index i = random_below(random, CORE); i >= 0; i--)
        system.equations[0].at[i][i] = 1;
    system.equations[0].b = -1;
    for (int k = 1; k < EQUATIONS; k++)
        for (int i = 0; i < CORE; i++)
            for (int j = 0; j <= i; j++)
                set(&system.equations[k], i, j, small_integer(random));
    return system;
}

/* X_00 = 0, and X_kk + 2 X_(k-1, 3) = 0 up to the last, which is -1. Each equation forces a row to zero, yet
 * the violation tends to zero as X_33 grows. */
static System weakly_infeasible(Random *random, int depth)
{
    System system = harmless_system(random, depth + 1);
    system.equations[0].at[0][0] = 1;
    for (int k = 1; k <= depth; k++) {
        system.equations[k].at[k][k] = 1;
        set(&system.equations[k], k - 1, CORE - 1, 1);
    }
    system.equations[depth].b = -1;
    return system;
}

static void shear(Equation *equation, Index to, Index from, double factor)
{
    for (int j = 0; j < ORDER; j++)
        equation->at[to][j] += factor * equation->at[from][j];
    for (int i = 0; i < ORDER; i++)
        equation->at[i][to] += factor * equation->at[i][from];
}

static void add_equation(Equation *to, const Equation *from, double factor)
{
    for (int i = 0; i < ORDER; i++)
        for (int j = 0; j < ORDER; j++)
            to->at[i][j] += factor * from->at[i][j];
    to->b += factor * from->b;
}

static Index other_than(Random *random, Index taken, Index count)
{
    return (taken + 1 + random_below(random, count - 1)) % count;
}

static double random_sign(Random *random)
{
    return random_below(random, 2) ? 1 : -1;
}

static void hide(Random *random, System *system)
{
    for (int step = 0; step < 2 * ORDER; step++) {
        Index from = other_than(random, step % ORDER, ORDER);
        double factor = random_sign(random);
        shear(&system->objective, step % ORDER, from, factor);
        for (int k = 0; k < EQUATIONS; k++)
            shear(&system->equations[k], step % ORDER, from, factor);
    }
    for (int step = 0; step < 2 * EQUATIONS; step++) {
        Index from = other_than(random, step % EQUATIONS, EQUATIONS);
        add_equation(&system->equations[step % EQUATIONS], &system->equations[from], random_sign(random));
    }
}

static const char *product_text(const Equation *equation)
{
    return arena_format(test_arena, "trace(%s*X)", matrix_text(ORDER, ORDER, (const double *)equation->at));
}

static const char *model_text(const System *system, bool has_objective)
{
    const char *text = arena_format(test_arena, "var X : psd(%d)\n", ORDER);
    if (has_objective)
        text = arena_format(test_arena, "%sminimize %s\n", text, product_text(&system->objective));
    for (int k = 0; k < EQUATIONS; k++)
        text = arena_format(test_arena, "%s%s == %.17g\n", text, product_text(&system->equations[k]),
                            system->equations[k].b);
    return text;
}

/* A depth of 0 is strong infeasibility. Every other system has an objective. */
static int count_certified(int depth, const char *options)
{
    int certified = 0;
    for (int seed = 0; seed < SYSTEMS; seed++) {
        Random random = {(uint64_t)seed};
        System system = depth > 0 ? weakly_infeasible(&random, depth) : strongly_infeasible(&random);
        hide(&random, &system);
        lmi_status status = lmi_result_status(solved(model_text(&system, seed % 2), options));
        ck_assert_msg(status == LMI_INFEASIBLE || !is_verdict(status), "seed %d, depth %d, %s: %s", seed,
                      depth, options, lmi_status_name(status));
        certified += status == LMI_INFEASIBLE;
    }
    return certified;
}

static const char *const methods[] = {"method auto", "method ipm", "method hsde"};

REPEATED_TEST(strong_infeasibility_is_certified_nine_times_in_ten, COUNT_OF(methods))
{
    ck_assert_int_ge(10 * count_certified(0, methods[_i]), 9 * SYSTEMS);
}

/* At depth 2 there are points of unit size within 1e-4 of feasible, so that tolerance could not tell. */
static const struct {
    int depth;
    const char *options;
} weak_trials[] = {{1, "method auto"},
                   {2, "method auto"},
                   {1, "method ipm form dual"},
                   {2, "method ipm"},
                   {2, "method ipm form dual"},
                   {1, "method hsde max-iter 2000"},
                   {2, "method hsde max-iter 2000 tol 1e-7"}};

REPEATED_TEST(weak_infeasibility_is_never_called_feasible, COUNT_OF(weak_trials))
{
    count_certified(weak_trials[_i].depth, weak_trials[_i].options);
}
