/* Making systems, and reading their matrices. */
#include <string.h>

#include "lang/system/calls.h"
#include "src/linalg/control/factors.h"

/* Beyond this order the roots of Padé's polynomial have no digits left. */
enum { MOST_PADE_ORDER = 30 };

lmi_error as_period(Machine *m, const Value *value, bool may_be_none, double *out)
{
    TRY(as_real(m, value, out));
    bool is_none = may_be_none && (*out == 0 || *out == UNKNOWN_PERIOD);
    return is_none || (*out > 0 && isfinite(*out)) ? LMI_OK : REFUSE_VALUE(m, value, BAD_PERIOD, *out);
}

static lmi_error call_period(Call *call, Index k, double *out)
{
    *out = 0;
    return k < call->count ? as_period(call->machine, &call->arguments[k], true, out) : LMI_OK;
}

static lmi_error give_transfer(Machine *m, const Transfer *transfer, double period, Value *out)
{
    Lti g = lti_of_transfer(transfer, period);
    return give_lti(m, &g, out);
}

static lmi_error give_as_system(Call *call)
{
    Lti g;
    TRY(as_lti(call->machine, call->arguments, &g));
    return call_gives_lti(call, &g);
}

/* Takes out a B or a C that holds variables, and leaves I in its place; for a D, 0. */
static lmi_error set_aside(Call *call, Index k, Value *out)
{
    *out = (Value){0};
    if (k >= call->count)
        return LMI_OK;
    Value *argument = &call->arguments[k];
    TRY(resolve(call->machine, argument));
    if (argument->kind != VALUE_EXPR)
        return LMI_OK;
    *out = *argument;
    *argument = (Value){.kind = VALUE_NUMBER, .times_identity = k < 3, .node = out->node, .number = k < 3};
    return LMI_OK;
}

static lmi_error need_states(Call *call, const Value *port, const char *name, Index extent)
{
    Machine *m = call->machine;
    Index order = value_rows(call->arguments);
    if (port->kind == VALUE_NONE || extent == order)
        return LMI_OK;
    return REFUSE_VALUE(m, port, SYSTEM_SHAPE, "ss", "A, B, C, D", name,
                        phrase("a matrix for %ld states", order).text, describe(m, port).text, "");
}

/* With variables, it is C ss(A, I, I, 0) B + D. */
lmi_error builtin_ss(Call *call)
{
    Machine *m = call->machine;
    Value *result = call->results;
    Value b;
    Value c;
    Value d;
    Transfer transfer = {0};
    double period = 0;
    if (call->count == 1)
        return give_as_system(call);
    if (call->count == 2)
        return refuse_argument_count(call);
    TRY(resolve(m, call->arguments));
    if (call->arguments->kind == VALUE_EXPR)
        return REFUSE_VALUE(m, call->arguments, VARIABLE_IN_POLES, call->arguments->expr->variable->name);
    TRY(set_aside(call, 1, &b));
    TRY(set_aside(call, 2, &c));
    TRY(set_aside(call, 3, &d));
    TRY(need_states(call, &b, "B", value_rows(&b)));
    TRY(need_states(call, &c, "C", value_cols(&c)));
    if (call->count > 3 && d.kind == VALUE_NONE && (b.kind != VALUE_NONE || c.kind != VALUE_NONE)) {
        d = call->arguments[3];
        call->arguments[3] = value_number(0);
    }
    TRY(call_state_space(call, &transfer.proper, &period));
    transfer.has_given_states = transfer_order(&transfer) > 0;
    TRY(give_transfer(m, &transfer, period, result));
    if (b.kind != VALUE_NONE)
        TRY(system_binary(m, OP_MULTIPLY, result, &b, result));
    if (c.kind != VALUE_NONE)
        TRY(system_binary(m, OP_MULTIPLY, &c, result, result));
    result->node = m->graph->node;
    return d.kind == VALUE_NONE ? LMI_OK : system_binary(m, OP_ADD, result, &d, result);
}

static lmi_error as_finite_vector(Machine *m, const Value *value, Matrix *out)
{
    TRY(need_vector(m, value));
    if (value->kind == VALUE_EXPR && !m->resolver)
        return REFUSE_VALUE(m, value, VARIABLE_IN_POLES, value->expr->variable->name);
    TRY(as_known_matrix(m, value, out));
    TRY(need_modest_order(m, 0, matrix_size(out) - 1));
    return matrix_is_finite(out) ? LMI_OK : REFUSE_VALUE(m, value, NOT_FINITE, name_of(m, value).text);
}

static lmi_error give_polynomial_in_s(Machine *m, const Value *coefficients, double period, Value *out)
{
    Matrix vector;
    Transfer polynomial;
    TRY(as_finite_vector(m, coefficients, &vector));
    if (vector.im)
        return REFUSE_VALUE(m, coefficients, SYSTEM_NOT_REAL, name_of(m, coefficients).text);
    TRY(transfer_of_polynomial(m->scratch, &vector, period != 0, &polynomial));
    TRY(give_transfer(m, &polynomial, period, out));
    out->node = coefficients->node;
    return LMI_OK;
}

/* [..., s², s, 1].' */
static lmi_error give_powers(Machine *m, Index count, double period, Value *out)
{
    Matrix *coefficients = NULL;
    Transfer powers;
    TRY(need_modest_order(m, 0, count - 1));
    ALLOCATE(m->scratch, coefficients, count);
    for (Index k = 0; k < count; k++) {
        TRY(matrix_new(m->scratch, count, 1, false, &coefficients[k]));
        coefficients[k].re[count - 1 - k] = 1;
    }
    TRY(transfer_of_gain(m->scratch, coefficients, period != 0, &powers));
    transfer_set_polynomial(&powers, coefficients, count);
    return give_transfer(m, &powers, period, out);
}

static lmi_error give_indeterminate(Call *call)
{
    Machine *m = call->machine;
    const char *name = call->arguments->text;
    double period = call->count == 1 && strcmp(name, "z") == 0 ? UNKNOWN_PERIOD : 0;
    Transfer s;
    if (call->count == 2)
        TRY(call_period(call, 1, &period));
    if (call->count > 2 || strcmp(name, period == 0 ? "s" : "z") != 0)
        return REFUSE(m, BAD_LAPLACE_VARIABLE);
    TRY(transfer_of_polynomial(m->scratch, &(Matrix){1, 2, .re = (double[]){1, 0}}, period != 0, &s));
    return give_transfer(m, &s, period, call->results);
}

lmi_error builtin_tf(Call *call)
{
    Machine *m = call->machine;
    Value *coefficients = call->arguments;
    Value numerator;
    Value denominator;
    double period = 0;
    if (coefficients->kind == VALUE_TEXT)
        return give_indeterminate(call);
    if (call->count == 1)
        return give_as_system(call);
    TRY(call_period(call, 2, &period));
    TRY(resolve(m, coefficients));
    bool has_variables = coefficients->kind == VALUE_EXPR;
    TRY(need_vector(m, coefficients));
    TRY(has_variables ? give_powers(m, value_size(coefficients), period, &numerator)
                      : give_polynomial_in_s(m, coefficients, period, &numerator));
    TRY(give_polynomial_in_s(m, &call->arguments[1], period, &denominator));
    if (transfer_is_empty(&denominator.system->transfer))
        return REFUSE_VALUE(m, &call->arguments[1], ZERO_DENOMINATOR);
    TRY(system_binary(m, OP_DIVIDE, &numerator, &denominator, call->results));
    if (!has_variables)
        return LMI_OK;
    TRY(value_reshape(m, coefficients, 1, value_size(coefficients), &numerator));
    return system_binary(m, OP_MULTIPLY, &numerator, call->results, call->results);
}

static lmi_error as_roots(Machine *m, const Value *value, Roots *out)
{
    Matrix vector;
    bool are_paired = false;
    TRY(as_finite_vector(m, value, &vector));
    TRY(spend(m, 50 * pow((double)matrix_size(&vector), 2)));
    TRY(roots_from_vector(m->scratch, &vector, out, &are_paired));
    return are_paired ? LMI_OK : REFUSE_VALUE(m, value, ROOTS_NOT_PAIRED, name_of(m, value).text);
}

lmi_error builtin_zpk(Call *call)
{
    Machine *m = call->machine;
    const Value *gain = &call->arguments[2];
    Factors factors = {.gain = 1};
    Transfer transfer;
    double period = 0;
    if (call->arguments->kind == VALUE_EXPR && !m->resolver)
        return REFUSE_VALUE(m, call->arguments, VARIABLE_IN_ZEROS, call->arguments->expr->variable->name);
    TRY(as_roots(m, &call->arguments[0], &factors.zeros));
    TRY(as_roots(m, &call->arguments[1], &factors.poles));
    TRY(call_period(call, 3, &period));
    TRY(need_sized(m, gain));
    if (!value_is_scalar(gain))
        return REFUSE_VALUE(m, gain, NOT_A_SCALAR, describe(m, gain).text);
    TRY(transfer_of_factors(m->scratch, &factors, period != 0, &transfer));
    Lti monic = lti_of_transfer(&transfer, period);
    return system_binary(m, OP_MULTIPLY, gain, &(Value){.kind = VALUE_SYSTEM, .system = &monic},
                         call->results);
}

lmi_error builtin_pade(Call *call)
{
    Machine *m = call->machine;
    Factors factors = {.gain = 1};
    Transfer transfer;
    double delay = 0;
    Index order = 1;
    TRY(as_real(m, call->arguments, &delay));
    if (call->count > 1)
        TRY(as_whole(m, &call->arguments[1], &order));
    if (delay < 0 || isinf(delay))
        return REFUSE_VALUE(m, call->arguments, BAD_DELAY, delay);
    if (order < 0 || order > MOST_PADE_ORDER)
        return REFUSE_VALUE(m, &call->arguments[1], BAD_PADE_ORDER, MOST_PADE_ORDER, order);
    TRY(spend(m, 1e4 * (double)order));
    if (delay > 0)
        TRY(factors_of_delay(m->scratch, delay, order, &factors));
    TRY(transfer_of_factors(m->scratch, &factors, false, &transfer));
    return give_transfer(m, &transfer, 0, call->results);
}

lmi_error builtin_ssdata(Call *call)
{
    Machine *m = call->machine;
    Lti g;
    System s;
    TRY(as_lti(m, call->arguments, &g));
    TRY(need_constant_lti(m, &g, "ssdata"));
    TRY(lti_realization(m, &g, &s));
    const Matrix *parts[] = {&s.a, &s.b, &s.c, &s.d};
    for (int k = 0; k < 4; k++) {
        Matrix copy; /* the system's name may be among those that are assigned */
        TRY(matrix_copy(m->scratch, parts[k], &copy));
        TRY(give_matrix(m, &copy, &call->results[k]));
    }
    call->results[4] = value_number(g.period);
    return LMI_OK;
}
