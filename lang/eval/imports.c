/* The `import` statement. Each imported file has names of its own, which hold only defs. */
#include "lang/eval/compiler.h"
#include "lang/eval/definitions.h"

/* Two imported defs of one name are an error only where that name is used. */
static lmi_error take_definition(Arena *lasting, const Definition *definition, Binding *binding)
{
    const Definition *present = binding->definition;
    Definition *contested = NULL;
    if (!present) {
        binding->definition = definition;
    } else if (present->node != definition->node) {
        DUPLICATE(lasting, contested, present, 1);
        contested->rival = definition;
        binding->definition = contested;
    }
    return LMI_OK;
}

/* The importer's own names hide imported ones, as they hide built-in functions. */
static lmi_error take_definitions(const Compiler *c, const Node *node, Evaluator *e)
{
    TRY(spend(&e->machine, 5 * (double)e->script->symbol_count));
    const Binding *offered = c->imported[node->symbol].bindings;
    for (Index symbol = 0; symbol < e->script->symbol_count; symbol++) {
        Binding *binding = &e->bindings[symbol];
        if (!offered[symbol].definition || binding->role == ROLE_DEFINITION ||
            binding->value.kind != VALUE_NONE)
            continue;
        TRY(take_definition(c->model->arena, offered[symbol].definition, binding));
        announce_name(e, symbol);
    }
    return LMI_OK;
}

lmi_error run_import(Compiler *c, const Node *node)
{
    return take_definitions(c, node, &c->evaluator);
}

static lmi_error define_file(const Compiler *c, const ImportedFile *file, Evaluator *e)
{
    Model *model = c->model;
    TRY(evaluator_start(c->evaluator.arena, file->source, &model->script, &model->graph, e));
    FOR_NODES (node, file->root->items) {
        if (node->kind == NODE_IMPORT)
            TRY(take_definitions(c, node, e));
        else if (node->kind == NODE_DEF)
            TRY(run_definition(e, model->arena, node));
    }
    return LMI_OK;
}

lmi_error define_imported_files(Compiler *c)
{
    const Script *script = &c->model->script;
    ALLOCATE(c->evaluator.arena, c->imported, script->file_count);
    for (Index k = 0; k < script->file_count; k++)
        TRY(define_file(c, &script->files[k], &c->imported[k]));
    return LMI_OK;
}
