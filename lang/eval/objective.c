/* minimize and maximize. */
#include "lang/eval/compiler.h"

static lmi_error set_objective(Compiler *c, const Node *node)
{
    Evaluator *e = &c->evaluator;
    Model *model = c->model;
    Value value;
    TRY(evaluate(e, node->left, &value));
    Machine *m = machine_at(e, node);
    TRY(need_sized(m, &value));
    TRY(need_no_indeterminate(m, &value));
    if (!value_is_scalar(&value))
        return REFUSE_VALUE(m, &value, OBJECTIVE_NOT_SCALAR, describe(m, &value).text);
    TRY(as_expr(m, &value, &model->objective));
    model->objective_node = node;
    model->summary.sense = node->kind == NODE_MAXIMIZE ? "maximize" : "minimize";
    if (!node->right)
        return LMI_OK;
    TRY(evaluate(e, node->right, &value));
    TRY(settle(e, &value));
    TRY(as_real(m, &value, &model->within));
    return model->within >= 0 && isfinite(model->within) ? LMI_OK
                                                         : REFUSE_VALUE(m, &value, BAD_WITHIN, model->within);
}

lmi_error run_objective(Compiler *c, const Node *node)
{
    if (c->model->summary.sense)
        return FAULT(&c->evaluator.machine.faults, node, SECOND_OBJECTIVE, c->model->objective_node->line);
    return node->third ? run_bisection(c, node) : set_objective(c, node);
}
