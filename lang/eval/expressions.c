#include <float.h>

#include "lang/eval/definitions.h"
#include "lang/syntax/limits.h"
#include "lang/values/blocks.h"
#include "lang/values/indexing.h"
#include "src/linalg/matrix/storage.h"

/* In a report, an expression of more entries stays one for as long as it can: X(1, 2) or trace(L*X) then does
 * not need all of X. */
enum { LARGEST_RESOLVED = 250000 };

static lmi_error finish(Evaluator *e, const Node *node, Value *value)
{
    value->node = node;
    if (e->observer)
        TRY(e->observer->see(e->observer->user, node, value));
    if (value->kind == VALUE_EXPR && e->machine.resolver && value_size(value) <= LARGEST_RESOLVED)
        return resolve(machine_at(e, node), value);
    return LMI_OK;
}

static lmi_error apply_logic(Evaluator *e, const Node *node, Value *value)
{
    bool truth = false;
    TRY(as_truth(machine_at(e, node), value, &truth));
    if (truth == (node->op == OP_AND)) {
        TRY(evaluate(e, node->right, value));
        TRY(as_truth(machine_at(e, node), value, &truth));
    }
    *value = value_number(truth);
    value->is_mask = true;
    return LMI_OK;
}

/* `value` is the left operand, and becomes the result. */
static lmi_error apply_binary(Evaluator *e, const Node *node, Value *value)
{
    if (node->op == OP_AND || node->op == OP_OR)
        return apply_logic(e, node, value);
    if (node->op >= OP_EQUAL && node_is_relation(node->left))
        return FAULT(&e->machine.faults, node, CHAINED_COMPARISON);
    Value right;
    TRY(evaluate(e, node->right, &right));
    if (e->arithmetic)
        return e->arithmetic->operate(e->arithmetic, machine_at(e, node), node->op, value, &right, value);
    return (e->dialect ? e->dialect->operate : value_binary)(machine_at(e, node), node->op, value, &right,
                                                             value);
}

/* A chain such as a + b + c is as deep as it is long, so it is walked in a loop. */
static lmi_error evaluate_chain(Evaluator *e, const Node *root, Value *out)
{
    const Node *node = root;
    while (node->left->kind == NODE_BINARY)
        node = node->left;
    TRY(evaluate(e, node->left, out));
    for (; node != root; node = node->outer) {
        TRY(fault_locate(&e->machine.faults, node, apply_binary(e, node, out)));
        TRY(finish(e, node, out));
    }
    return apply_binary(e, root, out);
}

static lmi_error evaluate_real(Evaluator *e, const Node *node, double *out)
{
    Value value;
    TRY(evaluate(e, node, &value));
    if (e->arithmetic)
        TRY(e->arithmetic->settle_range(e->arithmetic, machine_at(e, node), &value));
    return as_real(machine_at(e, node), &value, out);
}

lmi_error evaluate_size(Evaluator *e, const Node *node, Index *out)
{
    Value value;
    TRY(evaluate(e, node, &value));
    return as_size(machine_at(e, node), &value, out);
}

lmi_error evaluate_range(Evaluator *e, const Node *node, Range *out)
{
    *out = (Range){.step = 1};
    TRY(evaluate_real(e, node->left, &out->first));
    if (node->third)
        TRY(evaluate_real(e, node->third, &out->step));
    TRY(evaluate_real(e, node->right, &out->last));
    double steps = out->step == 0 ? -1 : (out->last - out->first) / out->step;
    double rounding = 2 * DBL_EPSILON * fmax(fabs(out->first), fabs(out->last)) / fabs(out->step);
    double count = steps < -0.5 ? 0 : floor(steps + fmin(rounding, 0.25)) + 1;
    if (!(count <= MOST_PASSES) || !isfinite(out->step))
        return FAULT(&e->machine.faults, node, RANGE_TOO_LONG, MOST_PASSES);
    out->count = (Index)count;
    return LMI_OK;
}

double range_at(const Range *range, Index k)
{
    double value = range->first + (double)k * range->step;
    return range->step > 0 ? fmin(value, range->last) : fmax(value, range->last);
}

static lmi_error evaluate_range_as_row(Evaluator *e, const Node *node, Value *out)
{
    Range range;
    Matrix row;
    TRY(evaluate_range(e, node, &range));
    TRY(matrix_new(e->machine.scratch, 1, range.count, false, &row));
    for (Index k = 0; k < range.count; k++)
        row.re[k] = range_at(&range, k);
    return give_matrix(&e->machine, &row, out);
}

lmi_error evaluate_index(Evaluator *e, const Node *node, Index extent, Value *out)
{
    Index outer = e->end;
    e->end = extent;
    lmi_error error = evaluate(e, node, out);
    e->end = outer;
    return error;
}

lmi_error evaluate_indices(Evaluator *e, const Node *call, const Value *base, Value indices[2])
{
    const Nodes *items = &call->items;
    if (items->count < 1 || items->count > 2)
        return FAULT(&e->machine.faults, call, INDEX_COUNT, describe(&e->machine, base).text, items->count);
    if (items->count == 1)
        return evaluate_index(e, items->first, value_size(base), &indices[0]);
    TRY(evaluate_index(e, items->first, value_rows(base), &indices[0]));
    return evaluate_index(e, items->last, value_cols(base), &indices[1]);
}

static lmi_error evaluate_part(Evaluator *e, const Node *node, Value *out)
{
    Value base;
    Value indices[2];
    if (node->left->kind == NODE_NAME)
        TRY(look_up(e, node->left, &base));
    else
        TRY(evaluate_lazily(e, node->left, &base));
    base.node = node->left;
    TRY(evaluate_indices(e, node, &base, indices));
    return value_index(machine_at(e, node), &base, indices, node->items.count, out);
}

static lmi_error evaluate_item(Evaluator *e, const Node *node, Value *out)
{
    TRY(evaluate_lazily(e, node->left, out));
    if (node->items.count == 0)
        return FAULT(&e->machine.faults, node, LIST_INDEX_COUNT, quote(&e->machine.faults, node->left).text,
                     0L);
    FOR_NODES (item, node->items) {
        Value index;
        Index place = 0;
        Machine *m = machine_at(e, node);
        if (out->kind != VALUE_LIST && item == node->items.first)
            return REFUSE(m, NOT_A_LIST, describe(m, out).text);
        if (out->kind != VALUE_LIST)
            return REFUSE(m, LIST_INDEX_COUNT, name_of(m, out).text, node->items.count);
        TRY(evaluate_index(e, item, out->list->count, &index));
        TRY(list_place(machine_at(e, node), out, &index, out->list->count, &place));
        *out = out->list->items[place];
        out->node = node->left;
        if (out->kind == VALUE_NONE)
            return REFUSE(m, ITEM_NOT_SET, place + 1, name_of(m, out).text);
    }
    return LMI_OK;
}

/* [[a, b], [c, d]] is two rows in NumPy, and one in MATLAB. */
static bool is_list_of_rows(const Node *node)
{
    if (node->items.count != 1 || node->items.first->items.count < 2)
        return false;
    Nodes entries = node->items.first->items;
    FOR_NODES (entry, entries)
        if (entry->kind != NODE_MATRIX || entry->parenthesized || entry->items.count != 1 ||
            entry->items.first->items.count != entries.first->items.first->items.count)
            return false;
    return true;
}

/* A system's gains are plain constants, also in a proof. */
static lmi_error settle_beside_system(Evaluator *e, Tile *tiles, Index count)
{
    bool has_system = false;
    for (Index k = 0; e->arithmetic && k < count; k++)
        has_system |= tiles[k].value.kind == VALUE_SYSTEM;
    for (Index k = 0; has_system && k < count; k++)
        TRY(settle(e, &tiles[k].value));
    return LMI_OK;
}

/* Of the tiling, only what it says of the diagonal need be set. */
static lmi_error evaluate_matrix(Evaluator *e, const Node *node, Tiling tiling, Value *out)
{
    if (!e->dialect && is_list_of_rows(node))
        return FAULT(&e->machine.faults, node, LIST_OF_ROWS);
    Index count = 0;
    FOR_NODES (row, node->items)
        count += row->items.count;
    ALLOCATE(e->machine.scratch, tiling.tiles, count);
    ALLOCATE(e->machine.scratch, tiling.start, node->items.count + 1);
    count = 0;
    FOR_NODES (row, node->items) {
        FOR_NODES (entry, row->items)
            TRY(evaluate(e, entry, &tiling.tiles[count++].value));
        tiling.start[++tiling.row_count] = count;
    }
    TRY(settle_beside_system(e, tiling.tiles, count));
    return value_concatenate(machine_at(e, node), &tiling, out);
}

static lmi_error evaluate_leaf(Evaluator *e, const Node *node, Value *out)
{
    switch (node->kind) {
    case NODE_NUMBER:
        *out = value_number(node->number);
        return LMI_OK;
    case NODE_IMAGINARY:
        *out = value_number(scalar_of(0, node->number));
        return LMI_OK;
    case NODE_STRING:
        *out = (Value){.kind = VALUE_TEXT, .text = node->text};
        return LMI_OK;
    case NODE_END:
        *out = value_number((double)e->end);
        return e->end == NO_INDEX ? FAULT(&e->machine.faults, node, END_OUTSIDE_INDEX) : LMI_OK;
    case NODE_ALL:
    case NODE_STAR:
        *out = (Value){.kind = node->kind == NODE_ALL ? VALUE_ALL : VALUE_STAR};
        return LMI_OK;
    case NODE_GENERATOR:
        return FAULT(&e->machine.faults, node, MISPLACED_GENERATOR);
    default:
        return FAULT(&e->machine.faults, node, UNEXPECTED, quote(&e->machine.faults, node).text);
    }
}

lmi_error evaluate_by_kind(Evaluator *e, const Node *node, Value *out)
{
    switch (node->kind) {
    case NODE_NAME:
        return look_up(e, node, out);
    case NODE_UNARY:
        TRY(evaluate(e, node->left, out));
        return value_unary(machine_at(e, node), node->op, out, out);
    case NODE_BINARY:
        return evaluate_chain(e, node, out);
    case NODE_RANGE:
        return evaluate_range_as_row(e, node, out);
    case NODE_CALL:
        if (used_definition(e, node))
            return evaluate_use(e, node, 1, out);
        return called_builtin(e, node) ? evaluate_call(e, node, 1, out) : evaluate_part(e, node, out);
    case NODE_ITEM:
        return evaluate_item(e, node, out);
    case NODE_MATRIX:
        return evaluate_matrix(e, node, (Tiling){0}, out);
    case NODE_LIST:
        return evaluate_list(e, node, out);
    default:
        return evaluate_leaf(e, node, out);
    }
}

lmi_error evaluate_lazily(Evaluator *e, const Node *node, Value *out)
{
    TRY(enter_node(e, node));
    TRY(fault_locate(&e->machine.faults, node,
                     (e->dialect ? e->dialect->evaluate : evaluate_by_kind)(e, node, out)));
    out->node = node;
    return LMI_OK;
}

lmi_error evaluate(Evaluator *e, const Node *node, Value *out)
{
    TRY(evaluate_lazily(e, node, out));
    if (out->kind == VALUE_DRAFT)
        TRY(fault_locate(&e->machine.faults, node, value_finish(machine_at(e, node), out)));
    return fault_locate(&e->machine.faults, node, finish(e, node, out));
}

lmi_error evaluate_partitioned(Evaluator *e, const Node *node, const Index orders[2], Value *out)
{
    Tiling tiling = {.has_square_diagonal = true, .orders = orders};
    TRY(fault_locate(&e->machine.faults, node, evaluate_matrix(e, node, tiling, out)));
    return finish(e, node, out);
}

lmi_error evaluate_lmi_side(Evaluator *e, const Node *node, Value *out)
{
    if (used_definition(e, node))
        TRY(fault_locate(&e->machine.faults, node, evaluate_use_as_lmi_side(e, node, out)));
    else if (node->kind == NODE_MATRIX)
        TRY(fault_locate(&e->machine.faults, node,
                         evaluate_matrix(e, node, (Tiling){.has_square_diagonal = true}, out)));
    else
        return evaluate(e, node, out);
    return finish(e, node, out);
}
