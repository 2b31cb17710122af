/* The design checks against planted answers and closed forms, in good units and in bad ones. */

#include "src/base/random.h"
#include "src/linalg/control/balance.h"
#include "src/linalg/control/lyapunov.h"
#include "src/linalg/control/response.h"
#include "src/linalg/control/riccati.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/spectrum.h"
#include "tests/support/shortage.h"
#include "tests/unit/lang/models.h"

enum { STATES = 6, INPUTS = 2 };

static Matrix drawn(Random *random, Index rows, Index cols, double size)
{
    Matrix m;
    ASSERT_OK(matrix_new(test_arena, rows, cols, false, &m));
    for (Index k = 0; k < rows * cols; k++)
        m.re[k] = size * random_normal(random);
    return m;
}

static Matrix times(Matrix a, Matrix b)
{
    ASSERT_OK(matrix_multiply(test_arena, &a, &b, &a));
    return a;
}

/* A + factor B */
static Matrix plus(Matrix a, double factor, Matrix b)
{
    ASSERT_OK(matrix_scale(test_arena, &b, factor, &b));
    ASSERT_OK(matrix_zip(test_arena, &a, &b, scalar_add, &a));
    return a;
}

static Matrix turned(Matrix a)
{
    ASSERT_OK(matrix_transpose(test_arena, &a, false, &a));
    return a;
}

static Matrix scaled(const double *left, Matrix m, const double *right)
{
    ASSERT_OK(scale_sides(test_arena, left, &m, right, &m));
    return m;
}

static Matrix definite(Random *random, Index order)
{
    Matrix root = drawn(random, order, 2 * order, 1);
    return times(root, turned(root));
}

static Matrix rotation(Random *random, Index order)
{
    Matrix m = drawn(random, order, order, 1);
    Svd svd;
    ASSERT_OK(matrix_svd(test_arena, &m, SVD_FULL, &svd));
    return svd.u;
}

/* Its norm is well below 1, or its distance from -I is. */
static Matrix stable_matrix(Random *random, bool is_discrete)
{
    Matrix a = drawn(random, STATES, STATES, 0.12);
    ASSERT_OK(matrix_shift(test_arena, &a, is_discrete ? 0 : -1, &a));
    return a;
}

/* Spread over this many decades either side of 1. */
static Units odd_units(Random *random, Index count, double decades)
{
    Units units;
    ASSERT_OK(units_new(test_arena, count, &units));
    for (Index k = 0; k < count; k++) {
        units.size[k] = pow(10, decades * (2 * random_uniform(random) - 1));
        units.inverse[k] = 1 / units.size[k];
    }
    return units;
}

/* The Q for which X solves the Lyapunov equation of A. */
static Matrix planted_source(Matrix a, Matrix x, bool is_discrete)
{
    Matrix ax = times(a, x);
    return is_discrete ? plus(x, -1, times(ax, turned(a))) : plus(plus(ax, -2, ax), -1, turned(ax));
}

REPEATED_TEST(a_planted_lyapunov_solution_is_found, 12)
{
    Random random = {(uint64_t)_i};
    bool is_discrete = _i % 2;
    Units t = odd_units(&random, STATES, _i < 4 ? 0 : 8);
    Matrix a = stable_matrix(&random, is_discrete);
    Matrix planted = definite(&random, STATES);
    Matrix q = scaled(t.inverse, planted_source(a, planted, is_discrete), t.inverse);
    Matrix x;
    double doubt = 0;
    a = scaled(t.inverse, a, t.size);
    ASSERT_OK(lyapunov_solve(test_arena, &a, &q, is_discrete, &x, &doubt));
    ck_assert_double_le(doubt, 1e-12);
    x = scaled(t.size, x, t.size);
    assert_matrices_close(&x, &planted, 1e-11, "X");
}

/* X, G and a stable closed loop are drawn first, and A, S and Q follow from them. */
static Riccati planted_riccati(Random *random, bool is_discrete, Matrix x, Matrix gain)
{
    Riccati e = {
        .b = drawn(random, STATES, INPUTS, 1), .r = definite(random, INPUTS), .is_discrete = is_discrete};
    e.a = plus(stable_matrix(random, is_discrete), 1, times(e.b, gain));
    Matrix bx = times(turned(e.b), x);
    Matrix weighted_gain = times(is_discrete ? plus(e.r, 1, times(bx, e.b)) : e.r, gain);
    e.s = turned(plus(weighted_gain, -1, is_discrete ? times(bx, e.a) : bx));
    e.q = plus(planted_source(turned(e.a), x, is_discrete), 1, times(turned(gain), weighted_gain));
    return e;
}

REPEATED_TEST(a_planted_riccati_solution_is_found, 16)
{
    Random random = {(uint64_t)_i};
    Units t = odd_units(&random, STATES, _i < 4 ? 0 : 8);
    Units u = odd_units(&random, INPUTS, _i < 4 ? 0 : 8);
    Matrix x = definite(&random, STATES);
    Matrix gain = drawn(&random, INPUTS, STATES, 1);
    Riccati e = planted_riccati(&random, _i % 2, x, gain);
    e = (Riccati){scaled(t.inverse, e.a, t.size), scaled(t.inverse, e.b, u.size), scaled(t.size, e.q, t.size),
                  scaled(u.size, e.r, u.size),    scaled(t.size, e.s, u.size),    e.is_discrete};
    RiccatiSolution solution;
    ASSERT_OK(riccati_solve(test_arena, &e, &solution));
    ck_assert(solution.found);
    solution.x = scaled(t.inverse, solution.x, t.inverse);
    solution.gain = scaled(u.size, solution.gain, t.inverse);
    assert_matrices_close(&solution.x, &x, 1e-10, "X");
    assert_matrices_close(&solution.gain, &gain, 1e-10, "G");
}

static System in_basis(System s, Matrix basis)
{
    return (System){times(times(basis, s.a), turned(basis)), times(basis, s.b), times(s.c, turned(basis)),
                    s.d, s.is_discrete};
}

/* Channel k is gains[k] w^2 / (s^2 + 2 damping w s + w^2), with w = k + 1. */
static System resonators(Random *random, Index count, double damping, const double *gains)
{
    Index n = 2 * count;
    System s = {drawn(random, n, n, 0), drawn(random, n, count, 0), drawn(random, count, n, 0),
                drawn(random, count, count, 0), false};
    for (Index k = 0; k < count; k++) {
        double w = (double)(k + 1);
        double *block = s.a.re + 2 * k * (n + 1);
        block[1] = -w;
        block[n] = w;
        block[n + 1] = -2 * damping * w;
        s.b.re[2 * k + 1 + k * n] = w;
        s.c.re[k + 2 * k * count] = gains[k];
    }
    return s;
}

REPEATED_TEST(resonators_have_their_norms_in_any_basis, 8)
{
    Random random = {(uint64_t)_i};
    double damping = 0.3 * pow(0.01, _i % 4);
    System s =
        in_basis(resonators(&random, 3, damping, (double[]){1, 1.001, 0.5}), rotation(&random, STATES));
    Units t = odd_units(&random, STATES, _i < 4 ? 0 : 8);
    s = (System){scaled(t.inverse, s.a, t.size), scaled(t.inverse, s.b, NULL), scaled(NULL, s.c, t.size), s.d,
                 false};
    double norm = 0;
    double frequency = 0;
    ASSERT_OK(system_hinf_norm(test_arena, &s, &norm, &frequency));
    ck_assert_double_eq_tol(norm * 2 * damping * sqrt(1 - damping * damping), 1.001, 1e-7);
    ck_assert_double_eq_tol(frequency, 2 * sqrt(1 - 2 * damping * damping), 1e-5);
    ASSERT_OK(system_h2_norm(test_arena, &s, &norm));
    ck_assert_double_eq_tol(norm * norm * 4 * damping, 1 + 2 * 1.001 * 1.001 + 3 * 0.25, 1e-6);
}

/* Sharper resonances take up all the first guesses, so only a level set can find this one. */
TEST(a_peak_that_no_first_guess_touches_is_found)
{
    enum { COUNT = 36, HIDDEN = 20 };
    Random random = {1};
    double gains[COUNT];
    for (int k = 0; k < COUNT; k++)
        gains[k] = k == HIDDEN ? 10.001 : 1;
    System s = resonators(&random, COUNT, 1e-5, gains);
    s.a.re[(2 * HIDDEN + 1) * (s.a.rows + 1)] *= 10;
    double norm = 0;
    double frequency = 0;
    ASSERT_OK(system_hinf_norm(test_arena, &s, &norm, &frequency));
    ck_assert_double_eq_tol(norm * 2e-4 * sqrt(1 - 1e-8), 10.001, 1e-8);
}

REPEATED_TEST(every_crossing_of_a_sweep_is_listed, 12)
{
    Random random = {(uint64_t)_i};
    System s = resonators(&random, 3, 0.05, (double[]){1, 1, 1});
    s = (System){s.a, drawn(&random, STATES, 2, 1), drawn(&random, 3, STATES, 1), drawn(&random, 3, 2, 0.5),
                 _i % 2};
    if (s.is_discrete)
        ASSERT_OK(system_sample(test_arena, 0.5, &s.a, &s.b));
    double ends[2];
    double *crossings = NULL;
    Index count = 0;
    ASSERT_OK(response_gain(test_arena, &s, 0, &ends[0]));
    ASSERT_OK(response_gain(test_arena, &s, INFINITY, &ends[1]));
    double level = 1.2 * fmax(ends[0], ends[1]);
    ASSERT_OK(response_crossings(test_arena, &s, level, _i / 2 % 2, &crossings, &count));
    int met = 0;
    bool was_above = false;
    for (int k = 1; k < 500; k++) {
        double gain = 0;
        ASSERT_OK(response_gain(test_arena, &s, 0.01 * k, &gain));
        bool is_listed = false;
        for (Index j = 0; j < count; j++)
            is_listed |= crossings[j] >= 0.01 * (k - 1) && crossings[j] <= 0.01 * k;
        ck_assert(is_listed || (gain > level) == was_above);
        met += (gain > level) != was_above;
        was_above = gain > level;
    }
    ck_assert_int_ge(met, 2);
}

REPEATED_TEST(the_discrete_h2_norm_sums_the_impulse_response, 4)
{
    Random random = {(uint64_t)_i};
    System s = {stable_matrix(&random, true), drawn(&random, STATES, 1 + _i, 1), drawn(&random, 2, STATES, 1),
                drawn(&random, 2, 1 + _i, 1), true};
    double energy = 0;
    Matrix state = s.b;
    Matrix output = s.d;
    for (int k = 0; k < 100; k++) {
        FOR_NONZEROS (entry, &output)
            energy += creal(entry.value * entry.value);
        output = times(s.c, state);
        state = times(s.a, state);
    }
    double norm = 0;
    ASSERT_OK(system_h2_norm(test_arena, &s, &norm));
    ck_assert_double_eq_tol(norm * norm / energy, 1, 1e-12);
}

/* The first mode is undamped, and rounding puts it on either side of the boundary. */
REPEATED_TEST(a_mode_on_the_boundary_is_neither_stable_nor_regulated_for_free, 24)
{
    Random random = {(uint64_t)_i};
    System s = resonators(&random, 3, 0.5, (double[]){1, 1, 1});
    bool is_discrete = _i % 2;
    s.a.re[_i / 2 % 2 ? 1 : STATES + 1] = 0;
    s = in_basis(s, rotation(&random, STATES));
    if (is_discrete)
        ASSERT_OK(system_sample(test_arena, 0.1, &s.a, &s.b));
    Matrix poles;
    bool stable = true;
    ASSERT_OK(system_is_stable(test_arena, &s.a, is_discrete, &poles, &stable));
    ck_assert(!stable);

    Matrix q = definite(&random, STATES);
    double doubt = 0;
    ASSERT_OK(lyapunov_solve(test_arena, &s.a, &q, is_discrete, &q, &doubt));
    ck_assert_double_gt(doubt, MOST_DOUBT);

    Riccati e = {s.a,
                 s.b,
                 drawn(&random, STATES, STATES, 0),
                 definite(&random, 3),
                 drawn(&random, STATES, 3, 0),
                 is_discrete};
    RiccatiSolution solution;
    ASSERT_OK(riccati_solve(test_arena, &e, &solution));
    ck_assert(!solution.found);
}

static lmi_error run_checks(Arena *arena, const void *system)
{
    System s = *(const System *)system;
    double norm = 0;
    double frequency = 0;
    RiccatiSolution solution;
    TRY(system_sample(arena, 1, &s.a, &s.b));
    TRY(system_h2_norm(arena, &s, &norm));
    TRY(riccati_solve(arena, &(Riccati){s.a, s.b, s.c, s.c, s.d, true}, &solution));
    return system_hinf_norm(arena, &s, &norm, &frequency);
}

TEST(every_allocation_of_a_check_may_fail)
{
    System s = {.is_discrete = true};
    ASSERT_OK(matrix_filled(test_arena, 1, 1, -1, &s.a));
    ASSERT_OK(matrix_filled(test_arena, 1, 1, 1, &s.b));
    ASSERT_OK(matrix_filled(test_arena, 1, 1, 0.5, &s.d));
    s.c = s.b;
    fail_each_allocation(run_checks, &s);
}
