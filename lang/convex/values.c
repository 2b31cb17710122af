/* Each function's value on finite numbers. An entry below an implied bound of 0 counts as 0. */
#include "lang/convex/functions.h"
#include "src/linalg/definite.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/factor.h"
#include "src/linalg/matrix/spectrum.h"

static long double sum_of_squares(const Matrix *x)
{
    long double sum = 0;
    FOR_NONZEROS (entry, x)
        sum += (long double)cabs(entry.value) * cabs(entry.value);
    return sum;
}

static double extreme(const Matrix *x, double sign)
{
    double largest = -INFINITY;
    for (Index k = 0; k < x->rows; k++)
        largest = fmax(largest, sign * creal(matrix_at(x, k, 0)));
    return sign * largest;
}

static double geometric_mean(const Matrix *x, const Index *weights)
{
    double sum = 0;
    double total = 0;
    for (Index k = 0; k < matrix_size(x); k++) {
        double weight = weights ? (double)weights[k] : 1;
        sum += weight * log(fmax(creal(matrix_entry(x, k)), 0));
        total += weight;
    }
    return exp(sum / total);
}

static double quadratic_form(const Matrix *x, const Matrix *q)
{
    long double sum = 0;
    FOR_NONZEROS (entry, q)
        sum += creal(conj(matrix_entry(x, entry.row)) * entry.value * matrix_entry(x, entry.col));
    return fmax((double)sum, 0);
}

PLAIN_RULE(extern, value_of_largest_modulus, matrix_largest_entry(part))
PLAIN_RULE(extern, no_value, NAN)
PLAIN_RULE(extern, value_of_sum_squares, (double)sum_of_squares(part))
PLAIN_RULE(extern, value_of_norm, (double)sqrtl(sum_of_squares(part)))
PLAIN_RULE(extern, value_of_extreme, extreme(part, use->function->curvature))
PLAIN_RULE(extern, value_of_sqrt, sqrt(fmax(creal(matrix_at(part, 0, 0)), 0)))
PLAIN_RULE(extern, value_of_quad_form, quadratic_form(part, use->form))
PLAIN_RULE(extern, value_of_geomean, geometric_mean(part, use->weights))

lmi_error value_of_spectral_norm(Arena *scratch, const Use *use, const Matrix *part, double *out)
{
    Svd svd;
    (void)use;
    TRY(matrix_svd(scratch, part, SVD_VALUES, &svd));
    *out = creal(matrix_entry(&svd.values, 0));
    return LMI_OK;
}

lmi_error value_of_nuclear_norm(Arena *scratch, const Use *use, const Matrix *part, double *out)
{
    Svd svd;
    (void)use;
    TRY(matrix_svd(scratch, part, SVD_VALUES, &svd));
    *out = 0;
    FOR_NONZEROS (entry, &svd.values)
        *out += creal(entry.value);
    return LMI_OK;
}

/* Of a real symmetric matrix, which stays sparse if it is. */
static lmi_error smallest_real_eigenvalue(Arena *scratch, const Matrix *x, double *out)
{
    Index *rows = NULL;
    Index *cols = NULL;
    double *values = NULL;
    Index count = 0;
    ALLOCATE(scratch, rows, matrix_stored(x) + x->rows);
    ALLOCATE(scratch, cols, matrix_stored(x) + x->rows);
    ALLOCATE(scratch, values, matrix_stored(x) + x->rows);
    for (Index col = 0; col < x->cols; col++) {
        rows[count] = cols[count] = col;
        values[count++] = creal(matrix_at(x, col, col));
        FOR_COLUMN (entry, x, col) {
            if (entry.row <= col)
                continue;
            rows[count] = entry.row;
            cols[count] = col;
            values[count++] = creal(entry.value);
        }
    }
    return triangle_smallest_eigenvalue(scratch, &(Triangle){x->rows, count, rows, cols, .value = values},
                                        out);
}

/* lambda_max(X) = -lambda_min(-X) */
lmi_error value_of_extreme_eigenvalue(Arena *scratch, const Use *use, const Matrix *part, double *out)
{
    double sign = -use->function->curvature;
    Matrix x;
    TRY(matrix_hermitian_part(scratch, part, &x));
    TRY(matrix_scale(scratch, &x, sign, &x));
    if (x.start && !x.im) {
        TRY(smallest_real_eigenvalue(scratch, &x, out));
    } else {
        Matrix values;
        TRY(matrix_eigen(scratch, &x, &values, NULL));
        *out = creal(matrix_entry(&values, 0));
    }
    *out *= sign;
    return LMI_OK;
}

lmi_error value_of_logdet(Arena *scratch, const Use *use, const Matrix *part, double *out)
{
    Matrix x;
    bool definite = false;
    (void)use;
    TRY(matrix_hermitian_part(scratch, part, &x));
    TRY(matrix_cholesky(scratch, &x, &x, &definite));
    *out = definite ? 0 : -INFINITY;
    for (Index k = 0; definite && k < x.rows; k++)
        *out += 2 * log(creal(matrix_at(&x, k, k)));
    return LMI_OK;
}
