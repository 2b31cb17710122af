#include "src/linalg/matrix/schur.h"

#include <cblas.h>
#include <lapacke.h>

static lapack_logical in_left_half(const Scalar *z)
{
    return creal(*z) < 0;
}

static lapack_logical in_unit_disc(const Scalar *z)
{
    return cabs(*z) < 1;
}

static lapack_logical pair_in_left_half(const double *re, const double *im)
{
    return in_left_half(&(Scalar){scalar_of(*re, *im)});
}

static lapack_logical pair_in_unit_disc(const double *re, const double *im)
{
    return in_unit_disc(&(Scalar){scalar_of(*re, *im)});
}

static lmi_error decompose(Arena *arena, const Matrix *a, SchurForm form, Panel *u, Panel *t, bool *converged)
{
    Panel values;
    Panel work;
    double *real_work = NULL;
    lapack_logical *chosen = NULL;
    bool is_complex = form == SCHUR_COMPLEX || a->im;
    char sort = form == SCHUR_LEFT_HALF_FIRST || form == SCHUR_UNIT_DISC_FIRST ? 'S' : 'N';
    TRY(panel_from_matrix(arena, a, is_complex, t));
    TRY(panel_new(arena, a->rows, a->rows, is_complex, u));
    TRY(panel_new(arena, a->rows, 1, is_complex, &values));
    TRY(panel_new(arena, 64 * a->rows, 1, is_complex, &work));
    int n = t->rows;
    int sorted = 0;
    ALLOCATE(arena, real_work, n);
    ALLOCATE(arena, chosen, n);
    bool in_disc = form == SCHUR_UNIT_DISC_FIRST;
    int info =
        is_complex
            ? LAPACKE_zgees_work(LAPACK_COL_MAJOR, 'V', sort, in_disc ? in_unit_disc : in_left_half, n,
                                 t->data, n, &sorted, values.data, u->data, n, work.data, work.rows,
                                 real_work, chosen)
            : LAPACKE_dgees_work(LAPACK_COL_MAJOR, 'V', sort, in_disc ? pair_in_unit_disc : pair_in_left_half,
                                 n, t->data, n, &sorted, values.data, real_work, u->data, n, work.data,
                                 work.rows, chosen);
    *converged = info == 0 || info == n + 2; /* there, reordering has rounded a value across the boundary */
    return LMI_OK;
}

lmi_error panel_schur(Arena *arena, const Matrix *a, Panel *u, Panel *t, bool *converged)
{
    return decompose(arena, a, SCHUR_COMPLEX, u, t, converged);
}

lmi_error matrix_schur(Arena *arena, const Matrix *a, SchurForm form, Matrix *u, Matrix *t)
{
    Index n = a->rows;
    Arena *scratch = NULL;
    Panel basis;
    Panel triangle;
    bool converged = false;
    TRY(arena_child(arena, &scratch));
    if (n > 0 && matrix_is_finite(a))
        TRY(decompose(scratch, a, form, &basis, &triangle, &converged));
    TRY(converged ? panel_to_matrix(arena, &basis, u) : matrix_filled(arena, n, n, NAN, u));
    TRY(converged ? panel_to_matrix(arena, &triangle, t) : matrix_filled(arena, n, n, NAN, t));
    arena_free(scratch);
    return LMI_OK;
}

void panel_solve_shifted(const Panel *t, Index order, Scalar factor, Scalar shift, Scalar *x)
{
    for (Index j = order - 1; j >= 0; j--) {
        const Scalar *column = panel_column(t, j);
        x[j] /= factor * column[j] + shift;
        Scalar multiple = -factor * x[j];
        cblas_zaxpy((int)j, &multiple, column, 1, x, 1);
    }
}
