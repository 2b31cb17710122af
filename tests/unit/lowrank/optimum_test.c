/* The low-rank method on problems that are built around an optimum S = V V', with a slack Z for which Z V =
 * 0. */
#include <math.h>

#include "src/base/random.h"
#include "src/linalg/dense.h"
#include "src/linalg/vector.h"
#include "tests/unit/harness.h"
#include "tests/unit/solve/solved.h"

enum { SMALL = 132, N = 360, MOST_RANK = 24 };

typedef enum { UNIT_DIAGONAL, BOUNDED_DIAGONAL, FIXED_BLOCKS, FIXED_TRACE, FURTHER_ENTRIES, KINDS } Kind;

typedef struct {
    Random random;
    Index order, rank, components;
    double decades; /* over which the weights spread */
    double v[N][MOST_RANK];
    double c[N][N], s[N][N], equal[N][N], below[N][N];
    double optimum;
} Plant;

static const char entries_model[] =
    "param C\nparam S\nparam E\nparam B\nvar X : psd(rows(C))\nminimize dot(C, X)\n"
    "E .* (X - S) == 0\nvec(B .* (X - S)) <= 0\n";
static const char trace_model[] =
    "param C\nparam S\nparam E\nparam B\nvar X : psd(rows(C))\nminimize dot(C, X)\n"
    "trace(X) == trace(S)\n";

/* Adds w a a' to C, for an a on rank + 1 rows of one component with a'V = 0. Vertex i lies in component i mod
 * their number. */
static void add_slack_term(Plant *p)
{
    Index rows[MOST_RANK + 1] = {0};
    double square[MOST_RANK * MOST_RANK];
    double a[MOST_RANK + 1];
    Index size = p->order / p->components;
    Index component = random_below(&p->random, p->components);
    Index stride = size / (p->rank + 1);
    for (Index k = 0, place = random_below(&p->random, size); k <= p->rank; k++) {
        rows[k] = component + place % size * p->components;
        place += 1 + random_below(&p->random, stride);
    }
    for (Index k = 0; k < p->rank; k++) {
        vector_copy(p->rank, p->v[rows[k]], square + k * p->rank);
        a[k] = -p->v[rows[p->rank]][k];
    }
    double *work = test_allocate(dense_qr_work_size(p->rank), sizeof *work);
    dense_qr(dense_square(p->rank, square), work);
    dense_qr_solve(dense_square(p->rank, square), work, a);
    a[p->rank] = 1;
    double weight = pow(10, -p->decades * random_uniform(&p->random)) / vector_dot(p->rank + 1, a, a);
    for (Index i = 0; i <= p->rank; i++)
        for (Index j = 0; j <= p->rank; j++)
            p->c[rows[i]][rows[j]] += weight * (a[i] * a[j]);
}

static void constrain(Plant *p, Index i, Index j, bool is_equality, double multiplier)
{
    double(*mask)[N] = is_equality ? p->equal : p->below;
    mask[i][j] = mask[j][i] = 1;
    p->c[i][j] = p->c[j][i] = p->c[i][j] - multiplier;
    p->optimum -= (i == j ? 1 : 2) * multiplier * p->s[i][j];
    p->s[i][j] = p->s[j][i] = p->s[i][j] + (multiplier == 0 ? 0.5 : 0); /* a bound that is not reached */
}

static Plant *plant(uint64_t seed, Kind kind, Index rank, Index components, double decades)
{
    Plant *p = test_allocate(1, sizeof *p);
    p->random.state = seed;
    p->order = rank == MOST_RANK ? N : SMALL; /* with fewer constraints, some optimum has a lower rank */
    p->rank = rank;
    p->components = components;
    p->decades = decades;
    for (Index i = 0; i < p->order; i++) {
        for (Index k = 0; k < rank; k++)
            p->v[i][k] = random_normal(&p->random);
        vector_scale(rank, 1 / vector_norm(rank, p->v[i]), p->v[i]);
        for (Index j = 0; j <= i; j++)
            p->s[i][j] = p->s[j][i] = i == j ? 1 : vector_dot(rank, p->v[i], p->v[j]);
    }
    for (Index term = 0; term < 2 * p->order; term++)
        add_slack_term(p);
    for (Index i = 0; i < p->order; i++) {
        double multiplier = kind == FIXED_TRACE ? 1 : p->c[i][i] + 1e-9;
        constrain(p, i, i, kind != BOUNDED_DIAGONAL, kind == BOUNDED_DIAGONAL && i % 3 == 0 ? 0 : multiplier);
        if (kind == FIXED_BLOCKS && i % 2 == 1)
            constrain(p, i, i - 1, true, random_normal(&p->random));
        if (kind == FURTHER_ENTRIES && i >= 50)
            constrain(p, i, random_below(&p->random, 50), i % 3 == 0,
                      i % 3 == 1 ? 0 : random_uniform(&p->random));
    }
    return p;
}

static lmi_result *solve_plant(const Plant *p, Kind kind, const char *options)
{
    lmi_model *model = model_of(kind == FIXED_TRACE ? trace_model : entries_model, options);
    const double *data[] = {p->c[0], p->s[0], p->equal[0], p->below[0]};
    static const char *const names[] = {"C", "S", "E", "B"};
    double *square = test_allocate(p->order * p->order, sizeof *square);
    for (int k = 0; k < 4; k++) {
        dense_copy(dense_part(dense_square(N, (double *)data[k]), 0, 0, p->order, p->order),
                   dense_square(p->order, square));
        ASSERT_OK(lmi_set_matrix(model, names[k], p->order, p->order, square));
    }
    return result_of(model);
}

/* The plant itself was rounded. */
static void assert_no_false_bound(const Plant *p, const lmi_result *result)
{
    ck_assert(!(lmi_result_lower_bound(result) > p->optimum + 1e-12 * fabs(p->optimum)));
    ck_assert(!(lmi_result_upper_bound(result) < p->optimum - 1e-12 * fabs(p->optimum)));
}

static json_t *assert_solved(const Plant *p, const lmi_result *result, double tolerance)
{
    json_t *json = json_of(result);
    ck_assert_int_eq(lmi_result_status(result), LMI_OPTIMAL);
    ck_assert_str_eq(text_at(json, "solver/method"), "lowrank");
    ck_assert_int_eq(json_array_size(value_at(json, "solver/rungs")), 0);
    assert_no_false_bound(p, result);
    ck_assert_double_le(lmi_result_upper_bound(result) - lmi_result_lower_bound(result),
                        1.001 * tolerance * fabs(p->optimum));
    return json;
}

REPEATED_TEST(the_bounds_enclose_the_optimum_of_each_kind, KINDS * 4)
{
    Kind kind = (Kind)(_i % KINDS);
    bool is_fine = _i / KINDS % 2;
    Plant *p = plant((uint64_t)_i, kind, 2 + _i % 3, 1 + _i / (2 * KINDS), 1);
    assert_solved(p, solve_plant(p, kind, is_fine ? "method lowrank tol 1e-6" : "method lowrank tol 1e-3"),
                  is_fine ? 1e-6 : 1e-3);
}

/* The weights have both signs. */
REPEATED_TEST(graphs_in_pieces_with_weights_over_twelve_decades, 24)
{
    Plant *p = plant((uint64_t)_i, UNIT_DIAGONAL, 1 + _i % 3, 1 + _i / 3 % 4, 12);
    assert_solved(
        p, solve_plant(p, UNIT_DIAGONAL, _i % 2 ? "method lowrank tol 1e-5" : "method lowrank tol 1e-3"),
        _i % 2 ? 1e-5 : 1e-3);
}

REPEATED_TEST(the_rank_grows_beyond_its_start, 2)
{
    Kind kind = _i ? FIXED_BLOCKS : UNIT_DIAGONAL;
    Plant *p = plant(1, kind, MOST_RANK, 1, 0);
    json_t *json = assert_solved(p, solve_plant(p, kind, "method lowrank tol 1e-5"), 1e-5);
    ck_assert_double_ge(number_at(json, "solver/rank"), MOST_RANK);
}

REPEATED_TEST(a_run_that_is_cut_short_has_no_false_bound, KINDS * 3)
{
    Kind kind = (Kind)(_i % KINDS);
    Plant *p = plant((uint64_t)_i, kind, 3, 2, 6);
    lmi_result *result =
        solve_plant(p, kind, arena_format(test_arena, "method lowrank tol 1e-9 max-iter %d", 1 + _i / KINDS));
    ck_assert_int_eq(lmi_result_status(result), LMI_ITERATION_LIMIT);
    assert_no_false_bound(p, result);
}

TEST(auto_sweeps_a_large_fixed_diagonal)
{
    Plant *p = plant(3, UNIT_DIAGONAL, 3, 1, 1);
    assert_solved(p, solve_plant(p, UNIT_DIAGONAL, ""), 1e-7);
}

/* A ring with chords that is too thick to factor, and large enough to share among threads. It is bipartite,
 * so every edge can be cut. */
TEST(the_same_threads_give_the_same_answer_and_sampling_is_named)
{
    static const char text[] =
        "n = 6000\nvar X : psd(n)\ndiag(X) == 1\n"
        "maximize sum(1 - X(i, mod(i + 2*mod(i^k, 2999), n) + 1) for i in 1:n for k in 1:3) / 2\n";
    lmi_result *first = solved(text, "threads 2 tol 1e-4");
    lmi_result *second = solved(text, "threads 2 tol 1e-4");
    ck_assert_double_le(lmi_result_lower_bound(first), 18000);
    ck_assert_double_ge(lmi_result_upper_bound(first), 18000);
    ck_assert_double_eq(lmi_result_lower_bound(first), lmi_result_lower_bound(second));
    ck_assert_double_eq(lmi_result_upper_bound(first), lmi_result_upper_bound(second));
    ck_assert_str_eq(text_at(json_of(first), "solver/bound_check"), "sampling");
}

/* Sweeps take as many steps as the ring is long, and its cliques are triangles. */
TEST(auto_hands_a_thin_pattern_over)
{
    lmi_result *result = solved("n = 3001\nvar X : psd(n)\ndiag(X) == 1\n"
                                "minimize sum(X(i, mod(i, n) + 1) for i in 1:n)\n",
                                "tol 1e-8");
    ck_assert_int_eq(lmi_result_status(result), LMI_OPTIMAL);
    ck_assert_double_eq_tol(lmi_result_objective(result), -3001 * cos(M_PI / 3001), 1e-4);
    ck_assert_str_ne(text_at(json_of(result), "solver/method"), "lowrank");
}
