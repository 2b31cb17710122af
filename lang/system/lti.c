#include "lang/system/lti.h"

#include "lang/syntax/limits.h"
#include "src/linalg/control/balance.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"

Lti lti_of_transfer(const Transfer *transfer, double period)
{
    Lti g = {*transfer, transfer_rows(transfer), transfer_cols(transfer), .period = period};
    g.transfer.proper.is_discrete = period != 0;
    return g;
}

Phrase lti_name(const Machine *m, const Lti *g)
{
    return g->node ? quote(&m->faults, g->node) : phrase("a system");
}

Phrase lti_describe(const Machine *m, const Lti *g)
{
    return phrase("%s (%ld×%ld)", lti_name(m, g).text, g->rows, g->cols);
}

lmi_error lti_of_gain(Machine *m, const Matrix *gain, Lti *out)
{
    Transfer transfer;
    TRY(transfer_of_gain(m->scratch, gain, false, &transfer));
    *out = lti_of_transfer(&transfer, 0);
    return LMI_OK;
}

lmi_error lti_zero(Machine *m, Index rows, Index cols, Lti *out)
{
    Matrix zeros;
    TRY(matrix_filled(m->scratch, rows, cols, 0, &zeros));
    return lti_of_gain(m, &zeros, out);
}

lmi_error lti_identity(Machine *m, Index order, Lti *out)
{
    Matrix identity;
    TRY(matrix_identity(m->scratch, order, order, &identity));
    return lti_of_gain(m, &identity, out);
}

/* M = [0, I; I, 0] */
static lmi_error lti_of_expr(Machine *m, const Expr *x, Lti *out)
{
    Index order = x->rows + x->cols;
    Assembly assembly;
    Matrix exchange;
    TRY(assembly_start(m->scratch, order, order, order, &assembly));
    for (Index k = 0; k < order; k++)
        TRY(assembly_add(&assembly, k, (k + x->cols) % order, 1));
    TRY(assembly_finish(&assembly, &exchange));
    TRY(lti_of_gain(m, &exchange, out));
    DUPLICATE(m->scratch, out->gains, &x, 1);
    out->gain_count = 1;
    out->rows = x->rows;
    out->cols = x->cols;
    return LMI_OK;
}

static lmi_error lti_of_value(Machine *m, Value value, Lti *out)
{
    Matrix gain;
    value.times_identity = false;
    TRY(need_arithmetic(m, &value));
    TRY(need_no_indeterminate(m, &value));
    if (value.kind == VALUE_EXPR)
        return value.expr->is_complex ? REFUSE_VALUE(m, &value, SYSTEM_NOT_REAL, name_of(m, &value).text)
                                      : lti_of_expr(m, value.expr, out);
    TRY(as_known_matrix(m, &value, &gain));
    if (gain.im)
        return REFUSE_VALUE(m, &value, SYSTEM_NOT_REAL, name_of(m, &value).text);
    if (!matrix_is_finite(&gain))
        return REFUSE_VALUE(m, &value, NOT_FINITE, name_of(m, &value).text);
    return lti_of_gain(m, &gain, out);
}

lmi_error as_lti(Machine *m, const Value *value, Lti *out)
{
    if (value->kind == VALUE_SYSTEM)
        *out = *value->system;
    else
        TRY(lti_of_value(m, *value, out));
    out->node = value->node;
    return lti_resolve(m, out);
}

static double steps_to_hold(const Lti *g)
{
    const System *s = &g->transfer.proper;
    return 3000 + 10 * (steps_to_make(&s->a) + steps_to_make(&s->b) + steps_to_make(&s->c)) +
           (double)(g->transfer.degree + 1) * (500 + steps_to_make(&s->d));
}

lmi_error need_modest_order(Machine *m, Index order, Index degree)
{
    if (degree > MOST_POWER_OF_S)
        return REFUSE(m, POWER_OF_S_TOO_HIGH, MOST_POWER_OF_S);
    return order <= MOST_STATES ? LMI_OK : REFUSE(m, TOO_MANY_STATES, MOST_STATES);
}

lmi_error give_lti(Machine *m, const Lti *g, Value *out)
{
    Lti *system = NULL;
    TRY(spend(m, steps_to_hold(g)));
    TRY(need_modest_order(m, transfer_order(&g->transfer), g->transfer.degree));
    if (!transfer_is_finite(&g->transfer))
        return REFUSE(m, SYSTEM_OVERFLOWS);
    DUPLICATE(m->scratch, system, g, 1);
    system->is_lasting = false;
    *out = (Value){.kind = VALUE_SYSTEM, .system = system};
    return LMI_OK;
}

lmi_error lti_copy(Machine *m, Arena *arena, Lti **g)
{
    if ((*g)->is_lasting)
        return LMI_OK;
    TRY(spend(m, steps_to_hold(*g)));
    DUPLICATE(arena, *g, *g, 1);
    DUPLICATE(arena, (*g)->gains, (*g)->gains, (*g)->gain_count);
    return transfer_copy(arena, &(*g)->transfer, &(*g)->transfer);
}

lmi_error need_constant_lti(Machine *m, const Lti *g, const char *what)
{
    return g->gain_count == 0 ? LMI_OK
                              : REFUSE(m, SYSTEM_NOT_CONSTANT, what, lti_name(m, g).text, lti_variable(g));
}

lmi_error need_proper(Machine *m, const Lti *g)
{
    if (g->transfer.degree == 0)
        return LMI_OK;
    return REFUSE(m, NOT_PROPER, lti_name(m, g).text, g->period == 0 ? HINT_ROLL_OFF : HINT_DELAY);
}

static bool is_plain_gain(const Lti *g)
{
    return g->period == 0 && transfer_order(&g->transfer) == 0 && g->transfer.degree == 0;
}

static Phrase describe_time(const Lti *g)
{
    return g->period == 0                ? phrase("is in continuous time")
           : g->period == UNKNOWN_PERIOD ? phrase("is in discrete time")
                                         : phrase("has the period %.15g", g->period);
}

static bool yields_period(const Lti *g, const Lti *other)
{
    return is_plain_gain(g) || (g->period == UNKNOWN_PERIOD && other->period != 0) ||
           fabs(g->period - other->period) <= CANCELLED * fabs(g->period);
}

lmi_error share_period(Machine *m, Lti *g, Lti *h)
{
    if (yields_period(h, g))
        h->period = g->period;
    else if (yields_period(g, h))
        g->period = h->period;
    else
        return REFUSE(m, PERIODS_DIFFER, lti_name(m, g).text, describe_time(g).text, lti_name(m, h).text,
                      describe_time(h).text, g->period == 0 || h->period == 0 ? HINT_SAMPLE : "");
    g->transfer.proper.is_discrete = h->transfer.proper.is_discrete = g->period != 0;
    return LMI_OK;
}

/* Only powers of two scale the states, so the zeros that tell the relative degree stay exact. */
lmi_error lti_realization(Machine *m, const Lti *g, System *out)
{
    TRY(need_proper(m, g));
    *out = g->transfer.proper;
    if (g->transfer.has_given_states)
        return LMI_OK;
    TRY(spend(m, 100 * pow((double)out->a.rows, 2)));
    TRY(balance_system(m->scratch, out, out));
    double ratio = sqrt(matrix_largest_entry(&out->c)) / sqrt(matrix_largest_entry(&out->b));
    double factor = isnormal(ratio) ? exp2(round(log2(ratio))) : 1;
    TRY(matrix_scale(m->scratch, &out->b, factor, &out->b));
    return matrix_scale(m->scratch, &out->c, 1 / factor, &out->c);
}
