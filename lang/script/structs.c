/* q = p and q = struct("a", 1). The fields are collected before any is assigned, since p may be part of q. */
#include <string.h>

#include "lang/script/workspace.h"
#include "lang/values/copy.h"
#include "src/io/fields.h"

enum { MOST_FIELDS = 100000 };

typedef struct {
    const char *name;
    Value value; /* VALUE_NONE for a struct, or if there is a cause */
    const Cause *cause;
} Member;

typedef struct {
    Workspace *workspace;
    Machine *machine;
    Member *members;
    Index count, room;
} Collection;

bool is_struct_expression(const Workspace *w, const Node *node)
{
    if (node->kind == NODE_NAME && w->names[node->symbol].is_struct)
        return true;
    const Node *name = node->kind == NODE_CALL ? node->left : node;
    return name->kind == NODE_NAME && strcmp(name->text, "struct") == 0 && !is_variable(w, name->symbol);
}

static lmi_error add_member(Collection *c, Member member)
{
    int depth = 0;
    if (!member.name)
        return LMI_NO_MEMORY;
    for (const char *next = member.name; *next; next++)
        depth += *next == '.';
    TRY(spend(c->machine, 500));
    if (depth > DEEPEST_STRUCT || c->count + c->workspace->name_count > MOST_FIELDS)
        return REFUSE(c->machine, SCRIPT_UNSUPPORTED, "a struct this deep or large");
    TRY(value_copy(c->machine, c->machine->scratch, &member.value, &member.value));
    RESERVE(c->machine->scratch, c->members, c->room, c->count + 1);
    c->members[c->count++] = member;
    return LMI_OK;
}

static lmi_error collect_name(Collection *c, Index symbol, const char *as)
{
    const Workspace *w = c->workspace;
    TRY(add_member(c, (Member){as, w->evaluator.bindings[symbol].value, w->names[symbol].cause}));
    for (Index field = w->names[symbol].first_field; field != NO_INDEX; field = w->names[field].next_field) {
        const char *ending = strrchr(w->names[field].node->text, '.');
        if (is_variable(w, field))
            TRY(collect_name(c, field, arena_format(c->machine->scratch, "%s%s", as, ending)));
    }
    return LMI_OK;
}

static lmi_error collect(Collection *c, const Node *node, const char *as);

static lmi_error collect_arguments(Collection *c, const Node *call, const char *as)
{
    TRY(add_member(c, (Member){.name = as}));
    for (const Node *key = call->items.first; key; key = key->next->next) {
        if (key->kind != NODE_STRING || !key->next || strchr(key->text, '.'))
            return FAULT(&c->machine->faults, key, SCRIPT_UNSUPPORTED, "this form of struct(...)");
        TRY(collect(c, key->next, arena_format(c->machine->scratch, "%s.%s", as, key->text)));
    }
    return LMI_OK;
}

/* In struct(...), a cell array gives one struct for each of its items. */
static lmi_error collect(Collection *c, const Node *node, const char *as)
{
    Value value;
    if (is_struct_expression(c->workspace, node))
        return node->kind == NODE_NAME && is_variable(c->workspace, node->symbol)
                   ? collect_name(c, node->symbol, as)
                   : collect_arguments(c, node, as);
    TRY(evaluate(&c->workspace->evaluator, node, &value));
    if (value.kind == VALUE_LIST && !is_pages(&value)) {
        if (value.list->count != 1)
            return FAULT(&c->machine->faults, node, SCRIPT_UNSUPPORTED, "an array of structs");
        value = value.list->items[0];
    }
    return add_member(c, (Member){.name = as, .value = value});
}

static lmi_error assign_member(Workspace *w, const Member *member)
{
    Index symbol = 0;
    TRY(parser_symbol(w->parser, member->name, (int)strlen(member->name), &symbol));
    TRY(add_new_names(w));
    forget_name(w, symbol);
    if (member->cause)
        spoil_name(w, symbol, member->cause);
    else if (member->value.kind != VALUE_NONE)
        return assign_name(&w->evaluator, w->names[symbol].node, &member->value);
    w->names[symbol].is_struct = !member->cause;
    w->evaluator.bindings[symbol].builtin = NULL;
    return LMI_OK;
}

lmi_error assign_struct(Workspace *w, const Node *target, const Node *value)
{
    Collection c = {.workspace = w, .machine = machine_at(&w->evaluator, value)};
    TRY(collect(&c, value, target->text));
    TRY(prepare_target(w, target, true));
    for (Index k = 0; k < c.count; k++)
        TRY(assign_member(w, &c.members[k]));
    return LMI_OK;
}
