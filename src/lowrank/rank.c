#include "src/lowrank/rank.h"

#include <math.h>

#include "src/base/memory.h"
#include "src/linalg/eigen.h"
#include "src/linalg/tall/sampling.h"

/* Over the directions that are added. It grows if it is needed. */
#define NOISE 0.1

/* On graphs the optimal rank grows like this power of the separator. However large they are, r columns leave
 * a gap of about GAP_OF_COLUMN / r. */
#define RANK_EXPONENT 0.4
#define GAP_OF_COLUMN 0.15

/* The copies of V that a run may hold. */
enum { COPIES = 12 };

enum { ROWS_FOR_A_COLUMN = 100 };

Index starting_width(const Layout *layout, double tolerance)
{
    double rank = pow((double)layout->separator + 1, RANK_EXPONENT);
    return (Index)ceil(1 / (1 / rank + tolerance / GAP_OF_COLUMN));
}

lmi_error recast(Iterate *it, Index width, Precision precision)
{
    Arena *old = it->columns;
    Tall v = it->v;
    TRY(iterate_new_columns(it, width, precision));
    tall_copy(&v, &it->v);
    arena_free(old);
    return LMI_OK;
}

/* The axes of V, shortest first, and how many are below that share of the longest in squares. Some evenly
 * spaced rows show them. */
static lmi_error find_absent_axes(Arena *arena, const Tall *v, double share, Dense *axes, Index *absent)
{
    Index stride = v->rows / (ROWS_FOR_A_COLUMN * v->width) + 1;
    Tall rows;
    Eigen *eigen = NULL;
    double *values = NULL;
    *axes = dense_square(v->width, NULL);
    ALLOCATE(arena, axes->at, v->width * v->width);
    ALLOCATE(arena, values, v->width);
    TRY(eigen_new(arena, v->width, &eigen));
    TRY(tall_new(arena, v->rows / stride, v->width, PRECISION_DOUBLE, &rows));
    for (Index i = 0; i < rows.rows; i++)
        for (Index k = 0; k < rows.width; k++)
            tall_set(&rows, i, k, tall_get(v, i * stride, k));
    dense_gram(1, tall_view(&rows), 0, *axes);
    *absent = 0;
    if (eigen_decompose(eigen, v->width, axes->at, values))
        while (values[*absent] < share * values[v->width - 1])
            ++*absent;
    return LMI_OK;
}

/* The new columns become the absent axes. Those beyond the samples get noise. */
static lmi_error widen(Arena *scratch, Iterate *it, Index width, double length, Dense *axes)
{
    Index first = it->v.width;
    TRY(recast(it, width, it->v.precision));
    *axes = dense_view(it->v.width, SAMPLES, NULL);
    ALLOCATE(scratch, axes->at, axes->rows * SAMPLES);
    for (Index k = 0; k < SAMPLES; k++)
        axes->at[first + k + k * axes->stride] = 1;
    for (Index i = 0; i < it->v.rows; i++)
        for (Index k = first + SAMPLES; k < it->v.width; k++)
            tall_set(&it->v, i, k,
                     NOISE * sqrt(length * it->size[i]) * (2 * random_uniform(&it->random) - 1));
    return LMI_OK;
}

static void add_directions(Iterate *it, const Sampler *sampler, Dense axes, Index count, double length)
{
    Tall *v = &it->v;
    double scale[SAMPLES] = {0};
    double size = 0;
    for (Index i = 0; i < v->rows; i++) {
        size += it->size[i];
        for (Index k = 0; k < count; k++)
            scale[k] += pow(sampler_direction(sampler, i, k), 2);
    }
    for (Index k = 0; k < count; k++)
        scale[k] = scale[k] > 0 ? sqrt(length * size / (double)count / scale[k]) : 0;
    for (Index i = 0; i < v->rows; i++) {
        for (Index k = 0; k < count; k++) {
            double entry = scale[k] * sampler_direction(sampler, i, k);
            for (Index j = 0; j < v->width; j++)
                tall_set(v, i, j, tall_get(v, i, j) + entry * axes.at[j + k * axes.stride]);
        }
    }
    retract(arena_context(it->arena), it->layout, v);
}

/* Some optimum has a rank r with r (r + 1) / 2 at most the number of constraints (Barvinok; Pataki). */
static bool may_widen(const Iterate *it, Index width)
{
    Tall wider = {it->v.rows, width, it->v.precision, NULL};
    return triangle_count(it->v.width) <= problem_constraints(it->layout->problem) &&
           width + 2 * SAMPLES <= WIDEST_TALL && COPIES * (double)tall_bytes(&wider) <= memory_limit();
}

static lmi_error escape(Arena *scratch, Iterate *it, Escape how, bool *has_moved)
{
    Adjacency slack = it->layout->graph;
    Sampler *sampler = NULL;
    SamplingState state = SAMPLING_UNDECIDED;
    Dense axes;
    Index absent = 0;
    Index width = it->v.width + index_max(it->v.width / 3, SAMPLES);
    TRY(adjacency_add_values(scratch, &slack));
    iterate_fill_slack(it, &slack);
    for (Index i = 0; i < slack.order; i++)
        slack.diagonal[i] += how.shift * it->stiffness[i];
    TRY(sampler_new(scratch, &slack, (uint64_t)random_below(&it->random, INDEX_MAX), &sampler));
    TRY(sampler_run(sampler, how.steps, &state));
    if (state != SAMPLING_NOT_DEFINITE)
        return LMI_OK;
    TRY(find_absent_axes(scratch, &it->v, how.absent, &axes, &absent));
    if (absent == 0 && may_widen(it, width)) {
        TRY(widen(scratch, it, width, how.length, &axes));
        absent = SAMPLES;
    }
    *has_moved = absent > 0;
    add_directions(it, sampler, axes, index_min(absent, SAMPLES), how.length);
    return LMI_OK;
}

lmi_error escape_saddle(Iterate *it, Escape how, bool *has_moved)
{
    Arena *scratch = NULL;
    *has_moved = false;
    TRY(arena_child(it->arena, &scratch));
    TRY(escape(scratch, it, how, has_moved));
    arena_free(scratch);
    return LMI_OK;
}
