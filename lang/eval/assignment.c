/* name = e, [a, b] = f(x), and assignment to a part: W(i, j), F{k}, F{k}(i, j). */
#include "lang/eval/compiler.h"
#include "lang/syntax/limits.h"
#include "lang/values/copy.h"
#include "lang/values/indexing.h"

static lmi_error assign_names(Evaluator *e, const Node *node)
{
    Value results[MOST_RESULTS];
    Nodes names = target_names(node->left);
    FOR_NODES (name, names)
        if (name->kind == NODE_NAME)
            TRY(need_assignable(e, name));
    TRY(evaluate_results(e, names.count, node->right, results));
    const Value *result = results;
    FOR_NODES (name, names) {
        if (name->kind == NODE_NAME)
            TRY(assign_name(e, name, result));
        result++;
    }
    return LMI_OK;
}

/* Makes the value in a slot a list that this binding alone holds. */
static lmi_error own_list(Machine *m, Arena *arena, Value *slot, const Node *node)
{
    if (slot->kind == VALUE_NONE || (slot->kind == VALUE_MATRIX && value_size(slot) == 0))
        TRY(value_new_list(arena, 0, slot));
    slot->node = node;
    if (slot->kind != VALUE_LIST)
        return REFUSE_VALUE(m, slot, NOT_A_LIST, describe(m, slot).text);
    if (slot->list->is_lasting) {
        const List *shared = slot->list;
        TRY(spend(m, 20 * (double)shared->count));
        TRY(value_new_list(arena, shared->count, slot));
        for (Index k = 0; k < shared->count; k++)
            slot->list->items[k] = shared->items[k];
        slot->node = node;
    }
    return LMI_OK;
}

static lmi_error step_into_list(Evaluator *e, Arena *arena, const Node *target, const Node *item,
                                Value **slot)
{
    Value index;
    Index place = 0;
    TRY(own_list(machine_at(e, target), arena, *slot, target->left));
    List *list = (*slot)->list;
    TRY(evaluate_index(e, item, list->count, &index));
    TRY(list_place(machine_at(e, target), *slot, &index, MOST_SIZE, &place));
    TRY(spend(&e->machine, 20 * (double)index_max(place - list->count, 1)));
    RESERVE(arena, list->items, list->room, place + 1);
    list->count = index_max(list->count, place + 1);
    *slot = &list->items[place];
    return LMI_OK;
}

lmi_error find_slot(Evaluator *e, const Node *target, Arena **arena, Value **slot)
{
    TRY(enter_node(e, target));
    if (target->kind == NODE_NAME) {
        Binding *binding = binding_of(e, target);
        TRY(need_assignable(e, target));
        if (!binding->arena)
            TRY(arena_child(e->arena, &binding->arena));
        binding->node = target;
        binding->varies |= e->varies;
        binding->report = NULL;
        *arena = binding->arena;
        *slot = &binding->value;
        return LMI_OK;
    }
    if (target->kind != NODE_ITEM || target->items.count == 0)
        return FAULT(&e->machine.faults, target, BAD_TARGET, quote(&e->machine.faults, target).text);
    TRY(find_slot(e, target->left, arena, slot));
    if (e->dialect)
        return e->dialect->find_item(e, *arena, target, slot);
    FOR_NODES (item, target->items)
        TRY(step_into_list(e, *arena, target, item, slot));
    return LMI_OK;
}

lmi_error make_draft(Machine *m, Arena *arena, Value *slot, const Node *node)
{
    Draft *draft = NULL;
    slot->node = node;
    if (slot->kind == VALUE_DRAFT)
        return LMI_OK;
    if (slot->kind != VALUE_NONE)
        TRY(need_sized(m, slot));
    TRY(slot->kind == VALUE_NONE ? draft_zeros(arena, 0, 0, &draft) : draft_new(arena, slot, &draft));
    *slot = (Value){.kind = VALUE_DRAFT, .is_mask = slot->is_mask, .node = node, .draft = draft};
    return LMI_OK;
}

static lmi_error assign_part(Evaluator *e, const Node *node)
{
    const Node *target = node->left;
    Value part;
    Value indices[2];
    Arena *arena = NULL;
    Value *slot = NULL;
    TRY(evaluate(e, node->right, &part));
    Machine *m = machine_at(e, node);
    /* The indices may read the target, and so replace the storage that the part borrows. */
    TRY(value_copy(m, m->scratch, &part, &part));
    TRY(find_slot(e, target->kind == NODE_CALL ? target->left : target, &arena, &slot));
    if (target->kind != NODE_CALL)
        return value_copy(m, arena, &part, slot);
    if (e->dialect && slot->is_mask && !part.is_mask)
        return FAULT(&m->faults, node, SCRIPT_NUMBER_IN_MASK, quote(&m->faults, target->left).text);
    /* trace(X) = 1 would begin an array of that name, if X could be an index. */
    bool is_call = slot->kind == VALUE_NONE;
    bool stays_mask = part.is_mask && (slot->is_mask || slot->kind == VALUE_NONE);
    TRY(make_draft(machine_at(e, node), arena, slot, target->left));
    TRY(evaluate_indices(e, target, slot, indices));
    for (Index k = 0; k < target->items.count && is_call; k++)
        if (indices[k].kind == VALUE_EXPR)
            return FAULT(&m->faults, target, BAD_TARGET, quote(&m->faults, target).text);
    slot->is_mask = stays_mask;
    return value_assign_part(machine_at(e, node), slot, indices, target->items.count, &part);
}

lmi_error run_assignment(Evaluator *e, const Node *node)
{
    return target_names(node->left).count > 0 ? assign_names(e, node) : assign_part(e, node);
}
