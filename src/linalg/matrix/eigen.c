#include <lapacke.h>

#include "src/linalg/matrix/panel.h"
#include "src/linalg/matrix/spectrum.h"

typedef struct {
    Panel a, values, vectors;
    char job;
    double *real_work; /* 3n */
    int *integer_work; /* 5n + 3 */
} Eigenproblem;

typedef int (*Driver)(Eigenproblem *problem, void *work, int work_size);

static int run_hermitian(Eigenproblem *p, void *work, int work_size)
{
    int n = p->a.rows;
    p->vectors = p->a;
    if (p->a.is_complex)
        return LAPACKE_zheev_work(LAPACK_COL_MAJOR, p->job, 'L', n, p->a.data, n, p->values.data, work,
                                  work_size, p->real_work);
    return LAPACKE_dsyevd_work(LAPACK_COL_MAJOR, p->job, 'L', n, p->a.data, n, p->values.data, work,
                               work_size, p->integer_work, 5 * n + 3);
}

static int run_general(Eigenproblem *p, void *work, int work_size)
{
    int n = p->a.rows;
    if (p->a.is_complex)
        return LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', p->job, n, p->a.data, n, p->values.data, NULL, 1,
                                  p->vectors.data, n, work, work_size, p->real_work);
    double *re = p->real_work;
    double *im = p->real_work + n;
    int info = LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', p->job, n, p->a.data, n, re, im, NULL, 1,
                                  p->vectors.data, n, work, work_size);
    for (Index k = 0; k < n; k++)
        panel_set(&p->values, k, 0, scalar_of(re[k], im[k]));
    return info;
}

/* For a conjugate pair, dgeev gives the first vector's real and imaginary parts in two columns. */
static lmi_error join_conjugate_pairs(Arena *arena, Eigenproblem *p)
{
    Panel parts = p->vectors;
    TRY(panel_new(arena, parts.rows, parts.cols, true, &p->vectors));
    for (Index col = 0; col < parts.cols; col++) {
        double side = cimag(panel_at(&p->values, col, 0));
        Index first = side < 0 ? col - 1 : col;
        for (Index row = 0; row < parts.rows; row++) {
            double im = side == 0 ? 0 : creal(panel_at(&parts, row, first + 1));
            panel_set(&p->vectors, row, col,
                      scalar_of(creal(panel_at(&parts, row, first)), side < 0 ? -im : im));
        }
    }
    return LMI_OK;
}

static lmi_error decompose(Arena *arena, const Matrix *a, Eigenproblem *p, bool *converged)
{
    Index n = a->rows;
    bool hermitian = matrix_is_hermitian(a, HERMITIAN_ROUNDING);
    Driver run = hermitian ? run_hermitian : run_general;
    Panel query;
    Panel work;
    TRY(panel_from_matrix(arena, a, a->im != NULL, &p->a));
    TRY(panel_new(arena, n, 1, !hermitian, &p->values));
    TRY(panel_new(arena, n, p->job == 'V' && !hermitian ? n : 1, p->a.is_complex, &p->vectors));
    ALLOCATE(arena, p->real_work, 3 * n);
    ALLOCATE(arena, p->integer_work, 5 * n + 3);
    TRY(panel_new(arena, 1, 1, p->a.is_complex, &query));
    run(p, query.data, -1);
    TRY(panel_workspace(arena, &query, &work));
    *converged = run(p, work.data, work.rows) == 0;
    if (*converged && p->job == 'V' && !hermitian && !p->a.is_complex)
        TRY(join_conjugate_pairs(arena, p));
    return LMI_OK;
}

lmi_error matrix_eigen(Arena *arena, const Matrix *a, Matrix *values, Matrix *vectors)
{
    Index n = a->rows;
    Arena *scratch = NULL;
    Eigenproblem problem = {.job = vectors ? 'V' : 'N'};
    bool converged = false;
    TRY(arena_child(arena, &scratch));
    if (n > 0 && matrix_is_finite(a))
        TRY(decompose(scratch, a, &problem, &converged));
    TRY(converged ? panel_to_matrix(arena, &problem.values, values)
                  : matrix_filled(arena, n, 1, NAN, values));
    if (vectors)
        TRY(converged ? panel_to_matrix(arena, &problem.vectors, vectors)
                      : matrix_filled(arena, n, n, NAN, vectors));
    arena_free(scratch);
    return LMI_OK;
}
