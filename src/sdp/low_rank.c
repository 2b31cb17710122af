#include "src/sdp/low_rank.h"

#include <float.h>
#include <math.h>

static double scale_of(const Block *block, Index vertex)
{
    Index row = block->vector_of[vertex];
    return row == NO_INDEX ? 0 : block->vectors->scale[row];
}

typedef struct {
    double inverse; /* of the root of its diagonal entry, or 0 */
    double scale, margin;
} Vertex;

/* With a unit diagonal, the completion is U U' + E for an E on the pattern, and Gershgorin's theorem bounds
 * E. A row whose margin is above -1 has |u| below 2, which bounds the rounding of its products. */
lmi_error low_rank_floor(Arena *arena, const Block *block, const double *values, const double *errors,
                         double *floor)
{
    const Tall *rows = &block->vectors->rows;
    double rounding = (double)(rows->width + 16) * DBL_EPSILON;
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
        if (i != block->col[p])
            continue;
        floor[i] = values[p];
        vertices[i] =
            values[p] > 0 ? (Vertex){1 / sqrt(values[p]), scale_of(block, i), 1} : (Vertex){0, 0, 1};
    }
    for (Index p = 0; p < block->count; p++) {
        Vertex *a = &vertices[block->row[p]];
        Vertex *b = &vertices[block->col[p]];
        double error = errors ? errors[p] : 0;
        double miss = a->scale * b->scale * products[p];
        if (a != b)
            miss -= values[p] * a->inverse * b->inverse;
        miss = fabs(miss) * (1 + rounding) + rounding + error * a->inverse * b->inverse;
        a->margin -= miss;
        b->margin -= a == b ? 0 : miss;
        is_bounded &= (a->inverse > 0 && b->inverse > 0) || (values[p] == 0 && error == 0);
    }
    for (Index i = 0; i < block->order; i++)
        is_bounded &= vertices[i].margin > -1;
    for (Index i = 0; i < block->order; i++)
        floor[i] = is_bounded ? floor[i] * vertices[i].margin : -INFINITY;
    arena_free(scratch);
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
