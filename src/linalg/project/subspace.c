/* Block steepest descent with Rayleigh-Ritz steps, in single precision. If V holds the Ritz vectors of the
 * positive Ritz values, the projection's error is at most sqrt(2) |A V - V diag(values)| plus the positive
 * part that V misses (Goulart, Nakatsukasa and Rontsis, 2020). Guard vectors catch eigenvalues as they come
 * up to zero, and a full projection now and then catches any that slipped by. */
#include "src/linalg/project/subspace.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "src/base/random.h"
#include "src/linalg/eigen.h"
#include "src/linalg/vector.h"

enum {
    GUARDS = 6,
    FEWEST_GUARDS = 2,
    RANK_FRACTION = 12,
    CALLS_BETWEEN_SEEDS = 40,
    LONGEST_REST = 16,
    STEP_COST = 6,
    STRIP = 64
};
#define LEAST_ERROR 2e-6
#define TOLERATED 4 /* this error lies in few directions, and the next call mends it */

struct Subspace {
    Index n, room, width;
    bool positive;
    float *basis; /* n × width, orthonormal; the side's vectors, then the guards */
    double *seed;
    Index calls;           /* since the seed */
    Index rest, next_rest; /* calls to sit out after a failure */
    Random random;
};

struct SubspaceWork {
    float *a;
    float *basis, *image; /* [V R] and A [V R] */
    float *rotated, *small;
    double *ritz, *values;
    Eigen *eigen;

    /* The matrix at hand, and the columns that it is being applied to. */
    Team *team;
    Index n, first, count;
    const double *in;
    double *out;
    double factor, kept;
};

static Index room_for(Index order)
{
    return order / RANK_FRACTION + GUARDS;
}

lmi_error subspace_new(Arena *arena, Index order, Subspace **out)
{
    ALLOCATE(arena, *out, 1);
    **out = (Subspace){.n = order, .room = room_for(order)};
    ALLOCATE(arena, (*out)->basis, order * room_for(order));
    ALLOCATE(arena, (*out)->seed, order * room_for(order));
    return LMI_OK;
}

lmi_error subspace_work_new(Arena *arena, Index largest_order, SubspaceWork **out)
{
    Index n = largest_order;
    Index wide = 2 * room_for(n);
    SubspaceWork *w = NULL;
    ALLOCATE(arena, w, 1);
    ALLOCATE(arena, w->a, n * n);
    ALLOCATE(arena, w->basis, n * wide);
    ALLOCATE(arena, w->image, n * wide);
    ALLOCATE(arena, w->rotated, n * wide);
    ALLOCATE(arena, w->small, wide * wide);
    ALLOCATE(arena, w->ritz, wide * wide);
    ALLOCATE(arena, w->values, wide);
    *out = w;
    return eigen_new(arena, wide, &w->eigen);
}

/* C = alpha op(A) B + beta C, for packed matrices; op(A) is rows × inner. */
static void multiply(bool transposed, Index rows, Index cols, Index inner, float alpha, const float *a,
                     const float *b, float beta, float *c)
{
    cblas_sgemm(CblasColMajor, transposed ? CblasTrans : CblasNoTrans, CblasNoTrans, (int)rows, (int)cols,
                (int)inner, alpha, a, (int)(transposed ? inner : rows), b, (int)inner, beta, c, (int)rows);
}

/* Makes `count` columns orthonormal, and orthogonal to the `known` ones before them. Twice is enough. */
static bool extend_basis(SubspaceWork *w, Index n, Index known, Index count)
{
    float *fresh = w->basis + known * n;
    for (int pass = 0; pass < 2; pass++) {
        if (known > 0) {
            multiply(true, known, count, n, 1, w->basis, fresh, 0, w->small);
            multiply(false, n, count, known, -1, w->basis, w->small, 1, fresh);
        }
        multiply(true, count, count, n, 1, fresh, fresh, 0, w->small);
        for (Index k = 0; k < count && pass == 0; k++)
            w->small[k + k * count] *= 1.00001F;
        if (LAPACKE_spotrf_work(LAPACK_COL_MAJOR, 'U', (int)count, w->small, (int)count) != 0)
            return false;
        cblas_strsm(CblasColMajor, CblasRight, CblasUpper, CblasNoTrans, CblasNonUnit, (int)n, (int)count, 1,
                    w->small, (int)count, fresh, (int)n);
    }
    return true;
}

SmallerSide subspace_seed_room(Subspace *subspace)
{
    return (SmallerSide){.room = subspace->rest > 0 ? 0 : subspace->room - GUARDS, .vectors = subspace->seed};
}

/* Guards from before the seed are kept, since they take many calls to find the eigenvalues nearest zero. */
void subspace_seed(Subspace *subspace, SmallerSide side)
{
    Subspace *s = subspace;
    Index old_width = side.positive == s->positive ? s->width : 0;
    s->width = 0;
    if (side.count > side.room || s->rest > 0)
        return;
    s->positive = side.positive;
    s->width = side.count + GUARDS;
    s->calls = 0;
    for (Index k = 0; k < side.count * s->n; k++)
        s->basis[k] = (float)side.vectors[k];
    for (Index k = index_max(side.count, old_width) * s->n; k < s->width * s->n; k++)
        s->basis[k] = (float)(random_uniform(&s->random) - 0.5);
}

/* a = factor × in */
VECTORIZED static void load_share(void *data, Index share, Index member)
{
    (void)member;
    const SubspaceWork *w = data;
    double off_diagonal = w->factor * M_SQRT1_2;
    for (Index j = share; j < w->n; j += team_size(w->team)) {
        const double *in = w->in + triangle_position(w->n, 0, j);
        float *column = w->a + j * w->n;
#pragma omp simd
        for (Index i = j + 1; i < w->n; i++)
            column[i] = (float)(in[i] * off_diagonal);
        column[j] = (float)(in[j] * w->factor);
    }
}

/* A strip of columns of  out = kept × in + factor × V V',  for the first `count` columns V of the basis. */
VECTORIZED static void store_strip(void *data, Index strip, Index member)
{
    (void)member;
    const SubspaceWork *w = data;
    int n = (int)w->n;
    int left = (int)strip * STRIP;
    int width = (int)index_min(STRIP, n - left);
    cblas_sgemm(CblasColMajor, CblasNoTrans, CblasTrans, n - left, width, (int)w->count, 1, w->basis + left,
                n, w->basis + left, n, 0, w->a + left + left * w->n, n);
    double off_diagonal = w->factor * M_SQRT2;
    double kept = w->kept;
    for (Index j = left; j < left + width; j++) {
        const double *in = w->in + triangle_position(n, 0, j);
        double *out = w->out + triangle_position(n, 0, j);
        const float *column = w->a + j * n;
        out[j] = kept * in[j] + w->factor * column[j];
#pragma omp simd
        for (Index i = j + 1; i < n; i++)
            out[i] = kept * in[i] + off_diagonal * column[i];
    }
}

/* A band of rows of A V, from the parts of the lower triangle on, left of and below its diagonal block. */
static void apply_band(void *data, Index band, Index member)
{
    (void)member;
    const SubspaceWork *w = data;
    int n = (int)w->n;
    int count = (int)w->count;
    int top = (int)(band * n / team_size(w->team));
    int end = (int)((band + 1) * n / team_size(w->team));
    const float *v = w->basis + w->first * n;
    const float *block = w->a + top + top * w->n;
    float *image = w->image + w->first * n + top;
    cblas_ssymm(CblasColMajor, CblasLeft, CblasLower, end - top, count, 1, block, n, v + top, n, 0, image, n);
    cblas_sgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, end - top, count, top, 1, w->a + top, n, v, n, 1,
                image, n);
    cblas_sgemm(CblasColMajor, CblasTrans, CblasNoTrans, end - top, count, n - end, 1, block + (end - top), n,
                v + end, n, 1, image, n);
}

static void apply_matrix(SubspaceWork *w, Index first, Index count)
{
    w->first = first;
    w->count = count;
    team_run(w->team, team_size(w->team), apply_band, w);
}

static void swap(float **a, float **b)
{
    float *old = *a;
    *a = *b;
    *b = old;
}

/* Replaces the `count` columns by the Ritz vectors of the largest values: the positive ones and the guards,
 * as far as there is room. Returns the number of positive ones, or NO_INDEX. The values end up descending. */
static Index rayleigh_ritz(Subspace *s, SubspaceWork *w, Index count)
{
    multiply(true, count, count, s->n, -1, w->basis, w->image, 0, w->small);
    for (Index k = 0; k < count * count; k++)
        w->ritz[k] = w->small[k];
    if (!eigen_decompose(w->eigen, count, w->ritz, w->values))
        return NO_INDEX;
    vector_scale(count, -1, w->values);
    Index rank = 0;
    while (rank < count && w->values[rank] > 0)
        rank++;
    s->width = index_min(index_min(rank + GUARDS, count), s->room);
    for (Index k = 0; k < count * s->width; k++)
        w->small[k] = (float)w->ritz[k];
    multiply(false, s->n, s->width, count, 1, w->basis, w->small, 0, w->rotated);
    swap(&w->basis, &w->rotated);
    multiply(false, s->n, s->width, count, 1, w->image, w->small, 0, w->rotated);
    swap(&w->image, &w->rotated);
    return rank + FEWEST_GUARDS <= s->width ? rank : NO_INDEX;
}

/* Puts the residuals after the basis, and returns the norm of those of the positive values. */
static double find_residuals(const Subspace *s, SubspaceWork *w, Index rank)
{
    double squares = 0;
    for (Index k = 0; k < s->width; k++) {
        float *residual = w->basis + (s->width + k) * s->n;
        memcpy(residual, w->image + k * s->n, (size_t)s->n * sizeof *residual);
        cblas_saxpy((int)s->n, (float)-w->values[k], w->basis + k * s->n, 1, residual, 1);
        float length = cblas_snrm2((int)s->n, residual, 1);
        cblas_sscal((int)s->n, 1 / fmaxf(length, 1e-30F), residual, 1);
        squares += k < rank ? (double)length * length : 0;
    }
    return sqrt(squares);
}

/* Returns the rank, or NO_INDEX. A step costs about STEP_COST × width / n of a full projection. */
static Index refine(Subspace *s, SubspaceWork *w, double error)
{
    memcpy(w->basis, s->basis, (size_t)(s->n * s->width) * sizeof *s->basis);
    if (!extend_basis(w, s->n, 0, s->width))
        return NO_INDEX;
    apply_matrix(w, 0, s->width);
    Index rank = rayleigh_ritz(s, w, s->width);
    Index most_steps = index_min(s->n / (STEP_COST * s->width) + 1, 12);
    for (Index step = 0; rank != NO_INDEX; step++) {
        if (find_residuals(s, w, rank) <= error && step > 0)
            return rank;
        if (step == most_steps || !extend_basis(w, s->n, s->width, s->width))
            return NO_INDEX;
        apply_matrix(w, s->width, s->width);
        rank = rayleigh_ritz(s, w, 2 * s->width);
    }
    return NO_INDEX;
}

bool subspace_project(Subspace *subspace, SubspaceWork *work, Team *team, double error, const double *in,
                      double *out)
{
    Subspace *s = subspace;
    Index n = s->n;
    s->rest = index_max(s->rest - 1, 0);
    error *= TOLERATED;
    if (s->width == 0 || error < LEAST_ERROR || s->calls++ >= CALLS_BETWEEN_SEEDS)
        return false;
    double size = vector_norm(triangle_count(n), in);
    if (!(size > 1e-140 && size < 1e140))
        return false;
    work->team = team;
    work->n = n;
    work->in = in;
    work->out = out;
    work->factor = (s->positive ? 1 : -1) / size;
    team_run(team, team_size(team), load_share, work);
    Index rank = refine(s, work, error);
    if (rank == NO_INDEX) {
        s->width = 0;
        s->rest = s->next_rest;
        s->next_rest = index_min(2 * s->next_rest + 1, LONGEST_REST);
        return false;
    }
    s->next_rest /= 2;
    memcpy(s->basis, work->basis, (size_t)(n * s->width) * sizeof *s->basis);
    for (Index k = 0; k < rank; k++)
        cblas_sscal((int)n, (float)sqrt(work->values[k]), work->basis + k * n, 1);
    work->count = rank;
    work->factor = size;
    work->kept = s->positive ? 0 : 1;
    team_run(team, (n + STRIP - 1) / STRIP, store_strip, work);
    return true;
}
