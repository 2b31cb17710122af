/* The operators that act entry by entry. */
#include "lang/convex/convex.h"
#include "lang/polynomial/values.h"
#include "lang/values/operators.h"
#include "src/linalg/matrix/arithmetic.h"

/* A comparison with NaN is NaN, so that nothing is decided by it in silence. */
static Scalar verdict(Scalar a, Scalar b, bool holds)
{
    return scalar_is_nan(a) || scalar_is_nan(b) ? NAN : (double)holds;
}

static Scalar is_equal(Scalar a, Scalar b)
{
    return verdict(a, b, a == b);
}

static Scalar is_unequal(Scalar a, Scalar b)
{
    return verdict(a, b, a != b);
}

static Scalar is_less(Scalar a, Scalar b)
{
    return verdict(a, b, creal(a) < creal(b));
}

static Scalar is_at_most(Scalar a, Scalar b)
{
    return verdict(a, b, creal(a) <= creal(b));
}

static Scalar is_greater(Scalar a, Scalar b)
{
    return is_less(b, a);
}

static Scalar is_at_least(Scalar a, Scalar b)
{
    return is_at_most(b, a);
}

static const BinaryFunction ON_NUMBERS[] = {
    [OP_ADD] = scalar_add,
    [OP_SUBTRACT] = scalar_subtract,
    [OP_MULTIPLY] = scalar_multiply,
    [OP_DIVIDE] = scalar_divide,
    [OP_POWER] = scalar_power,
    [OP_DOT_MULTIPLY] = scalar_multiply,
    [OP_DOT_DIVIDE] = scalar_divide,
    [OP_DOT_POWER] = scalar_power,
    [OP_EQUAL] = is_equal,
    [OP_UNEQUAL] = is_unequal,
    [OP_LESS] = is_less,
    [OP_LESS_EQUAL] = is_at_most,
    [OP_GREATER] = is_greater,
    [OP_GREATER_EQUAL] = is_at_least,
    [OP_DOT_LESS] = is_less,
    [OP_DOT_LESS_EQUAL] = is_at_most,
    [OP_DOT_GREATER] = is_greater,
    [OP_DOT_GREATER_EQUAL] = is_at_least,
};

BinaryFunction operator_on_numbers(Operator op)
{
    return ON_NUMBERS[op];
}

const char *transpose_hint(const Value *a, const Value *b)
{
    return value_rows(a) == value_cols(b) && value_cols(a) == value_rows(b) ? HINT_TRANSPOSE : "";
}

static lmi_error refuse_shapes(Machine *m, const Value *a, const Value *b)
{
    return REFUSE(m, SHAPES_DIFFER, describe(m, a).text, describe(m, b).text, transpose_hint(a, b));
}

static bool sides_agree(Index a, Index b)
{
    return a == b || a == 1 || b == 1;
}

static bool shapes_spread(const Value *a, const Value *b)
{
    return sides_agree(value_rows(a), value_rows(b)) && sides_agree(value_cols(a), value_cols(b));
}

lmi_error value_zip(Machine *m, BinaryFunction f, const Value *a, const Value *b, Value *out)
{
    if (a->kind == VALUE_NUMBER && b->kind == VALUE_NUMBER && !a->times_identity && !b->times_identity) {
        *out = value_number(f(a->number, b->number));
        return LMI_OK;
    }
    Matrix left;
    Matrix right;
    TRY(as_matrix(m, a, &left));
    TRY(as_matrix(m, b, &right));
    if (!shapes_spread(a, b))
        return refuse_shapes(m, a, b);
    TRY(spend(m, steps_to_zip(&left, &right, f)));
    TRY(matrix_zip(m->scratch, &left, &right, f, &left));
    return give_matrix(m, &left, out);
}

lmi_error match_identity(Machine *m, Value *a, Value *b)
{
    if (a->times_identity == b->times_identity)
        return LMI_OK;
    Value *identity = a->times_identity ? a : b;
    const Value *other = a->times_identity ? b : a;
    if (!value_is_square(other))
        return REFUSE(m, IDENTITY_BESIDE_RECTANGLE, describe(m, other).text);
    return size_identity(m, identity, value_rows(other));
}

/* Repeats a scalar, row or column to this shape. */
static lmi_error repeat_to(Machine *m, Value *value, Index rows, Index cols)
{
    const Node *node = value->node;
    Value copies;
    if (value_rows(value) == rows && value_cols(value) == cols)
        return LMI_OK;
    TRY(give_filled(m, value_rows(value) == 1 ? rows : 1, value_cols(value) == 1 ? cols : 1,
                    value_is_zero(value) ? 0 : 1, &copies));
    TRY(value_kron(m, copies, *value, value));
    value->node = node;
    return LMI_OK;
}

lmi_error value_spread(Machine *m, Value *scalar, const Value *like)
{
    return repeat_to(m, scalar, value_rows(like), value_cols(like));
}

lmi_error refuse_scalar_beside_matrix(Machine *m, const Value *scalar, const Value *matrix)
{
    Phrase factor = name_as_factor(m, scalar);
    return REFUSE(m, SCALAR_BESIDE_MATRIX, name_of(m, scalar).text, describe(m, matrix).text, factor.text,
                  factor.text, value_rows(matrix), value_cols(matrix));
}

static lmi_error spread_in_sum(Machine *m, Value *scalar, const Value *other)
{
    if (value_is_vector(other) || value_size(other) == 0)
        return value_spread(m, scalar, other);
    return refuse_scalar_beside_matrix(m, scalar, other);
}

static lmi_error add_exprs(Machine *m, Value a, double sign, Value b, Value *out)
{
    if (value_is_zero(&a) || value_is_zero(&b)) {
        *out = value_expr(NULL);
        return value_is_zero(&b) ? graph_scale(m->graph, a.expr, 1, &out->expr)
                                 : graph_scale(m->graph, b.expr, sign, &out->expr);
    }
    if (value_is_scalar(&a) != value_is_scalar(&b))
        TRY(value_is_scalar(&a) ? spread_in_sum(m, &a, &b) : spread_in_sum(m, &b, &a));
    if (!same_shape(&a, &b))
        return refuse_shapes(m, &a, &b);
    if (value_size(&a) == 0)
        return give_expr(m, (Expr){.rows = value_rows(&a), .cols = value_cols(&a)}, out);
    const Expr *left = NULL;
    const Expr *right = NULL;
    TRY(as_expr(m, &a, &left));
    TRY(as_expr(m, &b, &right));
    *out = value_expr(NULL);
    return graph_sum(m->graph, left, sign, right, &out->expr);
}

static lmi_error add(Machine *m, Operator op, Value a, Value b, Value *out)
{
    bool times_identity = (a.times_identity || b.times_identity) && (a.times_identity || value_is_zero(&a)) &&
                          (b.times_identity || value_is_zero(&b));
    if (times_identity) {
        a.times_identity = false;
        b.times_identity = false;
    }
    TRY(match_identity(m, &a, &b));
    if (!same_shape(&a, &b) && m->resolver) {
        TRY(resolve(m, &a));
        TRY(resolve(m, &b));
    }
    if (value_is_constant(&a) && value_is_constant(&b))
        TRY(value_zip(m, ON_NUMBERS[op], &a, &b, out));
    else
        TRY(add_exprs(m, a, op == OP_ADD ? 1 : -1, b, out));
    out->times_identity = times_identity;
    return LMI_OK;
}

static lmi_error multiply_entries(Machine *m, Value a, Value b, Value *out)
{
    if (value_is_scalar(&a) || value_is_scalar(&b))
        return value_multiply(m, a, b, out);
    if (both_hold_variables(m, &a, &b))
        return convex_product(m, &a, &b, true, out);
    bool fits = shapes_spread(&a, &b) && (!value_is_vector(&a) || !value_is_vector(&b) || same_shape(&a, &b));
    if (is_polynomial_product(&a, &b))
        return fits ? polynomial_multiply_entries(m, &a, &b, out) : refuse_shapes(m, &a, &b);
    TRY(need_one_constant(m, &a, &b));
    if (value_is_constant(&a) && value_is_constant(&b))
        return value_zip(m, scalar_multiply, &a, &b, out);
    Value *x = a.kind == VALUE_EXPR ? &a : &b;
    Value *factor = a.kind == VALUE_EXPR ? &b : &a;
    if (!fits)
        return refuse_shapes(m, &a, &b);
    Expr form = {.kind = EXPR_ENTRYWISE};
    form.rows = value_rows(&a) == 1 ? value_rows(&b) : value_rows(&a);
    form.cols = value_cols(&a) == 1 ? value_cols(&b) : value_cols(&a);
    TRY(repeat_to(m, x, form.rows, form.cols));
    TRY(repeat_to(m, factor, form.rows, form.cols));
    TRY(as_expr(m, x, &form.operand));
    TRY(as_coefficient(m, factor, false, &form.matrix));
    return give_expr(m, form, out);
}

static lmi_error divide_entries(Machine *m, Value a, Value b, Value *out)
{
    TRY(resolve(m, &b));
    if (b.kind == VALUE_EXPR && !value_indeterminate(&b))
        return convex_quotient(m, &a, &b, out);
    if (b.kind == VALUE_EXPR || value_is_scalar(&b))
        return value_divide(m, a, b, out);
    if (value_is_constant(&a))
        return value_zip(m, scalar_divide, &a, &b, out);
    Value one = value_number(1);
    Value reciprocal;
    TRY(value_zip(m, scalar_divide, &one, &b, &reciprocal));
    reciprocal.node = b.node;
    return multiply_entries(m, a, reciprocal, out);
}

static lmi_error compare(Machine *m, Operator op, Value a, Value b, Value *out)
{
    TRY(need_no_indeterminate(m, &a));
    TRY(need_no_indeterminate(m, &b));
    if (a.kind == VALUE_EXPR || b.kind == VALUE_EXPR)
        return REFUSE(m, COMPARES_VARIABLES, (a.kind == VALUE_EXPR ? a : b).expr->variable->name);
    if (op != OP_EQUAL && op != OP_UNEQUAL) {
        TRY(need_real_constant(m, &a));
        TRY(need_real_constant(m, &b));
    }
    TRY(value_zip(m, ON_NUMBERS[op], &a, &b, out));
    out->is_mask = true;
    return LMI_OK;
}

/* A scalar does not give I the size 1 here: in A + 2.*I that would add 2 to every entry. */
static lmi_error apply_to_scalars(Machine *m, Operator op, Value a, Value b, Value *out)
{
    if (op == OP_DOT_MULTIPLY)
        return value_multiply(m, a, b, out);
    TRY(need_sized(m, &b));
    if (op == OP_DOT_DIVIDE)
        return value_divide(m, a, b, out);
    TRY(need_sized(m, &a));
    return value_power(m, a, b, out);
}

lmi_error value_entrywise(Machine *m, Operator op, Value a, Value b, Value *out)
{
    if (op == OP_ADD || op == OP_SUBTRACT)
        return add(m, op, a, b, out);
    if (op < OP_EQUAL && value_is_scalar(&a) && value_is_scalar(&b))
        return apply_to_scalars(m, op, a, b, out);
    TRY(match_identity(m, &a, &b));
    TRY(need_sized(m, &a));
    if (op == OP_DOT_MULTIPLY)
        return multiply_entries(m, a, b, out);
    if (op == OP_DOT_DIVIDE)
        return divide_entries(m, a, b, out);
    if (op != OP_DOT_POWER)
        return compare(m, op, a, b, out);
    if (value_indeterminate(&a))
        return shapes_spread(&a, &b) ? polynomial_raise_entries(m, &a, &b, out) : refuse_shapes(m, &a, &b);
    TRY(resolve(m, &a));
    return a.kind == VALUE_EXPR ? convex_power(m, &a, &b, out) : value_zip(m, scalar_power, &a, &b, out);
}
