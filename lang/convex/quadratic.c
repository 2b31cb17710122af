/* The quadratic form x'Qx, as the squares of Rx for a factor R of Q. */
#include <float.h>

#include "lang/convex/matrix_valued.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/factor.h"
#include "src/linalg/matrix/spectrum.h"

static Scalar real_root(Scalar z)
{
    return sqrt(fmax(creal(z), 0));
}

static Scalar quotient_or_zero(Scalar a, Scalar b)
{
    return b == 0 ? 0 : a / creal(b);
}

/* From the eigenvalues of Q at a unit diagonal, so that units do not decide what is rounding. */
static lmi_error factor_by_eigenvalues(Machine *m, const Matrix *q, const Matrix *roots, Matrix *out,
                                       bool *exists)
{
    Arena *arena = m->scratch;
    Matrix row;
    Matrix unit;
    Matrix values;
    Matrix vectors;
    Index n = q->rows;
    TRY(matrix_transpose(arena, roots, false, &row));
    TRY(matrix_zip(arena, q, roots, quotient_or_zero, &unit));
    TRY(matrix_zip(arena, &unit, &row, quotient_or_zero, &unit));
    TRY(spend(m, steps_of_eigen(&unit, true)));
    TRY(matrix_eigen(arena, &unit, &values, &vectors));
    double largest = creal(matrix_entry(&values, n - 1));
    *exists = creal(matrix_entry(&values, 0)) >= -HERMITIAN_ROUNDING * largest;
    Index first = 0;
    while (first < n - 1 && creal(matrix_entry(&values, first)) <= (double)n * DBL_EPSILON * largest)
        first++;
    TRY(matrix_map(arena, &values, real_root, &values));
    TRY(matrix_transpose(arena, &vectors, true, out));
    TRY(matrix_zip(arena, out, &values, scalar_multiply, out));
    TRY(matrix_zip(arena, out, &row, scalar_multiply, out));
    return matrix_select(arena, out, &(Selection){.count = n - first, .first = first},
                         &(Selection){.count = n}, out);
}

/* R with R'R = Q, which exists if the Hermitian Q is semidefinite. */
static lmi_error factor(Machine *m, const Matrix *q, Matrix *out, bool *exists)
{
    Arena *arena = m->scratch;
    Matrix roots;
    TRY(matrix_diagonal_of(arena, q, 0, &roots));
    TRY(matrix_map(arena, &roots, real_root, &roots));
    *exists = false;
    FOR_NONZEROS (entry, q)
        if (matrix_entry(&roots, entry.row) == 0)
            return LMI_OK;
    *exists = true;
    if (matrix_is_diagonal(q))
        return matrix_from_diagonal(arena, &roots, 0, out);
    TRY(spend(m, steps_to_factor(q, CUBIC_FACTORIZATION)));
    TRY(matrix_cholesky(arena, q, out, exists));
    for (Index k = 0; *exists && k < q->rows; k++) /* a pivot that is only rounding */
        *exists = creal(matrix_at(out, k, k)) > sqrt(HERMITIAN_ROUNDING) * creal(matrix_entry(&roots, k));
    return *exists ? LMI_OK : factor_by_eigenvalues(m, q, &roots, out, exists);
}

static lmi_error keep_matrix(Machine *m, const Matrix *matrix, const Matrix **out)
{
    Matrix *kept = NULL;
    ALLOCATE(m->graph->arena, kept, 1);
    *out = kept;
    return matrix_copy(m->graph->arena, matrix, kept);
}

static double sign_of_diagonal(const Matrix *q)
{
    for (Index k = 0; k < q->rows; k++)
        if (creal(matrix_at(q, k, k)) < 0)
            return -1;
    return 1;
}

lmi_error definite_root(Machine *m, const Matrix *q, Matrix *out, double *sign)
{
    Matrix form;
    bool exists = false;
    *sign = sign_of_diagonal(q);
    TRY(matrix_scale(m->scratch, q, *sign, &form));
    TRY(factor(m, &form, out, &exists));
    *sign = exists ? *sign : 0;
    return LMI_OK;
}

/* For a real x and Q, only the symmetric part of Q matters. */
lmi_error convex_quadratic(Machine *m, const Expr *x, const Matrix *q, const char *shown, Value *out)
{
    TRY(spend(m, 6 * steps_to_make(q)));
    if (!matrix_is_finite(q))
        return REFUSE(m, NOT_FINITE, shown);
    if ((x->is_complex || q->im) && !matrix_is_hermitian(q, DATA_ROUNDING))
        return REFUSE(m, FORM_NOT_HERMITIAN, quote(&m->faults, m->graph->node).text, shown);
    double sign = 0;
    Matrix form;
    Matrix root;
    TRY(matrix_hermitian_part(m->scratch, q, &form));
    if (matrix_nonzeros(&form) == 0)
        return give_filled(m, x->cols, x->cols, 0, out);
    TRY(definite_root(m, &form, &root, &sign));
    if (sign == 0)
        return REFUSE(m, FORM_INDEFINITE, quote(&m->faults, m->graph->node).text, shown);
    TRY(matrix_scale(m->scratch, &form, sign, &form));
    Use record = {.function = convex_function(FUNCTION_QUAD_FORM), .argument = x};
    Use *use = NULL;
    TRY(keep_matrix(m, &form, &record.form));
    TRY(keep_matrix(m, &root, &record.factor));
    if (x->cols > 1) {
        TRY(square_root_of(m->graph, &record, &x));
        TRY(convex_gram(m, x, out));
    } else {
        TRY(use_new(m->graph, &m->faults, record, &use));
        *out = value_expr(use->result);
    }
    return graph_scale(m->graph, out->expr, sign, &out->expr);
}
