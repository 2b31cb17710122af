/* The passes of `for` statements and generators. */
#include "lang/eval/evaluator.h"
#include "lang/syntax/limits.h"
#include "lang/values/copy.h"
#include "lang/values/indexing.h"

/* What a loop runs over: a range, a list's items, a vector's entries, or a matrix's rows or columns. */
typedef struct {
    const Node *over;
    Range range;
    Value source; /* VALUE_NONE for a range */
    bool by_rows;
    Index count;
} Sequence;

lmi_error count_passes(Evaluator *e, const Node *node, Index count)
{
    if (count > MOST_PASSES - e->passes)
        return FAULT(&e->machine.faults, node, TOO_MANY_PASSES, MOST_PASSES);
    e->passes += count;
    return LMI_OK;
}

/* A statement's body may assign to what it loops over, so the loop takes a copy. */
static lmi_error open_sequence(Evaluator *e, const Node *over, bool needs_copy, Sequence *out)
{
    *out = (Sequence){.over = over};
    if (over->right->kind == NODE_RANGE && over->items.count == 1) {
        TRY(evaluate_range(e, over->right, &out->range));
        out->count = out->range.count;
        return LMI_OK;
    }
    Value *source = &out->source;
    TRY(evaluate(e, over->right, source));
    Machine *m = machine_at(e, over->right);
    if (needs_copy)
        TRY(value_copy(m, m->scratch, source, source));
    if (source->kind != VALUE_LIST)
        TRY(need_sized(m, source));
    out->by_rows = source->kind != VALUE_LIST && (source->is_table || over->items.count > 1);
    if (out->by_rows)
        out->count = value_rows(source);
    else
        out->count = (value_is_vector(source) && !source->is_columns) || value_size(source) == 0
                         ? value_size(source)
                         : value_cols(source);
    return LMI_OK;
}

static lmi_error take_item(Machine *m, const Sequence *sequence, Index k, Value *out)
{
    const Value *source = &sequence->source;
    if (source->kind == VALUE_NONE) {
        *out = value_number(range_at(&sequence->range, k));
        return LMI_OK;
    }
    if (source->kind == VALUE_LIST) {
        *out = source->list->items[k];
        return out->kind == VALUE_NONE ? REFUSE(m, ITEM_NOT_SET, k + 1, name_of(m, source).text)
                                       : value_finish(m, out);
    }
    Value indices[] = {{.kind = VALUE_ALL}, value_number((double)(k + 1)), {.kind = VALUE_ALL}};
    if (sequence->by_rows)
        return value_index(m, source, &indices[1], 2, out);
    return value_is_vector(source) && !source->is_columns ? value_index(m, source, &indices[1], 1, out)
                                                          : value_index(m, source, &indices[0], 2, out);
}

/* Part `k` of an item, for a loop with several names. */
static lmi_error take_part(Machine *m, const Sequence *sequence, const Value *item, Index k, Value *out)
{
    if (value_size(item) < sequence->over->items.count)
        return REFUSE(m, TOO_MANY_LOOP_NAMES, sequence->over->items.count, name_of(m, &sequence->source).text,
                      value_size(item));
    Sequence parts = {.source = *item};
    parts.source.node = sequence->source.node;
    Value index = value_number((double)(k + 1));
    return item->kind == VALUE_LIST ? take_item(m, &parts, k, out)
                                    : value_index(m, &parts.source, &index, 1, out);
}

static lmi_error bind_names(Evaluator *e, const Sequence *sequence, Index k, bool is_local, Pass *passes)
{
    Value item;
    Index part = 0;
    TRY(take_item(machine_at(e, sequence->over), sequence, k, &item));
    FOR_NODES (name, sequence->over->items) {
        Value value = item;
        if (sequence->over->items.count > 1)
            TRY(take_part(machine_at(e, sequence->over), sequence, &item, part, &value));
        if (is_local)
            *binding_of(e, name) =
                (Binding){.value = value, .node = name, .builtin = binding_of(e, name)->builtin};
        else
            TRY(assign_name(e, name, &value));
        bool is_number = value.kind == VALUE_NUMBER && scalar_is_real(value.number);
        passes[part] = (Pass){.name = name->text, .is_position = !is_number, .outer = e->machine.faults.pass};
        passes[part].value = is_number ? creal(value.number) : (double)(k + 1);
        e->machine.faults.pass = &passes[part++];
    }
    return LMI_OK;
}

static lmi_error run_passes(Evaluator *e, const Sequence *sequence, bool is_local, LoopBody body, void *user)
{
    Machine *m = &e->machine;
    Arena *outer = m->scratch;
    const Pass *outer_pass = m->faults.pass;
    Pass *passes = NULL;
    ALLOCATE(outer, passes, sequence->over->items.count);
    lmi_error error = LMI_OK;
    for (Index k = 0; k < sequence->count && error == LMI_OK && !has_returned(e); k++) {
        Arena *scratch = NULL;
        TRY(spend(m, 50 + 50 * (double)sequence->over->items.count));
        TRY(arena_child(outer, &scratch));
        m->scratch = scratch;
        error = bind_names(e, sequence, k, is_local, passes);
        if (error == LMI_OK)
            error = body(e, user);
        arena_free(scratch);
        m->scratch = outer;
        m->faults.pass = outer_pass;
    }
    return error;
}

lmi_error run_loop(Evaluator *e, const Node *over, bool has_local_names, LoopBody body, void *user)
{
    Sequence sequence;
    TRY(open_sequence(e, over, !has_local_names, &sequence));
    TRY(count_passes(e, over, sequence.count));
    if (!has_local_names)
        return run_passes(e, &sequence, false, body, user);

    Binding *saved = NULL;
    Index k = 0;
    ALLOCATE(e->machine.scratch, saved, over->items.count);
    FOR_NODES (name, over->items)
        saved[k++] = *binding_of(e, name);
    lmi_error error = run_passes(e, &sequence, true, body, user);
    k = 0;
    FOR_NODES (name, over->items)
        *binding_of(e, name) = saved[k++];
    return error;
}

typedef struct {
    const Node *rest;
    LoopBody body;
    void *user;
} Clauses;

static lmi_error run_rest(Evaluator *e, void *user)
{
    const Clauses *clauses = user;
    return run_clauses(e, clauses->rest, clauses->body, clauses->user);
}

lmi_error run_clauses(Evaluator *e, const Node *clause, LoopBody body, void *user)
{
    for (; clause && clause->kind != NODE_OVER; clause = clause->next) {
        Value condition;
        bool holds = false;
        TRY(evaluate(e, clause, &condition));
        TRY(as_truth(machine_at(e, clause), &condition, &holds));
        if (!holds)
            return LMI_OK;
    }
    return clause ? run_loop(e, clause, true, run_rest, &(Clauses){clause->next, body, user}) : body(e, user);
}

lmi_error keep_passes(Arena *arena, const Pass *pass, const Pass **out)
{
    for (*out = NULL; pass; pass = pass->outer) {
        Pass *copy = NULL;
        DUPLICATE(arena, copy, pass, 1);
        *out = copy;
        out = &copy->outer;
    }
    return LMI_OK;
}
