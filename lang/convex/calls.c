/* From a call as it is written to the uses that it stands for. */
#include <string.h>

#include "lang/convex/convex.h"
#include "lang/graph/use_values.h"
#include "lang/values/blocks.h"
#include "src/linalg/matrix/storage.h"

/* An entry outside the function's domain gives NaN. */
static lmi_error apply_to_constant(Machine *m, const Use *form, const Value *x, Value *out)
{
    const ConvexFunction *function = form->function;
    Matrix whole;
    Matrix result;
    TRY(as_matrix(m, x, &whole));
    TRY(spend(m, function->takes == HERMITIAN_ARGUMENT ? steps_of_eigen(&whole, false)
                                                       : 200 * (double)matrix_size(&whole)));
    if (function->takes == HERMITIAN_ARGUMENT && matrix_is_finite(&whole) &&
        !is_in_domain(function, &whole, &whole))
        return REFUSE_VALUE(m, x, CONSTANT_NOT_HERMITIAN, name_of(m, x).text, function->name);
    TRY(matrix_dense_copy(m->scratch, &whole, &whole));
    TRY(matrix_new(m->scratch, function->extent == OF_ENTRY ? whole.rows : 1,
                   function->extent == OF_WHOLE ? 1 : whole.cols, false, &result));
    Matrix part = {.rows = function->extent == OF_ENTRY ? 1 : whole.rows,
                   .cols = function->extent == OF_WHOLE ? whole.cols : 1};
    for (Index k = 0; k < matrix_size(&result); k++) {
        part.re = whole.re + k * part.rows;
        part.im = whole.im ? whole.im + k * part.rows : NULL;
        result.re[k] = NAN;
        if (matrix_is_finite(&part) && is_in_domain(function, &part, &part))
            TRY(function->value(m->scratch, form, &part, &result.re[k]));
    }
    TRY(matrix_settle(m->scratch, &result));
    return give_matrix(m, &result, out);
}

lmi_error apply_use(Machine *m, Use form, const Value *x, Value *out)
{
    Use *use = NULL;
    TRY((form.function->takes == HERMITIAN_ARGUMENT ? need_square : need_sized)(m, x));
    if (value_is_constant(x))
        return apply_to_constant(m, &form, x, out);
    TRY(as_expr(m, x, &form.argument));
    TRY(use_new(m->graph, &m->faults, form, &use));
    *out = value_expr(use->result);
    return LMI_OK;
}

lmi_error convex_power(Machine *m, const Value *x, const Value *exponent, Value *out)
{
    double power = 0;
    TRY(as_real(m, exponent, &power));
    if (power == 1) {
        *out = *x;
        return LMI_OK;
    }
    if (power != 2 && power != 0.5)
        return REFUSE(m, POWER_OF_VARIABLE, name_of(m, x).text, power);
    return convex_apply(m, power == 2 ? FUNCTION_SQUARE : FUNCTION_SQRT, x, out);
}

static lmi_error as_column(Machine *m, const Value *x, Value *out)
{
    TRY(need_vector(m, x));
    return value_as_column(m, x, out);
}

/* Gives an argument of max or min the shape of the result, as one row. A side of length 1 spreads. */
static lmi_error spread_to_row(Machine *m, Value *x, Index rows, Index cols)
{
    if (value_rows(x) != rows || value_cols(x) != cols) {
        Value copies;
        TRY(give_filled(m, rows / value_rows(x), cols / value_cols(x), 1, &copies));
        TRY(value_kron(m, copies, *x, x));
    }
    return value_reshape(m, x, 1, rows * cols, x);
}

/* A scalar spreads over anything; other shapes must be equal, since x against x' is more often a slip. */
static lmi_error common_shape(Call *call, const Value **widest)
{
    Machine *m = call->machine;
    *widest = call->arguments;
    for (const Value *x = call->arguments; x < call->arguments + call->count; x++) {
        TRY(need_sized(m, x));
        if (value_is_constant(x))
            TRY(need_real_constant(m, x));
        if (value_is_scalar(*widest))
            *widest = x;
        else if (!value_is_scalar(x) && !same_shape(x, *widest))
            return REFUSE(m, SHAPES_DIFFER, describe(m, *widest).text, describe(m, x).text,
                          transpose_hint(*widest, x));
    }
    return value_size(*widest) == 0 ? REFUSE(m, NOTHING_TO_COMPARE, call->builtin->name) : LMI_OK;
}

/* Leaves out the arguments that equal `neutral`. */
static lmi_error stack_arguments(Call *call, double neutral, Value *out, const Value **widest)
{
    Machine *m = call->machine;
    Tile *tiles = NULL;
    TRY(common_shape(call, widest));
    Index rows = value_rows(*widest);
    Index cols = value_cols(*widest);
    Index count = 0;
    ALLOCATE(m->scratch, tiles, call->count);
    for (const Value *x = call->arguments; x < call->arguments + call->count; x++) {
        if (x->kind == VALUE_NUMBER && x->number == neutral)
            continue;
        tiles[count] = (Tile){*x, count, 0, 1, rows * cols};
        TRY(spread_to_row(m, &tiles[count].value, rows, cols));
        tiles[count++].value.node = x->node;
    }
    *out = tiles->value;
    return count > 1 ? value_from_tiles(m, tiles, count, count, rows * cols, out) : LMI_OK;
}

lmi_error arguments_as_rows(Call *call, Value *out, const Value **widest)
{
    return stack_arguments(call, NAN, out, widest);
}

static lmi_error extreme_of_arguments(Call *call, FunctionKind kind)
{
    const Value *widest = NULL;
    Value result;
    TRY(stack_arguments(call, kind == FUNCTION_MAX ? -INFINITY : INFINITY, &result, &widest));
    if (value_rows(&result) > 1)
        TRY(convex_apply(call->machine, kind, &result, &result));
    return value_reshape(call->machine, &result, value_rows(widest), value_cols(widest), call->results);
}

lmi_error apply_along(Call *call, const ConvexFunction *function, Index place)
{
    Machine *m = call->machine;
    Value x = call->arguments[0];
    Index dimension = 0;
    TRY(call_dimension(call, place, &dimension));
    if (dimension == 2)
        TRY(value_transform(m, EXPR_TRANSPOSE, &x, &x));
    TRY(apply_function(m, function, &x, call->results));
    return dimension == 2 ? value_transform(m, EXPR_TRANSPOSE, call->results, call->results) : LMI_OK;
}

static lmi_error call_extreme(Call *call, FunctionKind kind)
{
    if (call->is_generated || call->count == 2 || (call->count == 3 && value_size(&call->arguments[1]) > 0))
        return extreme_of_arguments(call, kind);
    return apply_along(call, convex_function(kind), 2);
}

lmi_error convex_max(Call *call)
{
    return call_extreme(call, FUNCTION_MAX);
}

lmi_error convex_min(Call *call)
{
    return call_extreme(call, FUNCTION_MIN);
}

/* The largest sum of moduli over the columns of x. */
static lmi_error largest_column_sum(Machine *m, const Value *x, Value *out)
{
    Value row;
    TRY(convex_apply(m, FUNCTION_NORM_1, x, out));
    TRY(give_filled(m, 1, value_rows(x), 1, &row));
    TRY(value_multiply(m, row, *out, out));
    if (value_is_scalar(out))
        return LMI_OK;
    TRY(value_transform(m, EXPR_TRANSPOSE, out, out));
    return convex_apply(m, FUNCTION_MAX, out, out);
}

lmi_error convex_norm(Call *call)
{
    Machine *m = call->machine;
    const Value *kind = &call->arguments[call->count - 1];
    Value x = call->arguments[0];
    double p = 2;
    TRY(need_sized(m, &x));
    if (kind->kind == VALUE_TEXT && strcmp(kind->text, "fro") == 0)
        return convex_apply(m, FUNCTION_NORM_2, &x, call->results);
    if (kind->kind == VALUE_TEXT)
        p = strcmp(kind->text, "inf") == 0 ? INFINITY : 0;
    else if (call->count == 2)
        TRY(as_real(m, kind, &p));
    if (p != 1 && p != 2 && p != INFINITY)
        return REFUSE_VALUE(m, kind, NORM_OF_VARIABLE, name_of(m, kind).text);
    bool is_vector = value_is_vector(&x);
    if (p == 2)
        return convex_apply(m, is_vector ? FUNCTION_NORM_2 : FUNCTION_SPECTRAL_NORM, &x, call->results);
    if (is_vector && p == INFINITY)
        return convex_apply(m, FUNCTION_NORM_INF, &x, call->results);
    if (is_vector ? value_rows(&x) == 1 : p == INFINITY)
        TRY(value_transform(m, EXPR_TRANSPOSE, &x, &x));
    return largest_column_sum(m, &x, call->results);
}

/* With a constant x it is affine in Q. */
lmi_error convex_quad_form(Call *call)
{
    Machine *m = call->machine;
    Value *q = &call->arguments[1];
    Value x;
    Matrix matrix;

    if (call->arguments[0].kind != VALUE_EXPR)
        return builtin_quad_form(call);
    TRY(as_column(m, call->arguments, &x));
    TRY(need_arithmetic(m, q));
    if (q->kind == VALUE_EXPR)
        return REFUSE(m, PRODUCT_OF_VARIABLES, x.expr->variable->name, q->expr->variable->name);
    if (q->times_identity || value_is_scalar(q))
        TRY(size_identity(m, q, value_rows(&x)));
    TRY(need_square(m, q));
    if (value_rows(q) != value_rows(&x))
        return REFUSE(m, CANNOT_MULTIPLY, describe(m, q).text, describe(m, call->arguments).text, "");
    TRY(as_matrix(m, q, &matrix));
    return convex_quadratic(m, x.expr, &matrix, name_of(m, q).text, call->results);
}

lmi_error convex_geomean(Call *call)
{
    Value x;
    if (!value_is_vector(call->arguments))
        return REFUSE(call->machine, GEOMEAN_OF_MATRIX, describe(call->machine, call->arguments).text);
    TRY(as_column(call->machine, call->arguments, &x));
    return convex_apply(call->machine, FUNCTION_GEOMEAN, &x, call->results);
}

#define PLAIN_CALL(name, kind)                                                    \
    lmi_error convex_##name(Call *call)                                           \
    {                                                                             \
        return convex_apply(call->machine, kind, call->arguments, call->results); \
    }

PLAIN_CALL(abs, FUNCTION_ABS)
PLAIN_CALL(sqrt, FUNCTION_SQRT)
PLAIN_CALL(nuclear_norm, FUNCTION_NUCLEAR_NORM)
PLAIN_CALL(sum_squares, FUNCTION_SUM_SQUARES)
PLAIN_CALL(lambda_max, FUNCTION_LAMBDA_MAX)
PLAIN_CALL(lambda_min, FUNCTION_LAMBDA_MIN)
