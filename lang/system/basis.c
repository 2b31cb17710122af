/* Moves the variables of an affine system to its output side. Scalars commute, so for each row i of X
 *
 *     L(:, i) X(i, :) R = kron(I, X(i, :)) kron(I, R) kron(L(:, i), I).
 *
 * The input then meets L before R, and all terms that have the same L share its states. */
#include "lang/system/lti.h"
#include "lang/values/indexing.h"
#include "lang/values/operators.h"
#include "src/linalg/control/reduction.h"

typedef struct {
    Machine *machine;
    Index outputs, inputs;
    Placement *parts;
    Tile *weights;
    Index count, part_room, weight_room;
    Index rows;
} Builder;

static lmi_error take_part(Machine *m, const Transfer *g, Selection rows, Selection cols, Transfer *out)
{
    TRY(spend(m, 10 * steps_to_make(&g->proper.a)));
    TRY(transfer_select(m->scratch, g, &rows, &cols, out));
    return system_prune(m->scratch, &out->proper, &out->proper);
}

static lmi_error add_term(Builder *b, const Value *weight, const Transfer *part)
{
    Machine *m = b->machine;
    Index rows = transfer_rows(part);
    TRY(spend(m, 10 * steps_to_make(&part->proper.a)));
    RESERVE(m->scratch, b->parts, b->part_room, b->count + 1);
    RESERVE(m->scratch, b->weights, b->weight_room, b->count + 1);
    b->parts[b->count] = (Placement){*part, {.count = rows, .first = b->rows}, {.count = b->inputs}};
    b->weights[b->count++] = (Tile){*weight, 0, b->rows, b->outputs, rows};
    b->rows += rows;
    return LMI_OK;
}

/* kron(I, G), or kron(G, I) for a column G. */
static lmi_error kron_with_identity(Arena *arena, Index order, bool is_on_left, Transfer *g)
{
    Index rows = transfer_rows(g);
    Index cols = transfer_cols(g);
    Placement *copies = NULL;
    ALLOCATE(arena, copies, order);
    for (Index k = 0; k < order; k++) {
        Index *places = NULL;
        ALLOCATE(arena, places, rows);
        for (Index row = 0; row < rows; row++)
            places[row] = is_on_left ? k * rows + row : row * order + k;
        copies[k] = (Placement){*g, {.count = rows, .items = places}, {.count = cols, .first = k * cols}};
    }
    return transfer_assemble(arena, copies, order, order * rows, order * cols, g);
}

static lmi_error give_identity(Machine *m, Index order, Value *out)
{
    *out = value_number(1);
    return size_identity(m, out, order);
}

static lmi_error add_gain(Builder *b, const Transfer *left, const Expr *x, Transfer right)
{
    Machine *m = b->machine;
    Value gain = value_expr(x);
    Value weight;
    if (transfer_order(left) == 0 && left->degree == 0) {
        TRY(give_matrix(m, &left->proper.d, &weight));
        TRY(value_multiply(m, weight, gain, &weight));
        return add_term(b, &weight, &right);
    }
    TRY(kron_with_identity(m->scratch, b->outputs, true, &right));
    for (Index i = 0; i < x->rows; i++) {
        Value indices[] = {value_number((double)(i + 1)), {.kind = VALUE_ALL}};
        Value row;
        Transfer part;
        TRY(take_part(m, left, (Selection){.count = b->outputs}, (Selection){.count = 1, .first = i}, &part));
        TRY(kron_with_identity(m->scratch, b->inputs, false, &part));
        TRY(transfer_series(m->scratch, &right, &part, &part));
        TRY(value_index(m, &gain, indices, 2, &row));
        TRY(give_identity(m, b->outputs, &weight));
        TRY(value_kron(m, weight, row, &weight));
        TRY(add_term(b, &weight, &part));
    }
    return LMI_OK;
}

lmi_error lti_combination(Machine *m, const Lti *g, Combination *out)
{
    Builder b = {.machine = m, .outputs = g->rows, .inputs = g->cols};
    Selection outputs = {.count = g->rows};
    Selection inputs = {.count = g->cols};
    Selection feeds = outputs;
    Selection fed = inputs;
    Transfer whole = g->transfer;
    Transfer left;
    Transfer right;
    Value identity;
    TRY(system_lump(m->scratch, &whole.proper, &whole.proper));
    TRY(take_part(m, &whole, outputs, inputs, &left));
    TRY(give_identity(m, g->rows, &identity));
    TRY(add_term(&b, &identity, &left));
    for (Index k = 0; k < g->gain_count; k++) {
        feeds = (Selection){.count = g->gains[k]->cols, .first = feeds.first + feeds.count};
        fed = (Selection){.count = g->gains[k]->rows, .first = fed.first + fed.count};
        TRY(take_part(m, &whole, outputs, fed, &left));
        TRY(take_part(m, &whole, feeds, inputs, &right));
        TRY(add_gain(&b, &left, g->gains[k], right));
    }
    TRY(transfer_assemble(m->scratch, b.parts, b.count, b.rows, g->cols, &out->basis));
    TRY(system_lump(m->scratch, &out->basis.proper, &out->basis.proper));
    return value_from_tiles(m, b.weights, b.count, g->rows, b.rows, &out->weights);
}
