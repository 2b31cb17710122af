/* From a polynomial's coefficients to its roots, and back. The highest power comes first. */
#include "lang/builtins/builtin.h"
#include "lang/builtins/toeplitz.h"
#include "src/linalg/matrix/spectrum.h"

static lmi_error find_eigenvalues(Machine *m, const Matrix *matrix, Matrix *out)
{
    TRY(spend(m, steps_of_eigen(matrix, false)));
    return matrix_eigen(m->scratch, matrix, out, NULL);
}

/* The eigenvalues of the companion matrix, and an exact 0 for each zero at the end. */
lmi_error builtin_roots(Call *call)
{
    Machine *m = call->machine;
    Matrix p;
    Matrix matrix;
    Assembly companion;
    Index first = NO_INDEX;
    Index last = NO_INDEX;
    TRY(need_vector(m, call->arguments));
    TRY(as_known_matrix(m, call->arguments, &p));
    TRY(spend(m, steps_to_read(&p)));
    if (!matrix_is_finite(&p))
        return REFUSE_VALUE(m, call->arguments, NOT_FINITE, name_of(m, call->arguments).text);
    double largest = matrix_largest_entry(&p);
    FOR_NONZEROS (entry, &p) {
        last = entry.row + entry.col;
        if (first == NO_INDEX && isfinite(largest / cabs(entry.value)))
            first = last;
    }
    if (first == NO_INDEX)
        return give_filled(m, 0, 0, 0, call->results);
    Index degree = last - first;
    TRY(spend(m, STEPS_OF_A_FUNCTION * (double)degree));
    TRY(assembly_start(m->scratch, degree, degree, 2 * degree, &companion));
    for (Index k = 0; k < degree; k++) {
        TRY(assembly_add(&companion, 0, k,
                         -scalar_divide(matrix_entry(&p, first + 1 + k), matrix_entry(&p, first))));
        if (k > 0)
            TRY(assembly_add(&companion, k, k - 1, 1));
    }
    TRY(assembly_finish(&companion, &matrix));
    TRY(find_eigenvalues(m, &matrix, &matrix));
    TRY(call_gives_matrix(call, &matrix));
    return value_padded(m, call->results[0], matrix_size(&p) - 1 - first, call->results);
}

/* Whether each root occurs as often as its conjugate. */
static bool are_conjugate_pairs(const Matrix *roots)
{
    FOR_NONZEROS (root, roots) {
        Index excess = 0;
        FOR_NONZEROS (other, roots)
            excess += (other.value == root.value) - (other.value == conj(root.value));
        if (excess != 0)
            return false;
    }
    return true;
}

lmi_error builtin_poly(Call *call)
{
    Machine *m = call->machine;
    const Value *x = call->arguments;
    Matrix roots;
    Scalar *c = NULL;
    Assembly row;
    TRY(call_matrix(call, 0, &roots));
    if (!value_is_vector(x) && value_size(x) > 0) {
        if (!value_is_square(x))
            return REFUSE_VALUE(m, x, NOT_VECTOR_OR_SQUARE, describe(m, x).text);
        TRY(find_eigenvalues(m, &roots, &roots));
    }
    Index degree = matrix_size(&roots);
    TRY(spend(m, 2 * STEPS_OF_ARITHMETIC * (double)degree * (double)degree));
    ALLOCATE(m->scratch, c, degree + 1);
    c[0] = 1;
    for (Index k = 0; k < degree; k++) {
        Scalar root = matrix_entry(&roots, k);
        for (Index j = k; j >= 0; j--)
            c[j + 1] -= scalar_multiply(root, c[j]);
    }
    bool is_real = are_conjugate_pairs(&roots);
    TRY(assembly_start(m->scratch, 1, degree + 1, degree + 1, &row));
    for (Index j = 0; j <= degree; j++)
        TRY(assembly_add(&row, 0, j, is_real ? creal(c[j]) : c[j]));
    TRY(assembly_finish(&row, &roots));
    return call_gives_matrix(call, &roots);
}
