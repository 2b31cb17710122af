#include "src/linalg/dense.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>

#include "src/linalg/vector.h"

enum { QR_BLOCK = 64 };

static CBLAS_TRANSPOSE operation(Dense a)
{
    return a.transposed ? CblasTrans : CblasNoTrans;
}

static int columns_as_read(Dense a)
{
    return (int)(a.transposed ? a.rows : a.cols);
}

void dense_product(double alpha, Dense a, Dense b, double beta, Dense c)
{
    cblas_dgemm(CblasColMajor, operation(a), operation(b), (int)c.rows, (int)c.cols, columns_as_read(a),
                alpha, a.at, (int)a.stride, b.at, (int)b.stride, beta, c.at, (int)c.stride);
}

void dense_apply(double alpha, Dense a, const double *x, double beta, double *y)
{
    if (columns_as_read(a) > 0) {
        cblas_dgemv(CblasColMajor, operation(a), (int)a.rows, (int)a.cols, alpha, a.at, (int)a.stride, x, 1,
                    beta, y, 1);
        return;
    }
    for (Index i = 0; i < columns_as_read(dense_transposed(a)); i++)
        y[i] = beta == 0 ? 0 : beta * y[i];
}

void dense_apply_symmetric(Dense a, const double *x, double *y)
{
    cblas_dsymv(CblasColMajor, CblasLower, (int)a.rows, 1, a.at, (int)a.stride, x, 1, 0, y, 1);
}

void dense_gram(double alpha, Dense a, double beta, Dense c)
{
    cblas_dsyrk(CblasColMajor, CblasLower, operation(a), (int)c.rows, columns_as_read(a), alpha, a.at,
                (int)a.stride, beta, c.at, (int)c.stride);
}

void dense_triangular_left(Dense l, Dense b)
{
    cblas_dtrmm(CblasColMajor, CblasLeft, CblasLower, operation(l), CblasNonUnit, (int)b.rows, (int)b.cols, 1,
                l.at, (int)l.stride, b.at, (int)b.stride);
}

void dense_triangular_right(Dense b, Dense l)
{
    cblas_dtrmm(CblasColMajor, CblasRight, CblasLower, operation(l), CblasNonUnit, (int)b.rows, (int)b.cols,
                1, l.at, (int)l.stride, b.at, (int)b.stride);
}

void dense_solve_left(Dense l, Dense b)
{
    if (b.cols == 1)
        cblas_dtrsv(CblasColMajor, CblasLower, operation(l), CblasNonUnit, (int)l.rows, l.at, (int)l.stride,
                    b.at, 1);
    else
        cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, operation(l), CblasNonUnit, (int)b.rows,
                    (int)b.cols, 1, l.at, (int)l.stride, b.at, (int)b.stride);
}

void dense_solve_right(Dense b, Dense l)
{
    cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, operation(l), CblasNonUnit, (int)b.rows, (int)b.cols,
                1, l.at, (int)l.stride, b.at, (int)b.stride);
}

bool dense_cholesky(Dense a)
{
    if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', (int)a.rows, a.at, (int)a.stride) != 0)
        return false;
    /* dpotrf passes NaN in silence, but it always reaches the diagonal. */
    for (Index i = 0; i < a.rows; i++)
        if (!isfinite(a.at[i + i * a.stride]))
            return false;
    return true;
}

void dense_cholesky_solve(Dense l, double *x)
{
    dense_solve_left(l, dense_view(l.rows, 1, x));
    dense_solve_left(dense_transposed(l), dense_view(l.rows, 1, x));
}

void dense_cholesky_invert(Dense l, Dense out)
{
    LAPACKE_dlacpy_work(LAPACK_COL_MAJOR, 'L', (int)l.rows, (int)l.rows, l.at, (int)l.stride, out.at,
                        (int)out.stride);
    LAPACKE_dpotri_work(LAPACK_COL_MAJOR, 'L', (int)out.rows, out.at, (int)out.stride);
}

Index dense_qr_work_size(Index cols)
{
    return (2 * QR_BLOCK + 1) * (cols + 1);
}

/* dgeqrf takes its panels column by column, which is slow on a tall matrix. The diagonal of each of dgeqrt's
 * triangles holds the same reflectors' factors. */
void dense_qr(Dense a, double *work)
{
    Index count = index_min(a.rows, a.cols);
    Index block = index_max(index_min(QR_BLOCK, count), 1);
    double *triangles = work + a.cols;
    LAPACKE_dgeqrt_work(LAPACK_COL_MAJOR, (int)a.rows, (int)a.cols, (int)block, a.at, (int)a.stride,
                        triangles, (int)block, triangles + block * a.cols);
    for (Index k = 0; k < count; k++)
        work[k] = triangles[k % block + k * block];
}

void dense_copy(Dense a, Dense out)
{
    for (Index j = 0; j < a.cols; j++)
        vector_copy(a.rows, a.at + j * a.stride, out.at + j * out.stride);
}

void dense_qr_form(Dense a, double *work, Dense q)
{
    dense_copy(a, q);
    LAPACKE_dorgqr_work(LAPACK_COL_MAJOR, (int)q.rows, (int)q.cols, (int)a.cols, q.at, (int)q.stride, work,
                        work + a.cols, (int)(dense_qr_work_size(q.cols) - a.cols));
}

void dense_qr_solve(Dense a, double *work, double *x)
{
    LAPACKE_dormqr_work(LAPACK_COL_MAJOR, 'L', 'T', (int)a.rows, 1, (int)a.cols, a.at, (int)a.stride, work, x,
                        (int)a.stride, work + a.cols, 1);
    cblas_dtrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, (int)a.cols, a.at, (int)a.stride, x,
                1);
}

void dense_qr_apply(Dense a, double *work, double *x)
{
    LAPACKE_dormqr_work(LAPACK_COL_MAJOR, 'L', 'N', (int)a.rows, 1, (int)a.cols, a.at, (int)a.stride, work, x,
                        (int)a.stride, work + a.cols, 1);
}
