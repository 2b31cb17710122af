/* Sums, products and parts that are affine in their arguments, and so apply to variables. */
#include "lang/builtins/builtin.h"
#include "lang/convex/convex.h"
#include "lang/polynomial/values.h"
#include "lang/values/draft.h"
#include "src/linalg/matrix/arrange.h"

lmi_error builtin_trace(Call *call)
{
    const Value *x = call->arguments;
    TRY(need_square(call->machine, x));
    if (x->kind == VALUE_EXPR)
        return give_expr(call->machine, (Expr){.kind = EXPR_TRACE, .rows = 1, .cols = 1, .operand = x->expr},
                         call->results);
    TRY(spend(call->machine, 10 * (double)value_rows(x)));
    Scalar sum = 0;
    for (Index k = 0; k < value_rows(x); k++)
        sum += value_cell(x, k, k).number;
    return call_gives_number(call, sum);
}

/* The number of entries stored in all, if the terms are constant matrices of one shape; else NO_INDEX. */
static Index count_alike(const Value *terms, Index count)
{
    Index stored = 0;
    for (Index k = 0; k < count; k++) {
        if (terms[k].kind != VALUE_MATRIX || !same_shape(terms, &terms[k]))
            return NO_INDEX;
        stored += matrix_stored(&terms[k].constant->matrix);
    }
    return count > 0 ? stored : NO_INDEX;
}

static lmi_error add_all(Call *call, const Value *terms, Index count)
{
    Machine *m = call->machine;
    Index stored = count_alike(terms, count);
    TRY(spend(m, 30 * (double)count));
    if (stored != NO_INDEX) {
        Assembly assembly;
        Matrix sum;
        TRY(assembly_start(m->scratch, value_rows(terms), value_cols(terms), stored, &assembly));
        for (Index k = 0; k < count; k++) {
            TRY(spend(m, steps_to_move(&terms[k].constant->matrix)));
            TRY(assembly_place(&assembly, &terms[k].constant->matrix, 0, 0));
        }
        TRY(assembly_finish(&assembly, &sum));
        return call_gives_matrix(call, &sum);
    }
    call->results[0] = value_number(0);
    for (Index k = 0; k < count; k++) {
        Value term = terms[k];
        TRY(value_finish(m, &term));
        TRY(value_binary(m, OP_ADD, call->results, &term, call->results));
        call->results[0].node = term.node;
    }
    return LMI_OK;
}

lmi_error add_lines(Call *call)
{
    Machine *m = call->machine;
    const Value *x = call->arguments;
    Index dimension = 0;
    Value ones;
    TRY(call_dimension(call, 1, &dimension));
    TRY(dimension == 1 ? give_filled(m, 1, value_rows(x), 1, &ones)
                       : give_filled(m, value_cols(x), 1, 1, &ones));
    return dimension == 1 ? value_binary(m, OP_MULTIPLY, &ones, x, call->results)
                          : value_binary(m, OP_MULTIPLY, x, &ones, call->results);
}

lmi_error builtin_sum(Call *call)
{
    Machine *m = call->machine;
    const Value *x = call->arguments;
    if (call->is_generated)
        return add_all(call, call->arguments, call->count);
    if (x->kind == VALUE_LIST && call->count == 1)
        return add_all(call, x->list->items, x->list->count);
    TRY(need_sized(m, x));
    if (call->count == 1 && value_rows(x) == 0 && value_cols(x) == 0)
        return call_gives_number(call, 0);
    return add_lines(call);
}

lmi_error builtin_dot(Call *call)
{
    Machine *m = call->machine;
    Value *a = &call->arguments[0];
    Value *b = &call->arguments[1];
    TRY(need_arithmetic(m, a));
    TRY(need_arithmetic(m, b));
    TRY(match_identity(m, a, b));
    TRY(need_sized(m, a));
    if (both_hold_variables(m, a, b))
        return convex_inner_product(m, a, b, call->results);
    if (!is_polynomial_product(a, b))
        TRY(need_one_constant(m, a, b));
    if (value_is_vector(a) && value_is_vector(b) && value_size(a) == value_size(b))
        TRY(value_reshape(m, a, value_rows(b), value_cols(b), a));
    if (!same_shape(a, b))
        return REFUSE(m, SHAPES_DIFFER, describe(m, a).text, describe(m, b).text, transpose_hint(a, b));
    if (is_polynomial_product(a, b)) {
        TRY(value_reshape(m, a, 1, value_size(a), a));
        TRY(value_transform(m, EXPR_CONJUGATE, a, a));
        TRY(value_as_column(m, b, b));
        return polynomial_multiply(m, a, b, call->results);
    }
    if (a->kind != VALUE_EXPR && b->kind != VALUE_EXPR) {
        Matrix left;
        Scalar sum = 0;
        TRY(call_matrix(call, 0, &left));
        FOR_NONZEROS (entry, &left)
            sum += scalar_multiply(conj(entry.value), value_cell(b, entry.row, entry.col).number);
        return call_gives_number(call, sum);
    }
    bool is_swapped = a->kind == VALUE_EXPR;
    Expr form = {.kind = EXPR_INNER_PRODUCT, .rows = 1, .cols = 1, .operand = is_swapped ? a->expr : b->expr};
    TRY(as_coefficient(m, is_swapped ? b : a, false, &form.matrix));
    TRY(give_expr(m, form, call->results));
    return is_swapped ? value_transform(m, EXPR_CONJUGATE, call->results, call->results) : LMI_OK;
}

lmi_error builtin_kron(Call *call)
{
    return value_kron(call->machine, call->arguments[0], call->arguments[1], call->results);
}

lmi_error builtin_real(Call *call)
{
    return value_transform(call->machine, EXPR_REAL, call->arguments, call->results);
}

lmi_error builtin_imag(Call *call)
{
    return value_transform(call->machine, EXPR_IMAGINARY, call->arguments, call->results);
}

lmi_error builtin_conj(Call *call)
{
    return value_transform(call->machine, EXPR_CONJUGATE, call->arguments, call->results);
}

lmi_error builtin_He(Call *call)
{
    Value transposed;
    if (!call->arguments->times_identity)
        TRY(need_square(call->machine, call->arguments));
    TRY(value_unary(call->machine, OP_TRANSPOSE, call->arguments, &transposed));
    return value_binary(call->machine, OP_ADD, call->arguments, &transposed, call->results);
}
