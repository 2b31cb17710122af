#include "tests/unit/solve/planted.h"

#include <math.h>

#include "src/linalg/vector.h"
#include "src/sdp/builder.h"
#include "tests/unit/harness.h"

enum { VECTOR_ENTRIES = 9, MOST_CONSTRAINTS = 64 };

typedef struct {
    Random *random;
    Builder builder;
    Index constraints, repeats;
    double y[MOST_CONSTRAINTS], b[MOST_CONSTRAINTS];
} Garden;

/* Adds an entry with random coefficients, and makes C and b fit its x and z. The first constraint is a trace,
 * which bounds X. */
static void plant(Garden *g, ConeKind kind, Index row, Index col, double x, double z)
{
    Index own = g->constraints - g->repeats;
    double a[MOST_CONSTRAINTS] = {is_on_identity(kind, row, col)};
    for (Index i = 1; i < own; i++)
        a[i] = kind == CONE_FREE || random_uniform(g->random) < 0.3 ? random_normal(g->random) : 0;
    for (Index i = own; i < g->constraints; i++)
        a[i] = a[i - own] - 0.3 * a[i - own + 1];
    ASSERT_OK(builder_entry(&g->builder, row, col, z + vector_dot(g->constraints, a, g->y)));
    for (Index i = 0; i < g->constraints; i++)
        ASSERT_OK(builder_coefficient(&g->builder, i, a[i]));
    vector_add(g->constraints, row == col ? x : 2 * x, a, g->b);
}

static void plant_vectors(Garden *g)
{
    static const ConeKind kinds[] = {CONE_FREE, CONE_NONNEGATIVE, CONE_SECOND_ORDER};
    static const double x[VECTOR_ENTRIES] = {-1, 2, 0.5, 1, 0, 2, 1, 0.6, 0.8};
    static const double z[VECTOR_ENTRIES] = {0, 0, 0, 0, 3, 0, 2, -1.2, -1.6};
    for (Index p = 0; p < VECTOR_ENTRIES; p++) {
        if (p % 3 == 0)
            ASSERT_OK(builder_cone(&g->builder, (Cone){.kind = kinds[p / 3], .order = 3}));
        plant(g, kinds[p / 3], p % 3, p % 3, x[p], z[p]);
    }
}

/* X = v v', and Z is a graph's Laplacian under the congruence that makes v its null vector. */
static void plant_matrix(Garden *g, Index n)
{
    double *v = test_allocate(n, sizeof *v);
    double *z = test_allocate(n * n, sizeof *z);
    for (Index i = 0; i < n; i++)
        v[i] = copysign(0.7 + 0.6 * random_uniform(g->random), random_normal(g->random));
    for (Index i = 1; i < n; i++) {
        Index neighbours[] = {i - 1, index_max(i - 2 - random_below(g->random, 4), 0)};
        for (int k = 0; k < 2; k++) {
            Index j = neighbours[k];
            double weight = 0.5 + random_uniform(g->random);
            z[i + i * n] += weight / (v[i] * v[i]);
            z[j + j * n] += weight / (v[j] * v[j]);
            z[i + j * n] -= weight / (v[i] * v[j]);
        }
    }
    ASSERT_OK(builder_cone(&g->builder, (Cone){.kind = CONE_SEMIDEFINITE, .order = n}));
    for (Index j = 0; j < n; j++)
        for (Index i = j; i < n; i++)
            if (z[i + j * n] != 0)
                plant(g, CONE_SEMIDEFINITE, i, j, v[i] * v[j], z[i + j * n]);
}

Planted planted_problem(Random *random, Index order, Index constraints, Index repeats)
{
    Garden g = {.random = random, .constraints = constraints, .repeats = repeats};
    Planted planted;
    ck_assert_int_le(constraints, MOST_CONSTRAINTS);
    for (Index i = 0; i < constraints; i++)
        g.y[i] = random_normal(random);
    ASSERT_OK(builder_start(test_arena, &g.builder));
    plant_vectors(&g);
    plant_matrix(&g, order);
    ASSERT_OK(builder_finish(&g.builder, constraints, &planted.problem));
    vector_copy(constraints, g.b, planted.problem.b);
    planted.optimum = vector_dot(constraints, g.b, g.y);
    return planted;
}

Options options_of(const char *name, ...)
{
    Options options = {0};
    va_list words;
    va_start(words, name);
    for (; name; name = va_arg(words, const char *))
        ASSERT_OK(options_set(arena_context(test_arena), &options, name, va_arg(words, const char *)));
    va_end(words);
    return options;
}
