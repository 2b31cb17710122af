/* Factorizations, and what comes from them. */
#include "lang/builtins/spectra.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/factor.h"
#include "src/linalg/matrix/functions.h"
#include "src/linalg/matrix/qr.h"
#include "src/linalg/matrix/schur.h"

static lmi_error read_square(Call *call, Matrix *out)
{
    TRY(need_square(call->machine, call->arguments));
    return call_matrix(call, 0, out);
}

/* The Hermitian part of a matrix that must be Hermitian up to rounding. */
static lmi_error read_hermitian(Call *call, Matrix *out)
{
    TRY(read_square(call, out));
    return call_symmetrize(call, 0, out);
}

lmi_error builtin_inv(Call *call)
{
    TRY(need_square(call->machine, call->arguments));
    return value_inverse(call->machine, call->arguments, call->results);
}

lmi_error builtin_pinv(Call *call)
{
    Matrix matrix;
    TRY(call_matrix(call, 0, &matrix));
    TRY(spend(call->machine, steps_to_factor(&matrix, CUBIC_SINGULAR_VECTORS)));
    TRY(matrix_pseudoinverse(call->machine->scratch, &matrix, &matrix));
    return call_gives_matrix(call, &matrix);
}

lmi_error builtin_det(Call *call)
{
    Matrix matrix;
    Scalar determinant = 0;
    TRY(read_square(call, &matrix));
    TRY(spend(call->machine, steps_to_factor(&matrix, CUBIC_FACTORIZATION)));
    TRY(matrix_determinant(call->machine->scratch, &matrix, &determinant));
    return call_gives_number(call, determinant);
}

/* The second argument, if any, is the tolerance of the rank. */
static lmi_error reveal_rank(Call *call, SvdExtent extent, Svd *svd, Index *rank)
{
    Machine *m = call->machine;
    Matrix matrix;
    double tolerance = -1;
    TRY(as_known_matrix(m, call->arguments, &matrix));
    if (!matrix_is_finite(&matrix))
        return REFUSE_VALUE(m, call->arguments, NOT_FINITE, name_of(m, call->arguments).text);
    if (call->count == 2)
        TRY(as_real(m, &call->arguments[1], &tolerance));
    TRY(call_svd(call, &matrix, extent, svd));
    *rank = svd_rank(svd, &matrix, tolerance);
    return LMI_OK;
}

lmi_error builtin_rank(Call *call)
{
    Svd svd;
    Index rank = 0;
    TRY(reveal_rank(call, SVD_VALUES, &svd, &rank));
    return call_gives_number(call, (double)rank);
}

static lmi_error give_columns(Call *call, const Matrix *matrix, Index first, Index end)
{
    Matrix columns;
    TRY(matrix_select(call->machine->scratch, matrix, &(Selection){.count = matrix->rows},
                      &(Selection){.count = end - first, .first = first}, &columns));
    return call_gives_matrix(call, &columns);
}

lmi_error builtin_null(Call *call)
{
    Svd svd;
    Index rank = 0;
    TRY(reveal_rank(call, SVD_FULL, &svd, &rank));
    return give_columns(call, &svd.v, rank, svd.v.cols);
}

lmi_error builtin_orth(Call *call)
{
    Svd svd;
    Index rank = 0;
    TRY(reveal_rank(call, SVD_THIN, &svd, &rank));
    return give_columns(call, &svd.u, 0, rank);
}

static lmi_error give_diagonal(Machine *m, const Matrix *values, Index rows, Index cols, Value *out)
{
    Assembly assembly;
    Matrix diagonal;
    TRY(assembly_start(m->scratch, rows, cols, values->rows, &assembly));
    FOR_NONZEROS (entry, values)
        TRY(assembly_add(&assembly, entry.row, entry.row, entry.value));
    TRY(assembly_finish(&assembly, &diagonal));
    return give_matrix(m, &diagonal, out);
}

static lmi_error read_second_of_pencil(Call *call, Matrix *out)
{
    Machine *m = call->machine;
    Value *a = &call->arguments[0];
    Value *e = &call->arguments[1];
    TRY(need_arithmetic(m, e));
    TRY(match_identity(m, a, e));
    if (!same_shape(a, e))
        return REFUSE(m, SHAPES_DIFFER, describe(m, a).text, describe(m, e).text, "");
    TRY(call_matrix(call, 1, out));
    return spend(m, steps_to_factor(out, CUBIC_SCHUR_FORM));
}

lmi_error builtin_eig(Call *call)
{
    Matrix matrix;
    Matrix e;
    Matrix values;
    Matrix vectors;
    TRY(read_square(call, &matrix));
    if (call->count == 2)
        TRY(read_second_of_pencil(call, &e));
    TRY(spend(call->machine, steps_of_eigen(&matrix, call->wanted > 1)));
    TRY(pencil_eigen(call->machine->scratch, &matrix, call->count == 2 ? &e : NULL, &values,
                     call->wanted > 1 ? &vectors : NULL));
    if (call->wanted <= 1)
        return call_gives_matrix(call, &values);
    TRY(call_gives_matrix(call, &vectors));
    return give_diagonal(call->machine, &values, matrix.rows, matrix.rows, &call->results[1]);
}

lmi_error builtin_svd(Call *call)
{
    Matrix matrix;
    Svd svd;
    TRY(call_matrix(call, 0, &matrix));
    TRY(call_svd(call, &matrix, call->wanted > 1 ? SVD_FULL : SVD_VALUES, &svd));
    if (call->wanted <= 1)
        return call_gives_matrix(call, &svd.values);
    TRY(call_gives_matrix(call, &svd.u));
    TRY(give_diagonal(call->machine, &svd.values, matrix.rows, matrix.cols, &call->results[1]));
    return give_matrix(call->machine, &svd.v, &call->results[2]);
}

lmi_error builtin_schur(Call *call)
{
    static const char *const NAMES[] = {"real", "complex", "a", "d", NULL}; /* as in SchurForm */
    Matrix u;
    Matrix t;
    Index form = SCHUR_UNORDERED;
    TRY(read_square(call, &t));
    TRY(call_choice(call, 1, NAMES, &form));
    TRY(spend(call->machine, steps_to_factor(&t, CUBIC_SCHUR_FORM)));
    TRY(matrix_schur(call->machine->scratch, &t, (SchurForm)form, &u, &t));
    if (call->wanted <= 1)
        return call_gives_matrix(call, &t);
    TRY(call_gives_matrix(call, &u));
    return give_matrix(call->machine, &t, &call->results[1]);
}

/* As a row of column numbers, or as the P of A*P. */
static lmi_error give_permutation(Machine *m, const Index *order, Index count, bool is_row, Value *out)
{
    Assembly assembly;
    Matrix permutation;
    TRY(assembly_start(m->scratch, is_row ? 1 : count, count, count, &assembly));
    for (Index k = 0; k < count; k++)
        TRY(assembly_add(&assembly, is_row ? 0 : order[k], k, is_row ? (double)order[k] + 1 : 1));
    TRY(assembly_finish(&assembly, &permutation));
    return give_matrix(m, &permutation, out);
}

/* A 0 asks for both "econ" and "vector". */
lmi_error builtin_qr(Call *call)
{
    enum { MATRIX, VECTOR, ECONOMY };
    static const char *const NAMES[] = {"matrix", "vector", "econ", NULL};
    Machine *m = call->machine;
    Matrix q;
    Matrix r;
    Index *order = NULL;
    Index choice = MATRIX;
    bool has_zero = call->count == 2 && value_is_zero(&call->arguments[1]);
    TRY(call_matrix(call, 0, &r));
    if (!has_zero)
        TRY(call_choice(call, 1, NAMES, &choice));
    Index width = has_zero || choice == ECONOMY ? index_min(r.rows, r.cols) : r.rows;
    double of_basis = call->wanted > 1 ? 2 * CUBIC_PRODUCT * (double)width * (double)matrix_size(&r) : 0;
    TRY(spend(m, steps_to_factor(&r, CUBIC_SINGULAR_VALUES) + of_basis));
    if (call->wanted > 2)
        ALLOCATE(m->scratch, order, r.cols + 1);
    TRY(matrix_qr(m->scratch, &r, width, call->wanted > 1 ? &q : NULL, &r, order));
    if (call->wanted <= 1)
        return call_gives_matrix(call, &r);
    TRY(call_gives_matrix(call, &q));
    TRY(give_matrix(m, &r, &call->results[1]));
    return order ? give_permutation(m, order, r.cols, has_zero || choice == VECTOR, &call->results[2])
                 : LMI_OK;
}

static lmi_error read_cholesky(Call *call, Matrix *factor)
{
    Machine *m = call->machine;
    Matrix matrix;
    bool definite = false;
    TRY(read_hermitian(call, &matrix));
    TRY(spend(m, steps_to_factor(&matrix, CUBIC_FACTORIZATION)));
    TRY(matrix_cholesky(m->scratch, &matrix, factor, &definite));
    return definite ? LMI_OK
                    : REFUSE_VALUE(m, call->arguments, NOT_DEFINITE, name_of(m, call->arguments).text);
}

lmi_error builtin_chol(Call *call)
{
    Matrix factor;
    TRY(read_cholesky(call, &factor));
    return call_gives_matrix(call, &factor);
}

lmi_error builtin_logdet(Call *call)
{
    Matrix factor;
    TRY(read_cholesky(call, &factor));
    double sum = 0;
    for (Index k = 0; k < factor.rows; k++)
        sum += 2 * log(creal(matrix_at(&factor, k, k)));
    return call_gives_number(call, sum);
}

lmi_error builtin_sqrtm(Call *call)
{
    Matrix matrix;
    Matrix root;
    TRY(read_square(call, &matrix));
    bool is_hermitian = matrix_is_hermitian(&matrix, HERMITIAN_ROUNDING);
    TRY(spend(call->machine,
              is_hermitian ? steps_of_eigen(&matrix, true) : steps_to_factor(&matrix, CUBIC_SCHUR_FORM)));
    TRY(matrix_square_root(call->machine->scratch, &matrix, &root));
    if (matrix_is_finite(&matrix) && !matrix_is_finite(&root))
        return REFUSE(call->machine, NO_SQUARE_ROOT, name_of(call->machine, call->arguments).text);
    return call_gives_matrix(call, &root);
}

lmi_error builtin_expm(Call *call)
{
    Matrix matrix;
    Matrix exponential;
    TRY(read_square(call, &matrix));
    TRY(spend(call->machine, steps_of_exponential(&matrix, 1)));
    TRY(matrix_exponential(call->machine->scratch, &matrix, &exponential));
    return call_gives_matrix(call, &exponential);
}

static lmi_error give_extreme_eigenvalue(Call *call, bool is_largest)
{
    Matrix matrix;
    Matrix values;
    TRY(read_hermitian(call, &matrix));
    if (matrix.rows == 0)
        return REFUSE(call->machine, NOTHING_TO_COMPARE, call->builtin->name);
    TRY(spend(call->machine, steps_of_eigen(&matrix, false)));
    TRY(matrix_eigen(call->machine->scratch, &matrix, &values, NULL));
    return call_gives_number(call, matrix_entry(&values, is_largest ? values.rows - 1 : 0));
}

lmi_error builtin_lambda_max(Call *call)
{
    return give_extreme_eigenvalue(call, true);
}

lmi_error builtin_lambda_min(Call *call)
{
    return give_extreme_eigenvalue(call, false);
}
