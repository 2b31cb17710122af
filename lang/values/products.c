/* Matrix products, quotients and powers. */
#include "lang/convex/matrix_valued.h"
#include "lang/polynomial/values.h"
#include "lang/values/operators.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/factor.h"
#include "src/linalg/matrix/functions.h"
#include "src/linalg/matrix/spectrum.h"

#define LARGEST_WHOLE_EXPONENT 1e15

lmi_error need_one_constant(Machine *m, Value *a, Value *b)
{
    if (a->kind != VALUE_EXPR || b->kind != VALUE_EXPR)
        return LMI_OK;
    if (!m->resolver)
        return REFUSE(m, PRODUCT_OF_VARIABLES, a->expr->variable->name, b->expr->variable->name);
    TRY(resolve(m, a));
    return resolve(m, b);
}

static lmi_error scale(Machine *m, const Value *factor, const Value *x, Value *out)
{
    if (x->kind == VALUE_NUMBER) {
        *out = value_number(scalar_multiply(factor->number, x->number));
        return LMI_OK;
    }
    if (x->kind == VALUE_MATRIX)
        return value_zip(m, scalar_multiply, factor, x, out);
    if (!scalar_is_finite(factor->number)) {
        m->faults.from_nan = true;
        return REFUSE_VALUE(m, factor, NOT_FINITE, name_of(m, factor).text);
    }
    *out = value_expr(NULL);
    return graph_scale(m->graph, x->expr, factor->number, &out->expr);
}

/* The product of an expression with a constant, as one operation of the given shape. */
static lmi_error give_product(Machine *m, Expr form, const Value *a, const Value *b, Value *out)
{
    bool is_left = b->kind == VALUE_EXPR;
    form.operand = is_left ? b->expr : a->expr;
    TRY(as_coefficient(m, is_left ? a : b, form.kind == EXPR_LEFT_PRODUCT, &form.matrix));
    return give_expr(m, form, out);
}

lmi_error value_kron(Machine *m, Value a, Value b, Value *out)
{
    TRY(need_sized(m, &a));
    TRY(need_sized(m, &b));
    if (is_polynomial_product(&a, &b))
        return polynomial_kron(m, &a, &b, out);
    TRY(need_one_constant(m, &a, &b));
    if (a.kind == VALUE_NUMBER || b.kind == VALUE_NUMBER)
        return a.kind == VALUE_NUMBER ? scale(m, &a, &b, out) : scale(m, &b, &a, out);
    Expr form = {.kind = b.kind == VALUE_EXPR ? EXPR_LEFT_KRON : EXPR_RIGHT_KRON};
    form.rows = value_rows(&a) * value_rows(&b);
    form.cols = value_cols(&a) * value_cols(&b);
    TRY(matrix_check_shape(m->scratch, form.rows, form.cols));
    if (a.kind == VALUE_EXPR || b.kind == VALUE_EXPR)
        return give_product(m, form, &a, &b, out);
    Matrix product;
    TRY(spend(m, steps_of_kron(&a.constant->matrix, &b.constant->matrix)));
    TRY(matrix_kron(m->scratch, &a.constant->matrix, &b.constant->matrix, &product));
    return give_matrix(m, &product, out);
}

static lmi_error multiply_by_scalar(Machine *m, Value a, Value b, Value *out)
{
    bool times_identity =
        (a.times_identity || b.times_identity) && value_is_scalar(&a) && value_is_scalar(&b);
    a.times_identity = false;
    b.times_identity = false;
    TRY(value_kron(m, a, b, out));
    out->times_identity = times_identity;
    return LMI_OK;
}

lmi_error multiply_constants(Machine *m, const Matrix *a, const Matrix *b, Matrix *out)
{
    TRY(spend(m, steps_to_multiply(a, b)));
    return matrix_multiply(m->scratch, a, b, out);
}

lmi_error value_multiply(Machine *m, Value a, Value b, Value *out)
{
    bool fits = value_is_scalar(&a) || value_is_scalar(&b) || value_cols(&a) == value_rows(&b);
    if (fits && both_hold_variables(m, &a, &b))
        return convex_product(m, &a, &b, false, out);
    if (value_is_scalar(&a) || value_is_scalar(&b))
        return multiply_by_scalar(m, a, b, out);
    if (value_cols(&a) != value_rows(&b)) {
        bool transpose_fits = value_cols(&a) == value_cols(&b) || value_rows(&a) == value_rows(&b);
        return REFUSE(m, CANNOT_MULTIPLY, describe(m, &a).text, describe(m, &b).text,
                      transpose_fits ? HINT_TRANSPOSE : "");
    }
    if (is_polynomial_product(&a, &b))
        return polynomial_multiply(m, &a, &b, out);
    TRY(need_one_constant(m, &a, &b));
    if (a.kind == VALUE_EXPR || b.kind == VALUE_EXPR) {
        ExprKind kind = b.kind == VALUE_EXPR ? EXPR_LEFT_PRODUCT : EXPR_RIGHT_PRODUCT;
        return give_product(m, (Expr){.kind = kind, .rows = value_rows(&a), .cols = value_cols(&b)}, &a, &b,
                            out);
    }
    Matrix product;
    TRY(multiply_constants(m, &a.constant->matrix, &b.constant->matrix, &product));
    return give_matrix(m, &product, out);
}

lmi_error value_inverse(Machine *m, const Value *a, Value *out)
{
    Matrix matrix;
    bool singular = false;
    TRY(as_matrix(m, a, &matrix));
    TRY(spend(m, matrix.rows == matrix.cols ? steps_to_solve(&matrix, matrix.cols)
                                            : steps_to_factor(&matrix, CUBIC_SINGULAR_VECTORS)));
    if (matrix.rows == matrix.cols)
        TRY(matrix_inverse(m->scratch, &matrix, &matrix, &singular));
    else
        TRY(matrix_pseudoinverse(m->scratch, &matrix, &matrix));
    return singular ? REFUSE_VALUE(m, a, SINGULAR, name_of(m, a).text) : give_matrix(m, &matrix, out);
}

static lmi_error resolve_divisor(Machine *m, Value *divisor)
{
    TRY(resolve(m, divisor));
    if (value_indeterminate(divisor))
        return REFUSE(m, DIVIDES_BY_POLYNOMIAL, name_of(m, divisor).text, value_indeterminate(divisor));
    return LMI_OK;
}

/* Squares over a scalar, or a product with the inverse of a matrix. */
static lmi_error divide_by_variable(Machine *m, Value a, Value divisor, bool is_on_left, Value *out)
{
    if (value_is_scalar(&divisor))
        return convex_quotient(m, &a, &divisor, out);
    if (!value_is_square(&divisor) || a.kind != VALUE_EXPR)
        return REFUSE(m, DIVIDES_BY_VARIABLE, divisor.expr->variable->name);
    TRY(apply_inverse(m, &divisor, &divisor));
    return is_on_left ? value_multiply(m, divisor, a, out) : value_multiply(m, a, divisor, out);
}

static lmi_error divide_by_number(Machine *m, Value a, Value divisor, Value *out)
{
    bool times_identity = (a.times_identity || divisor.times_identity) && value_is_scalar(&a);
    a.times_identity = false;
    divisor.times_identity = false;
    if (a.kind != VALUE_EXPR) {
        TRY(value_zip(m, scalar_divide, &a, &divisor, out));
    } else if (divisor.number == 0) {
        return REFUSE(m, DIVIDES_BY_ZERO, name_of(m, &a).text);
    } else {
        divisor.number = scalar_divide(1, divisor.number);
        TRY(scale(m, &divisor, &a, out));
    }
    out->times_identity = times_identity;
    return LMI_OK;
}

/* a \ b for a constant matrix a, with a's rows as many as b's. */
static lmi_error solve(Machine *m, const Value *a, const Value *b, Value *out)
{
    if (b->kind != VALUE_MATRIX || !value_is_square(a)) {
        Value inverse;
        TRY(value_inverse(m, a, &inverse));
        inverse.node = a->node;
        return value_multiply(m, inverse, *b, out);
    }
    Matrix x;
    bool singular = false;
    TRY(spend(m, steps_to_solve(&a->constant->matrix, value_cols(b)) + steps_to_read_value(b)));
    TRY(matrix_solve(m->scratch, &a->constant->matrix, &b->constant->matrix, &x, &singular));
    return singular ? REFUSE_VALUE(m, a, SINGULAR, name_of(m, a).text) : give_matrix(m, &x, out);
}

lmi_error value_left_divide(Machine *m, Value a, Value b, Value *out)
{
    TRY(resolve_divisor(m, &a));
    if (a.kind == VALUE_EXPR)
        return divide_by_variable(m, b, a, true, out);
    if (a.kind == VALUE_NUMBER)
        return divide_by_number(m, b, a, out);
    if (!b.times_identity && value_rows(&a) != value_rows(&b))
        return REFUSE(m, CANNOT_DIVIDE, describe(m, &b).text, describe(m, &a).text, "rows");
    return solve(m, &a, &b, out);
}

/* a / b = (b.' \ a.').' */
lmi_error value_divide(Machine *m, Value a, Value b, Value *out)
{
    TRY(resolve_divisor(m, &b));
    if (b.kind == VALUE_EXPR)
        return divide_by_variable(m, a, b, false, out);
    if (b.kind == VALUE_NUMBER)
        return divide_by_number(m, a, b, out);
    if (!a.times_identity && value_cols(&a) != value_cols(&b))
        return REFUSE(m, CANNOT_DIVIDE, describe(m, &a).text, describe(m, &b).text, "columns");
    const Node *divisor = b.node;
    TRY(value_transform(m, EXPR_TRANSPOSE, &a, &a));
    TRY(value_transform(m, EXPR_TRANSPOSE, &b, &b));
    b.node = divisor;
    TRY(solve(m, &b, &a, out));
    return value_transform(m, EXPR_TRANSPOSE, out, out);
}

/* By repeated squaring. */
static lmi_error raise_to_whole(Machine *m, Matrix square, Index exponent, Matrix *out)
{
    TRY(matrix_identity(m->scratch, square.rows, square.rows, out));
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2 == 1)
            TRY(multiply_constants(m, out, &square, out));
        if (exponent > 1)
            TRY(multiply_constants(m, &square, &square, &square));
        TRY(spend(m, steps_to_make(&square)));
    }
    return LMI_OK;
}

static lmi_error raise_matrix(Machine *m, Value a, double exponent, Value *out)
{
    TRY(need_square(m, &a));
    Matrix power = a.constant->matrix;
    if (exponent == floor(exponent) && fabs(exponent) < LARGEST_WHOLE_EXPONENT) {
        if (exponent < 0)
            TRY(value_inverse(m, &a, &a));
        TRY(raise_to_whole(m, a.constant->matrix, (Index)fabs(exponent), &power));
    } else if (!matrix_is_finite(&power) || matrix_is_hermitian(&power, HERMITIAN_ROUNDING)) {
        TRY(spend(m, steps_of_eigen(&power, true)));
        TRY(matrix_hermitian_power(m->scratch, &a.constant->matrix, exponent, &power));
    } else {
        return REFUSE(m, FRACTIONAL_POWER, name_of(m, &a).text);
    }
    return give_matrix(m, &power, out);
}

lmi_error value_power(Machine *m, Value a, Value b, Value *out)
{
    if (value_indeterminate(&a)) {
        bool times_identity = a.times_identity;
        a.times_identity = false;
        TRY(need_square(m, &a));
        TRY(polynomial_raise(m, &a, &b, out));
        out->times_identity = times_identity;
        return LMI_OK;
    }
    TRY(resolve(m, &a));
    TRY(need_no_indeterminate(m, &b));
    bool is_identity = b.kind == VALUE_NUMBER && b.number == 1;
    if (a.kind == VALUE_EXPR && !value_is_scalar(&a) && b.kind == VALUE_NUMBER && b.number == -1)
        return apply_inverse(m, &a, out);
    if (a.kind == VALUE_EXPR && !value_is_scalar(&a) && !is_identity)
        return REFUSE(m, POWER_OF_MATRIX, describe(m, &a).text);
    if (a.kind == VALUE_EXPR)
        return convex_power(m, &a, &b, out);
    double exponent = 0;
    TRY(as_real(m, &b, &exponent));
    if (a.kind == VALUE_MATRIX)
        return raise_matrix(m, a, exponent, out);
    *out = a;
    out->number = scalar_power(a.number, exponent);
    return LMI_OK;
}
