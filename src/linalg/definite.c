#include "src/linalg/definite.h"

#include <float.h>
#include <math.h>

#include "src/linalg/cholesky.h"
#include "src/linalg/dense.h"
#include "src/linalg/eigen.h"
#include "src/linalg/vector.h"

enum { ALWAYS_DENSE = 48, EXACT_EIGENVALUE_ORDER = 500 };

/* Factors one matrix under many shifts. */
typedef struct {
    const Triangle *m;
    double *dense;
    Sparse lower;
    Cholesky *cholesky;
} Prober;

lmi_error triangle_columns(Arena *arena, const Triangle *m, Sparse *out)
{
    *out = (Sparse){.rows = m->order, .cols = m->order, .row = (Index *)m->row, .value = (double *)m->value};
    ALLOCATE(arena, out->start, m->order + 1);
    for (Index e = 0; e < m->count; e++)
        out->start[m->col[e]]++;
    index_accumulate(out->start, m->order);
    return LMI_OK;
}

bool triangle_is_sparse(const Triangle *m)
{
    return m->order > ALWAYS_DENSE && 4 * m->count < triangle_count(m->order);
}

static lmi_error prober_start(Arena *arena, const Triangle *m, Prober *prober)
{
    *prober = (Prober){.m = m};
    if (!triangle_is_sparse(m)) {
        ALLOCATE(arena, prober->dense, m->order * m->order);
        return LMI_OK;
    }
    TRY(triangle_columns(arena, m, &prober->lower));
    return cholesky_analyze(arena, &prober->lower, FACTOR_DEFINITE, &prober->cholesky);
}

static void expand(const Triangle *m, double shift, double *dense)
{
    vector_zero(m->order * m->order, dense);
    for (Index e = 0; e < m->count; e++)
        dense[m->row[e] + m->col[e] * m->order] = m->value[e];
    for (Index i = 0; i < m->order; i++)
        dense[i + i * m->order] += shift;
}

static lmi_error probe(Prober *prober, double shift, bool *definite)
{
    if (prober->cholesky)
        return cholesky_factor(prober->cholesky, &prober->lower, shift, definite);
    expand(prober->m, shift, prober->dense);
    *definite = dense_cholesky(dense_square(prober->m->order, prober->dense));
    return LMI_OK;
}

lmi_error triangle_is_definite(Arena *arena, const Triangle *m, double shift, bool *definite)
{
    Arena *scratch = NULL;
    Prober prober;
    TRY(arena_child(arena, &scratch));
    TRY(prober_start(scratch, m, &prober));
    TRY(probe(&prober, shift, definite));
    arena_free(scratch);
    return LMI_OK;
}

/* A diagonal entry that is missing or not positive leaves a zero or a NaN, on which the factorization fails.
 */
lmi_error triangle_is_strictly_positive(Arena *arena, const Triangle *m, bool *positive)
{
    Arena *scratch = NULL;
    double *scale = NULL;
    double *scaled = NULL;
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, scale, m->order);
    ALLOCATE(scratch, scaled, m->count);
    for (Index e = 0; e < m->count; e++)
        if (m->row[e] == m->col[e])
            scale[m->row[e]] = 1 / sqrt(m->value[e]);
    for (Index e = 0; e < m->count; e++)
        scaled[e] = m->value[e] * scale[m->row[e]] * scale[m->col[e]];
    Triangle unit = {m->order, m->count, m->row, m->col, scaled};
    TRY(triangle_is_definite(scratch, &unit, 0, positive));
    arena_free(scratch);
    return LMI_OK;
}

static double least_diagonal(const Triangle *m)
{
    double least = INFINITY;
    Index seen = 0;
    for (Index e = 0; e < m->count; e++) {
        if (m->row[e] == m->col[e]) {
            least = fmin(least, m->value[e]);
            seen++;
        }
    }
    return seen < m->order ? fmin(least, 0) : least;
}

/* Bisects on the logarithm of a shift. M - bound I stays definite, and M - beyond I does not. */
static lmi_error close_in(Prober *prober, double bound, double beyond, double *smallest)
{
    while (fabs(log(bound / beyond)) > 0.01) {
        double middle = copysign(sqrt(fabs(bound)) * sqrt(fabs(beyond)), bound);
        bool definite = false;
        TRY(probe(prober, -middle, &definite));
        *(definite ? &bound : &beyond) = middle;
    }
    *smallest = bound;
    return LMI_OK;
}

static lmi_error dense_smallest_eigenvalue(Arena *scratch, const Triangle *m, double *smallest)
{
    Eigen *eigen = NULL;
    double *dense = NULL;
    double *values = NULL;
    TRY(eigen_new(scratch, m->order, &eigen));
    ALLOCATE(scratch, dense, m->order * m->order);
    ALLOCATE(scratch, values, m->order);
    expand(m, 0, dense);
    *smallest = eigen_values(eigen, m->order, dense, values) ? values[0] : NAN;
    return LMI_OK;
}

static lmi_error find_smallest(Arena *scratch, const Triangle *m, double *smallest)
{
    double size = vector_largest(m->count, m->value);
    bool exact = !triangle_is_sparse(m) || m->order <= EXACT_EIGENVALUE_ORDER;
    if (exact) {
        TRY(dense_smallest_eigenvalue(scratch, m, smallest));
        /* Near its rounding error an eigenvalue has no reliable sign. A factorization's does not depend on
         * units. */
        if (!(fabs(*smallest) < 100 * DBL_EPSILON * (double)m->order * size))
            return LMI_OK;
    }
    Prober prober;
    bool positive = false;
    TRY(prober_start(scratch, m, &prober));
    TRY(triangle_is_strictly_positive(scratch, m, &positive));
    if (positive) {
        double least = least_diagonal(m);
        return close_in(&prober, fmax(least * DBL_EPSILON / 16, DBL_MIN), least, smallest);
    }
    if (exact) {
        *smallest = fmin(*smallest, 0);
        return LMI_OK;
    }
    return close_in(&prober, -2 * size * (double)m->order, -fmax(size * DBL_EPSILON, DBL_MIN), smallest);
}

lmi_error triangle_smallest_eigenvalue(Arena *arena, const Triangle *m, double *smallest)
{
    *smallest = m->order == 0 ? INFINITY : 0;
    if (!vector_is_finite(m->count, m->value))
        *smallest = NAN;
    if (isnan(*smallest) || vector_largest(m->count, m->value) == 0)
        return LMI_OK;
    Arena *scratch = NULL;
    TRY(arena_child(arena, &scratch));
    TRY(find_smallest(scratch, m, smallest));
    arena_free(scratch);
    return LMI_OK;
}
