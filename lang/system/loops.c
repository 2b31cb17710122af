/* feedback, lft and augw. Each sets its systems on a diagonal, and wires them. */
#include "lang/system/calls.h"

/* So many signals, from number `from` on, go to those from `to` on. */
typedef struct {
    Index to, from, count;
    double sign;
} Wire;

static lmi_error wire(Machine *m, const Wire *wires, Index count, Index rows, Index cols, Matrix *out)
{
    Assembly assembly;
    TRY(assembly_start(m->scratch, rows, cols, rows, &assembly));
    for (const Wire *w = wires; w < wires + count; w++)
        for (Index k = 0; k < w->count; k++)
            TRY(assembly_add(&assembly, w->to + k, w->from + k, w->sign));
    return assembly_finish(&assembly, out);
}

static lmi_error set_on_diagonal(Machine *m, LtiBlock *blocks, Index count, Lti *out)
{
    Index rows = 0;
    Index cols = 0;
    for (LtiBlock *block = blocks; block < blocks + count; block++) {
        block->row = rows;
        block->col = cols;
        rows += block->part.rows;
        cols += block->part.cols;
    }
    return lti_assemble(m, blocks, count, rows, cols, out);
}

static lmi_error read_sign(Call *call, double *sign)
{
    *sign = -1;
    if (call->count == 3)
        TRY(as_real(call->machine, &call->arguments[2], sign));
    return fabs(*sign) == 1 ? LMI_OK : REFUSE_VALUE(call->machine, &call->arguments[2], BAD_FEEDBACK_SIGN);
}

/* A scalar gain stands for its multiple of I. */
static lmi_error fit_gain(Machine *m, const Value *value, const Lti *other, Lti *gain)
{
    bool spreads = (value->kind != VALUE_SYSTEM || value->times_identity) && lti_is_scalar(gain) &&
                   other->rows == other->cols;
    return spreads ? lti_repeat(m, gain, other->rows, gain) : LMI_OK;
}

lmi_error builtin_feedback(Call *call)
{
    Machine *m = call->machine;
    Value path = call->count > 1 ? call->arguments[1] : value_number(1);
    LtiBlock blocks[2];
    Lti *g = &blocks[0].part;
    Lti *k = &blocks[1].part;
    Lti both;
    Wiring wiring;
    double sign = 0;
    TRY(read_sign(call, &sign));
    TRY(as_lti(m, call->arguments, g));
    TRY(as_lti(m, &path, k));
    TRY(fit_gain(m, call->arguments, k, g));
    TRY(fit_gain(m, &path, g, k));
    if (k->rows != g->cols || k->cols != g->rows)
        return REFUSE(m, FEEDBACK_SHAPE, lti_describe(m, g).text, g->cols, g->rows, k->rows, k->cols);
    TRY(set_on_diagonal(m, blocks, 2, &both));
    const Wire loop[] = {{0, g->rows, g->cols, sign}, {g->cols, 0, g->rows, 1}};
    TRY(wire(m, loop, 2, both.cols, both.rows, &wiring.feedback));
    TRY(matrix_identity(m->scratch, both.cols, g->cols, &wiring.inputs));
    TRY(matrix_identity(m->scratch, g->rows, both.rows, &wiring.outputs));
    TRY(lti_close_loop(m, &both, &wiring, &both));
    return call_gives_lti(call, &both);
}

/* Redheffer's star product: the first `controls` outputs of K drive the last inputs of P, and the last
 * `measurements` outputs of P the first inputs of K. */
lmi_error builtin_lft(Call *call)
{
    Machine *m = call->machine;
    LtiBlock blocks[2];
    Lti *p = &blocks[0].part;
    Lti *k = &blocks[1].part;
    Lti both;
    Wiring wiring;
    if (call->count == 3)
        return refuse_argument_count(call);
    TRY(as_lti(m, &call->arguments[0], p));
    TRY(as_lti(m, &call->arguments[1], k));
    if (call->arguments[1].times_identity)
        return need_sized(m, &call->arguments[1]);
    Index controls = index_min(p->cols, k->rows);
    Index measurements = index_min(p->rows, k->cols);
    Index most[] = {controls, measurements};
    if (call->count == 4) {
        TRY(as_size(m, &call->arguments[2], &controls));
        TRY(as_size(m, &call->arguments[3], &measurements));
    }
    Index inputs = p->cols + k->cols - controls - measurements;
    Index outputs = p->rows + k->rows - controls - measurements;
    if (controls > most[0] || measurements > most[1] || inputs == 0 || outputs == 0)
        return REFUSE(m, LFT_SHAPE, lti_describe(m, p).text, lti_describe(m, k).text, controls, measurements);
    TRY(set_on_diagonal(m, blocks, 2, &both));
    Index w = p->cols - controls;
    Index z = p->rows - measurements;
    const Wire loop[] = {{w, p->rows, controls, 1}, {p->cols, z, measurements, 1}};
    const Wire in[] = {{0, 0, w, 1}, {p->cols + measurements, w, inputs - w, 1}};
    const Wire out[] = {{0, 0, z, 1}, {z, p->rows + controls, outputs - z, 1}};
    TRY(wire(m, loop, 2, both.cols, both.rows, &wiring.feedback));
    TRY(wire(m, in, 2, both.cols, inputs, &wiring.inputs));
    TRY(wire(m, out, 2, outputs, both.rows, &wiring.outputs));
    TRY(lti_close_loop(m, &both, &wiring, &both));
    return call_gives_lti(call, &both);
}

/* A missing or empty weight has no outputs, and a scalar one weighs each signal. */
static lmi_error read_weight(Call *call, Index k, Index signals, Lti *out)
{
    Machine *m = call->machine;
    const Value *weight = &call->arguments[k];
    if (k >= call->count || (weight->kind == VALUE_MATRIX && value_size(weight) == 0))
        return lti_zero(m, 0, signals, out);
    TRY(as_lti(m, weight, out));
    if (lti_is_scalar(out))
        return lti_repeat(m, out, signals, out);
    return out->cols == signals ? LMI_OK
                                : REFUSE_VALUE(m, weight, WEIGHT_SHAPE, k, signals,
                                               k == 2 ? "input" : "output", lti_describe(m, out).text);
}

/* [W₁, -W₁ G; 0, W₂; 0, W₃ G; I, -G] = blkdiag(W₁, W₂, W₃, I) [I, 0, -I; 0, I, 0; 0, 0, I; I, 0, -I] [I, 0;
 * 0, I; 0, G], in which G stands once. */
lmi_error builtin_augw(Call *call)
{
    Machine *m = call->machine;
    LtiBlock weights[4];
    LtiBlock signals[2] = {0};
    Lti weighted;
    Lti plant;
    Lti sums;
    Matrix matrix;
    TRY(as_lti(m, call->arguments, &signals[1].part));
    Index p = signals[1].part.rows;
    Index u = signals[1].part.cols;
    for (Index k = 1; k <= 3; k++)
        TRY(read_weight(call, k, k == 2 ? u : p, &weights[k - 1].part));
    TRY(lti_identity(m, p, &weights[3].part));
    TRY(set_on_diagonal(m, weights, 4, &weighted));
    TRY(lti_identity(m, p + u, &signals[0].part));
    signals[1].row = p + u;
    signals[1].col = p;
    TRY(lti_assemble(m, signals, 2, 2 * p + u, p + u, &plant));
    const Wire wires[] = {
        {0, 0, 2 * p + u, 1}, {0, p + u, p, -1}, {2 * p + u, 0, p, 1}, {2 * p + u, p + u, p, -1}};
    TRY(wire(m, wires, 4, 3 * p + u, 2 * p + u, &matrix));
    TRY(lti_of_gain(m, &matrix, &sums));
    TRY(lti_multiply(m, sums, plant, &plant));
    plant.node = call->arguments->node;
    TRY(lti_multiply(m, weighted, plant, &plant));
    return call_gives_lti(call, &plant);
}
