/* Calls of built-in functions, and the generators that feed them and lists. */
#include <string.h>

#include "lang/eval/definitions.h"
#include "lang/syntax/limits.h"
#include "lang/values/copy.h"

/* Values are folded once they weigh this much more than twice the last fold's result: memory stays bounded,
 * and the work linear. */
enum { FOLDING_WEIGHT = 1 << 16, FEW_ARGUMENTS = 4 };

typedef struct {
    const Node *call, *item;
    const Builtin *folds; /* or NULL */
    Arena *parent, *arena;
    Value *values;
    Index count, room;
    Index weight, folded_weight;
} Harvest;

static Index weight_of(const Value *value)
{
    if (value->kind != VALUE_MATRIX)
        return 1;
    const Matrix *matrix = &value->constant->matrix;
    return 1 + matrix_stored(matrix) + (matrix->start ? matrix->cols : 0);
}

static lmi_error store(Evaluator *e, Harvest *harvest, const Value *value)
{
    if (harvest->count == MOST_SIZE)
        return FAULT(&e->machine.faults, harvest->call, LIST_TOO_LONG, MOST_SIZE);
    RESERVE(harvest->arena, harvest->values, harvest->room, harvest->count + 1);
    harvest->weight += weight_of(value);
    return value_copy(&e->machine, harvest->arena, value, &harvest->values[harvest->count++]);
}

static lmi_error fold(Evaluator *e, Harvest *harvest)
{
    Call call = {.machine = machine_at(e, harvest->call), .builtin = harvest->folds, .wanted = 1};
    call.arguments = harvest->values;
    call.count = harvest->count;
    call.is_generated = true;
    TRY(make_call(e, &call));
    Arena *old = harvest->arena;
    *harvest = (Harvest){
        .call = harvest->call, .item = harvest->item, .folds = harvest->folds, .parent = harvest->parent};
    TRY(arena_child(harvest->parent, &harvest->arena));
    TRY(store(e, harvest, call.results));
    harvest->folded_weight = harvest->weight;
    arena_free(old);
    return LMI_OK;
}

static lmi_error harvest_one(Evaluator *e, void *user)
{
    Harvest *harvest = user;
    Value value;
    TRY(evaluate(e, harvest->item, &value));
    TRY(store(e, harvest, &value));
    bool is_heavy = harvest->weight > FOLDING_WEIGHT + 2 * harvest->folded_weight;
    return harvest->folds && is_heavy ? fold(e, harvest) : LMI_OK;
}

static bool has_generator(const Node *node)
{
    return node->items.count == 1 && node->items.first->kind == NODE_GENERATOR;
}

static lmi_error generate(Evaluator *e, const Node *node, const Builtin *folds, List *out)
{
    const Node *generator = node->items.first;
    Harvest harvest = {.call = node, .item = generator->left, .folds = folds, .parent = e->machine.scratch};
    TRY(arena_child(harvest.parent, &harvest.arena));
    RESERVE(harvest.arena, harvest.values, harvest.room, 1);
    TRY(foresee_passes(e, generator));
    TRY(run_clauses(e, generator->items.first, harvest_one, &harvest));
    *out = (List){.items = harvest.values, .count = harvest.count, .room = harvest.room};
    return LMI_OK;
}

lmi_error evaluate_list(Evaluator *e, const Node *node, Value *out)
{
    TRY(value_new_list(e->machine.scratch, node->items.count, out));
    if (has_generator(node))
        return generate(e, node, NULL, out->list);
    Value *item = out->list->items;
    FOR_NODES (entry, node->items) {
        if (entry->kind == NODE_ALL)
            return FAULT(&e->machine.faults, entry, UNEXPECTED, ":");
        TRY(evaluate(e, entry, item++));
    }
    return LMI_OK;
}

const Builtin *called_builtin(const Evaluator *e, const Node *node)
{
    if (node->kind != NODE_CALL || node->left->kind != NODE_NAME)
        return NULL;
    const Binding *binding = binding_of(e, node->left);
    return binding->value.kind == VALUE_NONE && !binding->report && !binding->definition ? binding->builtin
                                                                                         : NULL;
}

lmi_error find_label(Evaluator *e, const Node *dual_call, Index *label)
{
    Faults *faults = &e->machine.faults;
    const Node *name = dual_call->items.first;
    if (!e->machine.resolver)
        return FAULT(faults, dual_call, DUAL_OUTSIDE_REPORT, dual_call->left->text);
    if (dual_call->items.count != 1 || name->kind != NODE_NAME)
        return FAULT(faults, dual_call, DUAL_NEEDS_LABEL, dual_call->left->text, dual_call->left->text);
    *label = e->model->label_of_symbol[name->symbol] - 1;
    if (*label != NO_INDEX)
        return LMI_OK;
    Spelling spelling = {.typed = name->text};
    for (Index k = 0; k < e->model->label_count; k++)
        spelling_consider(&spelling, e->model->labels[k].name);
    return FAULT(faults, name, UNKNOWN_LABEL, name->text, spelling_hint(&spelling).text);
}

static lmi_error evaluate_of_label(Evaluator *e, const Node *node, Value *out)
{
    Index number = 0;
    TRY(find_label(e, node, &number));
    const Label *label = &e->model->labels[number];
    if (strcmp(node->left->text, "tight") == 0)
        return evaluate_tight(e, node, label, out);
    if (!e->multipliers)
        ALLOCATE(e->arena, e->multipliers, e->model->label_count);
    if (e->multipliers[number].kind == VALUE_NONE) {
        const Resolver *resolver = e->machine.resolver;
        Value all;
        TRY(value_new_list(e->arena, label->count, &all));
        for (Index k = 0; k < label->count; k++) {
            Matrix multiplier;
            TRY(resolver->multiplier(resolver->user, e->arena, label->constraints[k], &multiplier));
            TRY(value_from_matrix(e->arena, &multiplier, &all.list->items[k]));
        }
        e->multipliers[number] = label->is_list ? all : all.list->items[0];
    }
    *out = e->multipliers[number];
    return LMI_OK;
}

static lmi_error gather_arguments(Evaluator *e, const Node *node, Call *call)
{
    const Builtin *builtin = call->builtin;
    call->is_generated = has_generator(node) && builtin->generator != GENERATOR_NONE;
    if (call->is_generated) {
        List list;
        TRY(generate(e, node, builtin->generator == GENERATOR_FOLDS ? builtin : NULL, &list));
        call->arguments = list.items;
        call->count = list.count;
        return LMI_OK;
    }
    if (node->items.count > FEW_ARGUMENTS)
        ALLOCATE(e->machine.scratch, call->arguments, node->items.count);
    FOR_NODES (item, node->items) {
        bool is_lazy = builtin->takes == TAKES_SHAPES && call->count == 0;
        TRY((is_lazy ? evaluate_lazily : evaluate)(e, item, &call->arguments[call->count++]));
    }
    return LMI_OK;
}

lmi_error evaluate_call(Evaluator *e, const Node *node, Index wanted, Value *results)
{
    Value few[FEW_ARGUMENTS];
    Call call = {
        .machine = &e->machine, .builtin = called_builtin(e, node), .arguments = few, .wanted = wanted};
    if (call.builtin->takes == TAKES_LABEL && wanted > 1)
        return FAULT(&e->machine.faults, node, RESULT_COUNT, call.builtin->name, wanted);
    if (call.builtin->takes == TAKES_LABEL)
        return evaluate_of_label(e, node, results);
    if (call.builtin->takes == TAKES_CONSTRAINT)
        return FAULT(&e->machine.faults, node, CONSTRAINT_HAS_NO_VALUE, call.builtin->name);
    bool varied = e->varies;
    TRY(gather_arguments(e, node, &call));
    if (call.builtin->takes == TAKES_SHAPES)
        e->varies = varied;
    machine_at(e, node);
    TRY(make_call(e, &call));
    for (Index k = 0; k < wanted; k++)
        results[k] = call.results[k];
    return LMI_OK;
}

Nodes target_names(const Node *targets)
{
    if (targets->kind == NODE_NAME)
        return (Nodes){(Node *)targets, (Node *)targets, 1};
    if (targets->kind != NODE_MATRIX || targets->items.count != 1)
        return (Nodes){0};
    FOR_NODES (name, targets->items.first->items)
        if (name->kind != NODE_NAME && name->kind != NODE_SKIP)
            return (Nodes){0};
    return targets->items.first->items;
}

lmi_error evaluate_results(Evaluator *e, Index wanted, const Node *node, Value results[MOST_RESULTS])
{
    Faults *faults = &e->machine.faults;
    if (wanted == 1)
        return evaluate(e, node, results);
    if (used_definition(e, node))
        return fault_locate(faults, node, evaluate_use(e, node, wanted, results));
    if (called_builtin(e, node))
        return fault_locate(faults, node, evaluate_call(e, node, wanted, results));
    TRY(evaluate(e, node, results));
    return FAULT(faults, node, RESULT_COUNT, quote(faults, node).text, wanted);
}
