#include "src/linalg/definite.h"

#include <float.h>
#include <math.h>

#include "src/base/memory.h"
#include "src/linalg/cholesky.h"
#include "src/linalg/dense.h"
#include "src/linalg/eigen.h"
#include "src/linalg/tall/sampling.h"
#include "src/linalg/vector.h"

enum { ALWAYS_DENSE = 48, EXACT_EIGENVALUE_ORDER = 500, MOST_SAMPLING_STEPS = 20000, SEED = 1 };

/* With this many entries in a column, ordering a small matrix mostly takes longer than it saves. */
enum { FILLING_DEGREE = 16 };

/* A factorization that is predicted to take no longer is always made. */
#define QUICK_FACTOR_SECONDS 0.01

/* Factors one matrix under many shifts. */
typedef struct {
    Arena *arena;
    const Triangle *m;
    double *dense;
    Adjacency pattern; /* while sampling is preferred */
    double separator;
    double least; /* what the last sampling saw of the least eigenvalue, over the diagonal */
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
    return m->update || (m->order > ALWAYS_DENSE && 4 * m->count < triangle_count(m->order));
}

static double factor_seconds(const Prober *prober)
{
    return prober->m->update ? INFINITY : pow(prober->separator, 3) / 3 / SUPERNODAL_RATE;
}

static lmi_error prober_start(Arena *arena, const Triangle *m, Prober *prober)
{
    Index *listed = NULL;
    Index separator = 0;
    *prober = (Prober){arena, m, .separator = (double)m->order};
    bool fills = m->is_sampled && m->count >= FILLING_DEGREE * m->order &&
                 factor_seconds(prober) <= QUICK_FACTOR_SECONDS;
    if (!triangle_is_sparse(m) || fills) {
        ALLOCATE(arena, prober->dense, m->order * m->order);
        return LMI_OK;
    }
    if (m->update || (m->is_sampled && factor_seconds(prober) > QUICK_FACTOR_SECONDS)) {
        ALLOCATE(arena, listed, m->order);
        TRY(adjacency_new(arena, m->order, m->count, m->row, m->col, &prober->pattern));
        TRY(adjacency_levels(arena, &prober->pattern, listed, &separator));
    }
    prober->separator = (double)separator;
    return triangle_columns(arena, m, &prober->lower);
}

static bool prefers_sampling(const Prober *prober)
{
    return !prober->dense && !prober->cholesky && factor_seconds(prober) > QUICK_FACTOR_SECONDS;
}

/* It gets the time of the factorization. */
static lmi_error sample(Prober *prober, double shift, SamplingState *state)
{
    const Triangle *m = prober->m;
    Adjacency a = prober->pattern;
    Arena *scratch = NULL;
    Sampler *sampler = NULL;
    TRY(arena_child(prober->arena, &scratch));
    TRY(adjacency_add_values(scratch, &a));
    for (Index p = 0; p < adjacency_count(&a); p++)
        a.value[p] = m->value[a.source[p]];
    for (Index e = 0; e < m->count; e++)
        a.diagonal[m->row[e]] += m->row[e] == m->col[e] ? m->value[e] : 0;
    for (Index i = 0; i < m->order; i++)
        a.diagonal[i] += shift;
    a.update = m->update ? *m->update : a.update;
    TRY(sampler_new(scratch, &a, SEED, &sampler));
    TRY(sampler_run(
        sampler, (Index)fmin(factor_seconds(prober) / sampler_step_seconds(&a), MOST_SAMPLING_STEPS), state));
    if (*state == SAMPLING_DEFINITE) {
        if (m->is_sampled)
            *m->is_sampled = true;
        TRY(sampler_least_eigenvalue(scratch, sampler, &prober->least));
    }
    arena_free(scratch);
    return LMI_OK;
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
    if (prober->dense) {
        expand(prober->m, shift, prober->dense);
        *definite = dense_cholesky(dense_square(prober->m->order, prober->dense));
        return LMI_OK;
    }
    if (prefers_sampling(prober)) {
        SamplingState state = SAMPLING_UNDECIDED;
        TRY(sample(prober, shift, &state));
        *definite = state == SAMPLING_DEFINITE;
        if (state != SAMPLING_UNDECIDED || prober->m->update ||
            2 * sizeof(double) * prober->separator * prober->separator > memory_limit())
            return LMI_OK;
    }
    if (!prober->cholesky)
        TRY(cholesky_analyze(prober->arena, &prober->lower, FACTOR_DEFINITE, &prober->cholesky));
    return cholesky_factor(prober->cholesky, &prober->lower, shift, definite);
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
    Triangle unit = {m->order, m->count, m->row, m->col, .value = scaled, .is_sampled = m->is_sampled};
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

/* Bisects on the logarithm of a shift. M - bound I stays definite, and M - beyond I does not. Sampling is
 * slow near an eigenvalue, and stops within a factor of 2. */
static lmi_error close_in(Prober *prober, double bound, double beyond, double *smallest)
{
    while (fabs(log(bound / beyond)) > (prefers_sampling(prober) ? M_LN2 : 0.01)) {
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
    TRY(prefers_sampling(&prober) ? probe(&prober, 0, &positive)
                                  : triangle_is_strictly_positive(scratch, m, &positive));
    if (positive && prefers_sampling(&prober)) {
        *smallest = prober.least * least_diagonal(m);
        return LMI_OK;
    }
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
