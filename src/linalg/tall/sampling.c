/* Conjugate gradients on M x = g have the residual r = p(M) g, with p(0) = 1. While every curvature is
 * positive, so are the roots of p, and |p| >= 1 to the left of zero. An eigenvector u whose eigenvalue is not
 * positive would then have |u'g| <= |u'r| <= |r|.
 *
 * The entries of g are uniform in (-1, 1), so |u'g| <= t has a chance of at most sqrt(2) t (Ball, "Cube
 * slicing in R^n", 1986). Independent samples multiply those chances, and they take one vector instruction.
 */
#include "src/linalg/tall/sampling.h"

#include <float.h>
#include <lapacke.h>
#include <math.h>

#include "src/base/random.h"
#include "src/base/team.h"
#include "src/linalg/vector.h"

/* (sqrt(2) t)^8 < 1e-14 */
#define SMALL_RESIDUAL 0.0125

/* Taken off the unit diagonal, times the row's sum, for the rounding of the scaling and of the steps. */
#define ROUNDING (64 * DBL_EPSILON)

/* Rows that are multiplied and then summed while they are still in the cache. */
enum { ROWS_AT_ONCE = 128 };

typedef double Lanes[SAMPLES];

struct Sampler {
    Arena *arena;
    const Adjacency *m;
    double *scale;
    Tall residual, direction, image;
    Lanes squares, length, carried;
    Lanes sums[MOST_PARTS];
    SamplingState state;
    Index failed; /* the sample that met no positive curvature */
    Index steps, room;
    double *
        history; /* of the first sample: each step's length, and the share of its direction that is carried */
};

static void fill_at_random(Random *random, Index count, double *out)
{
    for (Index k = 0; k < count; k++)
        out[k] = 2 * random_uniform(random) - 1;
}

/* Returns a bound on the norm of the scaled update. */
static double scale_update(const Sampler *s, const Update *update, double *scaled)
{
    double norm = 0;
    for (Index k = 0; k < update->vectors.cols; k++, scaled += s->m->order) {
        for (Index i = 0; i < s->m->order; i++)
            scaled[i] = s->scale[i] * update->vectors.at[i + k * update->vectors.stride];
        norm += fabs(update->weights[k]) * vector_dot(s->m->order, scaled, scaled);
    }
    return norm;
}

/* Rows without a positive diagonal decide the question, and are its directions. */
static void start(Sampler *s, Adjacency *m, uint64_t seed, double *vectors)
{
    Random random = {seed};
    for (Index i = 0; i < m->order; i++) {
        bool is_positive = m->diagonal[i] > 0 && isfinite(m->diagonal[i]);
        s->scale[i] = is_positive ? 1 / sqrt(m->diagonal[i]) : 1;
        if (!is_positive) {
            fill_at_random(&random, SAMPLES, tall_row(&s->direction, i));
            s->state = SAMPLING_NOT_DEFINITE;
        }
    }
    if (s->state == SAMPLING_NOT_DEFINITE)
        return;
    double norm = scale_update(s, &m->update, vectors);
    m->update.vectors = dense_view(m->order, m->update.vectors.cols, vectors);
    for (Index i = 0; i < m->order; i++) {
        double sum = 1 + norm;
        for (Index p = m->start[i]; p < m->start[i + 1]; p++) {
            m->value[p] *= s->scale[i] * s->scale[m->col[p]];
            sum += fabs(m->value[p]);
        }
        m->diagonal[i] = 1 - ROUNDING * sum;
    }
    fill_at_random(&random, SAMPLES * m->order, s->residual.at);
    for (Index i = 0; i < m->order; i++)
        for (Index k = 0; k < SAMPLES; k++)
            s->squares[k] += tall_row(&s->residual, i)[k] * tall_row(&s->residual, i)[k];
}

lmi_error sampler_new(Arena *arena, Adjacency *m, uint64_t seed, Sampler **out)
{
    Sampler *s = NULL;
    ALLOCATE(arena, s, 1);
    *s = (Sampler){.arena = arena, .m = m};
    ALLOCATE(arena, s->scale, m->order);
    TRY(tall_new(arena, m->order, SAMPLES, PRECISION_DOUBLE, &s->residual));
    TRY(tall_new(arena, m->order, SAMPLES, PRECISION_DOUBLE, &s->direction));
    TRY(tall_new(arena, m->order, SAMPLES, PRECISION_DOUBLE, &s->image));
    double *vectors = NULL;
    ALLOCATE(arena, vectors, m->order * m->update.vectors.cols);
    start(s, m, seed, vectors);
    *out = s;
    return LMI_OK;
}

/* sums += the products of a and b, in each lane */
VECTORIZED static void add_products(Index rows, const Lanes *a, const Lanes *b, double *sums)
{
    Lanes own = {0};
    for (Index i = 0; i < rows; i++)
#pragma GCC unroll 8
        for (Index k = 0; k < SAMPLES; k++)
            own[k] += a[i][k] * b[i][k];
    for (Index k = 0; k < SAMPLES; k++)
        sums[k] += own[k];
}

/* out = a + factor b, in each lane */
VECTORIZED static void combine(Index rows, const Lanes *a, const double *factor, const Lanes *b, Lanes *out)
{
    Lanes own;
    for (Index k = 0; k < SAMPLES; k++)
        own[k] = factor[k];
    for (Index i = 0; i < rows; i++)
#pragma omp simd
        for (Index k = 0; k < SAMPLES; k++)
            out[i][k] = a[i][k] + own[k] * b[i][k];
}

static Lanes *lanes_of(const Tall *a, Index row)
{
    return (Lanes *)a->at + row;
}

static const Lanes *read_lanes(const Tall *a, Index row)
{
    return (const Lanes *)a->at + row;
}

static void turn(void *data, Index part, Index first, Index end)
{
    (void)part;
    Sampler *s = data;
    combine(end - first, read_lanes(&s->residual, first), s->carried, read_lanes(&s->direction, first),
            lanes_of(&s->direction, first));
}

static void find_curvature(void *data, Index part, Index first, Index end)
{
    Sampler *s = data;
    Lanes sums = {0};
    for (Index i = first; i < end; i += ROWS_AT_ONCE) {
        Index rows = index_min(ROWS_AT_ONCE, end - i);
        tall_multiply_rows(s->m, &s->direction, s->m->update.vectors.cols > 0, i, i + rows, &s->image);
        add_products(rows, read_lanes(&s->direction, i), read_lanes(&s->image, i), sums);
    }
    vector_copy(SAMPLES, sums, s->sums[part]);
}

static void advance(void *data, Index part, Index first, Index end)
{
    Sampler *s = data;
    Lanes sums = {0};
    for (Index i = first; i < end; i += ROWS_AT_ONCE) {
        Index rows = index_min(ROWS_AT_ONCE, end - i);
        const Lanes *residual = read_lanes(&s->residual, i);
        combine(rows, residual, s->length, read_lanes(&s->image, i), lanes_of(&s->residual, i));
        add_products(rows, residual, residual, sums);
    }
    vector_copy(SAMPLES, sums, s->sums[part]);
}

double sampler_step_seconds(const Adjacency *m)
{
    return tall_seconds(&(Tall){m->order, SAMPLES, PRECISION_DOUBLE, NULL},
                        adjacency_count(m) + 6 * m->order);
}

/* Every pass is cut at the same rows, so that each thread keeps its own in its cache. */
static void pass(Sampler *s, RangeTask task, double *sums)
{
    Index parts =
        team_run_range(arena_context(s->arena)->team, 0, s->m->order, sampler_step_seconds(s->m), task, s);
    for (Index part = 0; part < parts && sums; part++)
        vector_add(SAMPLES, 1, s->sums[part], sums);
}

/* A sample whose residual is small stands still. */
static void step(Sampler *s)
{
    Lanes curvature = {0};
    Lanes squares = {0};
    bool is_done[SAMPLES];
    pass(s, turn, NULL);
    if (s->m->update.vectors.cols > 0) {
        vector_zero(SAMPLES * s->m->order, s->image.at);
        tall_add_update(&s->m->update, &s->direction, &s->image);
    }
    pass(s, find_curvature, curvature);
    for (Index k = 0; k < SAMPLES; k++) {
        is_done[k] = s->squares[k] <= SMALL_RESIDUAL * SMALL_RESIDUAL;
        s->length[k] = is_done[k] ? 0 : -s->squares[k] / curvature[k];
        if (!is_done[k] && !(curvature[k] > 0 && isfinite(curvature[k]))) {
            s->state = SAMPLING_NOT_DEFINITE;
            s->failed = k;
        }
    }
    if (s->state == SAMPLING_NOT_DEFINITE)
        return;
    pass(s, advance, squares);
    s->state = SAMPLING_DEFINITE;
    for (Index k = 0; k < SAMPLES; k++) {
        s->carried[k] = is_done[k] ? 0 : squares[k] / s->squares[k];
        s->squares[k] = squares[k];
        if (!(squares[k] <= SMALL_RESIDUAL * SMALL_RESIDUAL))
            s->state = SAMPLING_UNDECIDED;
    }
    if (!is_done[0]) {
        s->history[2 * s->steps] = -s->length[0];
        s->history[2 * s->steps++ + 1] = s->carried[0];
    }
}

lmi_error sampler_run(Sampler *s, Index steps, SamplingState *state)
{
    for (Index k = 0; k < steps && s->state == SAMPLING_UNDECIDED; k++) {
        TRY(context_check(arena_context(s->arena)));
        RESERVE(s->arena, s->history, s->room, 2 * s->steps + 2);
        step(s);
    }
    *state = s->state;
    return LMI_OK;
}

double sampler_direction(const Sampler *s, Index row, Index sample)
{
    return s->scale[row] * tall_row(&s->direction, row)[(s->failed + sample) % SAMPLES];
}

/* The steps are those of Lanczos's method, with this tridiagonal matrix (Saad, "Iterative Methods for Sparse
 * Linear Systems", section 6.7.3). */
lmi_error sampler_least_eigenvalue(Arena *arena, const Sampler *s, double *least)
{
    double *diagonal = NULL;
    double *beside = NULL;
    ALLOCATE(arena, diagonal, s->steps + 1);
    ALLOCATE(arena, beside, s->steps);
    for (Index k = 0; k < s->steps; k++) {
        double length = s->history[2 * k];
        double carried = s->history[2 * k + 1];
        diagonal[k] += 1 / length;
        diagonal[k + 1] = carried / length;
        beside[k] = sqrt(carried) / length;
    }
    *least = LAPACKE_dsterf_work((lapack_int)s->steps, diagonal, beside) == 0 ? diagonal[0] : NAN;
    return LMI_OK;
}
