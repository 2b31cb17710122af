#include "lang/eval/compiler.h"
#include "lang/eval/definitions.h"

typedef struct {
    Compiler *compiler;
    const Node *block;
} Body;

static lmi_error run_body(Evaluator *e, void *user)
{
    (void)e;
    const Body *body = user;
    return run_block(body->compiler, body->block);
}

static lmi_error run_if(Compiler *c, const Node *node)
{
    FOR_NODES (branch, node->items) {
        bool holds = true;
        if (branch->left) {
            Value condition;
            TRY(evaluate(&c->evaluator, branch->left, &condition));
            TRY(as_truth(machine_at(&c->evaluator, branch->left), &condition, &holds));
        }
        if (holds)
            return run_block(c, branch->right);
    }
    return LMI_OK;
}

static lmi_error run_statement(Compiler *c, const Node *node);

typedef struct {
    Compiler *compiler;
    const Node *label; /* or NULL */
} BlockUse;

static lmi_error label_new_constraints(Compiler *c, const Node *label, Index first)
{
    ModelSummary *summary = &c->model->summary;
    for (Index k = first; k < summary->constraint_count; k++)
        if (!summary->constraints[k].label)
            summary->constraints[k].label = label->text;
    return label_constraints(c, label, first);
}

static lmi_error run_definition_body(Evaluator *e, void *user)
{
    const BlockUse *use = user;
    Compiler *c = use->compiler;
    const Node *body = e->frame->definition->node->right;
    Index first = c->model->summary.constraint_count;
    if (body->kind == NODE_BLOCK)
        TRY(run_block(c, body));
    else
        TRY(fault_locate(&e->machine.faults, body, run_statement(c, body)));
    return use->label ? label_new_constraints(c, use->label, first) : LMI_OK;
}

/* A block is a statement, and so is `def stable(A) = A'*P + P*A < 0`, or a def that only uses another. */
static bool is_statement(const Definition *definition)
{
    const Node *expression = definition_expression(definition);
    return !expression || node_is_relation(expression) || expression->kind == NODE_CALL;
}

static lmi_error run_constraint_or_use(Compiler *c, const Node *node)
{
    Evaluator *e = &c->evaluator;
    const Node *use = node->right;
    const Definition *definition = used_definition(e, use);
    if (definition && is_statement(definition))
        return run_use(e, definition, use, run_definition_body, &(BlockUse){c, node->left});
    if (use->kind == NODE_CALL && use->left->kind == NODE_NAME)
        TRY(need_known_name(e, use->left));
    return run_constraint(c, node);
}

static lmi_error run_claim(Compiler *c, const Node *node)
{
    if (node->third->kind == NODE_SOS)
        return run_sum_of_squares(c, node);
    const struct Quantifier *quantifier = NULL;
    TRY(evaluate_quantifier(c, node->third, &quantifier));
    c->quantifier = quantifier;
    TRY(run_constraint_or_use(c, node));
    c->quantifier = NULL;
    return LMI_OK;
}

static lmi_error run_statement(Compiler *c, const Node *node)
{
    switch (node->kind) {
    case NODE_ASSIGN:
        return run_assignment(&c->evaluator, node);
    case NODE_PARAM:
        return run_parameter(c, node);
    case NODE_VAR:
        return run_variable(c, node);
    case NODE_INDETERMINATE:
        return run_indeterminate(c, node);
    case NODE_MINIMIZE:
    case NODE_MAXIMIZE:
        return run_objective(c, node);
    case NODE_REPORT:
        return run_report(c, node);
    case NODE_FOR:
        TRY(foresee_passes(&c->evaluator, node));
        return run_loop(&c->evaluator, node->left, false, run_body, &(Body){c, node->right});
    case NODE_IF:
        return run_if(c, node);
    case NODE_DEF:
        return run_definition(&c->evaluator, c->model->arena, node);
    case NODE_IMPORT:
        return run_import(c, node);
    default:
        return node->third ? run_claim(c, node) : run_constraint_or_use(c, node);
    }
}

lmi_error run_block(Compiler *c, const Node *block)
{
    Machine *m = &c->evaluator.machine;
    Arena *outer = m->scratch;
    bool varies = c->evaluator.varies;
    if (!model_has_run(c->model, block))
        TRY(index_map_add(c->model->arena, &c->model->blocks_run, address_key(block), 1));
    FOR_NODES (node, block->items) {
        c->evaluator.varies = varies;
        TRY(enter_node(&c->evaluator, node));
        TRY(arena_child(outer, &m->scratch));
        TRY(fault_locate(&m->faults, node, run_statement(c, node)));
        arena_free(m->scratch);
        m->scratch = outer;
    }
    return LMI_OK;
}
