#include <string.h>

#include "lang/eval/compiler.h"
#include "lang/eval/definitions.h"

static lmi_error run_body(Evaluator *e, void *block)
{
    return run_block(e, block);
}

static lmi_error run_if(Evaluator *e, const Node *node)
{
    FOR_NODES (branch, node->items) {
        bool holds = true;
        if (branch->left) {
            Value condition;
            TRY(evaluate(e, branch->left, &condition));
            TRY(as_truth(machine_at(e, branch->left), &condition, &holds));
        }
        if (holds)
            return run_block(e, branch->right);
    }
    return LMI_OK;
}

static lmi_error run_statement(Evaluator *e, const Node *node);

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
        TRY(run_block(e, body));
    else
        TRY(fault_locate(&e->machine.faults, body, run_statement(e, body)));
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
    const Builtin *builtin = called_builtin(e, use);
    if (builtin && builtin->takes == TAKES_CONSTRAINT)
        return run_kyp(c, node);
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

static lmi_error add_to_model(Compiler *c, const Node *node)
{
    switch (node->kind) {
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
    case NODE_DEF:
        return run_definition(&c->evaluator, c->model->arena, node);
    case NODE_IMPORT:
        return run_import(c, node);
    default:
        return node->third ? run_claim(c, node) : run_constraint_or_use(c, node);
    }
}

static lmi_error run_statement(Evaluator *e, const Node *node)
{
    switch (node->kind) {
    case NODE_ASSIGN:
        return run_assignment(e, node);
    case NODE_FOR:
        TRY(foresee_passes(e, node));
        return run_loop(e, node->left, false, run_body, node->right);
    case NODE_IF:
        return run_if(e, node);
    case NODE_RETURN:
        return run_return(e, node);
    default:
        return e->compiler
                   ? add_to_model(e->compiler, node)
                   : FAULT(&e->machine.faults, node, DECLARES_IN_REPORT, e->frame->definition->name->text);
    }
}

lmi_error add_model_note(Model *model, const char *note)
{
    ModelSummary *summary = &model->summary;
    for (Index k = 0; k < summary->note_count; k++)
        if (strcmp(summary->notes[k], note) == 0)
            return LMI_OK;
    RESERVE(model->arena, summary->notes, model->room.notes, summary->note_count + 1);
    summary->notes[summary->note_count++] = note;
    return LMI_OK;
}

lmi_error run_block(Evaluator *e, const Node *block)
{
    Machine *m = &e->machine;
    Model *model = e->compiler ? e->compiler->model : NULL;
    Arena *outer = m->scratch;
    bool varies = e->varies;
    if (model && !model_has_run(model, block))
        TRY(index_map_add(model->arena, &model->blocks_run, address_key(block), 1));
    for (const Node *node = block->items.first; node && !has_returned(e); node = node->next) {
        e->varies = varies;
        TRY(enter_node(e, node));
        TRY(arena_child(outer, &m->scratch));
        TRY(fault_locate(&m->faults, node, run_statement(e, node)));
        arena_free(m->scratch);
        m->scratch = outer;
        if (model && m->note) {
            TRY(add_model_note(model, m->note));
            m->note = NULL;
        }
    }
    return LMI_OK;
}
