#include <float.h>
#include <lapacke.h>

#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/panel.h"
#include "src/linalg/matrix/spectrum.h"

typedef struct {
    Panel a, u, values, v_transposed;
    char job;
    double *real_work;
} SvdProblem;

static int run(SvdProblem *p, void *work, int work_size)
{
    int m = p->a.rows;
    int n = p->a.cols;
    int v_step = p->v_transposed.rows > 0 ? p->v_transposed.rows : 1;
    if (p->a.is_complex)
        return LAPACKE_zgesvd_work(LAPACK_COL_MAJOR, p->job, p->job, m, n, p->a.data, m, p->values.data,
                                   p->u.data, m, p->v_transposed.data, v_step, work, work_size, p->real_work);
    return LAPACKE_dgesvd_work(LAPACK_COL_MAJOR, p->job, p->job, m, n, p->a.data, m, p->values.data,
                               p->u.data, m, p->v_transposed.data, v_step, work, work_size);
}

static Index vector_count(const Matrix *a, SvdExtent extent, Index side)
{
    if (extent == SVD_VALUES)
        return 0;
    return extent == SVD_FULL ? side : index_min(a->rows, a->cols);
}

static lmi_error decompose(Arena *arena, const Matrix *a, SvdExtent extent, SvdProblem *p, bool *converged)
{
    Index count = index_min(a->rows, a->cols);
    bool is_complex = a->im != NULL;
    Panel query;
    Panel work;
    p->job = "NSA"[extent];
    TRY(panel_from_matrix(arena, a, is_complex, &p->a));
    TRY(panel_new(arena, a->rows, vector_count(a, extent, a->rows), is_complex, &p->u));
    TRY(panel_new(arena, vector_count(a, extent, a->cols), a->cols, is_complex, &p->v_transposed));
    TRY(panel_new(arena, count, 1, false, &p->values));
    ALLOCATE(arena, p->real_work, 5 * count);
    TRY(panel_new(arena, 1, 1, is_complex, &query));
    run(p, query.data, -1);
    TRY(panel_workspace(arena, &query, &work));
    *converged = run(p, work.data, work.rows) == 0;
    return LMI_OK;
}

/* The vectors of an empty matrix are those of the identity. */
static lmi_error fill_without_lapack(Arena *arena, const Matrix *a, SvdExtent extent, Svd *out)
{
    TRY(matrix_filled(arena, index_min(a->rows, a->cols), 1, NAN, &out->values));
    TRY(matrix_identity(arena, a->rows, vector_count(a, extent, a->rows), &out->u));
    TRY(matrix_identity(arena, a->cols, vector_count(a, extent, a->cols), &out->v));
    if (matrix_size(a) == 0)
        return LMI_OK;
    TRY(matrix_scale(arena, &out->u, NAN, &out->u));
    return matrix_scale(arena, &out->v, NAN, &out->v);
}

lmi_error matrix_svd(Arena *arena, const Matrix *a, SvdExtent extent, Svd *out)
{
    Arena *scratch = NULL;
    SvdProblem problem;
    bool converged = false;
    TRY(arena_child(arena, &scratch));
    if (matrix_size(a) > 0 && matrix_is_finite(a))
        TRY(decompose(scratch, a, extent, &problem, &converged));
    if (converged) {
        TRY(panel_to_matrix(arena, &problem.values, &out->values));
        TRY(panel_to_matrix(arena, &problem.u, &out->u));
        TRY(panel_to_matrix(scratch, &problem.v_transposed, &out->v));
        TRY(matrix_transpose(arena, &out->v, true, &out->v));
    } else {
        TRY(fill_without_lapack(arena, a, extent, out));
    }
    arena_free(scratch);
    return LMI_OK;
}

Index svd_rank(const Svd *svd, const Matrix *a, double tolerance)
{
    if (tolerance < 0 && svd->values.rows > 0)
        tolerance = (double)index_max(a->rows, a->cols) * DBL_EPSILON * creal(matrix_entry(&svd->values, 0));
    Index rank = 0;
    while (rank < svd->values.rows && creal(matrix_entry(&svd->values, rank)) > tolerance)
        rank++;
    return rank;
}

lmi_error matrix_pseudoinverse(Arena *arena, const Matrix *a, Matrix *out)
{
    Svd svd;
    Matrix reciprocals;
    TRY(matrix_svd(arena, a, SVD_THIN, &svd));
    TRY(matrix_new(arena, 1, svd.values.rows, false, &reciprocals));
    Index rank = svd_rank(&svd, a, -1);
    for (Index k = 0; k < rank; k++)
        reciprocals.re[k] = 1 / creal(matrix_entry(&svd.values, k));
    TRY(matrix_zip(arena, &svd.v, &reciprocals, scalar_multiply, &svd.v));
    TRY(matrix_transpose(arena, &svd.u, true, &svd.u));
    return matrix_multiply(arena, &svd.v, &svd.u, out);
}
