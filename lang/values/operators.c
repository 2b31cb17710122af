/* The choice among the operators, and those of one operand. */
#include "lang/values/operators.h"

#include "lang/system/lti.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"

lmi_error value_binary(Machine *m, Operator op, const Value *a, const Value *b, Value *out)
{
    if (a->kind == VALUE_SYSTEM || b->kind == VALUE_SYSTEM)
        return system_binary(m, op, a, b, out);
    TRY(need_arithmetic(m, a));
    TRY(need_arithmetic(m, b));
    bool are_numbers =
        a->kind == VALUE_NUMBER && b->kind == VALUE_NUMBER && !a->times_identity && !b->times_identity;
    if (are_numbers && op < OP_EQUAL && operator_on_numbers(op))
        return value_zip(m, operator_on_numbers(op), a, b, out);
    switch (op) {
    case OP_MULTIPLY:
        return value_multiply(m, *a, *b, out);
    case OP_DIVIDE:
        return value_divide(m, *a, *b, out);
    case OP_LEFT_DIVIDE:
        return value_left_divide(m, *a, *b, out);
    case OP_POWER:
        return value_power(m, *a, *b, out);
    default:
        return value_entrywise(m, op, *a, *b, out);
    }
}

lmi_error value_transform(Machine *m, ExprKind kind, const Value *a, Value *out)
{
    static const UnaryFunction MAPS[EXPR_KINDS] = {
        [EXPR_CONJUGATE] = scalar_conjugate, [EXPR_REAL] = scalar_real, [EXPR_IMAGINARY] = scalar_imaginary};
    TRY(need_arithmetic(m, a));
    Value result = *a;
    result.is_table = result.is_columns = false;
    if (a->kind == VALUE_EXPR) {
        TRY(graph_unary(m->graph, kind, a->expr, &result.expr));
    } else if (a->kind == VALUE_NUMBER) {
        result.number = MAPS[kind] ? MAPS[kind](a->number) : a->number;
    } else if (a->constant->matrix.im || kind == EXPR_TRANSPOSE || kind == EXPR_IMAGINARY) {
        Matrix matrix;
        TRY(spend(m, steps_to_move(&a->constant->matrix)));
        TRY(MAPS[kind] ? matrix_map(m->scratch, &a->constant->matrix, MAPS[kind], &matrix)
                       : matrix_transpose(m->scratch, &a->constant->matrix, false, &matrix));
        TRY(give_matrix(m, &matrix, &result));
        result.is_mask = a->is_mask;
    }
    *out = result;
    return LMI_OK;
}

lmi_error value_unary(Machine *m, Operator op, const Value *a, Value *out)
{
    Value zero = value_number(0);
    if (a->kind == VALUE_SYSTEM)
        return system_unary(m, op, a, out);
    TRY(need_arithmetic(m, a));
    switch (op) {
    case OP_NOT:
        TRY(need_sized(m, a));
        return value_binary(m, OP_EQUAL, a, &zero, out);
    case OP_DOT_TRANSPOSE:
        return value_transform(m, EXPR_TRANSPOSE, a, out);
    case OP_TRANSPOSE:
        TRY(value_transform(m, EXPR_TRANSPOSE, a, out));
        return value_transform(m, EXPR_CONJUGATE, out, out);
    default:
        return value_multiply(m, value_number(op == OP_ADD ? 1 : -1), *a, out);
    }
}

lmi_error value_reshape(Machine *m, const Value *a, Index rows, Index cols, Value *out)
{
    if (value_rows(a) == rows && value_cols(a) == cols) {
        *out = *a;
        return LMI_OK;
    }
    if (a->kind == VALUE_EXPR)
        return give_expr(m, (Expr){.kind = EXPR_RESHAPE, .rows = rows, .cols = cols, .operand = a->expr},
                         out);
    Matrix matrix;
    TRY(as_matrix(m, a, &matrix));
    bool shares_storage = !matrix.start;
    TRY(spend(m, shares_storage ? 0 : steps_to_move(&matrix)));
    TRY(matrix_reshape(m->scratch, &matrix, rows, cols, &matrix));
    return shares_storage ? value_from_matrix(m->scratch, &matrix, out) : give_matrix(m, &matrix, out);
}
