/* The uses of a def. */
#include "lang/eval/definitions.h"
#include "lang/syntax/limits.h"
#include "lang/values/copy.h"

/* Only recursion goes deeper. If it branches it never ends, and should be refused in seconds. */
enum { SHALLOW_DEPTH = 16, PASSES_OF_A_DEEP_USE = 16 };

const Definition *used_definition(const Evaluator *e, const Node *node)
{
    const Node *name = node->kind == NODE_CALL ? node->left : node;
    if (name->kind != NODE_NAME)
        return NULL;
    const Binding *binding = binding_of(e, name);
    const Definition *definition = binding->definition;
    if (!definition || binding->value.kind != VALUE_NONE || (binding->report && e->outcomes))
        return NULL;
    bool is_index = node->items.count > 0 && definition->node->items.count == 0;
    return is_index && definition_has_value(definition) ? NULL : definition;
}

lmi_error check_use(Evaluator *e, const Definition *definition, const Node *use)
{
    Faults *faults = &e->machine.faults;
    const char *name = definition->name->text;
    Index count = definition->node->items.count;
    if (definition->rival)
        return FAULT(faults, use, IMPORTED_TWICE, name, definition->node->source->name,
                     definition->rival->node->source->name);
    if (use->kind == NODE_NAME && count > 0)
        return FAULT(faults, use, FUNCTION_NOT_CALLED, name, phrase("%s(...)", name).text);
    if (use->items.count == count)
        return LMI_OK;
    fault_raise(faults, use, ARGUMENT_COUNT, name,
                phrase("%ld argument%s", count, count == 1 ? "" : "s").text, use->items.count);
    diagnostic_add_line(&faults->context->diagnostic, NOTE_DEFINED, name, definition->node->source->name,
                        definition->node->line);
    return LMI_BAD_INPUT;
}

/* An argument that is a variable by name stays one, so that `X(1, 1) = 1` is refused here too. */
static lmi_error evaluate_argument(Evaluator *e, const Node *node, Binding *out)
{
    bool varied = e->varies;
    e->varies = false;
    TRY(evaluate(e, node, &out->value));
    out->varies = e->varies;
    e->varies |= varied;
    while (node->kind == NODE_ITEM)
        node = node->left;
    if (node->kind != NODE_NAME)
        return LMI_OK;
    out->origin = binding_of(e, node)->origin;
    out->role = binding_of(e, node)->role == ROLE_VARIABLE ? ROLE_VARIABLE : ROLE_NAME;
    return LMI_OK;
}

/* An argument that the body assigns to is copied, as assignment by part works in place. */
static lmi_error evaluate_arguments(Evaluator *e, const Definition *definition, const Node *use,
                                    Binding *bindings)
{
    Index k = 0;
    FOR_NODES (node, use->items) {
        Value *value = &bindings[k].value;
        TRY(evaluate_argument(e, node, &bindings[k]));
        if (definition->mentions[k++].assigned)
            TRY(value_copy(machine_at(e, node), e->machine.scratch, value, value));
    }
    return LMI_OK;
}

/* What the def's names mean as its body starts. */
static lmi_error start_bindings(Evaluator *e, const Definition *definition, Binding **out)
{
    Index k = 0;
    ALLOCATE(e->machine.scratch, *out, definition->count);
    for (k = 0; k < definition->count; k++) {
        (*out)[k] = definition->mentions[k].binding;
        bind_reported(e, definition->mentions[k].symbol, &(*out)[k]);
    }
    k = 0;
    FOR_NODES (argument, definition->node->items) {
        (*out)[k].node = argument;
        (*out)[k++].value = value_number(NAN);
    }
    return LMI_OK;
}

static void swap_bindings(Evaluator *e, const Definition *definition, Binding *others)
{
    for (Index k = 0; k < definition->count; k++) {
        Binding *present = &e->bindings[definition->mentions[k].symbol];
        Binding other = others[k];
        others[k] = *present;
        *present = other;
    }
}

/* The stack must hold all the bodies that have begun, so their heights are limited too. */
static lmi_error start_frame(Evaluator *e, const Definition *definition, const Node *use, Frame *out)
{
    static const Request NO_VALUE = {0};
    *out = (Frame){
        .definition = definition, .depth = 1, .height = definition->node->height, .request = &NO_VALUE};
    out->pass = (Pass){.call = use, .outer = e->machine.faults.pass};
    if (e->frame) {
        out->depth += e->frame->depth;
        out->height += e->frame->height;
    }
    if (out->depth > MOST_CALL_DEPTH || out->height > MOST_CALL_HEIGHT)
        return FAULT(&e->machine.faults, use, RECURSES_TOO_DEEPLY, definition->name->text, out->depth - 1);
    TRY(enter_node(e, use));
    TRY(spend(&e->machine, 130 + 30 * (double)definition->count));
    return count_passes(e, use, out->depth > SHALLOW_DEPTH ? PASSES_OF_A_DEEP_USE : 1);
}

static lmi_error run_frame(Evaluator *e, Frame *frame, Binding *bindings, LoopBody body, void *user)
{
    Frame *outer = e->frame;
    Index end = e->end;
    swap_bindings(e, frame->definition, bindings);
    e->frame = frame;
    e->end = NO_INDEX;
    e->machine.faults.pass = &frame->pass;
    lmi_error error = body(e, user);
    if (error == LMI_BAD_INPUT)
        note_origins(e);
    e->machine.faults.pass = frame->pass.outer;
    e->end = end;
    e->frame = outer;
    swap_bindings(e, frame->definition, bindings);
    for (Index k = 0; k < frame->definition->count; k++)
        arena_free(bindings[k].arena);
    return error;
}

lmi_error run_without_arguments(Evaluator *e, const Definition *definition, const Node *use, LoopBody body,
                                void *user)
{
    Frame frame;
    Binding *bindings = NULL;
    TRY(start_frame(e, definition, use, &frame));
    TRY(start_bindings(e, definition, &bindings));
    return run_frame(e, &frame, bindings, body, user);
}

static lmi_error run_with_arguments(Evaluator *e, const Definition *definition, const Node *use,
                                    LoopBody body, void *user)
{
    Frame frame;
    Binding *bindings = NULL;
    TRY(start_frame(e, definition, use, &frame));
    TRY(start_bindings(e, definition, &bindings));
    TRY(evaluate_arguments(e, definition, use, bindings));
    return run_frame(e, &frame, bindings, body, user);
}

lmi_error run_use(Evaluator *e, const Definition *definition, const Node *use, LoopBody body, void *user)
{
    Arena *outer = e->machine.scratch;
    Arena *scratch = NULL;
    TRY(check_use(e, definition, use));
    TRY(arena_child(outer, &scratch));
    e->machine.scratch = scratch;
    lmi_error error = run_with_arguments(e, definition, use, body, user);
    e->machine.scratch = outer;
    arena_free(scratch);
    return error;
}

/* From result number `first` on, of the `count` that one expression gives. */
static lmi_error give_results(Evaluator *e, const Node *expression, Index count, Index first)
{
    const Request *request = e->frame->request;
    Value results[MOST_RESULTS];
    if (request->is_lmi_side && count == 1)
        TRY(evaluate_lmi_side(e, expression, results));
    else
        TRY(evaluate_results(e, count, expression, results));
    Machine *m = machine_at(e, expression);
    for (Index k = 0; k < request->wanted; k++)
        TRY(value_copy(m, request->arena, &results[first + k], &request->results[k]));
    return LMI_OK;
}

/* Every value is evaluated, wanted or not, since it may make constraints. */
static lmi_error return_each(Evaluator *e, const Node *node)
{
    const Request *request = e->frame->request;
    Index k = 0;
    if (request->wanted > node->items.count)
        return FAULT(&e->machine.faults, node, RESULT_COUNT, e->frame->definition->name->text,
                     request->wanted);
    FOR_NODES (item, node->items) {
        Value value;
        TRY((request->is_lmi_side && k == 0 ? evaluate_lmi_side : evaluate)(e, item, &value));
        if (k < request->wanted)
            TRY(value_copy(machine_at(e, item), request->arena, &value, &request->results[k]));
        k++;
    }
    return LMI_OK;
}

lmi_error run_return(Evaluator *e, const Node *node)
{
    if (!e->frame)
        return FAULT(&e->machine.faults, node, RETURN_OUTSIDE_DEF);
    if (node->items.count == 1)
        TRY(give_results(e, node->items.first, index_max(e->frame->request->wanted, 1), 0));
    else
        TRY(return_each(e, node));
    e->frame->has_returned = true;
    return LMI_OK;
}

static lmi_error evaluate_body(Evaluator *e, void *user)
{
    const Definition *definition = e->frame->definition;
    const Request *request = e->frame->request = user;
    if (!definition->returns)
        return give_results(e, definition_expression(definition),
                            index_max(request->wanted, target_names(definition->node->left).count),
                            definition->result);
    TRY(run_block(e, definition->node->right));
    return has_returned(e)
               ? LMI_OK
               : FAULT(&e->machine.faults, definition->name, NO_RETURN_REACHED, definition->name->text);
}

static lmi_error grant(Evaluator *e, const Node *use, Request *request)
{
    const Definition *definition = used_definition(e, use);
    const char *name = definition->name->text;
    if (!definition_has_value(definition))
        return FAULT(&e->machine.faults, use, BLOCK_HAS_NO_VALUE, name);
    if (request->wanted > 1 && definition->node->left->kind != NODE_NAME)
        return FAULT(&e->machine.faults, use, RESULT_COUNT, name, request->wanted);
    return run_use(e, definition, use, evaluate_body, request);
}

lmi_error evaluate_use(Evaluator *e, const Node *use, Index wanted, Value *results)
{
    return grant(e, use, &(Request){e->machine.scratch, wanted, false, results});
}

lmi_error evaluate_use_as_lmi_side(Evaluator *e, const Node *use, Value *out)
{
    return grant(e, use, &(Request){e->machine.scratch, 1, true, out});
}
