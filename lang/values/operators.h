/* Arithmetic on values: on constants it computes, and on expressions it adds to the graph.
 * `out` may be an operand. */
#ifndef LMI_LANG_VALUES_OPERATORS_H
#define LMI_LANG_VALUES_OPERATORS_H

#include "lang/values/machine.h"

/* operators.c */

/* All but && and ||. A relation here is a comparison of constants. */
lmi_error value_binary(Machine *m, Operator op, const Value *a, const Value *b, Value *out);
lmi_error value_unary(Machine *m, Operator op, const Value *a, Value *out);

/* EXPR_TRANSPOSE, EXPR_CONJUGATE, EXPR_REAL or EXPR_IMAGINARY. */
lmi_error value_transform(Machine *m, ExprKind kind, const Value *a, Value *out);
lmi_error value_reshape(Machine *m, const Value *a, Index rows, Index cols, Value *out);

static inline lmi_error value_as_column(Machine *m, const Value *a, Value *out)
{
    return value_reshape(m, a, value_size(a), 1, out);
}

/* entrywise.c */

/* NULL for the left division. */
BinaryFunction operator_on_numbers(Operator op);

/* A sum, a difference, a dotted operator or a comparison. */
lmi_error value_entrywise(Machine *m, Operator op, Value a, Value b, Value *out);

/* f on constants, entry by entry; a side of length 1 spreads. */
lmi_error value_zip(Machine *m, BinaryFunction f, const Value *a, const Value *b, Value *out);

/* Gives a multiple of I the size of the other operand, if that is no such thing too. */
lmi_error match_identity(Machine *m, Value *a, Value *b);

/* Repeats a scalar over the shape of `like`. */
lmi_error value_spread(Machine *m, Value *scalar, const Value *like);

lmi_error refuse_scalar_beside_matrix(Machine *m, const Value *scalar, const Value *matrix);

/* "; is a transpose missing?" if the shapes would then be the same, or nothing. */
const char *transpose_hint(const Value *a, const Value *b);

/* products.c */

/* matrix_multiply, with its work counted. */
lmi_error multiply_constants(Machine *m, const Matrix *a, const Matrix *b, Matrix *out);

lmi_error value_multiply(Machine *m, Value a, Value b, Value *out);
lmi_error value_kron(Machine *m, Value a, Value b, Value *out);
lmi_error value_divide(Machine *m, Value a, Value b, Value *out);      /* a / b */
lmi_error value_left_divide(Machine *m, Value a, Value b, Value *out); /* a \ b */
lmi_error value_power(Machine *m, Value a, Value b, Value *out);
lmi_error value_inverse(Machine *m, const Value *a, Value *out);

/* Outside reports. A polynomial does not count, nor does a multiple of I, whose product is no scalar. */
static inline bool both_hold_variables(const Machine *m, const Value *a, const Value *b)
{
    return a->kind == VALUE_EXPR && b->kind == VALUE_EXPR && !m->resolver && !a->times_identity &&
           !b->times_identity && !value_indeterminate(a) && !value_indeterminate(b);
}

/* An error if both hold variables, except in a report, where they become constants. */
lmi_error need_one_constant(Machine *m, Value *a, Value *b);

#endif
