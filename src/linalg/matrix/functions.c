#include "src/linalg/matrix/functions.h"

#include <float.h>
#include <lapacke.h>

#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/factor.h"
#include "src/linalg/matrix/schur.h"
#include "src/linalg/matrix/spectrum.h"

/* The [13/13] Padé approximant of exp is exact to rounding up to this 1-norm (Higham, 2005). */
enum { PADE_DEGREE = 13 };
#define PADE_REACH 5.37

/* U M U' */
static lmi_error change_basis(Arena *arena, const Matrix *u, const Matrix *m, Matrix *out)
{
    Matrix adjoint;
    TRY(matrix_transpose(arena, u, true, &adjoint));
    TRY(matrix_multiply(arena, u, m, out));
    return matrix_multiply(arena, out, &adjoint, out);
}

lmi_error matrix_hermitian_power(Arena *arena, const Matrix *a, Scalar exponent, Matrix *out)
{
    Index n = a->rows;
    Matrix values;
    Matrix vectors;
    Assembly powers;
    TRY(matrix_eigen(arena, a, &values, &vectors));
    TRY(assembly_start(arena, n, n, n, &powers));
    for (Index k = 0; k < n; k++) {
        double value = creal(matrix_entry(&values, k));
        double rounding = (double)n * DBL_EPSILON * creal(matrix_entry(&values, n - 1));
        TRY(assembly_add(&powers, k, k, scalar_power(value < 0 && value >= -rounding ? 0 : value, exponent)));
    }
    TRY(assembly_finish(&powers, &values));
    return change_basis(arena, &vectors, &values, out);
}

static double largest_column_sum(const Matrix *a)
{
    double largest = 0;
    for (Index col = 0; col < a->cols; col++) {
        double sum = 0;
        FOR_COLUMN (entry, a, col)
            sum += cabs(entry.value);
        largest = fmax(largest, sum);
    }
    return largest;
}

/* exp(A) ≈ q(-A) \ q(A), where q(A) = sum of c_k A^k and c_k / c_(k-1) = (m - k + 1) / (k (2m - k + 1)). */
static lmi_error pade(Arena *arena, const Matrix *a, Matrix *out)
{
    Matrix term;
    TRY(matrix_identity(arena, a->rows, a->rows, &term));
    Matrix numerator = term;
    Matrix denominator = term;
    for (int k = 1; k <= PADE_DEGREE; k++) {
        TRY(matrix_multiply(arena, &term, a, &term));
        TRY(matrix_scale(arena, &term, (double)(PADE_DEGREE - k + 1) / (k * (2 * PADE_DEGREE - k + 1)),
                         &term));
        TRY(matrix_zip(arena, &numerator, &term, scalar_add, &numerator));
        TRY(matrix_zip(arena, &denominator, &term, k % 2 == 0 ? scalar_add : scalar_subtract, &denominator));
    }
    bool singular = false;
    TRY(matrix_solve(arena, &denominator, &numerator, out, &singular));
    return singular ? matrix_filled(arena, a->rows, a->rows, NAN, out) : LMI_OK;
}

/* B = D \ A D, with powers of two in D that even out rows and columns. Gives D's diagonal. */
static lmi_error balance(Arena *arena, const Matrix *a, Matrix *b, Matrix *diagonal)
{
    Panel panel;
    TRY(panel_from_matrix(arena, a, a->im != NULL, &panel));
    TRY(matrix_new(arena, a->rows, 1, false, diagonal));
    int n = panel.rows;
    int low = 0;
    int high = 0;
    if (panel.is_complex)
        LAPACKE_zgebal_work(LAPACK_COL_MAJOR, 'S', n, panel.data, n, &low, &high, diagonal->re);
    else
        LAPACKE_dgebal_work(LAPACK_COL_MAJOR, 'S', n, panel.data, n, &low, &high, diagonal->re);
    return panel_to_matrix(arena, &panel, b);
}

lmi_error matrix_exponential(Arena *arena, const Matrix *a, Matrix *out)
{
    if (a->rows == 0 || !matrix_is_finite(a) || !isfinite(largest_column_sum(a)))
        return matrix_filled(arena, a->rows, a->rows, NAN, out);
    Matrix b;
    Matrix scale;
    TRY(balance(arena, a, &b, &scale));
    double norm = fmin(largest_column_sum(&b), DBL_MAX);
    int squarings = norm > PADE_REACH ? ilogb(norm / PADE_REACH) + 1 : 0;
    TRY(matrix_scale(arena, &b, ldexp(1, -squarings), &b));
    TRY(pade(arena, &b, out));
    for (int k = 0; k < squarings; k++)
        TRY(matrix_multiply(arena, out, out, out));
    TRY(matrix_zip(arena, out, &scale, scalar_multiply, out));
    TRY(matrix_transpose(arena, &scale, false, &scale));
    return matrix_zip(arena, out, &scale, scalar_divide, out);
}

/* Overwrites T with the R of R R = T: r_ij = (t_ij - sum of r_ik r_kj over i < k < j) / (r_ii + r_jj). */
static void take_triangular_root(Panel *t)
{
    for (Index j = 0; j < t->cols; j++) {
        panel_set(t, j, j, scalar_sqrt(panel_at(t, j, j)));
        for (Index i = j - 1; i >= 0; i--) {
            Scalar rest = panel_at(t, i, j);
            for (Index k = i + 1; k < j; k++)
                rest -= panel_at(t, i, k) * panel_at(t, k, j);
            panel_set(t, i, j, rest == 0 ? 0 : rest / (panel_at(t, i, i) + panel_at(t, j, j)));
        }
    }
}

/* Moves eigenvalues that lie on the negative axis up to rounding onto it, and tells whether there are any. */
static bool snap_to_negative_axis(Panel *t)
{
    bool found = false;
    for (Index k = 0; k < t->rows; k++) {
        Scalar value = panel_at(t, k, k);
        if (creal(value) < 0 && fabs(cimag(value)) <= -HERMITIAN_ROUNDING * creal(value)) {
            panel_set(t, k, k, creal(value));
            found = true;
        }
    }
    return found;
}

lmi_error matrix_square_root(Arena *arena, const Matrix *a, Matrix *out)
{
    if (!matrix_is_finite(a) || matrix_is_hermitian(a, HERMITIAN_ROUNDING))
        return matrix_hermitian_power(arena, a, 0.5, out);
    Panel u;
    Panel t;
    bool converged = false;
    TRY(panel_schur(arena, a, &u, &t, &converged));
    if (!converged)
        return matrix_filled(arena, a->rows, a->rows, NAN, out);
    bool stays_real = !snap_to_negative_axis(&t) && !a->im;
    take_triangular_root(&t);
    Matrix basis;
    Matrix root;
    TRY(panel_to_matrix(arena, &u, &basis));
    TRY(panel_to_matrix(arena, &t, &root));
    TRY(change_basis(arena, &basis, &root, out));
    return stays_real ? matrix_map(arena, out, scalar_real, out) : LMI_OK;
}
