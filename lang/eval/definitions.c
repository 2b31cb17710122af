/* The `def` statement: which names are its own, and what the others mean. */
#include "lang/eval/definitions.h"

#include "lang/graph/index_map.h"

typedef struct {
    Evaluator *evaluator;
    Arena *arena;
    Definition definition;
    Index room;
    IndexMap places; /* of each symbol among the mentions */
} Survey;

static lmi_error find_mention(Survey *survey, const Node *name, Mention **out)
{
    Definition *definition = &survey->definition;
    Index place = index_map_find(&survey->places, name->symbol);
    if (place == NO_INDEX) {
        place = definition->count;
        TRY(index_map_add(survey->evaluator->machine.scratch, &survey->places, name->symbol, place));
        RESERVE(survey->arena, definition->mentions, survey->room, place + 1);
        definition->mentions[definition->count++].symbol = name->symbol;
    }
    *out = &definition->mentions[place];
    return LMI_OK;
}

/* The name in F{k}(i, j), or NULL. */
static const Node *root_name(const Node *node)
{
    while (node->kind == NODE_CALL || node->kind == NODE_ITEM)
        node = node->left;
    return node->kind == NODE_NAME ? node : NULL;
}

static lmi_error note_declared(Survey *survey, Nodes declared)
{
    FOR_NODES (item, declared) {
        Mention *mention = NULL;
        if (item->kind == NODE_SKIP)
            continue;
        TRY(find_mention(survey, root_name(item), &mention));
        mention->is_declared = true;
    }
    return LMI_OK;
}

static lmi_error note_assigned(Survey *survey, const Node *target)
{
    Mention *mention = NULL;
    const Node *name = root_name(target);
    if (!name)
        return LMI_OK;
    TRY(find_mention(survey, name, &mention));
    mention->is_set_whole |= name == target;
    mention->assigned = name;
    mention->reads--; /* the name is yet to be visited, and will count as read */
    return LMI_OK;
}

static lmi_error survey_node(const Node *node, void *user)
{
    Survey *survey = user;
    Mention *mention = NULL;
    switch (node->kind) {
    case NODE_NAME:
        TRY(find_mention(survey, node, &mention));
        mention->reads++;
        return LMI_OK;
    case NODE_CALL:
        if (node->left->kind != NODE_NAME)
            return LMI_OK;
        TRY(find_mention(survey, node->left, &mention));
        mention->is_called = true;
        return LMI_OK;
    case NODE_VAR:
    case NODE_INDETERMINATE:
        return note_declared(survey, node->items);
    case NODE_FOR:
        return note_declared(survey, node->left->items);
    case NODE_ASSIGN:
        return node->left->kind == NODE_MATRIX ? note_declared(survey, target_names(node->left))
                                               : note_assigned(survey, node->left);
    case NODE_RETURN:
        survey->definition.returns = true;
        return node->items.count <= MOST_RESULTS
                   ? LMI_OK
                   : FAULT(&survey->evaluator->machine.faults, node, RETURNS_TOO_MANY, MOST_RESULTS);
    case NODE_PARAM:
    case NODE_REPORT:
    case NODE_MINIMIZE:
    case NODE_MAXIMIZE:
    case NODE_DEF:
        return FAULT(&survey->evaluator->machine.faults, node, NOT_FOR_A_DEF);
    default:
        return LMI_OK;
    }
}

static lmi_error survey_names(Survey *survey, const Node *node)
{
    FOR_NODES (argument, node->items) {
        Mention *mention = NULL;
        TRY(find_mention(survey, argument, &mention));
        if (mention->is_declared)
            return FAULT(&survey->evaluator->machine.faults, argument, ARGUMENT_TWICE, argument->text);
        mention->is_declared = true;
    }
    return node_visit(node->right, survey_node, survey);
}

static Binding as_seen_by_definition(const Binding *binding)
{
    Binding copy = *binding;
    copy.arena = NULL;
    return copy;
}

/* `X(1, 1) = 1` on a variable of the model is meant as a constraint, and so is a `t = 1` that nothing reads.
 */
static lmi_error refuse_idle_assignment(Evaluator *e, const Mention *mention)
{
    const Binding *outer = &e->bindings[mention->symbol];
    if (mention->is_declared || outer->value.kind == VALUE_NONE)
        return LMI_OK;
    if (outer->role == ROLE_VARIABLE && (mention->reads == 0 || !mention->is_set_whole))
        return need_assignable(e, mention->assigned);
    if (mention->is_set_whole)
        return LMI_OK;
    return FAULT(&e->machine.faults, mention->assigned, ASSIGNS_OUTSIDE_DEF, mention->assigned->text);
}

static lmi_error bind_mention(Evaluator *e, Arena *lasting, Mention *mention)
{
    Binding *binding = &e->bindings[mention->symbol];
    if (mention_is_local(mention)) {
        mention->binding = (Binding){.builtin = binding->builtin};
        return refuse_idle_assignment(e, mention);
    }
    TRY(make_binding_last(&e->machine, lasting, binding));
    mention->binding = as_seen_by_definition(binding);
    return LMI_OK;
}

/* In a loop the same statement defines its name again. */
static lmi_error bind_definition(Evaluator *e, Arena *lasting, const Definition *form)
{
    Binding *binding = binding_of(e, form->name);
    Definition *definition = NULL;
    if (binding->node != form->name)
        TRY(need_free_name(e, form->name));
    DUPLICATE(lasting, definition, form, 1);
    RESERVE(e->arena, e->definitions, e->definition_room, e->definition_count + 1);
    e->definitions[e->definition_count++] = *definition;
    binding->definition = definition;
    binding->role = ROLE_DEFINITION;
    binding->node = form->name;
    binding->report = NULL;
    return LMI_OK;
}

lmi_error run_definition(Evaluator *e, Arena *lasting, const Node *node)
{
    Faults *faults = &machine_at(e, node)->faults;
    Nodes names = target_names(node->left);
    if (names.count == 0)
        return FAULT(faults, node->left, BAD_DEF_NAMES, quote(faults, node->left).text);
    Survey survey = {.evaluator = e, .arena = lasting, .definition.node = node};
    Definition *form = &survey.definition;
    TRY(spend(&e->machine, 300 + steps_to_visit(node)));
    TRY(survey_names(&survey, node));
    for (form->name = names.first; form->name; form->name = form->name->next, form->result++)
        if (form->name->kind == NODE_NAME)
            TRY(bind_definition(e, lasting, form));
    for (Index k = 0; k < form->count; k++)
        TRY(bind_mention(e, lasting, &form->mentions[k]));
    FOR_NODES (name, names)
        if (name->kind == NODE_NAME)
            announce_name(e, name->symbol);
    return LMI_OK;
}

/* A later name hides a function too, so that a new function changes no model. But nobody indexes a scalar,
 * and `report rank = ...` may well use a def that calls rank. */
static bool takes_later_name(const Mention *mention, const Binding *later, const char *name)
{
    Binding earlier = mention->binding;
    bool can_be_called =
        later->definition || (later->value.kind != VALUE_NONE && !value_is_scalar(&later->value));
    if (can_be_called || !mention->is_called)
        earlier.builtin = NULL;
    return !mention_is_local(mention) && !has_meaning(&earlier, name);
}

void announce_name(Evaluator *e, Index symbol)
{
    if (e->frame)
        return;
    for (Index k = 0; k < e->definition_count; k++) {
        const Definition *definition = &e->definitions[k];
        e->machine.graph->budget.spent += 5 * (double)(1 + definition->count);
        for (Index place = 0; place < definition->count; place++) {
            Mention *mention = &definition->mentions[place];
            if (mention->symbol == symbol &&
                takes_later_name(mention, &e->bindings[symbol], e->script->names[symbol]))
                mention->binding = as_seen_by_definition(&e->bindings[symbol]);
        }
    }
}
