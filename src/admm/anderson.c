#include "src/admm/anderson.h"

#include <math.h>

#include "src/linalg/dense.h"
#include "src/linalg/vector.h"

enum { MEMORY = 10, CHUNK = 2048, CHUNKS_WORTH_THREADS = 8 };

typedef struct {
    double with_g[MEMORY], with_newest[MEMORY], g_squares;
} Sums;

/* With f = v + g, the next iterate is f - dF w, where w minimizes |g - dG w|. The differences only steer that
 * choice, so single precision serves, and halves the memory traffic that this step consists of. */
struct Anderson {
    Index length, chunk_count;
    Team *team;
    float *dg, *df; /* for each chunk, MEMORY runs of CHUNK */
    double *last_g, *last_f;
    Sums *sums; /* of each chunk, so that their total does not depend on the threads */

    bool primed, accelerated;
    Index used, newest;
    double last_squares;
    double gram[MEMORY * MEMORY], weights[MEMORY];

    const double *g;
    double *v;
};

lmi_error anderson_new(Arena *arena, Index length, Team *team, Anderson **out)
{
    Anderson *a = NULL;
    ALLOCATE(arena, a, 1);
    a->length = length;
    a->chunk_count = (length + CHUNK - 1) / CHUNK;
    a->team = a->chunk_count >= CHUNKS_WORTH_THREADS ? team : NULL;
    ALLOCATE(arena, a->dg, length * MEMORY);
    ALLOCATE(arena, a->df, length * MEMORY);
    ALLOCATE(arena, a->last_g, length);
    ALLOCATE(arena, a->last_f, length);
    ALLOCATE(arena, a->sums, a->chunk_count);
    *out = a;
    return LMI_OK;
}

void anderson_reset(Anderson *anderson)
{
    anderson->primed = false;
    anderson->accelerated = false;
    anderson->used = 0;
    anderson->newest = 0;
}

VECTORIZED static void record_chunk(void *data, Index chunk, Index member)
{
    (void)member;
    const Anderson *a = data;
    Index first = chunk * CHUNK;
    Index count = index_min(CHUNK, a->length - first);
    const double *g = a->g + first;
    const double *v = a->v + first;
    const double *last_g = a->last_g + first;
    const double *last_f = a->last_f + first;
    float *dg = a->dg + first * MEMORY + a->newest * count;
    float *df = a->df + first * MEMORY + a->newest * count;
    Sums *sums = &a->sums[chunk];
    sums->g_squares = vector_dot(count, g, g);
    if (!a->primed)
        return;
#pragma omp simd
    for (Index i = 0; i < count; i++) {
        dg[i] = (float)(g[i] - last_g[i]);
        df[i] = (float)(v[i] + g[i] - last_f[i]);
    }
    for (Index k = 0; k < a->used; k++) {
        const float *old = a->dg + first * MEMORY + k * count;
        double with_g = 0;
        double with_newest = 0;
#pragma omp simd reduction(+ : with_g, with_newest) simdlen(16)
        for (Index i = 0; i < count; i++) {
            with_g += (double)old[i] * g[i];
            with_newest += (double)old[i] * (double)dg[i];
        }
        sums->with_g[k] = with_g;
        sums->with_newest[k] = with_newest;
    }
}

VECTORIZED static void advance_chunk(void *data, Index chunk, Index member)
{
    (void)member;
    const Anderson *a = data;
    Index first = chunk * CHUNK;
    Index count = index_min(CHUNK, a->length - first);
    const double *g = a->g + first;
    double *v = a->v + first;
    double *last_g = a->last_g + first;
    double *last_f = a->last_f + first;
#pragma omp simd
    for (Index i = 0; i < count; i++) {
        v[i] += g[i];
        last_f[i] = v[i];
        last_g[i] = g[i];
    }
    for (Index k = 0; k < a->used && a->accelerated; k++) {
        const float *df = a->df + first * MEMORY + k * count;
        double weight = a->weights[k];
#pragma omp simd
        for (Index i = 0; i < count; i++)
            v[i] -= weight * (double)df[i];
    }
}

static Sums total_sums(const Anderson *a)
{
    Sums total = {0};
    for (Index chunk = 0; chunk < a->chunk_count; chunk++) {
        total.g_squares += a->sums[chunk].g_squares;
        for (Index k = 0; k < a->used; k++) {
            total.with_g[k] += a->sums[chunk].with_g[k];
            total.with_newest[k] += a->sums[chunk].with_newest[k];
        }
    }
    return total;
}

/* The ridge keeps the weights moderate where g hardly changes, as on a slow drift or an infeasible problem.
 */
static bool find_weights(Anderson *a, const Sums *sums)
{
    Index n = a->used;
    double factor[MEMORY * MEMORY];
    for (Index k = 0; k < n; k++) {
        a->gram[k + a->newest * MEMORY] = sums->with_newest[k];
        a->gram[a->newest + k * MEMORY] = sums->with_newest[k];
        a->weights[k] = sums->with_g[k];
    }
    for (Index j = 0; j < n; j++) {
        for (Index i = j; i < n; i++)
            factor[i + j * n] = a->gram[i + j * MEMORY];
        factor[j + j * n] += 1e-10 * factor[j + j * n] + 1e-8 * sums->g_squares;
    }
    if (n == 0 || !dense_cholesky(dense_square(n, factor)))
        return false;
    dense_cholesky_solve(dense_square(n, factor), a->weights);
    return vector_is_finite(n, a->weights);
}

void anderson_step(Anderson *anderson, const double *g, double *v)
{
    Anderson *a = anderson;
    a->g = g;
    a->v = v;
    if (a->primed) {
        a->newest = a->used < MEMORY ? a->used : (a->newest + 1) % MEMORY;
        a->used = index_min(a->used + 1, MEMORY);
    }
    team_run(a->team, a->chunk_count, record_chunk, a);
    Sums sums = total_sums(a);
    if (a->accelerated && !(sums.g_squares <= a->last_squares)) {
        vector_copy(a->length, a->last_f, v);
        anderson_reset(a);
        return;
    }
    a->accelerated = find_weights(a, &sums);
    a->last_squares = sums.g_squares;
    a->primed = true;
    team_run(a->team, a->chunk_count, advance_chunk, a);
}
