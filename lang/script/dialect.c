/* Where an expression of a script departs from one of a model. Values here keep no signed zeros, and do not
 * know which of them Octave holds as sparse or diagonal, so whatever would depend on that is refused. */
#include "lang/script/workspace.h"
#include "lang/syntax/limits.h"
#include "src/io/octave/range.h"
#include "src/linalg/matrix/storage.h"

bool touches_real_axis(const Value *value)
{
    if (value->kind != VALUE_MATRIX || !value_is_complex(value))
        return false;
    FOR_NONZEROS (entry, &value->constant->matrix)
        if (scalar_is_real(entry.value))
            return true;
    return false;
}

lmi_error refuse_difference(Machine *m, const char *reason)
{
    return REFUSE(m, SCRIPT_DIFFERS, quote(&m->faults, m->graph->node).text, reason);
}

static Scalar both_hold(Scalar a, Scalar b)
{
    return a != 0 && b != 0;
}

static Scalar either_holds(Scalar a, Scalar b)
{
    return a != 0 || b != 0;
}

/* In a condition, Octave skips the second operand of | if the first is true. That shows if it is empty. */
static lmi_error combine_truths(Machine *m, Operator op, const Value *a, const Value *b, Value *out)
{
    if (value_size(a) == 0 || value_size(b) == 0)
        return refuse_difference(m, "for an empty matrix");
    TRY(value_zip(m, op == OP_EACH_AND ? both_hold : either_holds, a, b, out));
    out->is_mask = true;
    return LMI_OK;
}

static bool is_computed_zero(const Value *value)
{
    return value_holds_zero(value) && (!value->node || value->node->kind != NODE_NUMBER);
}

/* Whether a product, quotient or power with inf or NaN in it is the same however Octave stores its operands.
 */
static bool is_plainly_infinite(Operator op, const Value *a, const Value *b, const Value *result)
{
    bool has_matrix_of_zeros =
        (a->kind == VALUE_MATRIX && value_holds_zero(a)) || (b->kind == VALUE_MATRIX && value_holds_zero(b));
    bool is_entrywise = op >= OP_DOT_MULTIPLY || (value_is_scalar(a) && value_is_scalar(b));
    bool scales = (op == OP_MULTIPLY && value_is_scalar(a)) || (op <= OP_DIVIDE && value_is_scalar(b));
    if (has_matrix_of_zeros || (!is_entrywise && !scales))
        return false;
    if (value_is_complex(a) || value_is_complex(b) || value_is_complex(result))
        return false;
    return op == OP_MULTIPLY || op == OP_DOT_MULTIPLY || (!is_computed_zero(a) && !is_computed_zero(b));
}

static lmi_error operate(Machine *m, Operator op, const Value *a, const Value *b, Value *out)
{
    Value result;
    if (is_pages(a) || is_pages(b))
        return REFUSE(m, SCRIPT_PAGES, name_of(m, is_pages(a) ? a : b).text);
    TRY(spend(m, steps_to_read_value(a) + steps_to_read_value(b)));
    if (op >= OP_EACH_AND && (value_holds_nan(a) || value_holds_nan(b)))
        return refuse_difference(m, "for NaN");
    if (op == OP_EACH_AND || op == OP_EACH_OR)
        return combine_truths(m, op, a, b, out);
    if (op == OP_DOT_POWER && touches_real_axis(a) &&
        (b->kind != VALUE_NUMBER || b->number != round(creal(b->number))))
        return refuse_difference(m, "on a branch cut");
    TRY(value_binary(m, op, a, b, &result));
    bool is_product = op >= OP_MULTIPLY && op <= OP_DOT_POWER;
    if (is_product && !(value_is_finite(a) && value_is_finite(b) && value_is_finite(&result)) &&
        !is_plainly_infinite(op, a, b, &result))
        return refuse_difference(m, "with inf or NaN");
    if (op == OP_POWER && a->kind == VALUE_MATRIX && b->number != round(creal(b->number)))
        return refuse_difference(m, "for a fractional power; see sqrtm");
    result.is_mask = op >= OP_EQUAL;
    *out = result;
    return LMI_OK;
}

static lmi_error evaluate_unary(Evaluator *e, const Node *node, Value *out)
{
    TRY(evaluate(e, node->left, out));
    Machine *m = machine_at(e, node);
    if (node->op == OP_NOT && value_holds_nan(out))
        return refuse_difference(m, "for NaN");
    bool transposes = node->op == OP_TRANSPOSE || node->op == OP_DOT_TRANSPOSE;
    if (transposes && out->kind == VALUE_LIST && !is_pages(out) &&
        (out->list->rows == 1 || out->list->cols == 1)) {
        const List *list = out->list;
        DUPLICATE(m->scratch, out->list, list, 1);
        out->list->rows = list->cols;
        out->list->cols = list->rows;
        return LMI_OK;
    }
    if (node->op == OP_SUBTRACT && value_is_constant(out) && value_is_complex(out) && !value_is_finite(out))
        return refuse_difference(m, "with inf or NaN");
    return value_unary(m, node->op, out, out);
}

static lmi_error evaluate_octave_range(Evaluator *e, const Node *node, Value *out)
{
    Range range;
    Matrix row;
    TRY(evaluate_range(e, node, &range));
    Machine *m = machine_at(e, node);
    double count = octave_range_count(range.first, range.step, range.last);
    if (!(count <= MOST_PASSES))
        return REFUSE(m, RANGE_TOO_LONG, MOST_PASSES);
    TRY(matrix_new(m->scratch, 1, (Index)count, false, &row));
    bool is_whole = range.first == round(range.first) && range.step == round(range.step);
    for (Index k = 0; k < row.cols; k++)
        row.re[k] = is_whole ? round(range_at(&range, k)) : range_at(&range, k);
    return give_matrix(m, &row, out);
}

static lmi_error evaluate_call_or_part(Evaluator *e, const Node *node, Value *out)
{
    if (node->left->kind == NODE_NAME)
        TRY(need_readable(workspace_of(e), node->left));
    if (called_builtin(e, node))
        return evaluate_by_kind(e, node, out);
    if (node->items.count == 3)
        return evaluate_page_part(e, node, out);
    const Value *base = node->left->kind == NODE_NAME ? &binding_of(e, node->left)->value : NULL;
    if (base && is_pages(base))
        return FAULT(&e->machine.faults, node, SCRIPT_PAGES, node->left->text);
    if (base && base->kind == VALUE_LIST)
        return FAULT(&e->machine.faults, node, SCRIPT_NOT_CELL_INDEX, node->left->text);
    return evaluate_by_kind(e, node, out);
}

static lmi_error evaluate_as_octave(Evaluator *e, const Node *node, Value *out)
{
    switch (node->kind) {
    case NODE_NAME:
        TRY(need_readable(workspace_of(e), node));
        return look_up(e, node, out);
    case NODE_UNARY:
        return evaluate_unary(e, node, out);
    case NODE_RANGE:
        return evaluate_octave_range(e, node, out);
    case NODE_CALL:
        return evaluate_call_or_part(e, node, out);
    case NODE_ITEM:
        return evaluate_cell_item(e, node, out);
    case NODE_LIST:
        return evaluate_cells(e, node, out);
    default:
        return evaluate_by_kind(e, node, out);
    }
}

const Dialect OCTAVE_DIALECT = {evaluate_as_octave, operate, find_cell_item};
