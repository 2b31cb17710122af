/* The binary operators, without silent rounding. */
#include "lang/convex/matrix_valued.h"
#include "src/linalg/matrix/entries.h"
#include "src/verify/recorder.h"

static const double largest_exponent = 1e9;

static bool is_entrywise(Operator op)
{
    return op != OP_MULTIPLY && op != OP_DIVIDE && op != OP_LEFT_DIVIDE && op != OP_POWER;
}

/* What the ordinary evaluation gave. */
static lmi_error in_floating_point(Recorder *recorder, Machine *m, Operator op, Value a, Value b, Value *out)
{
    TRY(recorder->arithmetic.settle(&recorder->arithmetic, m, &a));
    TRY(recorder->arithmetic.settle(&recorder->arithmetic, m, &b));
    return value_binary(m, op, &a, &b, out);
}

/* For an operator that is no comparison, power or division by a matrix. */
static StepKind step_of(Operator op, const Value *a, const Value *b)
{
    if (op == OP_ADD || op == OP_SUBTRACT)
        return op == OP_ADD ? STEP_ADD : STEP_SUBTRACT;
    if (op == OP_DIVIDE || op == OP_DOT_DIVIDE)
        return STEP_DIVIDE;
    return op == OP_MULTIPLY && !value_is_scalar(a) && !value_is_scalar(b) ? STEP_PRODUCT : STEP_MULTIPLY;
}

static lmi_error write_step(Machine *m, Operator op, Value a, Value b, Value *out)
{
    bool are_scalars = value_is_scalar(&a) && value_is_scalar(&b);
    if (is_entrywise(op) && !are_scalars)
        TRY(match_identity(m, &a, &b));
    bool times_identity = are_scalars && (a.times_identity || b.times_identity);
    a.times_identity = false;
    b.times_identity = false;
    TRY(add_step(m, step_of(op, &a, &b), &a, &b, out));
    out->times_identity = times_identity;
    return LMI_OK;
}

static bool has_certain_sign(Ball x)
{
    return ball_is_finite(x) && (x.radius == 0 || fabs(x.mid) > x.radius);
}

static lmi_error need_certain_comparison(Recorder *recorder, Machine *m, const Value *a, const Value *b)
{
    Value difference;
    const Box *boxes = NULL;
    TRY(write_step(m, OP_SUBTRACT, *a, *b, &difference));
    TRY(enclose_constant(m->scratch, recorder, m, &difference, &boxes));
    for (Index k = 0; k < value_size(&difference); k++)
        if (!has_certain_sign(boxes[k].re) || !has_certain_sign(boxes[k].im))
            return FAIL(m->faults.context, NOWHERE, "rounding may decide a comparison");
    return LMI_OK;
}

static bool has_whole_exponent(Operator op, const Value *base, const Value *exponent)
{
    double power = exponent->kind == VALUE_NUMBER ? creal(exponent->number) : NAN;
    bool inverts_matrix = power < 0 && op == OP_POWER && !value_is_scalar(base);
    return power == floor(power) && fabs(power) <= largest_exponent && scalar_is_real(exponent->number) &&
           !exponent->times_identity && !inverts_matrix;
}

/* By repeated squaring, for an exponent other than 0. */
static lmi_error write_power(Machine *m, Operator op, Value base, double exponent, Value *out)
{
    Operator times = op == OP_POWER ? OP_MULTIPLY : OP_DOT_MULTIPLY;
    *out = value_number(1);
    for (Index bits = (Index)fabs(exponent); bits > 0; bits /= 2) {
        if (bits % 2 == 1)
            TRY(write_step(m, times, *out, base, out));
        TRY(write_step(m, times, base, base, &base));
    }
    return exponent > 0 ? LMI_OK : write_step(m, OP_DOT_DIVIDE, value_number(1), *out, out);
}

/* Most arithmetic is on indices, and needs no graph. */
static bool is_exact_on_numbers(Operator op, const Value *a, const Value *b, const Value *result)
{
    if (a->kind != VALUE_NUMBER || b->kind != VALUE_NUMBER || result->kind != VALUE_NUMBER)
        return false;
    Box exact = step_apply(step_of(op, a, b), box_of(a->number), box_of(b->number));
    return box_is_zero(box_subtract(exact, box_of(result->number)));
}

static bool holds_inf_or_nan(const Value *value)
{
    if (value->kind == VALUE_NUMBER)
        return !scalar_is_finite(value->number);
    return value->kind == VALUE_MATRIX && !matrix_is_finite(&value->constant->matrix);
}

static lmi_error on_constants(Recorder *recorder, Machine *m, Operator op, Value a, Value b, Value *out)
{
    Value exact;
    TRY(in_floating_point(recorder, m, op, a, b, out));
    if (op >= OP_EQUAL && !is_rounded(&a) && !is_rounded(&b))
        return LMI_OK;
    if (holds_inf_or_nan(&a) || holds_inf_or_nan(&b))
        return take_as_data(recorder, m, "arithmetic with inf or NaN");
    if (op >= OP_EQUAL)
        return need_certain_comparison(recorder, m, &a, &b);
    if (op != OP_POWER && op != OP_DOT_POWER) {
        if (is_exact_on_numbers(op, &a, &b, out))
            return LMI_OK;
        TRY(write_step(m, op, a, b, &exact));
    } else if (!has_whole_exponent(op, &a, &b)) {
        return take_as_data(recorder, m, op == OP_POWER ? "^" : ".^");
    } else if (b.number == 0) {
        return LMI_OK;
    } else {
        TRY(write_power(m, op, a, creal(b.number), &exact));
    }
    return bound_rounding(recorder, m, &exact, out);
}

/* With unknowns in the dividend alone, only the inverse is data, and the product with it is in the graph. */
static lmi_error divide_by_matrix(Recorder *recorder, Machine *m, Operator op, Value a, Value b, Value *out)
{
    Value *divisor = op == OP_DIVIDE ? &b : &a;
    if (holds_unknowns(divisor)) {
        TRY(apply_inverse(m, divisor, divisor));
        return write_step(m, OP_MULTIPLY, a, b, out);
    }
    TRY(take_as_data(recorder, m, "division by a matrix"));
    return in_floating_point(recorder, m, op, a, b, out);
}

lmi_error record_operation(Arithmetic *self, Machine *m, Operator op, const Value *a, const Value *b,
                           Value *out)
{
    Recorder *recorder = (Recorder *)self;
    if (a->kind == VALUE_SYSTEM || b->kind == VALUE_SYSTEM) {
        TRY(take_as_data(recorder, m, "arithmetic on systems"));
        return in_floating_point(recorder, m, op, *a, *b, out);
    }
    TRY(need_arithmetic(m, a));
    TRY(need_arithmetic(m, b));
    if ((op == OP_DIVIDE && !value_is_scalar(b)) || (op == OP_LEFT_DIVIDE && !value_is_scalar(a)))
        return divide_by_matrix(recorder, m, op, *a, *b, out);
    if (op == OP_LEFT_DIVIDE)
        return record_operation(self, m, OP_DIVIDE, b, a, out);
    if (!holds_unknowns(a) && !holds_unknowns(b))
        return on_constants(recorder, m, op, *a, *b, out);
    bool multiplies = op == OP_MULTIPLY || op == OP_DOT_MULTIPLY;
    if (op == OP_DIVIDE || op == OP_DOT_DIVIDE ||
        (multiplies && a->kind == VALUE_EXPR && b->kind == VALUE_EXPR))
        return write_step(m, op, *a, *b, out);
    return value_binary(m, op, a, b, out);
}
