/* The names in a report, checked before the solve. */
#include "lang/eval/definitions.h"
#include "lang/graph/index_map.h"

typedef struct {
    const Definition *definition;
    const Node *use;
} Reached;

typedef struct {
    Evaluator *evaluator;
    IndexMap local; /* generators' names and labels, in the expression at hand */
    Reached *reached;
    Index count, room;
} NameCheck;

static bool is_local(const NameCheck *check, const Node *name)
{
    return name->kind == NODE_NAME && index_map_find(&check->local, name->symbol) != NO_INDEX;
}

static lmi_error mark_local_names(const Node *node, void *user)
{
    NameCheck *check = user;
    const Builtin *builtin = called_builtin(check->evaluator, node);
    Index label = 0;
    if (builtin && builtin->takes == TAKES_LABEL)
        TRY(find_label(check->evaluator, node, &label));
    else if (node->kind != NODE_OVER)
        return LMI_OK;
    FOR_NODES (name, node->items)
        if (!is_local(check, name))
            TRY(index_map_add(check->evaluator->machine.scratch, &check->local, name->symbol, 0));
    return LMI_OK;
}

static lmi_error reach(NameCheck *check, const Definition *definition, const Node *use)
{
    if (definition->returns) /* its own names are known only as it runs */
        return LMI_OK;
    if (!definition_expression(definition))
        return FAULT(&check->evaluator->machine.faults, use, BLOCK_HAS_NO_VALUE, definition->name->text);
    TRY(spend(&check->evaluator->machine, (double)check->count));
    for (Index k = 0; k < check->count; k++)
        if (check->reached[k].definition == definition)
            return LMI_OK;
    RESERVE(check->evaluator->machine.scratch, check->reached, check->room, check->count + 1);
    check->reached[check->count++] = (Reached){definition, use};
    return LMI_OK;
}

static lmi_error check_node(const Node *node, void *user)
{
    NameCheck *check = user;
    if (is_local(check, node->kind == NODE_CALL ? node->left : node))
        return LMI_OK;
    const Definition *definition = used_definition(check->evaluator, node);
    if (definition && node->kind == NODE_CALL)
        TRY(check_use(check->evaluator, definition, node));
    if (definition)
        return reach(check, definition, node);
    return node->kind == NODE_NAME ? need_known_name(check->evaluator, node) : LMI_OK;
}

static lmi_error check_expression(NameCheck *check, const Node *expression)
{
    check->local = (IndexMap){0};
    TRY(spend(&check->evaluator->machine, 2 * steps_to_visit(expression)));
    TRY(node_visit(expression, mark_local_names, check));
    return node_visit(expression, check_node, check);
}

static lmi_error check_body(Evaluator *e, void *user)
{
    return check_expression(user, definition_expression(e->frame->definition));
}

lmi_error check_names(Evaluator *e, const Node *expression)
{
    NameCheck check = {.evaluator = e};
    TRY(check_expression(&check, expression));
    for (Index k = 0; k < check.count; k++)
        TRY(run_without_arguments(e, check.reached[k].definition, check.reached[k].use, check_body, &check));
    return LMI_OK;
}
