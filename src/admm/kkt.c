#include "src/admm/kkt.h"

#include <math.h>

#include "src/base/random.h"
#include "src/linalg/dense.h"
#include "src/linalg/normal.h"
#include "src/linalg/threads.h"
#include "src/linalg/vector.h"

enum { MOST_REFINEMENTS = 4, RUNS = 8, ORDER_WORTH_THREADS = 300, ENTRIES_WORTH_THREADS = 100000 };

/* B = R A S inv(sqrt(D)) has rows of unit length, and only the columns that are not empty. */
struct Kkt {
    KktData data;
    Index m, width;
    Index *position; /* of each column of B */
    double *row_scale, *root_d;
    Sparse sparse;
    double *dense; /* B again, in place of `sparse`, where it is mostly full */
    double *run_sums;
    Team *team;
    Normal *normal;
    Index refinements;
    double *column_work, *row_work, *target;
};

static lmi_error scale_rows(Arena *arena, Kkt *kkt)
{
    const KktData *data = &kkt->data;
    const Sparse *a = data->A;
    ALLOCATE(arena, kkt->row_scale, kkt->m);
    for (Index e = 0; e < a->cols; e++) {
        double weight = data->column_scale[e] * data->column_scale[e] / data->D[data->position[e]];
        for (Index p = a->start[e]; p < a->start[e + 1]; p++)
            kkt->row_scale[a->row[p]] += weight * a->value[p] * a->value[p];
        kkt->width += a->start[e + 1] > a->start[e];
    }
    for (Index i = 0; i < kkt->m; i++)
        kkt->row_scale[i] = kkt->row_scale[i] > 0 ? 1 / sqrt(kkt->row_scale[i]) : 1;
    return LMI_OK;
}

static lmi_error build_b(Arena *arena, Kkt *kkt)
{
    const KktData *data = &kkt->data;
    const Sparse *a = data->A;
    ALLOCATE(arena, kkt->position, kkt->width);
    ALLOCATE(arena, kkt->root_d, kkt->width);
    if (kkt->m >= 32 && 3 * sparse_count(a) >= kkt->m * kkt->width) {
        ALLOCATE(arena, kkt->dense, kkt->m * kkt->width);
        ALLOCATE(arena, kkt->run_sums, RUNS * kkt->m);
    } else {
        kkt->sparse = (Sparse){.rows = kkt->m, .cols = kkt->width, .row = a->row};
        ALLOCATE(arena, kkt->sparse.start, kkt->width + 1);
        ALLOCATE(arena, kkt->sparse.value, sparse_count(a));
    }
    for (Index e = 0, j = 0; e < a->cols; e++) {
        if (a->start[e + 1] == a->start[e])
            continue;
        kkt->position[j] = data->position[e];
        kkt->root_d[j] = sqrt(data->D[data->position[e]]);
        double scale = data->column_scale[e] / kkt->root_d[j];
        for (Index p = a->start[e]; p < a->start[e + 1]; p++) {
            double *place = kkt->dense ? &kkt->dense[a->row[p] + j * kkt->m] : &kkt->sparse.value[p];
            *place = kkt->row_scale[a->row[p]] * a->value[p] * scale;
        }
        j++;
        if (!kkt->dense)
            kkt->sparse.start[j] = a->start[e + 1];
    }
    return LMI_OK;
}

/* A dense B is read in runs of columns, each of which has its own sum. */
static Dense run_of(const Kkt *kkt, Index run, Index *first)
{
    *first = run * kkt->width / RUNS;
    return dense_view(kkt->m, (run + 1) * kkt->width / RUNS - *first, kkt->dense + *first * kkt->m);
}

static void multiply_run(void *data, Index run, Index member)
{
    (void)member;
    const Kkt *kkt = data;
    Index first = 0;
    Dense part = run_of(kkt, run, &first);
    dense_apply(1, part, kkt->column_work + first, 0, kkt->run_sums + run * kkt->m);
}

/* Last first, since those are still in the cache. */
static void multiply_run_transposed(void *data, Index run, Index member)
{
    (void)member;
    const Kkt *kkt = data;
    Index first = 0;
    Dense part = run_of(kkt, RUNS - 1 - run, &first);
    dense_apply(-1, dense_transposed(part), kkt->row_work, 1, kkt->column_work + first);
}

/* row_work += B column_work */
static void add_product(Kkt *kkt)
{
    if (!kkt->dense) {
        sparse_add_product(&kkt->sparse, 1, kkt->column_work, kkt->row_work);
        return;
    }
    team_run(kkt->team, RUNS, multiply_run, kkt);
    for (Index run = 0; run < RUNS; run++)
        vector_add(kkt->m, 1, kkt->run_sums + run * kkt->m, kkt->row_work);
}

/* column_work -= B' row_work */
static void subtract_transposed_product(Kkt *kkt)
{
    if (kkt->dense)
        team_run(kkt->team, RUNS, multiply_run_transposed, kkt);
    else
        sparse_add_transposed_product(&kkt->sparse, -1, kkt->row_work, kkt->column_work);
}

/* Moves column_work towards the set B u = target, and adds the multiplier of that move to y. */
static lmi_error project_once(Kkt *kkt, double *y)
{
    for (Index i = 0; i < kkt->m; i++)
        kkt->row_work[i] = -kkt->target[i];
    add_product(kkt);
    TRY(normal_solve(kkt->normal, kkt->row_work));
    subtract_transposed_product(kkt);
    vector_add(kkt->m, 1, kkt->row_work, y);
    return LMI_OK;
}

/* The factor is of a slightly shifted matrix. A trial on a random vector shows how often to repeat the step.
 */
static lmi_error count_refinements(Arena *arena, Kkt *kkt)
{
    Random random = {1};
    double *y = NULL;
    ALLOCATE(arena, y, kkt->m);
    for (Index j = 0; j < kkt->width; j++)
        kkt->column_work[j] = random_normal(&random);
    double start = vector_norm(kkt->width, kkt->column_work);
    for (; kkt->refinements < MOST_REFINEMENTS; kkt->refinements++) {
        TRY(project_once(kkt, y));
        vector_zero(kkt->m, kkt->row_work);
        add_product(kkt);
        if (vector_norm(kkt->m, kkt->row_work) <= 1e-10 * start)
            break;
    }
    return LMI_OK;
}

lmi_error kkt_new(Arena *arena, const KktData *data, Team *team, Kkt **out)
{
    Kkt *kkt = NULL;
    ALLOCATE(arena, kkt, 1);
    *kkt = (Kkt){.data = *data,
                 .m = data->A->rows,
                 .team = sparse_count(data->A) >= ENTRIES_WORTH_THREADS ? team : NULL};
    TRY(scale_rows(arena, kkt));
    TRY(build_b(arena, kkt));

    ALLOCATE(arena, kkt->column_work, kkt->width);
    ALLOCATE(arena, kkt->row_work, kkt->m);
    ALLOCATE(arena, kkt->target, kkt->m);

    blas_use_threads(kkt->m >= ORDER_WORTH_THREADS ? team_size(team) : 1);
    if (kkt->dense)
        TRY(normal_of_dense(arena, dense_view(kkt->m, kkt->width, kkt->dense), 0, &kkt->normal));
    else
        TRY(normal_of_sparse(arena, &kkt->sparse, 0, INFINITY, &kkt->normal));
    blas_use_threads(1);
    *out = kkt;
    return count_refinements(arena, kkt);
}

lmi_error kkt_solve(Kkt *kkt, double *x, double *y)
{
    for (Index j = 0; j < kkt->width; j++)
        kkt->column_work[j] = x[kkt->position[j]] * kkt->root_d[j];
    for (Index i = 0; i < kkt->m; i++) {
        kkt->target[i] = kkt->row_scale[i] * y[i];
        y[i] = 0;
    }
    for (Index pass = 0; pass <= kkt->refinements; pass++)
        TRY(project_once(kkt, y));
    for (Index j = 0; j < kkt->width; j++)
        x[kkt->position[j]] = kkt->column_work[j] / kkt->root_d[j];
    for (Index i = 0; i < kkt->m; i++)
        y[i] *= kkt->row_scale[i];
    return LMI_OK;
}
