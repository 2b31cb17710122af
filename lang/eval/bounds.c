/* Entries such as x <= inf, which hold for every x. */
#include "lang/eval/compiler.h"
#include "src/linalg/matrix/arithmetic.h"

static Scalar is_above_all(Scalar upper, Scalar lower)
{
    return upper == INFINITY && lower != INFINITY && !scalar_is_nan(lower);
}

static Scalar is_binding(Scalar upper, Scalar lower)
{
    return is_above_all(upper, lower) == 0 && is_above_all(-lower, -upper) == 0;
}

static Scalar zero_unless(Scalar entry, Scalar is_kept)
{
    return is_kept == 0 ? 0 : entry;
}

/* Any finite number can stand in for a side with variables. */
static Value constant_or_zero(const Value *side)
{
    return side->kind == VALUE_EXPR ? value_number(0) : *side;
}

static lmi_error keep_entries(Machine *m, const Value *binding, Value *side)
{
    const Node *node = side->node;
    TRY(side->kind == VALUE_EXPR ? value_binary(m, OP_DOT_MULTIPLY, side, binding, side)
                                 : value_zip(m, zero_unless, side, binding, side));
    side->node = node;
    return LMI_OK;
}

lmi_error waive_infinite_bounds(Machine *m, Value *larger, Value *smaller, Index *count)
{
    *count = 0;
    if (value_is_finite(larger) && value_is_finite(smaller))
        return LMI_OK;
    Value upper = constant_or_zero(larger);
    Value lower = constant_or_zero(smaller);
    Value binding;
    Matrix pattern;
    TRY(value_zip(m, is_binding, &upper, &lower, &binding));
    TRY(as_matrix(m, &binding, &pattern));
    *count = matrix_size(&pattern) - matrix_nonzeros(&pattern);
    TRY(keep_entries(m, &binding, larger));
    return keep_entries(m, &binding, smaller);
}
