#include "src/lowrank/rank.h"

#include <math.h>

#include "src/base/memory.h"
#include "src/linalg/eigen.h"
#include "src/linalg/tall/sampling.h"

/* Beside the directions, new columns are filled with noise of this size, which grows if it is needed. */
#define NOISE 0.1

/* On graphs the optimal rank grows like this power of the separator. However large they are, r columns leave
 * a gap of about GAP_OF_COLUMN / r. */
#define RANK_EXPONENT 0.4
#define GAP_OF_COLUMN 0.15

/* The copies of V that a run may hold. */
enum { COPIES = 12 };

/* An axis below this share of the longest, in squares, is nearly absent. */
#define ABSENT 0.01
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

/* The eigenvalues of V'V, ascending, and its eigenvectors. V must be in double precision. */
static lmi_error find_axes(Arena *arena, const Tall *v, double **values, Dense *axes)
{
    Eigen *eigen = NULL;
    *axes = dense_square(v->width, NULL);
    ALLOCATE(arena, axes->at, v->width * v->width);
    ALLOCATE(arena, *values, v->width);
    TRY(eigen_new(arena, v->width, &eigen));
    dense_gram(1, tall_view(v), 0, *axes);
    if (!eigen_decompose(eigen, v->width, axes->at, *values))
        (*values)[0] = NAN;
    return LMI_OK;
}

/* Some evenly spaced rows show that. */
lmi_error uses_all_columns(const Iterate *it, bool *uses_all)
{
    Index stride = it->v.rows / (ROWS_FOR_A_COLUMN * it->v.width) + 1;
    Arena *scratch = NULL;
    Tall rows;
    Dense axes;
    double *values = NULL;
    TRY(arena_child(it->arena, &scratch));
    TRY(tall_new(scratch, it->v.rows / stride, it->v.width, PRECISION_DOUBLE, &rows));
    for (Index i = 0; i < rows.rows; i++)
        for (Index k = 0; k < rows.width; k++)
            tall_set(&rows, i, k, tall_get(&it->v, i * stride, k));
    TRY(find_axes(scratch, &rows, &values, &axes));
    *uses_all = values[0] > ABSENT * values[rows.width - 1] &&
                triangle_count(rows.width) <= problem_constraints(it->layout->problem);
    arena_free(scratch);
    return LMI_OK;
}

/* Turns V to its singular vectors, keeps those that count, and leaves room for the samples. */
static lmi_error drop_faded(Arena *scratch, Iterate *it, double faded, Index *kept)
{
    Arena *old = it->columns;
    Tall v = it->v;
    double *values = NULL;
    Dense gram;
    TRY(find_axes(scratch, &v, &values, &gram));
    if (isnan(values[0]))
        return recast(it, v.width + SAMPLES, v.precision);
    for (Index k = 0; k < v.width - 1 && values[k] < faded * values[v.width - 1]; k++)
        --*kept;
    TRY(iterate_new_columns(it, *kept + SAMPLES, v.precision));
    dense_product(1, dense_transposed(dense_part(gram, 0, v.width - *kept, v.width, *kept)), tall_view(&v), 0,
                  dense_part(tall_view(&it->v), 0, 0, *kept, v.rows));
    arena_free(old);
    return LMI_OK;
}

static void fill_columns(Iterate *it, const Sampler *sampler, Index first, double length)
{
    Tall *v = &it->v;
    double squares[SAMPLES] = {0};
    double size = 0;
    for (Index i = 0; i < v->rows; i++) {
        size += it->size[i];
        for (Index k = 0; k < SAMPLES; k++)
            squares[k] += pow(sampler_direction(sampler, i, k), 2);
    }
    for (Index k = 0; k < SAMPLES; k++)
        squares[k] = squares[k] > 0 ? sqrt(length * size / SAMPLES / squares[k]) : 0;
    for (Index i = 0; i < v->rows; i++) {
        double noise = NOISE * sqrt(length * it->size[i]);
        for (Index k = 0; k < v->width - first; k++)
            tall_set(v, i, first + k,
                     k < SAMPLES ? squares[k] * sampler_direction(sampler, i, k)
                                 : noise * (2 * random_uniform(&it->random) - 1));
    }
    retract(arena_context(it->arena), it->layout, v);
}

static lmi_error escape(Arena *scratch, Iterate *it, Escape how, bool *has_grown)
{
    Adjacency slack = it->layout->graph;
    Sampler *sampler = NULL;
    SamplingState state = SAMPLING_UNDECIDED;
    Index kept = it->v.width;
    Tall wider = {it->v.rows, kept + index_max(kept / 3, SAMPLES), it->v.precision, NULL};
    if (wider.width + 2 * SAMPLES > WIDEST_TALL || COPIES * (double)tall_bytes(&wider) > memory_limit())
        return LMI_OK;
    TRY(adjacency_add_values(scratch, &slack));
    iterate_fill_slack(it, &slack);
    for (Index i = 0; i < slack.order; i++)
        slack.diagonal[i] += how.shift * it->stiffness[i];
    TRY(sampler_new(scratch, &slack, (uint64_t)random_below(&it->random, INDEX_MAX), &sampler));
    TRY(sampler_run(sampler, how.steps, &state));
    *has_grown = state == SAMPLING_NOT_DEFINITE;
    if (!*has_grown)
        return LMI_OK;
    TRY(how.faded > 0 ? drop_faded(scratch, it, how.faded, &kept) : recast(it, wider.width, wider.precision));
    fill_columns(it, sampler, kept, how.length);
    return LMI_OK;
}

lmi_error escape_saddle(Iterate *it, Escape how, bool *has_grown)
{
    Arena *scratch = NULL;
    *has_grown = false;
    TRY(arena_child(it->arena, &scratch));
    TRY(escape(scratch, it, how, has_grown));
    arena_free(scratch);
    return LMI_OK;
}
