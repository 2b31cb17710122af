/* Constraints and their labels. */
#include "lang/eval/compiler.h"

const char *constraint_description(Arena *arena, const Constraint *constraint, Index count)
{
    const char *strict = constraint->strict ? "strict " : "";
    if (constraint->kind == CONSTRAINT_LMI)
        return arena_format(arena, "%sLMI %ld×%ld", strict, count, count);
    if (count == 1 && !constraint->strict)
        return constraint->kind == CONSTRAINT_EQUALITY ? "1 equality" : "1 inequality";
    return arena_format(arena, "%ld %s%sequalit%s", count, strict,
                        constraint->kind == CONSTRAINT_EQUALITY ? "" : "in", count == 1 ? "y" : "ies");
}

/* The constraint that stands for its repeats: a strict one implies them, and a labelled one shows the
 * multiplier. */
static int claim_strength(const ConstraintSummary *constraint)
{
    return 2 * constraint->strict + (constraint->label != NULL);
}

/* One of the LMIs that are a whole symmetric variable becomes that variable's own cone. */
static void claim_cone(const Model *model, Index number)
{
    const ConstraintSummary *all = model->summary.constraints;
    Variable *variable = (Variable *)constraint_whole_variable(&model->constraints[number]);
    if (!variable)
        return;
    if (variable->cone == NO_INDEX || claim_strength(&all[number]) > claim_strength(&all[variable->cone]))
        variable->cone = number;
}

lmi_error describe_constraint(Arena *arena, const Constraint *constraint, ConstraintSummary *summary)
{
    static const char *const KINDS[] = {"lmi", "inequality", "equality"};
    Index count = constraint->kind == CONSTRAINT_LMI ? constraint->expr->rows : expr_size(constraint->expr);
    summary->kind = KINDS[constraint->kind];
    summary->strict = constraint->strict;
    summary->description = constraint_description(arena, constraint, count);
    return summary->description ? LMI_OK : LMI_NO_MEMORY;
}

lmi_error add_constraint(Compiler *c, Constraint constraint, const char *label)
{
    Model *model = c->model;
    ModelSummary *summary = &model->summary;
    Index number = summary->constraint_count;
    TRY(spend(&c->evaluator.machine, 200));
    TRY(keep_passes(model->arena, c->evaluator.machine.faults.pass, &constraint.pass));
    RESERVE(model->arena, model->constraints, model->room.constraints, number + 1);
    RESERVE(model->arena, summary->constraints, model->room.summaries, number + 1);
    model->constraints[number] = constraint;
    summary->constraints[number] = (ConstraintSummary){
        .label = label, .file = constraint.node->source->name, .line = constraint.node->line};
    TRY(describe_constraint(model->arena, &constraint, &summary->constraints[number]));
    summary->constraint_count++;
    if (!constraint.claim)
        claim_cone(model, number);
    return LMI_OK;
}

static bool is_order(Operator op)
{
    return op >= OP_LESS && op <= OP_GREATER_EQUAL;
}

static bool is_strict(Operator op)
{
    return op == OP_LESS || op == OP_GREATER || op == OP_DOT_LESS || op == OP_DOT_GREATER;
}

static bool has_larger_right(Operator op)
{
    return op == OP_LESS || op == OP_LESS_EQUAL || op == OP_DOT_LESS || op == OP_DOT_LESS_EQUAL;
}

static bool is_all_zero(const Value *value)
{
    return value_is_zero(value) ||
           (value->kind == VALUE_MATRIX && matrix_nonzeros(&value->constant->matrix) == 0);
}

/* Decides what kind of constraint two sides make, and gives them one shape, except that a 0 stays as it is.
 */
static lmi_error match_sides(Machine *m, Operator op, Value *a, Value *b, ConstraintKind *kind)
{
    TRY(need_arithmetic(m, a));
    TRY(need_arithmetic(m, b));
    TRY(match_identity(m, a, b));
    TRY(need_sized(m, a));
    Value *scalar = value_is_scalar(a) ? a : b;
    const Value *other = value_is_scalar(a) ? b : a;
    if (!same_shape(a, b) && !value_is_scalar(scalar))
        return REFUSE(m, SHAPES_DIFFER, describe(m, a).text, describe(m, b).text, transpose_hint(a, b));
    *kind = op == OP_EQUAL ? CONSTRAINT_EQUALITY : CONSTRAINT_INEQUALITY;
    if (is_order(op) && !value_is_vector(other) && value_size(other) > 0) {
        if (!value_is_square(other))
            return REFUSE(m, ORDER_ON_RECTANGLE, describe(m, other).text, has_larger_right(op) ? "<" : ">",
                          is_strict(op) ? "" : "=");
        *kind = CONSTRAINT_LMI;
    }
    if (same_shape(a, b) || value_is_zero(scalar))
        return LMI_OK;
    if (*kind != CONSTRAINT_LMI)
        return value_spread(m, scalar, other);
    return refuse_scalar_beside_matrix(m, scalar, other);
}

/* Constant sides are not subtracted here: lowering knows what is only rounding. */
static lmi_error subtract_sides(Machine *m, const Value *larger, const Value *smaller, const Expr **out)
{
    const Expr *subtracted = NULL;
    if (is_all_zero(smaller) && (same_shape(larger, smaller) || value_is_scalar(smaller)))
        return as_expr(m, larger, out);
    TRY(as_expr(m, smaller, &subtracted));
    if (is_all_zero(larger))
        return graph_scale(m->graph, subtracted, -1, out);
    TRY(as_expr(m, larger, out));
    return graph_sum(m->graph, *out, -1, subtracted, out);
}

lmi_error subtract_relation(Machine *m, Operator op, Value left, Value right, Constraint *out)
{
    TRY(match_sides(m, op, &left, &right, &out->kind));
    TRY(spend(m, steps_to_read_value(&left) + steps_to_read_value(&right)));
    bool is_reversed = has_larger_right(op);
    Value *larger = is_reversed ? &right : &left;
    Value *smaller = is_reversed ? &left : &right;
    if (out->kind == CONSTRAINT_INEQUALITY)
        TRY(waive_infinite_bounds(m, larger, smaller, &out->waived));
    TRY(subtract_sides(m, larger, smaller, &out->expr));
    out->strict = is_strict(op) && expr_size(out->expr) > out->waived;
    return LMI_OK;
}

static lmi_error relate(Compiler *c, const Node *node, Value left, Value right, const char *label)
{
    Machine *m = machine_at(&c->evaluator, node);
    if (node->op == OP_UNEQUAL)
        return REFUSE(m, UNEQUAL_CONSTRAINT);
    Constraint constraint = {.node = node};
    TRY(subtract_relation(m, node->op, left, right, &constraint));
    bool is_polynomial = constraint.expr->indeterminate || (c->quantifier && expr_size(constraint.expr) > 0);
    return (is_polynomial ? add_polynomial_constraint : add_constraint)(c, constraint, label);
}

lmi_error label_constraints(Compiler *c, const Node *name, Index first)
{
    Model *model = c->model;
    Faults *faults = &c->evaluator.machine.faults;
    Index *number = &model->label_of_symbol[name->symbol];
    if (*number == 0) {
        RESERVE(model->arena, model->labels, model->room.labels, model->label_count + 1);
        bool is_list = faults->pass || model->summary.constraint_count > first + 1;
        model->labels[model->label_count++] = (Label){.name = name->text, .node = name, .is_list = is_list};
        *number = model->label_count;
    }
    Label *label = &model->labels[*number - 1];
    TRY(spend(&c->evaluator.machine, 10 * (double)(model->summary.constraint_count - first)));
    if (label->count > 0 && !(label->is_list && faults->pass))
        return FAULT(faults, name, LABEL_REUSED, name->text, label->node->line);
    for (Index k = first; k < model->summary.constraint_count; k++) {
        RESERVE(model->arena, label->constraints, label->room, label->count + 1);
        label->constraints[label->count++] = k;
    }
    return LMI_OK;
}

static lmi_error evaluate_side(Evaluator *e, const Node *relation, const Node *side, Value *out)
{
    return (is_order(relation->op) ? evaluate_lmi_side : evaluate)(e, side, out);
}

lmi_error run_constraint(Compiler *c, const Node *node)
{
    Evaluator *e = &c->evaluator;
    const Node *last = node->right;
    if (last->kind == NODE_BINARY && (last->op == OP_AND || last->op == OP_OR))
        return FAULT(&e->machine.faults, last, JOINED_CONSTRAINTS);
    if (last->kind != NODE_BINARY || last->op < OP_EQUAL)
        return FAULT(&e->machine.faults, last, NOT_A_STATEMENT);
    const Node *relation = last;
    Index count = 1;
    for (; node_is_relation(relation->left); count++)
        relation = relation->left;

    /* A side may use a block that makes constraints, and the label is not for those. */
    Value *side = NULL;
    ALLOCATE(e->machine.scratch, side, count + 1);
    TRY(evaluate_side(e, relation, relation->left, side));
    const Node *next = relation;
    for (Index k = 1; k <= count; k++, next = next->outer)
        TRY(evaluate_side(e, next, next->right, &side[k]));
    Index first = c->model->summary.constraint_count;
    for (Index k = 0; k < count; k++, relation = relation->outer)
        TRY(relate(c, relation, side[k], side[k + 1], node->left ? node->left->text : NULL));
    return node->left ? label_constraints(c, node->left, first) : LMI_OK;
}
