#include <float.h>
#include <math.h>

#include "src/ipm/schur_parts.h"

#define MOST_ROOT_ENTRIES 4e7

enum { DOUBLE_PANEL = 512, QUAD_PANEL = 64, FEWEST_PANELS = 10 };

lmi_error dense_system_allocate(Schur *schur)
{
    DenseSystem *d = &schur->dense;
    ALLOCATE(schur->arena, d->matrix, schur->m * schur->m);
    ALLOCATE(schur->arena, d->diagonal, index_max(schur->m, schur->free_count));
    ALLOCATE(schur->arena, d->border, schur->m * schur->free_count);
    ALLOCATE(schur->arena, d->complement, schur->free_count * schur->free_count);
    return LMI_OK;
}

/* A large matrix goes by panels, so that a stop need not wait for the whole. It then counts as not definite.
 */
static bool factor_by_panels(const Context *context, Dense a)
{
    Index width = REAL_FINENESS < 1 ? QUAD_PANEL : DOUBLE_PANEL;
    while (a.rows > FEWEST_PANELS * width) {
        Dense first = dense_part(a, 0, 0, width, width);
        Dense below = dense_part(a, width, 0, a.rows - width, width);
        if (context_check(context) != LMI_OK || !dense_cholesky(first))
            return false;
        dense_solve_right(below, dense_transposed(first));
        a = dense_part(a, width, width, below.rows, below.rows);
        dense_gram(-1, below, 1, a);
    }
    return dense_cholesky(a);
}

/* `a` is symmetric, and its upper triangle is kept for another try. Returns the shift that served, or -1. */
static double factor_shifted(const Context *context, Dense a, Real *diagonal, double shift)
{
    for (Index i = 0; i < a.rows; i++)
        diagonal[i] = a.at[i + i * a.stride];
    double for_empty_rows = fmax(vector_largest(a.rows, diagonal) * REAL_EPSILON * REAL_EPSILON, 1e-100);
    while (shift <= MOST_SCHUR_SHIFT && context_check(context) == LMI_OK) {
        for (Index i = 0; i < a.rows; i++)
            a.at[i + i * a.stride] = diagonal[i] > 0 ? diagonal[i] * (1 + (Real)shift) : for_empty_rows;
        if (factor_by_panels(context, a))
            return shift;
        dense_mirror(dense_transposed(a));
        shift = next_shift(shift);
    }
    return -1;
}

static bool factor_border(Schur *schur)
{
    const Sparse *a = &schur->problem->A;
    DenseSystem *d = &schur->dense;
    Dense border = dense_view(schur->m, schur->free_count, d->border);
    Dense complement = dense_square(schur->free_count, d->complement);
    if (schur->free_count == 0)
        return true;
    vector_zero(border.rows * border.cols, border.at);
    for (Index f = 0; f < schur->free_count; f++)
        for (Index p = a->start[schur->free_entry[f]]; p < a->start[schur->free_entry[f] + 1]; p++)
            border.at[a->row[p] + f * border.stride] = sparse_value(a, p);
    dense_solve_left(dense_square(schur->m, d->matrix), border);
    dense_gram(1, dense_transposed(border), 0, complement);
    dense_mirror(complement);
    return factor_shifted(arena_context(schur->arena), complement, d->diagonal, LEAST_SCHUR_SHIFT) >= 0;
}

bool dense_system_factor(Schur *schur)
{
    Dense m = dense_square(schur->m, schur->dense.matrix);
    add_free_columns(schur, m.at, m.stride + 1);
    dense_add_triangles(m, 1, 1);
    schur->shift = factor_shifted(arena_context(schur->arena), m, schur->dense.diagonal, first_shift(schur));
    return schur->shift >= 0 && factor_border(schur);
}

void dense_system_solve(Schur *schur, Real *dy, Real *dx)
{
    DenseSystem *d = &schur->dense;
    Dense factor = dense_square(schur->m, d->matrix);
    Dense border = dense_view(schur->m, schur->free_count, d->border);
    dense_solve_left(factor, dense_view(schur->m, 1, dy));
    if (schur->free_count > 0) {
        for (Index f = 0; f < schur->free_count; f++)
            schur->free_work[f] = dx[schur->free_entry[f]];
        dense_apply(1, dense_transposed(border), dy, -1, schur->free_work);
        dense_cholesky_solve(dense_square(schur->free_count, d->complement), schur->free_work);
        dense_apply(-1, border, schur->free_work, 1, dy);
        for (Index f = 0; f < schur->free_count; f++)
            dx[schur->free_entry[f]] = schur->free_work[f];
    }
    if (d->image)
        vector_copy(schur->m, dy, d->image);
    dense_solve_left(dense_transposed(factor), dense_view(schur->m, 1, dy));
}

/* Below the caller's rows come those of the free columns, and then a tiny diagonal for dependent constraints.
 */
static Index root_height(const Schur *schur, Index rows)
{
    return rows + schur->free_count + schur->m;
}

double schur_root_flops(const Schur *schur, Index rows)
{
    double entries = (double)root_height(schur, rows) * (double)schur->m;
    return entries <= MOST_ROOT_ENTRIES ? 2 * entries * (double)schur->m : INFINITY;
}

lmi_error schur_begin_root(Schur *schur, Index rows, Dense *root)
{
    DenseSystem *d = &schur->dense;
    if (schur->is_sparse)
        TRY(dense_system_allocate(schur));
    schur->is_sparse = false;
    if (!d->root.at) {
        d->root = dense_view(root_height(schur, rows), schur->m, NULL);
        ALLOCATE(schur->arena, d->root.at, d->root.rows * d->root.cols);
        ALLOCATE(schur->arena, d->image, d->root.rows);
        ALLOCATE(schur->arena, d->qr_work, dense_qr_work_size(schur->m));
    }
    vector_zero(d->root.rows * d->root.cols, d->root.at);
    *root = d->root;
    return LMI_OK;
}

lmi_error schur_factor_root(Schur *schur, bool *factored)
{
    const Sparse *a = &schur->problem->A;
    DenseSystem *d = &schur->dense;
    Dense root = d->root;
    Index m = schur->m;
    Index rows = root.rows - schur->free_count - m;
    for (Index i = 0; i < m; i++)
        d->diagonal[i] = vector_dot(rows, root.at + i * root.stride, root.at + i * root.stride);
    weigh_free_columns(schur, d->diagonal, 1);
    for (Index f = 0; f < schur->free_count; f++)
        for (Index p = a->start[schur->free_entry[f]]; p < a->start[schur->free_entry[f] + 1]; p++)
            root.at[rows + f + a->row[p] * root.stride] =
                real_sqrt(free_bundle(schur, f)->first->weight) * sparse_value(a, p);
    for (Index i = 0; i < m; i++)
        root.at[root.rows - m + i + i * root.stride] =
            fmax(4 * REAL_EPSILON * sqrt((double)d->diagonal[i]), 1e-50);
    dense_qr(root, d->qr_work);
    for (Index j = 0; j < m; j++)
        for (Index i = 0; i < m; i++)
            d->matrix[i + j * m] = i >= j ? root.at[j + i * root.stride] : 0;
    *factored = vector_is_finite(m * m, d->matrix) && factor_border(schur);
    return LMI_OK;
}

const Real *schur_root_image(Schur *schur)
{
    DenseSystem *d = &schur->dense;
    vector_zero(d->root.rows - schur->m, d->image + schur->m);
    dense_qr_apply(d->root, d->qr_work, d->image);
    return d->image;
}
