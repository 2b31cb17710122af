#include <float.h>
#include <lapacke.h>

#include "src/linalg/matrix/factor.h"
#include "src/linalg/matrix/panel.h"
#include "src/linalg/matrix/spectrum.h"

/* A pivot below this share of its diagonal entry, times the order, may be the rounding of a zero. */
#define LEAST_PIVOT (16 * DBL_EPSILON)

typedef struct {
    Panel a, values, vectors;
    Panel e, denominators; /* of a pencil */
    char job;
    /* 8n. For a real general problem, the imaginary parts of the values are the second n. */
    double *real_work;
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

static int run_definite_pencil(Eigenproblem *p, void *work, int work_size)
{
    int n = p->a.rows;
    p->vectors = p->a;
    if (p->a.is_complex)
        return LAPACKE_zhegv_work(LAPACK_COL_MAJOR, 1, p->job, 'U', n, p->a.data, n, p->e.data, n,
                                  p->values.data, work, work_size, p->real_work);
    return LAPACKE_dsygv_work(LAPACK_COL_MAJOR, 1, p->job, 'U', n, p->a.data, n, p->e.data, n, p->values.data,
                              work, work_size);
}

/* The QZ method gives each value as a quotient, whose denominator is real and not negative. */
static int run_general_pencil(Eigenproblem *p, void *work, int work_size)
{
    int n = p->a.rows;
    double *re = p->real_work;
    double *im = p->real_work + n;
    int info = p->a.is_complex
                   ? LAPACKE_zggev_work(LAPACK_COL_MAJOR, 'N', p->job, n, p->a.data, n, p->e.data, n,
                                        p->values.data, p->denominators.data, NULL, 1, p->vectors.data, n,
                                        work, work_size, p->real_work)
                   : LAPACKE_dggev_work(LAPACK_COL_MAJOR, 'N', p->job, n, p->a.data, n, p->e.data, n, re, im,
                                        p->denominators.data, NULL, 1, p->vectors.data, n, work, work_size);
    for (Index k = 0; k < n; k++) {
        Scalar alpha = p->a.is_complex ? panel_at(&p->values, k, 0) : scalar_of(re[k], im[k]);
        double beta = creal(panel_at(&p->denominators, k, 0));
        if (!p->a.is_complex && im[k] < 0)
            panel_set(&p->values, k, 0, conj(panel_at(&p->values, k - 1, 0)));
        else if (beta == 0)
            panel_set(&p->values, k, 0, alpha == 0 ? NAN : copysign(INFINITY, creal(alpha)));
        else
            panel_set(&p->values, k, 0, alpha / beta);
    }
    return info;
}

/* For a conjugate pair, LAPACK gives the first vector's real and imaginary parts in two columns. */
static lmi_error join_conjugate_pairs(Arena *arena, Eigenproblem *p)
{
    Panel parts = p->vectors;
    TRY(panel_new(arena, parts.rows, parts.cols, true, &p->vectors));
    for (Index col = 0; col < parts.cols; col++) {
        double side = p->real_work[parts.cols + col];
        Index first = side < 0 ? col - 1 : col;
        for (Index row = 0; row < parts.rows; row++) {
            double im = side == 0 ? 0 : creal(panel_at(&parts, row, first + 1));
            panel_set(&p->vectors, row, col,
                      scalar_of(creal(panel_at(&parts, row, first)), side < 0 ? -im : im));
        }
    }
    return LMI_OK;
}

/* Dividing by the factor of an E that is definite only by rounding would ruin the finite values too. */
static lmi_error judge_definite(Arena *arena, const Matrix *e, bool *is_definite)
{
    Matrix factor;
    *is_definite = matrix_is_hermitian(e, HERMITIAN_ROUNDING);
    if (*is_definite)
        TRY(matrix_cholesky(arena, e, &factor, is_definite));
    for (Index k = 0; *is_definite && k < e->rows; k++)
        *is_definite =
            creal(matrix_at(&factor, k, k)) > sqrt(LEAST_PIVOT * (double)e->rows * creal(matrix_at(e, k, k)));
    return LMI_OK;
}

static lmi_error decompose(Arena *arena, const Matrix *a, const Matrix *e, Eigenproblem *p, bool *converged)
{
    Index n = a->rows;
    bool hermitian = matrix_is_hermitian(a, HERMITIAN_ROUNDING);
    Driver run = hermitian ? run_hermitian : run_general;
    Panel query;
    Panel work;
    TRY(panel_from_matrix(arena, a, a->im || (e && e->im), &p->a));
    if (e) {
        if (hermitian)
            TRY(judge_definite(arena, e, &hermitian));
        run = hermitian ? run_definite_pencil : run_general_pencil;
        TRY(panel_from_matrix(arena, e, p->a.is_complex, &p->e));
        TRY(panel_new(arena, n, 1, p->a.is_complex, &p->denominators));
    }
    TRY(panel_new(arena, n, 1, !hermitian, &p->values));
    TRY(panel_new(arena, n, p->job == 'V' && !hermitian ? n : 1, p->a.is_complex, &p->vectors));
    ALLOCATE(arena, p->real_work, 8 * n);
    ALLOCATE(arena, p->integer_work, 5 * n + 3);
    TRY(panel_new(arena, 1, 1, p->a.is_complex, &query));
    run(p, query.data, -1);
    TRY(panel_workspace(arena, &query, &work));
    *converged = run(p, work.data, work.rows) == 0;
    if (*converged && p->job == 'V' && !hermitian && !p->a.is_complex)
        TRY(join_conjugate_pairs(arena, p));
    return LMI_OK;
}

lmi_error pencil_eigen(Arena *arena, const Matrix *a, const Matrix *e, Matrix *values, Matrix *vectors)
{
    Index n = a->rows;
    Arena *scratch = NULL;
    Eigenproblem problem = {.job = vectors ? 'V' : 'N'};
    bool converged = false;
    TRY(arena_child(arena, &scratch));
    if (n > 0 && matrix_is_finite(a) && (!e || matrix_is_finite(e)))
        TRY(decompose(scratch, a, e, &problem, &converged));
    TRY(converged ? panel_to_matrix(arena, &problem.values, values)
                  : matrix_filled(arena, n, 1, NAN, values));
    if (vectors)
        TRY(converged ? panel_to_matrix(arena, &problem.vectors, vectors)
                      : matrix_filled(arena, n, n, NAN, vectors));
    arena_free(scratch);
    return LMI_OK;
}

lmi_error matrix_eigen(Arena *arena, const Matrix *a, Matrix *values, Matrix *vectors)
{
    return pencil_eigen(arena, a, NULL, values, vectors);
}
