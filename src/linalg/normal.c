#include "src/linalg/normal.h"

#include <math.h>

#include "src/linalg/cholesky.h"
#include "src/linalg/vector.h"

#define LEAST_SHIFT 1e-13
#define BORDERED_SHIFT 1e-9 /* without the border the rest may be singular, and L D L' does not pivot */

struct Normal {
    Index order, border;
    double *dense;
    Cholesky *sparse;
    double *extended;
};

bool column_is_dense(Index count, Index order)
{
    return count > 100 && count * count > 100 * order;
}

/* The upper triangle keeps the matrix while the lower one is factored. Data that is not finite leaves NaNs.
 */
static lmi_error factor_dense(Arena *arena, Normal *normal)
{
    Index n = normal->order;
    Dense m = dense_square(n, normal->dense);
    double *diagonal = NULL;
    ALLOCATE(arena, diagonal, n);
    dense_mirror(m);
    for (Index i = 0; i < n; i++)
        diagonal[i] = m.at[i + i * n];
    double shift = LEAST_SHIFT;
    while (shift < 1) {
        for (Index i = 0; i < n; i++)
            m.at[i + i * n] = diagonal[i] + shift;
        if (dense_cholesky(m))
            break;
        for (Index j = 0; j < n; j++)
            for (Index i = j + 1; i < n; i++)
                m.at[i + j * n] = m.at[j + i * n];
        shift *= 100;
    }
    return LMI_OK;
}

static lmi_error start_dense(Arena *arena, Index order, Normal **out)
{
    ALLOCATE(arena, *out, 1);
    (*out)->order = order;
    ALLOCATE(arena, (*out)->dense, order * order);
    return LMI_OK;
}

lmi_error normal_of_dense(Arena *arena, Dense b, Normal **out)
{
    TRY(start_dense(arena, b.rows, out));
    dense_gram(1, b, 0, dense_square(b.rows, (*out)->dense));
    return factor_dense(arena, *out);
}

static lmi_error dense_of_sparse(Arena *arena, const Sparse *b, Normal **out)
{
    TRY(start_dense(arena, b->rows, out));
    for (Index j = 0; j < b->cols; j++) {
        for (Index p = b->start[j]; p < b->start[j + 1]; p++) {
            double *column = (*out)->dense + b->row[p] * b->rows;
            for (Index q = p; q < b->start[j + 1]; q++)
                column[b->row[q]] += b->value[p] * b->value[q];
        }
    }
    return factor_dense(arena, *out);
}

/* Builds the lower triangle of [S S', U; U', -I], where U holds the dense columns of B and S the others. */
typedef struct {
    Arena *arena;
    const Sparse *b;
    Sparse by_rows, lower;
    Index row_room, value_room;
    Index *border_row; /* of each column of B, or 0 if it is not dense */
    Index *cursor;     /* in each column of B, the first entry not above the current row */
    Index *marked_by;
    double *sum;
} Assembly;

static void accumulate(Assembly *a, Index col, Index row, double value)
{
    if (a->marked_by[row] != col + 1) {
        a->marked_by[row] = col + 1;
        a->sum[row] = 0;
        a->lower.row[a->lower.start[col + 1]++] = row;
    }
    a->sum[row] += value;
}

static lmi_error assemble_column(Assembly *a, Index i, double shift)
{
    Sparse *lower = &a->lower;
    lower->start[i + 1] = lower->start[i];
    RESERVE(a->arena, lower->row, a->row_room, lower->start[i] + lower->rows);
    RESERVE(a->arena, lower->value, a->value_room, lower->start[i] + lower->rows);
    accumulate(a, i, i, i < a->b->rows ? shift : -1);
    Index first = i < a->b->rows ? a->by_rows.start[i] : 0;
    Index end = i < a->b->rows ? a->by_rows.start[i + 1] : 0;
    for (Index p = first; p < end; p++) {
        Index j = a->by_rows.row[p];
        if (a->border_row[j] > 0)
            accumulate(a, i, a->border_row[j], a->by_rows.value[p]);
        else
            for (Index q = a->cursor[j]++; q < a->b->start[j + 1]; q++)
                accumulate(a, i, a->b->row[q], a->by_rows.value[p] * a->b->value[q]);
    }
    index_sort(lower->row + lower->start[i], lower->start[i + 1] - lower->start[i]);
    for (Index p = lower->start[i]; p < lower->start[i + 1]; p++)
        lower->value[p] = a->sum[lower->row[p]];
    return LMI_OK;
}

static lmi_error factor_sparse(Arena *arena, Assembly *a, Normal *normal)
{
    Index size = normal->order + normal->border;
    a->lower = (Sparse){.rows = size, .cols = size};
    TRY(sparse_transpose(a->arena, a->b, &a->by_rows));
    DUPLICATE(a->arena, a->cursor, a->b->start, a->b->cols);
    ALLOCATE(a->arena, a->marked_by, size);
    ALLOCATE(a->arena, a->sum, size);
    ALLOCATE(a->arena, a->lower.start, size + 1);
    for (Index i = 0; i < size; i++)
        TRY(assemble_column(a, i, normal->border > 0 ? BORDERED_SHIFT : LEAST_SHIFT));

    ALLOCATE(arena, normal->extended, size);
    TRY(cholesky_analyze(arena, &a->lower, normal->border > 0 ? FACTOR_QUASI_DEFINITE : FACTOR_DEFINITE,
                         &normal->sparse));
    bool factored = false;
    double shift = 0;
    while (!factored && shift < 1) {
        TRY(cholesky_factor(normal->sparse, &a->lower, shift, &factored));
        shift = 100 * fmax(shift, LEAST_SHIFT);
    }
    if (!factored)
        normal->sparse = NULL;
    return LMI_OK;
}

lmi_error normal_of_sparse(Arena *arena, const Sparse *b, Normal **out)
{
    Index m = b->rows;
    Assembly assembly = {.b = b};
    TRY(arena_child(arena, &assembly.arena));
    ALLOCATE(assembly.arena, assembly.border_row, b->cols);
    Index border = 0;
    double products = 0;
    for (Index j = 0; j < b->cols; j++) {
        Index count = b->start[j + 1] - b->start[j];
        if (column_is_dense(count, m))
            assembly.border_row[j] = m + border++;
        else
            products += (double)count * (double)count;
    }
    if (m <= 40 || 4 * border > m || products > 4 * (double)m * (double)m) {
        TRY(dense_of_sparse(arena, b, out));
    } else {
        ALLOCATE(arena, *out, 1);
        **out = (Normal){.order = m, .border = border};
        TRY(factor_sparse(arena, &assembly, *out));
    }
    arena_free(assembly.arena);
    return LMI_OK;
}

lmi_error normal_solve(Normal *normal, double *x)
{
    if (normal->dense) {
        dense_cholesky_solve(dense_square(normal->order, normal->dense), x);
        return LMI_OK;
    }
    if (!normal->sparse) {
        vector_scale(normal->order, NAN, x);
        return LMI_OK;
    }
    vector_copy(normal->order, x, normal->extended);
    vector_zero(normal->border, normal->extended + normal->order);
    TRY(cholesky_solve(normal->sparse, normal->extended));
    vector_copy(normal->order, normal->extended, x);
    return LMI_OK;
}
