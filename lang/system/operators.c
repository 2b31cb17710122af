/* The language's operators and block matrices, where an operand is a system. */
#include "lang/values/operators.h"

#include <stdlib.h>

#include "lang/system/lti.h"
#include "src/linalg/control/factors.h"

static lmi_error scale(Machine *m, double factor, Lti *g)
{
    Value number = value_number(factor);
    Lti gain;
    const Node *node = g->node;
    TRY(as_lti(m, &number, &gain));
    TRY(lti_multiply(m, gain, *g, g));
    g->node = node;
    return LMI_OK;
}

/* A 0 takes any shape, and a multiple of I any square one. */
static lmi_error fit_addend(Machine *m, const Value *value, const Lti *other, Lti *g)
{
    if (value->times_identity && other->rows == other->cols)
        return lti_repeat(m, g, other->rows, g);
    return value_is_zero(value) ? lti_zero(m, other->rows, other->cols, g) : LMI_OK;
}

static lmi_error add(Machine *m, Lti g, Lti h, Lti *out)
{
    if (g.rows != h.rows || g.cols != h.cols) {
        bool lacks_identity = lti_is_scalar(&g) ? h.rows == h.cols : lti_is_scalar(&h) && g.rows == g.cols;
        return REFUSE(m, SHAPES_DIFFER, lti_describe(m, &g).text, lti_describe(m, &h).text,
                      lacks_identity ? HINT_SYSTEM_IDENTITY : "");
    }
    bool keeps_first = h.gain_count == 0 && transfer_is_empty(&h.transfer);
    if (!keeps_first && (g.gain_count > 0 || !transfer_is_empty(&g.transfer)))
        return lti_assemble(m, (LtiBlock[]){{.part = g}, {.part = h}}, 2, g.rows, g.cols, out);
    TRY(share_period(m, &g, &h));
    *out = keeps_first ? g : h;
    return LMI_OK;
}

static lmi_error multiply(Machine *m, Lti g, Lti h, Lti *out)
{
    if (g.cols != h.rows && !lti_is_scalar(&g) && !lti_is_scalar(&h))
        return REFUSE(m, CANNOT_MULTIPLY, lti_describe(m, &g).text, lti_describe(m, &h).text, "");
    return lti_multiply(m, g, h, out);
}

/* For a constant G and H with as many inputs, of which H is square. */
static lmi_error divide_states(Machine *m, Lti g, Lti h, Lti *out)
{
    Transfer quotient;
    bool singular = false;
    Index order = transfer_order(&g.transfer) + transfer_order(&h.transfer) +
                  h.cols * (1 + index_max(g.transfer.degree, h.transfer.degree));
    TRY(need_modest_order(m, order, 0));
    TRY(spend(m, 100 * pow((double)order, 2)));
    TRY(lti_assemble(m, (LtiBlock[]){{.part = g}, {h, g.rows, 0}}, 2, g.rows + h.rows, h.cols, out));
    TRY(transfer_fraction(m->scratch, &out->transfer, &quotient, &singular));
    if (singular)
        return REFUSE(m, SYSTEM_SINGULAR, lti_name(m, &h).text);
    *out = lti_of_transfer(&quotient, out->period);
    return LMI_OK;
}

static lmi_error invert_factors(Machine *m, const Factors *f, double period, Lti *out)
{
    Transfer inverse;
    TRY(transfer_of_factors(m->scratch, &(Factors){f->poles, f->zeros, 1 / f->gain}, period != 0, &inverse));
    *out = lti_of_transfer(&inverse, period);
    return LMI_OK;
}

static lmi_error identity_like(Machine *m, const Lti *g, Lti *out)
{
    if (g->rows != g->cols)
        return REFUSE(m, NOT_SQUARE, lti_describe(m, g).text);
    return lti_identity(m, g->rows, out);
}

static lmi_error divide(Machine *m, Lti g, Lti h, Lti *out)
{
    Lti inverse;
    if (h.gain_count > 0)
        return REFUSE(m, DIVIDES_BY_SYSTEM, lti_name(m, &h).text, lti_variable(&h));
    TRY(identity_like(m, &h, &inverse));
    if (g.cols != h.cols && !lti_is_scalar(&g) && !lti_is_scalar(&h))
        return REFUSE(m, CANNOT_DIVIDE, lti_describe(m, &g).text, lti_describe(m, &h).text, "inputs");
    const Factors *factors = NULL;
    TRY(spend(m, h.transfer.factors ? 0 : CUBIC_SCHUR_FORM * pow((double)h.transfer.degree, 3)));
    TRY(transfer_factors(m->scratch, &h.transfer, INDEX_MAX, &factors));
    bool has_factors = factors && factors->gain != 0;
    if (!has_factors && g.gain_count == 0 && g.cols == h.cols)
        return divide_states(m, g, h, out);
    TRY(has_factors ? invert_factors(m, factors, h.period, &inverse)
                    : divide_states(m, inverse, h, &inverse));
    inverse.node = h.node;
    return lti_multiply(m, g, inverse, out);
}

/* G \ H = (H.' / G.').' */
static lmi_error left_divide(Machine *m, Lti g, Lti h, Lti *out)
{
    if (g.rows != h.rows && !lti_is_scalar(&g) && !lti_is_scalar(&h))
        return REFUSE(m, CANNOT_DIVIDE, lti_describe(m, &h).text, lti_describe(m, &g).text, "outputs");
    TRY(lti_transpose(m, &g, &g));
    TRY(lti_transpose(m, &h, &h));
    TRY(divide(m, h, g, out));
    return lti_transpose(m, out, out);
}

/* By repeated squaring. */
static lmi_error raise_to_whole(Machine *m, const Value *base, const Value *power, Lti *out)
{
    Lti square;
    Index exponent = 0;
    if (power->kind == VALUE_SYSTEM)
        return REFUSE(m, SYSTEM_AS_EXPONENT);
    TRY(as_whole(m, power, &exponent));
    TRY(as_lti(m, base, &square));
    TRY(identity_like(m, &square, out));
    out->period = square.period;
    if (exponent < 0)
        TRY(divide(m, *out, square, &square));
    for (Index bits = labs(exponent); bits > 0; bits /= 2) {
        if (bits % 2 == 1)
            TRY(lti_multiply(m, *out, square, out));
        if (bits > 1)
            TRY(lti_multiply(m, square, square, &square));
    }
    out->transfer.proper.is_discrete = out->period != 0;
    return LMI_OK;
}

static lmi_error operate(Machine *m, Operator op, const Value *a, const Value *b, Lti *out)
{
    Lti g;
    Lti h;
    if (op == OP_POWER || (op == OP_DOT_POWER && value_is_scalar(a)))
        return raise_to_whole(m, a, b, out);
    if (op >= OP_EQUAL)
        return need_arithmetic(m, a->kind == VALUE_SYSTEM ? a : b);
    TRY(as_lti(m, a, &g));
    TRY(as_lti(m, b, &h));
    if (op == OP_MULTIPLY || (op == OP_DOT_MULTIPLY && (lti_is_scalar(&g) || lti_is_scalar(&h))))
        return multiply(m, g, h, out);
    if (op == OP_DIVIDE || (op == OP_DOT_DIVIDE && lti_is_scalar(&h)))
        return divide(m, g, h, out);
    if (op == OP_LEFT_DIVIDE)
        return left_divide(m, g, h, out);
    if (op != OP_ADD && op != OP_SUBTRACT)
        return REFUSE(m, SYSTEM_ENTRYWISE);
    if (op == OP_SUBTRACT)
        TRY(scale(m, -1, &h));
    TRY(fit_addend(m, a, &h, &g));
    TRY(fit_addend(m, b, &g, &h));
    return add(m, g, h, out);
}

/* Whether the result is a multiple of an I whose size is still open, as s*I is. */
static bool keeps_identity(Operator op, const Value *a, const Value *b)
{
    if (op == OP_ADD || op == OP_SUBTRACT)
        return (a->times_identity || value_is_zero(a)) && (b->times_identity || value_is_zero(b));
    return (a->times_identity || b->times_identity) && value_is_scalar(a) && value_is_scalar(b);
}

lmi_error system_binary(Machine *m, Operator op, const Value *a, const Value *b, Value *out)
{
    Lti result = {0};
    bool times_identity = keeps_identity(op, a, b);
    TRY(operate(m, op, a, b, &result));
    TRY(give_lti(m, &result, out));
    out->times_identity = times_identity;
    return LMI_OK;
}

/* As in Octave, G' is G(-s).', whose response is the conjugate transpose. */
lmi_error system_unary(Machine *m, Operator op, const Value *a, Value *out)
{
    Lti g;
    if (op == OP_NOT)
        return need_arithmetic(m, a);
    TRY(as_lti(m, a, &g));
    if (op == OP_TRANSPOSE && g.period != 0)
        return REFUSE(m, DISCRETE_ADJOINT, lti_name(m, &g).text);
    if (op == OP_SUBTRACT)
        TRY(scale(m, -1, &g));
    if (op == OP_TRANSPOSE || op == OP_DOT_TRANSPOSE)
        TRY(lti_transpose(m, &g, &g));
    if (op == OP_TRANSPOSE)
        TRY(transfer_mirror(m->scratch, &g.transfer, &g.transfer));
    bool times_identity = a->times_identity;
    TRY(give_lti(m, &g, out));
    out->times_identity = times_identity;
    return LMI_OK;
}

lmi_error system_repeat(Machine *m, Index count, Value *value)
{
    Lti g;
    TRY(as_lti(m, value, &g));
    TRY(lti_repeat(m, &g, count, &g));
    TRY(give_lti(m, &g, value));
    value->node = g.node;
    return LMI_OK;
}

lmi_error system_from_tiles(Machine *m, const Tile *tiles, Index count, Index rows, Index cols, Value *out)
{
    LtiBlock *blocks = NULL;
    Lti whole;
    ALLOCATE(m->scratch, blocks, count);
    for (Index k = 0; k < count; k++) {
        blocks[k] = (LtiBlock){.row = tiles[k].row, .col = tiles[k].col};
        TRY(as_lti(m, &tiles[k].value, &blocks[k].part));
    }
    TRY(lti_assemble(m, blocks, count, rows, cols, &whole));
    return give_lti(m, &whole, out);
}
