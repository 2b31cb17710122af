/* The `report` statement, which keeps what its names mean at that place. */
#include "lang/eval/compiler.h"
#include "lang/eval/definitions.h"

typedef struct {
    Compiler *compiler;
    Report report;
    Index room;
    IndexMap seen;
} Capturing;

static lmi_error capture_name(const Node *node, void *user)
{
    Capturing *capturing = user;
    Evaluator *e = &capturing->compiler->evaluator;
    Arena *arena = capturing->compiler->model->arena;
    if (node->kind != NODE_NAME || index_map_find(&capturing->seen, node->symbol) != NO_INDEX)
        return LMI_OK;
    TRY(index_map_add(e->machine.scratch, &capturing->seen, node->symbol, 0));
    Binding *binding = binding_of(e, node);
    if (binding->value.kind == VALUE_NONE && !binding->report && !binding->definition)
        return LMI_OK;
    Capture capture = {.symbol = node->symbol, .is_report = binding->report != NULL};
    if (!capture.is_report) {
        TRY(make_binding_last(machine_at(e, node), arena, binding));
        capture.value = binding->value;
        capture.definition = binding->definition;
    }
    Report *report = &capturing->report;
    RESERVE(arena, report->captures, capturing->room, report->count + 1);
    report->captures[report->count++] = capture;
    return LMI_OK;
}

static lmi_error claim_name(Evaluator *e, const Node *node, const Node *name)
{
    Binding *binding = binding_of(e, name);
    if (binding->first_report && binding->first_report != name)
        return FAULT(&e->machine.faults, name, REPORT_REUSED, name->text, binding->first_report->line);
    binding->first_report = name;
    if (node->left != node->right)
        binding->report = name;
    if (binding->value.kind == VALUE_NONE)
        announce_name(e, name->symbol);
    return LMI_OK;
}

lmi_error run_report(Compiler *c, const Node *node)
{
    Model *model = c->model;
    Faults *faults = &c->evaluator.machine.faults;
    Nodes names = target_names(node->left);
    if (names.count == 0)
        return FAULT(faults, node->left, BAD_TARGET, quote(faults, node->left).text);
    Capturing capturing = {.compiler = c, .report.node = node};
    TRY(spend(&c->evaluator.machine, 200 + steps_to_visit(node)));
    TRY(node_visit(node->right, capture_name, &capturing));
    TRY(keep_passes(model->arena, faults->pass, &capturing.report.pass));
    FOR_NODES (name, names)
        if (name->kind == NODE_NAME)
            TRY(claim_name(&c->evaluator, node, name));
    RESERVE(model->arena, model->reports, model->room.reports, model->report_count + 1);
    model->reports[model->report_count++] = capturing.report;
    return LMI_OK;
}
