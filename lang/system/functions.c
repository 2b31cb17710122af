/* Poles, responses, sampling and minimal realizations; and what functions of matrices mean for systems. */
#include <string.h>

#include "lang/system/calls.h"
#include "src/linalg/control/factors.h"
#include "src/linalg/control/reduction.h"
#include "src/linalg/matrix/arrange.h"

lmi_error builtin_pole(Call *call)
{
    Machine *m = call->machine;
    Lti g;
    Matrix poles;
    TRY(as_lti(m, call->arguments, &g));
    TRY(need_constant_lti(m, &g, "pole"));
    TRY(spend(m, steps_of_eigen(&g.transfer.proper.a, false)));
    TRY(g.transfer.factors ? roots_to_vector(m->scratch, &g.transfer.factors->poles, &poles)
                           : system_poles(m->scratch, &g.transfer.proper.a, &poles));
    return call_gives_matrix(call, &poles);
}

/* A constant system has no weights. */
static lmi_error as_combination(Machine *m, const Lti *g, Combination *out)
{
    *out = (Combination){.basis = g->transfer};
    return g->gain_count > 0 ? lti_combination(m, g, out) : LMI_OK;
}

/* In rad/s. */
static lmi_error respond(Machine *m, const Lti *g, const Combination *c, double frequency, Value *out)
{
    Matrix response;
    if (g->period != 0 && isinf(frequency))
        return REFUSE(m, FREQUENCY_NOT_FINITE);
    TRY(spend(m, 1e4 + 10 * steps_to_factor(&c->basis.proper.a, CUBIC_FACTORIZATION)));
    TRY(transfer_response(m->scratch, &c->basis, g->period == 0 ? frequency : frequency * fabs(g->period),
                          &response));
    TRY(give_matrix(m, &response, out));
    if (g->gain_count == 0)
        return LMI_OK;
    if (!matrix_is_finite(&response))
        return REFUSE(m, RESPONSE_AT_POLE, lti_name(m, g).text, frequency);
    return value_multiply(m, c->weights, *out, out);
}

lmi_error builtin_dcgain(Call *call)
{
    Lti g;
    Combination combination;
    TRY(as_lti(call->machine, call->arguments, &g));
    TRY(as_combination(call->machine, &g, &combination));
    return respond(call->machine, &g, &combination, 0, call->results);
}

/* Several frequencies give a scalar system's responses in their shape, and any other's as a list. */
lmi_error builtin_freqresp(Call *call)
{
    Machine *m = call->machine;
    const Value *given = &call->arguments[1];
    Lti g;
    Combination combination;
    Matrix frequencies;
    Tile *tiles = NULL;
    TRY(as_lti(m, call->arguments, &g));
    TRY(as_combination(m, &g, &combination));
    TRY(need_vector(m, given));
    TRY(as_known_matrix(m, given, &frequencies));
    if (frequencies.im)
        return REFUSE_VALUE(m, given, NOT_REAL, name_of(m, given).text);
    Index count = matrix_size(&frequencies);
    ALLOCATE(m->scratch, tiles, count);
    for (Index k = 0; k < count; k++) {
        tiles[k] = (Tile){.row = k % frequencies.rows, .col = k / frequencies.rows, .rows = 1, .cols = 1};
        TRY(respond(m, &g, &combination, creal(matrix_entry(&frequencies, k)), &tiles[k].value));
    }
    if (lti_is_scalar(&g))
        return value_from_tiles(m, tiles, count, frequencies.rows, frequencies.cols, call->results);
    TRY(value_new_list(m->scratch, count, call->results));
    for (Index k = 0; k < count; k++)
        call->results->list->items[k] = tiles[k].value;
    if (count == 1)
        call->results[0] = tiles->value;
    return LMI_OK;
}

/* With variables, it drops the modes that are hidden from each of their terms. */
lmi_error builtin_minreal(Call *call)
{
    Machine *m = call->machine;
    Lti g;
    Combination c;
    double tolerance = HIDDEN_MODE;
    if (call->count == 2)
        TRY(as_real(m, &call->arguments[1], &tolerance));
    if (!(tolerance >= 0 && tolerance < 1))
        return REFUSE_VALUE(m, &call->arguments[1], BAD_MINREAL_TOLERANCE, tolerance);
    TRY(as_lti(m, call->arguments, &g));
    TRY(as_combination(m, &g, &c));
    TRY(spend(m, 1e4 + steps_to_factor(&c.basis.proper.a, CUBIC_SCHUR_FORM * 4)));
    TRY(transfer_minimal(m->scratch, &c.basis, tolerance, &c.basis));
    Lti minimal = lti_of_transfer(&c.basis, g.period);
    TRY(call_gives_lti(call, &minimal));
    return g.gain_count == 0 ? LMI_OK
                             : system_binary(m, OP_MULTIPLY, &c.weights, call->results, call->results);
}

lmi_error system_c2d(Call *call)
{
    Machine *m = call->machine;
    Lti g;
    double period = 0;
    if (call->count != 2 || call->wanted > 1)
        return REFUSE(m, C2D_OF_SYSTEM);
    TRY(as_lti(m, call->arguments, &g));
    TRY(as_period(m, &call->arguments[1], false, &period));
    TRY(need_constant_lti(m, &g, "c2d"));
    TRY(need_proper(m, &g));
    if (g.period != 0)
        return REFUSE(m, ALREADY_DISCRETE, lti_name(m, &g).text);
    System *s = &g.transfer.proper;
    TRY(spend(m, 1e4 + 2 * steps_of_exponential(&s->a, period)));
    if (s->a.rows > 0)
        TRY(system_sample(m->scratch, period, &s->a, &s->b));
    if (!transfer_is_finite(&g.transfer))
        return REFUSE(m, SAMPLING_OVERFLOWS, lti_name(m, &g).text);
    g.transfer.factors = NULL;
    g = lti_of_transfer(&g.transfer, period);
    return call_gives_lti(call, &g);
}

static lmi_error invert(Call *call)
{
    Value one = value_number(1);
    return system_binary(call->machine, OP_DIVIDE, &one, call->arguments, call->results);
}

static lmi_error norm(Call *call)
{
    const Value *kind = &call->arguments[call->count - 1];
    double p = 2;
    if (kind->kind == VALUE_TEXT)
        p = strcmp(kind->text, "inf") == 0 ? INFINITY : 0;
    else if (call->count == 2)
        TRY(as_real(call->machine, kind, &p));
    if (p != 2 && p != INFINITY)
        return REFUSE_VALUE(call->machine, kind, NORM_OF_SYSTEM);
    return p == 2 ? system_h2norm(call) : system_hinfnorm(call);
}

lmi_error call_on_system(Call *call, bool *is_done)
{
    static const struct {
        const char *name;
        lmi_error (*run)(Call *call);
    } MEANINGS[] = {{"inv", invert}, {"sum", add_lines}, {"norm", norm}};
    *is_done = true;
    for (size_t k = 0; k < sizeof MEANINGS / sizeof *MEANINGS; k++)
        if (strcmp(MEANINGS[k].name, call->builtin->name) == 0)
            return MEANINGS[k].run(call);
    *is_done = false;
    return LMI_OK;
}
