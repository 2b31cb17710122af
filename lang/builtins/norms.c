/* Norms, extremes and means. NaN in an argument gives NaN. */
#include <string.h>

#include "lang/builtins/spectra.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"

static Scalar larger(Scalar a, Scalar b)
{
    return scalar_is_nan(a) || creal(a) > creal(b) ? a : b;
}

static Scalar smaller(Scalar a, Scalar b)
{
    return scalar_is_nan(a) || creal(a) < creal(b) ? a : b;
}

static Scalar farther(Scalar a, Scalar b)
{
    return scalar_is_nan(a) || cabs(a) >= cabs(b) ? a : b;
}

static Scalar nearer(Scalar a, Scalar b)
{
    return scalar_is_nan(a) || cabs(a) <= cabs(b) ? a : b;
}

static lmi_error extreme_of_arguments(Call *call, BinaryFunction choose)
{
    if (call->count == 0)
        return REFUSE(call->machine, NOTHING_TO_COMPARE, call->builtin->name);
    Value extreme = call->arguments[0];
    for (Index k = 0; k < call->count; k++) {
        TRY(value_zip(call->machine, choose, &extreme, &call->arguments[k], &extreme));
        extreme.node = call->arguments[k].node;
    }
    call->results[0] = extreme;
    return LMI_OK;
}

static lmi_error extreme_of_columns(Arena *arena, const Matrix *matrix, BinaryFunction choose, Matrix *out)
{
    Assembly row;
    TRY(assembly_start(arena, 1, matrix->cols, matrix->cols, &row));
    for (Index col = 0; col < matrix->cols; col++) {
        Index first = matrix_column_start(matrix, col);
        Index end = matrix_column_start(matrix, col + 1);
        Scalar extreme = end - first < matrix->rows ? 0 : matrix_stored_value(matrix, first);
        for (Index place = first; place < end; place++)
            extreme = choose(extreme, matrix_stored_value(matrix, place));
        TRY(assembly_add(&row, 0, col, extreme));
    }
    return assembly_finish(&row, out);
}

/* max(x), max(a, b, ...) entry by entry, or max(M, [], dimension). Complex numbers go by modulus. */
static lmi_error give_extreme(Call *call, BinaryFunction choose, BinaryFunction choose_complex)
{
    Arena *arena = call->machine->scratch;
    for (Index k = 0; k < call->count; k++) {
        TRY(need_sized(call->machine, &call->arguments[k]));
        if (value_is_complex(&call->arguments[k]))
            choose = choose_complex;
    }
    if (call->is_generated || call->count == 2 || (call->count == 3 && value_size(&call->arguments[1]) > 0))
        return extreme_of_arguments(call, choose);
    Matrix matrix;
    Index dimension = 0;
    TRY(call_matrix(call, 0, &matrix));
    TRY(call_dimension(call, 2, &dimension));
    if (matrix_size(&matrix) == 0)
        return REFUSE(call->machine, NOTHING_TO_COMPARE, call->builtin->name);
    TRY(spend(call->machine, steps_to_make(&matrix)));
    if (dimension == 2)
        TRY(matrix_transpose(arena, &matrix, false, &matrix));
    TRY(extreme_of_columns(arena, &matrix, choose, &matrix));
    if (dimension == 2)
        TRY(matrix_transpose(arena, &matrix, false, &matrix));
    return call_gives_matrix(call, &matrix);
}

lmi_error builtin_max(Call *call)
{
    return give_extreme(call, larger, farther);
}

lmi_error builtin_min(Call *call)
{
    return give_extreme(call, smaller, nearer);
}

/* (sum of |entry|^p)^(1/p), scaled by a power of two so that nothing overflows. */
static double entrywise_norm(const Matrix *matrix, double p)
{
    double largest = 0;
    FOR_NONZEROS (entry, matrix)
        largest = creal(larger(largest, cabs(entry.value)));
    if (isinf(p) || largest == 0 || !isfinite(largest))
        return largest;
    double scale = p <= 2 ? ldexp(1, ilogb(largest)) : largest;
    double sum = 0;
    FOR_NONZEROS (entry, matrix)
        sum += pow(cabs(entry.value) / scale, p);
    return scale * (p == 2 ? sqrt(sum) : pow(sum, 1 / p));
}

static lmi_error give_largest_line_sum(Call *call, const Matrix *matrix, bool of_rows)
{
    Matrix sums;
    TRY(matrix_new(call->machine->scratch, of_rows ? matrix->rows : matrix->cols, 1, false, &sums));
    FOR_NONZEROS (entry, matrix)
        sums.re[of_rows ? entry.row : entry.col] += cabs(entry.value);
    return call_gives_number(call, entrywise_norm(&sums, INFINITY));
}

static lmi_error give_singular_value_norm(Call *call, double p)
{
    Matrix matrix;
    Svd svd;
    TRY(call_matrix(call, 0, &matrix));
    TRY(call_svd(call, &matrix, SVD_VALUES, &svd));
    return call_gives_number(call, entrywise_norm(&svd.values, p));
}

lmi_error builtin_norm(Call *call)
{
    Machine *m = call->machine;
    const Value *kind = &call->arguments[call->count - 1];
    Matrix matrix;
    double p = 2;
    TRY(call_matrix(call, 0, &matrix));
    TRY(spend(m, STEPS_OF_A_FUNCTION * (double)matrix_stored(&matrix) + (double)matrix.rows));
    if (kind->kind == VALUE_TEXT && strcmp(kind->text, "fro") == 0)
        return call_gives_number(call, entrywise_norm(&matrix, 2));
    if (kind->kind == VALUE_TEXT)
        p = strcmp(kind->text, "inf") == 0 ? INFINITY : 0;
    else if (call->count == 2)
        TRY(as_real(m, kind, &p));
    if (value_is_vector(call->arguments) && p >= 1)
        return call_gives_number(call, entrywise_norm(&matrix, p));
    if (p == 1 || p == INFINITY)
        return give_largest_line_sum(call, &matrix, p != 1);
    return p == 2 ? give_singular_value_norm(call, INFINITY)
                  : REFUSE_VALUE(m, kind, UNKNOWN_NORM, name_of(m, kind).text);
}

lmi_error builtin_nuclear_norm(Call *call)
{
    return give_singular_value_norm(call, 1);
}

lmi_error builtin_sum_squares(Call *call)
{
    Matrix matrix;
    double sum = 0;
    TRY(call_matrix(call, 0, &matrix));
    FOR_NONZEROS (entry, &matrix)
        sum += creal(scalar_multiply(conj(entry.value), entry.value));
    return call_gives_number(call, sum);
}

/* x' P x */
lmi_error builtin_quad_form(Call *call)
{
    Machine *m = call->machine;
    Value x = call->arguments[0];
    Value adjoint;
    TRY(need_vector(m, &x));
    TRY(need_arithmetic(m, &call->arguments[1]));
    if (call->arguments[1].times_identity)
        TRY(size_identity(m, &call->arguments[1], value_size(&x)));
    TRY(need_square(m, &call->arguments[1]));
    TRY(value_as_column(m, &x, &x));
    x.node = call->arguments[0].node;
    TRY(value_unary(m, OP_TRANSPOSE, &x, &adjoint));
    TRY(value_multiply(m, call->arguments[1], x, &x));
    TRY(value_multiply(m, adjoint, x, call->results));
    bool is_hermitian = call->arguments[1].kind == VALUE_MATRIX &&
                        matrix_is_hermitian(&call->arguments[1].constant->matrix, HERMITIAN_ROUNDING);
    return is_hermitian ? value_transform(m, EXPR_REAL, call->results, call->results) : LMI_OK;
}

lmi_error builtin_geomean(Call *call)
{
    Machine *m = call->machine;
    Matrix vector;
    TRY(need_vector(m, call->arguments));
    TRY(need_real_constant(m, call->arguments));
    TRY(call_matrix(call, 0, &vector));
    if (matrix_size(&vector) == 0)
        return REFUSE(m, NOTHING_TO_COMPARE, call->builtin->name);
    double sum = 0;
    for (Index k = 0; k < matrix_size(&vector); k++) {
        TRY(spend(m, STEPS_OF_A_FUNCTION));
        double entry = creal(matrix_entry(&vector, k));
        if (entry < 0)
            return REFUSE_VALUE(m, call->arguments, NEGATIVE_ENTRY, name_of(m, call->arguments).text);
        sum += log(entry);
    }
    return call_gives_number(call, exp(sum / (double)matrix_size(&vector)));
}
