#include "src/linalg/matrix/qr.h"

#include <lapacke.h>

#include "src/linalg/matrix/panel.h"

enum { BLOCK_SIZE = 64 };

/* R takes the upper triangle, and the reflections the rest. LAPACK moves only columns whose pivot is 0. */
static lmi_error reflect(Arena *arena, Panel *a, Panel *factors, Panel *work, Index *order)
{
    int *pivots = NULL;
    double *real_work = NULL;
    ALLOCATE(arena, pivots, a->cols);
    ALLOCATE(arena, real_work, 2 * (Index)a->cols);
    for (int k = 0; !order && k < a->cols; k++)
        pivots[k] = 1;
    if (a->is_complex)
        LAPACKE_zgeqp3_work(LAPACK_COL_MAJOR, a->rows, a->cols, a->data, a->rows, pivots, factors->data,
                            work->data, work->rows, real_work);
    else
        LAPACKE_dgeqp3_work(LAPACK_COL_MAJOR, a->rows, a->cols, a->data, a->rows, pivots, factors->data,
                            work->data, work->rows);
    for (Index k = 0; order && k < a->cols; k++)
        order[k] = pivots[k] - 1;
    return LMI_OK;
}

static lmi_error form_q(Arena *arena, const Panel *a, const Panel *factors, Panel *work, Index width,
                        Panel *q)
{
    TRY(panel_new(arena, a->rows, width, a->is_complex, q));
    for (Index col = 0; col < factors->rows; col++)
        for (Index row = col + 1; row < a->rows; row++)
            panel_set(q, row, col, panel_at(a, row, col));
    if (a->is_complex)
        LAPACKE_zungqr_work(LAPACK_COL_MAJOR, q->rows, q->cols, factors->rows, q->data, q->rows,
                            factors->data, work->data, work->rows);
    else
        LAPACKE_dorgqr_work(LAPACK_COL_MAJOR, q->rows, q->cols, factors->rows, q->data, q->rows,
                            factors->data, work->data, work->rows);
    return LMI_OK;
}

static lmi_error take_triangle(Arena *arena, const Panel *a, Index rows, Matrix *r)
{
    Assembly triangle;
    TRY(assembly_start(arena, rows, a->cols, index_min(rows, a->cols) * a->cols, &triangle));
    for (Index col = 0; col < a->cols; col++)
        for (Index row = 0; row <= col && row < rows; row++)
            TRY(assembly_add(&triangle, row, col, panel_at(a, row, col)));
    return assembly_finish(&triangle, r);
}

lmi_error matrix_qr(Arena *arena, const Matrix *a, Index width, Matrix *q, Matrix *r, Index *order)
{
    Index rows = a->rows;
    Index cols = a->cols;
    Arena *scratch = NULL;
    Panel packed;
    Panel factors;
    Panel work;
    Panel basis;
    if (rows * cols == 0 || !matrix_is_finite(a)) {
        for (Index k = 0; order && k < cols; k++)
            order[k] = k;
        if (q)
            TRY(cols == 0 ? matrix_identity(arena, rows, width, q)
                          : matrix_filled(arena, rows, width, NAN, q));
        return matrix_filled(arena, width, cols, NAN, r);
    }
    TRY(arena_child(arena, &scratch));
    TRY(panel_from_matrix(scratch, a, a->im != NULL, &packed));
    TRY(panel_new(scratch, index_min(rows, cols), 1, packed.is_complex, &factors));
    TRY(panel_new(scratch, BLOCK_SIZE * (index_max(cols, q ? width : 0) + BLOCK_SIZE + 2), 1,
                  packed.is_complex, &work));
    TRY(reflect(scratch, &packed, &factors, &work, order));
    TRY(take_triangle(arena, &packed, width, r));
    if (q) {
        TRY(form_q(scratch, &packed, &factors, &work, width, &basis));
        TRY(panel_to_matrix(arena, &basis, q));
    }
    arena_free(scratch);
    return LMI_OK;
}
