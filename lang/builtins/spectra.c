/* What the spread of a matrix's spectrum says: its condition, and its factor of low rank. */
#include "lang/builtins/spectra.h"

/* A matrix with an eigenvalue further below zero, relative to its largest, was never meant to be
 * semidefinite. */
#define MOST_DEFECT 0.1

lmi_error call_svd(Call *call, const Matrix *matrix, SvdExtent extent, Svd *out)
{
    double cubic = extent == SVD_VALUES ? CUBIC_SINGULAR_VALUES : CUBIC_SINGULAR_VECTORS;
    double longer = (double)index_max(matrix->rows, matrix->cols);
    double of_full_basis = extent == SVD_FULL ? 2 * CUBIC_PRODUCT * longer * (double)matrix_size(matrix) : 0;
    TRY(spend(call->machine, steps_to_factor(matrix, cubic) + of_full_basis));
    return matrix_svd(call->machine->scratch, matrix, extent, out);
}

lmi_error builtin_cond(Call *call)
{
    Matrix matrix;
    Svd svd;
    TRY(call_matrix(call, 0, &matrix));
    if (matrix_size(&matrix) == 0)
        return call_gives_number(call, 0);
    TRY(call_svd(call, &matrix, SVD_VALUES, &svd));
    double least = creal(matrix_entry(&svd.values, svd.values.rows - 1));
    return call_gives_number(call, least == 0 ? INFINITY : creal(matrix_entry(&svd.values, 0)) / least);
}

lmi_error builtin_gram_factor(Call *call)
{
    Machine *m = call->machine;
    const Value *x = call->arguments;
    Matrix matrix;
    double defect = 0;
    TRY(need_square(m, x));
    bool has_factor = false;
    if (m->resolver && x->kind == VALUE_EXPR)
        TRY(m->resolver->factor(m->resolver->user, m->scratch, x->expr, &matrix, &has_factor));
    if (has_factor)
        return call_gives_matrix(call, &matrix);
    TRY(as_known_matrix(m, x, &matrix));
    if (!matrix_is_finite(&matrix))
        return REFUSE_VALUE(m, x, NOT_FINITE, name_of(m, x).text);
    TRY(call_symmetrize(call, 0, &matrix));
    TRY(spend(m, steps_of_eigen(&matrix, true)));
    TRY(matrix_gram_factor(m->scratch, &matrix, &matrix, &defect));
    if (defect > MOST_DEFECT)
        return REFUSE_VALUE(m, x, NOT_SEMIDEFINITE, name_of(m, x).text);
    return call_gives_matrix(call, &matrix);
}
