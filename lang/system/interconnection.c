/* Operations on systems, carried out on their M. Its extra outputs and inputs, which lead to and from the
 * variables, stay after the others and in the order of the gains. */
#include "lang/system/lti.h"
#include "lang/values/operators.h"
#include "src/linalg/control/factors.h"
#include "src/linalg/control/reduction.h"
#include "src/linalg/matrix/arrange.h"

/* A loop through the variables is open only if its gain is lost in rounding. */
#define OPEN_LOOP 1e-12

/* A sum whose terms are so many times larger keeps seven digits. */
#define MOST_CANCELLED 1e9

static Index extra_rows(const Lti *g)
{
    return transfer_rows(&g->transfer) - g->rows;
}

static Index extra_cols(const Lti *g)
{
    return transfer_cols(&g->transfer) - g->cols;
}

/* The selection, and then a run of `count` from `first`. */
static lmi_error append_run(Arena *arena, Selection own, Index first, Index count, Selection *out)
{
    Index *items = NULL;
    *out = own;
    if (count == 0)
        return LMI_OK;
    ALLOCATE(arena, items, own.count + count);
    for (Index k = 0; k < own.count + count; k++)
        items[k] = k < own.count ? selection_at(&own, k) : first + k - own.count;
    *out = (Selection){.count = own.count + count, .items = items};
    return LMI_OK;
}

lmi_error lti_assemble(Machine *m, LtiBlock *blocks, Index count, Index rows, Index cols, Lti *out)
{
    Lti whole = {.rows = rows, .cols = cols};
    Lti timed = blocks->part;
    Placement *placements = NULL;
    Index room = 0;
    Index order = 0;
    ALLOCATE(m->scratch, placements, count);
    for (Index k = 0; k < count; k++) {
        Lti *part = &blocks[k].part;
        TRY(spend(m, 1000));
        TRY(share_period(m, &timed, part));
        timed = transfer_order(&part->transfer) + part->transfer.degree > 0 ? *part : timed;
        order += transfer_order(&part->transfer);
        placements[k].part = part->transfer;
        TRY(append_run(m->scratch, (Selection){part->rows, blocks[k].row, NULL}, rows, extra_rows(part),
                       &placements[k].rows));
        TRY(append_run(m->scratch, (Selection){part->cols, blocks[k].col, NULL}, cols, extra_cols(part),
                       &placements[k].cols));
        rows += extra_rows(part);
        cols += extra_cols(part);
        RESERVE(m->scratch, whole.gains, room, whole.gain_count + part->gain_count);
        for (Index j = 0; j < part->gain_count; j++)
            whole.gains[whole.gain_count++] = part->gains[j];
    }
    TRY(need_modest_order(m, order, 0));
    TRY(transfer_assemble(m->scratch, placements, count, rows, cols, &whole.transfer));
    whole.period = timed.period;
    whole.transfer.proper.is_discrete = whole.period != 0;
    *out = whole;
    return LMI_OK;
}

lmi_error lti_repeat(Machine *m, const Lti *g, Index count, Lti *out)
{
    LtiBlock *blocks = NULL;
    const Node *node = g->node;
    if (count == 1) {
        *out = *g;
        return LMI_OK;
    }
    if (count == 0)
        return lti_zero(m, 0, 0, out);
    TRY(spend(m, 1000 * (double)count));
    ALLOCATE(m->scratch, blocks, count);
    for (Index k = 0; k < count; k++)
        blocks[k] = (LtiBlock){*g, k * g->rows, k * g->cols};
    TRY(lti_assemble(m, blocks, count, count * g->rows, count * g->cols, out));
    out->node = node;
    return LMI_OK;
}

/* blkdiag(G, I) */
static lmi_error pass_through(Arena *arena, Index count, Transfer *g)
{
    Index rows = transfer_rows(g);
    Index cols = transfer_cols(g);
    Placement parts[] = {{*g, {.count = rows}, {.count = cols}},
                         {.rows = {count, rows, NULL}, .cols = {count, cols, NULL}}};
    Matrix identity;
    if (count == 0)
        return LMI_OK;
    TRY(matrix_identity(arena, count, count, &identity));
    TRY(transfer_of_gain(arena, &identity, false, &parts[1].part));
    return transfer_assemble(arena, parts, 2, rows + count, cols + count, g);
}

/* The gain at rest. That may be a rounded zero, so D and the gain beside the slowest pole count too. */
static lmi_error low_gain(Machine *m, const Transfer *g, double *out)
{
    Matrix poles;
    Matrix response;
    double slowest = INFINITY;
    TRY(spend(m, steps_of_eigen(&g->proper.a, false)));
    TRY(system_poles(m->scratch, &g->proper.a, &poles));
    FOR_NONZEROS (pole, &poles)
        slowest = fmin(slowest, cabs(pole.value));
    TRY(transfer_response(m->scratch, g, 0, &response));
    *out = fmax(matrix_largest_entry(&response), matrix_largest_entry(&g->proper.d));
    if (isinf(slowest))
        return LMI_OK;
    TRY(transfer_response(m->scratch, g, slowest / 2, &response));
    *out = fmax(*out, matrix_largest_entry(&response));
    return LMI_OK;
}

/* s^k a/(s + a) is a polynomial that ends in ±a^k, and a lag that cancels this at low frequencies. */
static lmi_error multiply_states(Machine *m, const Transfer *g, const Transfer *h, Transfer *out)
{
    double gains[2];
    TRY(transfer_series(m->scratch, g, h, out));
    if (g->degree * transfer_order(h) + h->degree * transfer_order(g) == 0 || out->proper.is_discrete)
        return LMI_OK;
    TRY(low_gain(m, g, &gains[0]));
    TRY(low_gain(m, h, &gains[1]));
    double gain = gains[0] * gains[1];
    bool is_lost = gain > 0 && matrix_largest_entry(&out->proper.d) > MOST_CANCELLED * gain;
    return is_lost ? REFUSE(m, PRODUCT_LOSES_DIGITS) : LMI_OK;
}

/* Scalars keep their zeros and poles. Polynomials keep their coefficients too, which roots would round. */
static lmi_error multiply_constant(Machine *m, const Transfer *g, const Transfer *h, Transfer *out)
{
    const Factors *first = NULL;
    const Factors *second = NULL;
    Factors *product = NULL;
    TRY(transfer_factors(m->scratch, g, LONGEST_FACTORED, &first));
    TRY(transfer_factors(m->scratch, h, LONGEST_FACTORED, &second));
    if (!first || !second)
        return multiply_states(m, g, h, out);
    ALLOCATE(m->scratch, product, 1);
    TRY(factors_product(m->scratch, first, second, product));
    if (product->poles.count > 0)
        return transfer_of_factors(m->scratch, product, g->proper.is_discrete, out);
    TRY(transfer_series(m->scratch, g, h, out));
    out->factors = product;
    return LMI_OK;
}

lmi_error lti_multiply(Machine *m, Lti g, Lti h, Lti *out)
{
    TRY(share_period(m, &g, &h));
    if (g.gain_count > 0 && h.gain_count > 0)
        return REFUSE(m, PRODUCT_OF_SYSTEMS, lti_variable(&g), lti_variable(&h));
    if (g.cols != h.rows || lti_is_scalar(&g) != lti_is_scalar(&h)) {
        Lti scalar = lti_is_scalar(&g) ? g : h;
        Lti other = lti_is_scalar(&g) ? h : g;
        TRY(lti_repeat(m, &scalar, index_min(other.rows, other.cols), &scalar));
        g = other.rows <= other.cols ? scalar : other;
        h = other.rows <= other.cols ? other : scalar;
    }
    Index order = transfer_order(&g.transfer) + transfer_order(&h.transfer);
    TRY(need_modest_order(m, order, g.transfer.degree + h.transfer.degree));
    TRY(spend(m, (double)(3000 * (g.transfer.degree + 1) * (h.transfer.degree + 1) + 4 * order * order)));
    Lti product = g.gain_count > 0 ? g : h;
    product.rows = g.rows;
    product.cols = h.cols;
    product.node = m->graph->node;
    if (product.gain_count == 0) {
        TRY(multiply_constant(m, &g.transfer, &h.transfer, &product.transfer));
    } else {
        TRY(g.gain_count > 0 ? pass_through(m->scratch, extra_cols(&g), &h.transfer)
                             : pass_through(m->scratch, extra_rows(&h), &g.transfer));
        TRY(multiply_states(m, &g.transfer, &h.transfer, &product.transfer));
    }
    *out = product;
    return LMI_OK;
}

lmi_error lti_transpose(Machine *m, const Lti *g, Lti *out)
{
    Lti turned = *g;
    turned.rows = g->cols;
    turned.cols = g->rows;
    ALLOCATE(m->scratch, turned.gains, g->gain_count);
    for (Index k = 0; k < g->gain_count; k++)
        TRY(graph_unary(m->graph, EXPR_TRANSPOSE, g->gains[k], &turned.gains[k]));
    TRY(transfer_transpose(m->scratch, &g->transfer, &turned.transfer));
    *out = turned;
    return LMI_OK;
}

/* The channels that are joined to a chosen output and to a chosen input, with their gains. */
static lmi_error keep_joined_gains(Machine *m, Lti *g, Selection *rows, Selection *cols)
{
    const Expr **gains = NULL;
    Selection own_rows = *rows;
    Selection own_cols = *cols;
    Selection feeds = {.first = g->rows};
    Selection fed = {.first = g->cols};
    Index count = 0;
    ALLOCATE(m->scratch, gains, g->gain_count);
    for (Index k = 0; k < g->gain_count; k++) {
        Transfer sides[2];
        bool is_joined = true;
        feeds = (Selection){.count = g->gains[k]->cols, .first = feeds.first + feeds.count};
        fed = (Selection){.count = g->gains[k]->rows, .first = fed.first + fed.count};
        TRY(transfer_select(m->scratch, &g->transfer, &own_rows, &fed, &sides[0]));
        TRY(transfer_select(m->scratch, &g->transfer, &feeds, &own_cols, &sides[1]));
        for (Transfer *side = sides; side < sides + 2; side++) {
            TRY(spend(m, 10 * steps_to_make(&side->proper.a)));
            TRY(system_prune(m->scratch, &side->proper, &side->proper));
            is_joined &= !transfer_is_empty(side);
        }
        if (!is_joined)
            continue;
        gains[count++] = g->gains[k];
        TRY(append_run(m->scratch, *rows, feeds.first, feeds.count, rows));
        TRY(append_run(m->scratch, *cols, fed.first, fed.count, cols));
    }
    g->gains = gains;
    g->gain_count = count;
    return LMI_OK;
}

lmi_error lti_select(Machine *m, const Lti *g, const Selection *rows, const Selection *cols, Lti *out)
{
    Selection all_rows = *rows;
    Selection all_cols = *cols;
    *out = *g;
    TRY(keep_joined_gains(m, out, &all_rows, &all_cols));
    out->rows = rows->count;
    out->cols = cols->count;
    TRY(transfer_select(m->scratch, &out->transfer, &all_rows, &all_cols, &out->transfer));
    return out->transfer.factors ? LMI_OK
                                 : system_prune(m->scratch, &out->transfer.proper, &out->transfer.proper);
}

/* blkdiag(M, diagonal × I), where the second block has this shape. */
static lmi_error extend(Arena *arena, Index rows, Index cols, double diagonal, Matrix *matrix)
{
    Assembly assembly;
    TRY(assembly_start(arena, matrix->rows + rows, matrix->cols + cols, matrix_stored(matrix) + rows,
                       &assembly));
    TRY(assembly_place(&assembly, matrix, 0, 0));
    for (Index k = 0; k < index_min(rows, cols); k++)
        TRY(assembly_add(&assembly, matrix->rows + k, matrix->cols + k, diagonal));
    return assembly_finish(&assembly, matrix);
}

static lmi_error close_loop(Machine *m, const Wiring *wiring, Transfer *g, bool *singular)
{
    double unknowns = (double)(transfer_order(g) + transfer_cols(g) * (g->degree + 1));
    TRY(spend(m, 1e4 + (g->degree > 0 ? 10 * unknowns * unknowns : unknowns) * (double)transfer_cols(g)));
    return transfer_close_loop(m->scratch, g, wiring, g, singular);
}

/* The first gain that an input from the variables reaches, or NO_INDEX. */
static lmi_error find_looped_gain(Machine *m, const Lti *g, Index *out)
{
    Selection inputs = {.count = extra_cols(g), .first = g->cols};
    Selection outputs = {.first = g->rows};
    for (*out = 0; *out < g->gain_count; ++*out) {
        Transfer loop;
        outputs = (Selection){.count = g->gains[*out]->cols, .first = outputs.first + outputs.count};
        TRY(transfer_select(m->scratch, &g->transfer, &outputs, &inputs, &loop));
        TRY(system_prune(m->scratch, &loop.proper, &loop.proper));
        TRY(spend(m, steps_to_factor(&loop.proper.a, CUBIC_RICCATI)));
        TRY(transfer_minimal(m->scratch, &loop, OPEN_LOOP, &loop));
        if (!transfer_is_empty(&loop))
            return LMI_OK;
    }
    *out = NO_INDEX;
    return LMI_OK;
}

lmi_error lti_close_loop(Machine *m, const Lti *g, const Wiring *wiring, Lti *out)
{
    Wiring whole = *wiring;
    bool singular = false;
    Index looped = 0;
    TRY(extend(m->scratch, extra_cols(g), extra_rows(g), 0, &whole.feedback));
    TRY(extend(m->scratch, extra_cols(g), extra_cols(g), 1, &whole.inputs));
    TRY(extend(m->scratch, extra_rows(g), extra_rows(g), 1, &whole.outputs));
    *out = *g;
    out->rows = wiring->outputs.rows;
    out->cols = wiring->inputs.cols;
    TRY(close_loop(m, &whole, &out->transfer, &singular));
    if (singular && out->gain_count == 0)
        return REFUSE(m, LOOP_NOT_WELL_POSED);
    if (!singular)
        TRY(find_looped_gain(m, out, &looped));
    return looped == NO_INDEX ? LMI_OK : REFUSE(m, VARIABLE_IN_LOOP, out->gains[looped]->variable->name);
}

lmi_error lti_resolve(Machine *m, Lti *g)
{
    if (!m->resolver || g->gain_count == 0)
        return LMI_OK;
    Index rows = transfer_rows(&g->transfer);
    Index cols = transfer_cols(&g->transfer);
    Wiring wiring;
    Assembly assembly;
    bool singular = false;
    TRY(assembly_start(m->scratch, cols, rows, cols, &assembly));
    for (Index k = 0, row = g->cols, col = g->rows; k < g->gain_count; k++) {
        Value gain = {.kind = VALUE_EXPR, .node = g->node, .expr = g->gains[k]};
        Matrix matrix;
        TRY(as_known_matrix(m, &gain, &matrix));
        TRY(assembly_place(&assembly, &matrix, row, col));
        row += matrix.rows;
        col += matrix.cols;
    }
    TRY(assembly_finish(&assembly, &wiring.feedback));
    TRY(matrix_identity(m->scratch, cols, g->cols, &wiring.inputs));
    TRY(matrix_identity(m->scratch, g->rows, rows, &wiring.outputs));
    g->gain_count = 0;
    TRY(close_loop(m, &wiring, &g->transfer, &singular));
    return singular || !transfer_is_finite(&g->transfer) ? REFUSE(m, SYSTEM_OVERFLOWS) : LMI_OK;
}
