/* The names of a script: which are structs, and which are spoiled. */
#include <string.h>

#include "lang/script/workspace.h"

static lmi_error add_name(Workspace *w, Index symbol)
{
    Evaluator *e = &w->evaluator;
    TRY(spend(&e->machine, 400));
    const char *text = e->script->names[symbol];
    const char *dot = strrchr(text, '.');
    Node node = {.kind = NODE_NAME, .text = text, .symbol = symbol};
    RESERVE(e->arena, w->names, w->name_room, symbol + 1);
    RESERVE(e->arena, e->bindings, w->binding_room, symbol + 1);
    Name *name = &w->names[symbol];
    *name = (Name){.owner = NO_INDEX, .first_field = NO_INDEX, .next_field = NO_INDEX};
    DUPLICATE(e->arena, name->node, &node, 1);
    e->bindings[symbol].builtin = script_function(text);
    return dot ? parser_symbol(w->parser, text, (int)(dot - text), &name->owner) : LMI_OK;
}

lmi_error add_new_names(Workspace *w)
{
    Index first = w->name_count;
    for (; w->name_count < w->parser->script.symbol_count; w->name_count++)
        TRY(add_name(w, w->name_count));
    for (Index symbol = first; symbol < w->name_count; symbol++) {
        Name *name = &w->names[symbol];
        if (name->owner != NO_INDEX) {
            name->next_field = w->names[name->owner].first_field;
            w->names[name->owner].first_field = symbol;
        }
    }
    return LMI_OK;
}

bool is_variable(const Workspace *w, Index symbol)
{
    const Name *name = &w->names[symbol];
    return name->cause || name->is_struct || w->evaluator.bindings[symbol].value.kind != VALUE_NONE;
}

/* A variable hides the function of its name, even when it has no value. */
static void reset_name(Workspace *w, Index symbol, bool is_struct, const Cause *cause)
{
    Binding *binding = &w->evaluator.bindings[symbol];
    Name *name = &w->names[symbol];
    w->evaluator.machine.graph->budget.spent += 200;
    arena_free(binding->arena);
    *binding = (Binding){.builtin = is_struct || cause ? NULL : script_function(name->node->text)};
    name->is_struct = is_struct;
    name->cause = cause;
}

void forget_name(Workspace *w, Index symbol)
{
    if (!is_variable(w, symbol))
        return;
    reset_name(w, symbol, false, NULL);
    for (Index field = w->names[symbol].first_field; field != NO_INDEX; field = w->names[field].next_field)
        forget_name(w, field);
}

static void spoil_with_fields(Workspace *w, Index symbol, const Cause *cause)
{
    reset_name(w, symbol, false, cause);
    for (Index field = w->names[symbol].first_field; field != NO_INDEX; field = w->names[field].next_field)
        if (is_variable(w, field))
            spoil_with_fields(w, field, cause);
}

void spoil_name(Workspace *w, Index symbol, const Cause *cause)
{
    spoil_with_fields(w, symbol, cause);
    for (Index owner = w->names[symbol].owner; owner != NO_INDEX; owner = w->names[owner].owner) {
        bool has_value = w->evaluator.bindings[owner].value.kind != VALUE_NONE;
        if (!w->names[owner].cause)
            reset_name(w, owner, !has_value, has_value ? cause : NULL);
    }
}

/* `symbol` is the name itself, or one that owns it. */
static lmi_error need_unspoiled(Workspace *w, const Node *name, Index symbol)
{
    for (; symbol != NO_INDEX; symbol = w->names[symbol].owner) {
        w->inherited_cause = w->names[symbol].cause;
        if (w->inherited_cause)
            return FAULT(&w->evaluator.machine.faults, name, SCRIPT_NEEDS_UNUSABLE,
                         w->names[symbol].node->text);
    }
    return LMI_OK;
}

static lmi_error need_plain(Workspace *w, const Node *name)
{
    TRY(need_unspoiled(w, name, name->symbol));
    if (w->names[name->symbol].is_struct)
        return FAULT(&w->evaluator.machine.faults, name, SCRIPT_IS_STRUCT, name->text);
    return LMI_OK;
}

lmi_error need_readable(Workspace *w, const Node *name)
{
    const Binding *binding = binding_of(&w->evaluator, name);
    if (binding->value.kind != VALUE_NONE)
        return LMI_OK;
    TRY(need_plain(w, name));
    if (binding->builtin)
        return LMI_OK;
    return FAULT(&w->evaluator.machine.faults, name, SCRIPT_UNKNOWN_NAME, name->text,
                 strcmp(name->text, "I") == 0 ? HINT_SCRIPT_IDENTITY : HINT_SCRIPT_SAVE);
}

lmi_error prepare_target(Workspace *w, const Node *name, bool is_whole)
{
    Index first_owner = w->names[name->symbol].owner;
    TRY(is_whole ? need_unspoiled(w, name, first_owner) : need_plain(w, name));
    for (Index owner = first_owner; owner != NO_INDEX; owner = w->names[owner].owner) {
        const Value *value = &w->evaluator.bindings[owner].value;
        if (value->kind != VALUE_NONE && (value->kind != VALUE_MATRIX || value_size(value) > 0))
            return FAULT(&w->evaluator.machine.faults, name, SCRIPT_NOT_STRUCT, w->names[owner].node->text);
        reset_name(w, owner, true, NULL);
    }
    return LMI_OK;
}
