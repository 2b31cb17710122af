#include "src/explain/solve/spectrum.h"

#include <math.h>

#include "src/chordal/completion.h"
#include "src/linalg/definite.h"
#include "src/linalg/eigen.h"
#include "src/linalg/vector.h"

static double unit_at(const Factor *factor, Units units, Index row, Index col)
{
    return units == USER_UNITS ? 1 : sqrt(factor->unit[row]) * sqrt(factor->unit[col]);
}

static lmi_error values_in(Arena *arena, const Pair *pair, const Factor *factor, Units units, double **out)
{
    const Block *block = pair->block;
    DUPLICATE(arena, *out, factor->values, block->count);
    for (Index p = 0; p < block->count && units != USER_UNITS; p++)
        (*out)[p] /= unit_at(factor, units, block->row[p], block->col[p]);
    return LMI_OK;
}

lmi_error factor_matrix(Arena *arena, const Pair *pair, const Factor *factor, Matrix *out)
{
    const Block *block = pair->block;
    Index n = block->order;
    *out = (Matrix){.rows = n, .cols = 1};
    if (pair->kind != CONE_SEMIDEFINITE)
        return values_in(arena, pair, factor, USER_UNITS, &out->re);
    out->cols = n;
    ALLOCATE(arena, out->re, n * n);
    if (factor->is_partial && block->count < triangle_count(n))
        return complete_block(arena, block, factor->values, out->re);
    for (Index p = 0; p < block->count; p++) {
        out->re[block->row[p] + n * block->col[p]] = factor->values[p];
        out->re[block->col[p] + n * block->row[p]] = factor->values[p];
    }
    return LMI_OK;
}

/* Makes M the real form of weight × (M11 + M22 + i (M21 - M12)), which has each of its eigenvalues twice. */
static void restore_complex_form(Index n, double weight, double *m)
{
    for (Index col = 0; col < n; col++) {
        double *left = m + 2 * n * col;
        double *right = m + 2 * n * (n + col);
        for (Index row = 0; row < n; row++) {
            double re = weight * (left[row] + right[n + row]);
            double im = weight * (left[n + row] - right[row]);
            left[row] = re;
            right[n + row] = re;
            left[n + row] = im;
            right[row] = -im;
        }
    }
}

static lmi_error matrix_spectrum(Arena *scratch, const Pair *pair, const Factor *factor, Units units,
                                 Spectrum *out)
{
    Index n = pair->block->order;
    Index own = pair_order(pair);
    Matrix matrix;
    Eigen *eigen = NULL;
    TRY(factor_matrix(scratch, pair, factor, &matrix));
    TRY(eigen_new(scratch, n, &eigen));
    if (pair->is_embedded)
        restore_complex_form(own, factor == &pair->slack ? 0.5 : 1, matrix.re);
    for (Index col = 0; col < n; col++)
        for (Index row = col; row < n; row++)
            matrix.re[row + n * col] /= unit_at(factor, units, row % own, col % own);
    out->count = eigen_values(eigen, n, matrix.re, out->values) ? own : 0;
    for (Index k = 0; k < out->count && pair->is_embedded; k++)
        out->values[k] = out->values[2 * k];
    return LMI_OK;
}

static lmi_error vector_spectrum(Arena *arena, const Pair *pair, const Factor *factor, Units units,
                                 Spectrum *out)
{
    out->count = pair->block->count;
    TRY(values_in(arena, pair, factor, units, &out->values));
    if (pair->kind != CONE_SECOND_ORDER || out->count < 2)
        return LMI_OK;
    double radius = vector_norm(out->count - 1, out->values + 1);
    out->values[1] = out->values[0] + radius;
    out->values[0] -= radius;
    out->count = 2;
    return LMI_OK;
}

lmi_error spectrum_of(Arena *arena, const Pair *pair, const Factor *factor, Units units, Spectrum *out)
{
    Arena *scratch = NULL;
    *out = (Spectrum){0};
    if (!vector_is_finite(pair->block->count, factor->values))
        return LMI_OK;
    if (pair->kind != CONE_SEMIDEFINITE)
        return vector_spectrum(arena, pair, factor, units, out);
    if (pair->block->order > LARGEST_SPECTRUM)
        return LMI_OK;
    ALLOCATE(arena, out->values, pair->block->order);
    TRY(arena_child(arena, &scratch));
    TRY(matrix_spectrum(scratch, pair, factor, units, out));
    arena_free(scratch);
    return LMI_OK;
}

lmi_error least_eigenvalue(Arena *arena, const Pair *pair, const Factor *factor, Units units, double *out)
{
    const Block *block = pair->block;
    Arena *scratch = NULL;
    double *values = NULL;
    TRY(context_check(arena_context(arena)));
    TRY(arena_child(arena, &scratch));
    TRY(values_in(scratch, pair, factor, units, &values));
    if (!vector_is_finite(block->count, values))
        *out = NAN;
    else if (pair->kind == CONE_FREE)
        *out = 0 - vector_largest(block->count, values);
    else if (pair->kind != CONE_SEMIDEFINITE)
        *out = vector_cone_margin(pair->kind, block->order, values);
    else if (factor->is_partial)
        TRY(block_smallest_eigenvalue(scratch, block, values, out));
    else
        TRY(triangle_smallest_eigenvalue(
            scratch, &(Triangle){block->order, block->count, block->row, block->col, .value = values}, out));
    arena_free(scratch);
    return LMI_OK;
}
