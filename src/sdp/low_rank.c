#include "src/sdp/low_rank.h"

#include <math.h>

#include "src/linalg/quad/double_double.h"

static double scale_of(const Block *block, Index vertex)
{
    Index row = block->vector_of[vertex];
    return row == NO_INDEX ? 0 : block->vectors->scale[row];
}

typedef struct {
    double inverse; /* of the root of its diagonal entry, or 0 */
    double scale, margin;
    double weight; /* as in low_rank_weight */
} Vertex;

/* With a unit diagonal, the completion is U U' + E for an E on the pattern, and Gershgorin's theorem bounds
 * E. A row whose margin is above -1/16 has |u| near 1 at most, which bounds the rounding of its products. */
lmi_error low_rank_floor(Arena *arena, const Block *block, const double *values, const double *errors,
                         double *floor)
{
    const Tall *rows = &block->vectors->rows;
    double rounding = low_rank_rounding(rows->width);
    Arena *scratch = NULL;
    Vertex *vertices = NULL;
    double *products = NULL;
    bool is_bounded = true;
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, vertices, block->order);
    ALLOCATE(scratch, products, block->count);
    tall_products(arena_context(arena), rows, rows,
                  (RowPairs){block->count, block->row, block->col, block->vector_of}, products);
    for (Index p = 0; p < block->count; p++) {
        Index i = block->row[p];
        if (i != block->col[p]) {
            vertices[i].weight++;
            vertices[block->col[p]].weight++;
            continue;
        }
        floor[i] = values[p];
        vertices[i].margin = 1;
        vertices[i].inverse = values[p] > 0 ? 1 / sqrt(values[p]) : 0;
        vertices[i].scale = values[p] > 0 ? scale_of(block, i) : 0;
    }
    for (Index i = 0; i < block->order; i++)
        vertices[i].weight = low_rank_weight((Index)vertices[i].weight);
    for (Index p = 0; p < block->count; p++) {
        Vertex *a = &vertices[block->row[p]];
        Vertex *b = &vertices[block->col[p]];
        double error = errors ? errors[p] : 0;
        double miss = a->scale * b->scale * products[p];
        if (a != b)
            miss -= values[p] * a->inverse * b->inverse;
        miss = fabs(miss) * (1 + rounding) + rounding + error * a->inverse * b->inverse;
        a->margin -= miss * b->weight / a->weight;
        b->margin -= a == b ? 0 : miss * a->weight / b->weight;
        is_bounded &= (a->inverse > 0 && b->inverse > 0) || (values[p] == 0 && error == 0);
    }
    for (Index i = 0; i < block->order; i++)
        is_bounded &= vertices[i].margin > -1.0 / 16;
    for (Index i = 0; i < block->order; i++)
        floor[i] = is_bounded ? floor[i] * vertices[i].margin : -INFINITY;
    arena_free(scratch);
    return LMI_OK;
}

/* The form of the vectors' product, and that of what they miss on the pattern. */
lmi_error low_rank_form(Arena *arena, const Block *block, const double *values, const double *u,
                        double *value, double *terms)
{
    const Tall *rows = &block->vectors->rows;
    double *lengths = NULL;
    double *products = NULL;
    DoubleDouble *image = NULL;
    ALLOCATE(arena, lengths, block->order);
    ALLOCATE(arena, products, block->count);
    ALLOCATE(arena, image, rows->width);
    tall_products(arena_context(arena), rows, rows,
                  (RowPairs){block->count, block->row, block->col, block->vector_of}, products);
    *value = *terms = 0;
    for (Index p = 0; p < block->count; p++) {
        Index i = block->row[p];
        if (i != block->col[p])
            continue;
        lengths[i] = sqrt(values[p]) * scale_of(block, i);
        *terms += fabs(u[i]) * sqrt(values[p]);
        for (Index k = 0; k < rows->width && lengths[i] != 0; k++)
            image[k] = dd_sum(image[k],
                              (DoubleDouble){u[i] * lengths[i] * tall_get(rows, block->vector_of[i], k), 0});
    }
    *terms *= *terms;
    for (Index p = 0; p < block->count; p++) {
        Index i = block->row[p];
        Index j = block->col[p];
        *value += (i == j ? 1 : 2) * u[i] * u[j] * (values[p] - lengths[i] * lengths[j] * products[p]);
    }
    for (Index k = 0; k < rows->width; k++)
        *value += image[k].high * image[k].high;
    return LMI_OK;
}

double low_rank_correlation(const Block *block, Index row, Index col)
{
    const Tall *rows = &block->vectors->rows;
    double scale = scale_of(block, row) * scale_of(block, col);
    double sum = 0;
    for (Index k = 0; k < rows->width && scale != 0; k++)
        sum += tall_get(rows, block->vector_of[row], k) * tall_get(rows, block->vector_of[col], k);
    return scale * sum;
}

/* A vertex without a vector has no neighbour, so any direction will do. */
void low_rank_factor(const Block *block, const double *values, bool fills_diagonal, Dense v)
{
    const Tall *rows = &block->vectors->rows;
    for (Index p = 0; p < block->count; p++) {
        Index i = block->row[p];
        if (i != block->col[p])
            continue;
        Index row = block->vector_of[i];
        double length = sqrt(fmax(values[p], 0));
        double squares = 0;
        for (Index k = 0; k < v.cols && row != NO_INDEX; k++)
            squares += tall_get(rows, row, k) * tall_get(rows, row, k);
        double scale = length * (fills_diagonal ? 1 / sqrt(squares) : scale_of(block, i));
        for (Index k = 0; k < v.cols; k++)
            v.at[i + k * v.stride] = squares > 0 ? scale * tall_get(rows, row, k) : 0;
        if (fills_diagonal && !(squares > 0))
            v.at[i] = length;
    }
}
