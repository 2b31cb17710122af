/* The statement kyp(G, Pi, band). lang/system/kyp.c gives the matrices of its LMI. */
#include "lang/eval/compiler.h"
#include "lang/system/calls.h"

enum { MOST_ARGUMENTS = 3 };

/* In Pi, an I or a 0 may take its size from G. */
static lmi_error evaluate_arguments(Evaluator *e, const Node *node, Call *call)
{
    const Value *g = call->arguments;
    FOR_NODES (item, node->items) {
        Value *argument = &call->arguments[call->count++];
        if (call->count == 2 && item->kind == NODE_MATRIX)
            TRY(evaluate_partitioned(e, item, (Index[]){value_rows(g), value_cols(g)}, argument));
        else
            TRY(evaluate(e, item, argument));
    }
    return LMI_OK;
}

static lmi_error add_negative(Compiler *c, const Node *node, Value side, const char *label)
{
    Constraint constraint = {.node = node};
    TRY(subtract_relation(machine_at(&c->evaluator, node), OP_LESS, side, value_number(0), &constraint));
    return add_constraint(c, constraint, label);
}

/* Real P and Q lose nothing if Θ is real, even where Ψ is not (Pipeleers and Vandenberghe). */
static lmi_error add_storage(Compiler *c, const Node *node, const Value *parts, Index which, Value *sum)
{
    const Type *type = type_named(parts[KYP_SUPPLY].expr->is_complex ? "hermitian" : "symmetric");
    Index order = value_rows(&parts[KYP_DYNAMICS]);
    Value p;
    if (order == 0 || value_is_zero(&parts[which]))
        return LMI_OK;
    TRY(declare_own_variable(c, node->left, which == KYP_BAND ? "Q" : "P", type, order, &p));
    Machine *m = machine_at(&c->evaluator, node);
    TRY(add_storage_term(m, &parts[KYP_DYNAMICS], &parts[which], &p, sum));
    if (which != KYP_BAND)
        return LMI_OK;
    TRY(value_unary(m, OP_SUBTRACT, &p, &p));
    return add_negative(c, node, p, NULL);
}

lmi_error run_kyp(Compiler *c, const Node *statement)
{
    Evaluator *e = &c->evaluator;
    const Node *node = statement->right;
    const Node *label = statement->left;
    Value arguments[MOST_ARGUMENTS] = {0};
    Call call = {.machine = machine_at(e, node), .builtin = called_builtin(e, node), .arguments = arguments};
    if (node->items.count > MOST_ARGUMENTS) {
        call.count = node->items.count;
        return refuse_argument_count(&call);
    }
    TRY(evaluate_arguments(e, node, &call));
    machine_at(e, node);
    TRY(make_call(e, &call));
    Value sum = call.results[KYP_SUPPLY];
    TRY(add_storage(c, node, call.results, KYP_BOUNDARY, &sum));
    TRY(add_storage(c, node, call.results, KYP_BAND, &sum));
    Index first = c->model->summary.constraint_count;
    TRY(add_negative(c, node, sum, label ? label->text : NULL));
    return label ? label_constraints(c, label, first) : LMI_OK;
}
