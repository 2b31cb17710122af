#include "src/linalg/matrix/factor.h"

#include <float.h>
#include <lapacke.h>

#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/panel.h"

/* P diag(row_scale) A diag(col_scale) = L U. The scales are powers of two. */
typedef struct {
    Panel factors;
    int *pivots;
    double *row_scale, *col_scale;
    double norm;
    bool has_zero_pivot;
} Lu;

static void invert_to_powers_of_two(double *sizes, Index count)
{
    for (Index k = 0; k < count; k++)
        sizes[k] = isnormal(sizes[k]) ? ldexp(1, -ilogb(sizes[k])) : 1;
}

static lmi_error balance(Arena *arena, const Matrix *a, Lu *lu)
{
    ALLOCATE(arena, lu->row_scale, a->rows);
    ALLOCATE(arena, lu->col_scale, a->cols);
    FOR_NONZEROS (entry, a)
        lu->row_scale[entry.row] = fmax(lu->row_scale[entry.row], scalar_size(entry.value));
    invert_to_powers_of_two(lu->row_scale, a->rows);
    FOR_NONZEROS (entry, a) {
        double size = scalar_size(entry.value) * lu->row_scale[entry.row];
        lu->col_scale[entry.col] = fmax(lu->col_scale[entry.col], size);
    }
    invert_to_powers_of_two(lu->col_scale, a->cols);
    return LMI_OK;
}

static lmi_error factorize(Arena *arena, const Matrix *a, bool is_complex, Lu *lu)
{
    *lu = (Lu){0};
    TRY(panel_new(arena, a->rows, a->cols, is_complex, &lu->factors));
    TRY(balance(arena, a, lu));
    ALLOCATE(arena, lu->pivots, a->rows);
    for (Index col = 0; col < a->cols; col++) {
        double sum = 0;
        FOR_COLUMN (entry, a, col) {
            Scalar value = entry.value * lu->row_scale[entry.row] * lu->col_scale[col];
            panel_set(&lu->factors, entry.row, col, value);
            sum += scalar_size(value);
        }
        lu->norm = fmax(lu->norm, sum);
    }
    int n = lu->factors.rows;
    void *data = lu->factors.data;
    int info = is_complex ? LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, n, n, data, n, lu->pivots)
                          : LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, data, n, lu->pivots);
    lu->has_zero_pivot = info != 0;
    return LMI_OK;
}

static lmi_error judge_singular(Arena *arena, const Lu *lu, bool *singular)
{
    int n = lu->factors.rows;
    Scalar *work = NULL;
    Scalar *more_work = NULL;
    ALLOCATE(arena, work, 2L * n);
    ALLOCATE(arena, more_work, n);
    double reciprocal_condition = 0;
    if (!lu->has_zero_pivot && lu->factors.is_complex)
        LAPACKE_zgecon_work(LAPACK_COL_MAJOR, '1', n, lu->factors.data, n, lu->norm, &reciprocal_condition,
                            work, (void *)more_work);
    else if (!lu->has_zero_pivot)
        LAPACKE_dgecon_work(LAPACK_COL_MAJOR, '1', n, lu->factors.data, n, lu->norm, &reciprocal_condition,
                            (void *)work, (void *)more_work);
    *singular = !(reciprocal_condition >= DBL_EPSILON / 2);
    return LMI_OK;
}

static void scale_rows(Panel *panel, const double *scale)
{
    for (Index col = 0; col < panel->cols; col++)
        for (Index row = 0; row < panel->rows; row++)
            panel_set(panel, row, col, panel_at(panel, row, col) * scale[row]);
}

static void substitute(const Lu *lu, Panel *x)
{
    int n = x->rows;
    scale_rows(x, lu->row_scale);
    if (x->is_complex)
        LAPACKE_zgetrs_work(LAPACK_COL_MAJOR, 'N', n, x->cols, lu->factors.data, n, lu->pivots, x->data, n);
    else
        LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', n, x->cols, lu->factors.data, n, lu->pivots, x->data, n);
    scale_rows(x, lu->col_scale);
}

static lmi_error solve_diagonal(Arena *arena, const Matrix *a, const Matrix *b, Matrix *out, bool *singular)
{
    Matrix diagonal;
    TRY(matrix_diagonal_of(arena, a, 0, &diagonal));
    *singular = matrix_nonzeros(&diagonal) < a->rows;
    return *singular ? LMI_OK : matrix_zip(arena, b, &diagonal, scalar_divide, out);
}

lmi_error matrix_solve(Arena *arena, const Matrix *a, const Matrix *b, Matrix *out, bool *singular)
{
    *singular = false;
    if (!matrix_is_finite(a) || !matrix_is_finite(b))
        return matrix_filled(arena, b->rows, b->cols, NAN, out);
    if (matrix_is_diagonal(a))
        return solve_diagonal(arena, a, b, out, singular);

    Arena *scratch = NULL;
    Lu lu;
    TRY(arena_child(arena, &scratch));
    TRY(factorize(scratch, a, a->im || b->im, &lu));
    TRY(judge_singular(scratch, &lu, singular));
    if (!*singular) {
        Panel x;
        TRY(panel_from_matrix(scratch, b, lu.factors.is_complex, &x));
        substitute(&lu, &x);
        TRY(panel_to_matrix(arena, &x, out));
    }
    arena_free(scratch);
    return LMI_OK;
}

lmi_error matrix_inverse(Arena *arena, const Matrix *a, Matrix *out, bool *singular)
{
    Matrix identity;
    TRY(matrix_identity(arena, a->rows, a->rows, &identity));
    return matrix_solve(arena, a, &identity, out, singular);
}

lmi_error matrix_determinant(Arena *arena, const Matrix *a, Scalar *out)
{
    *out = matrix_is_finite(a) ? 1 : NAN;
    if (a->rows == 0 || scalar_is_nan(*out))
        return LMI_OK;
    Arena *scratch = NULL;
    Lu lu;
    TRY(arena_child(arena, &scratch));
    TRY(factorize(scratch, a, a->im != NULL, &lu));
    for (Index k = 0; k < a->rows; k++) {
        Scalar pivot = panel_at(&lu.factors, k, k) / lu.row_scale[k] / lu.col_scale[k];
        *out = scalar_multiply(*out, lu.pivots[k] == k + 1 ? pivot : -pivot);
    }
    arena_free(scratch);
    return LMI_OK;
}

lmi_error matrix_cholesky(Arena *arena, const Matrix *a, Matrix *out, bool *definite)
{
    *definite = true;
    if (a->rows == 0 || !matrix_is_finite(a))
        return matrix_filled(arena, a->rows, a->cols, NAN, out);
    Arena *scratch = NULL;
    Matrix upper;
    Panel r;
    TRY(arena_child(arena, &scratch));
    TRY(matrix_band(scratch, a, 0, a->cols, &upper));
    TRY(panel_from_matrix(scratch, &upper, a->im != NULL, &r));
    int info = r.is_complex ? LAPACKE_zpotrf_work(LAPACK_COL_MAJOR, 'U', r.rows, r.data, r.rows)
                            : LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', r.rows, r.data, r.rows);
    *definite = info == 0;
    TRY(panel_to_matrix(arena, &r, out));
    arena_free(scratch);
    return LMI_OK;
}
