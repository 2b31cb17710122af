/* Runs statements, and spoils what a failed one would have assigned. */
#include "lang/script/workspace.h"
#include "lang/values/copy.h"
#include "lang/values/indexing.h"

typedef enum { FLOW_ON, FLOW_CONTINUE, FLOW_BREAK, FLOW_RETURN } Flow;

static lmi_error run_block_of(Workspace *w, Statement *first, Flow *flow);

/* Turns the outcome of a statement's evaluation into a cause, which is NULL if all went well. Too much work
 * ends the script. */
static lmi_error catch_fault(Workspace *w, Statement *statement, lmi_error error, const Cause **cause)
{
    Faults *faults = &w->evaluator.machine.faults;
    Diagnostic *diagnostic = &faults->context->diagnostic;
    const Cause *inherited = w->inherited_cause;
    Budget *budget = &w->evaluator.machine.graph->budget;
    *cause = NULL;
    if (fault_locate(faults, &statement->place, error) != LMI_BAD_INPUT || budget->is_exceeded)
        return error;
    budget->spent += steps_of_fault(&statement->place);
    if (!statement->cause && !inherited) {
        Cause own = {{faults->source->name, diagnostic->line, diagnostic->column},
                     arena_format(w->evaluator.arena, "%s", diagnostic->message)};
        DUPLICATE(w->evaluator.arena, statement->cause, &own, 1);
    }
    *cause = inherited ? inherited : statement->cause;
    w->inherited_cause = NULL;
    faults->raised = false;
    return (*cause)->message ? LMI_OK : LMI_NO_MEMORY;
}

static lmi_error need_parsed(Workspace *w, const Statement *statement)
{
    Faults *faults = &w->evaluator.machine.faults;
    if (!statement->foreign)
        return LMI_OK;
    Phrase token = quote(faults, statement->foreign);
    return FAULT(faults, statement->foreign, SCRIPT_UNSUPPORTED,
                 token.text[0] == '@' ? "a function handle"
                 : token.text[0] == '.' && !token.text[1]
                     ? "a field of an array, or one with a computed name,"
                     : phrase("'%s'", token.text).text);
}

static void spoil_targets(Workspace *w, const Statement *statement, const Cause *cause)
{
    FOR_NODES (name, statement->targets)
        spoil_name(w, name->symbol, cause);
}

/* For statements that may or may not run. A `break` is harmless only inside a loop that is one of them. */
static lmi_error spoil_block(Workspace *w, const Statement *first, bool is_in_loop, const Cause *cause)
{
    Faults *faults = &w->evaluator.machine.faults;
    for (const Statement *statement = first; statement; statement = statement->next) {
        TRY(spend(&w->evaluator.machine, 500));
        TRY(check_risks(w, statement));
        if (statement->kind == STATEMENT_RETURN || (statement->kind >= STATEMENT_BREAK && !is_in_loop))
            return FAULT(faults, &statement->place, SCRIPT_UNDECIDED, quote(faults, &statement->place).text,
                         cause->place.line, cause->message);
        if (statement->kind == STATEMENT_COMMAND)
            TRY(run_command(w, statement, cause));
        spoil_targets(w, statement, cause);
        TRY(spoil_block(w, statement->body, is_in_loop || statement->kind == STATEMENT_FOR, cause));
    }
    return LMI_OK;
}

static lmi_error assign_whole(Workspace *w, const Node *name, const Value *value)
{
    Value copy = *value;
    TRY(prepare_target(w, name, true));
    if (w->names[name->symbol].is_struct || w->names[name->symbol].cause) {
        Machine *m = machine_at(&w->evaluator, name);
        TRY(value_copy(m, m->scratch, value, &copy));
        forget_name(w, name->symbol);
    }
    return assign_name(&w->evaluator, name, &copy);
}

static lmi_error assign_results(Workspace *w, Nodes names, const Node *right)
{
    Value results[MOST_RESULTS];
    const Value *result = results;
    if (names.count == 1 && names.first->kind == NODE_NAME && is_struct_expression(w, right))
        return assign_struct(w, names.first, right);
    TRY(evaluate_results(&w->evaluator, names.count, right, results));
    FOR_NODES (name, names) {
        if (name->kind == NODE_NAME)
            TRY(assign_whole(w, name, result));
        result++;
    }
    return LMI_OK;
}

static lmi_error assign(Workspace *w, const Statement *statement)
{
    const Node *node = statement->node;
    Faults *faults = &w->evaluator.machine.faults;
    TRY(need_parsed(w, statement));
    Nodes names = target_names(node->left);
    if (names.count > 0)
        return assign_results(w, names, node->right);
    if (statement->targets.count != 1 || node->left->kind == NODE_MATRIX)
        return FAULT(faults, node->left, SCRIPT_UNSUPPORTED, "a part among several targets");
    TRY(prepare_target(w, statement->targets.first, false));
    bool is_part = node->left->kind == NODE_CALL;
    if (is_part && node->right->kind == NODE_MATRIX && node->right->items.count == 0)
        return FAULT(faults, node, SCRIPT_UNSUPPORTED, "deleting entries with = []");
    return (is_part && node->left->items.count == 3 ? assign_page_part : run_assignment)(&w->evaluator, node);
}

/* A loop runs over the columns of a matrix, so a column gives one pass. */
static lmi_error evaluate_columns(Workspace *w, const Statement *loop, Value *out)
{
    TRY(need_parsed(w, loop));
    TRY(evaluate(&w->evaluator, loop->node, out));
    Machine *m = machine_at(&w->evaluator, loop->node);
    if (!value_is_constant(out))
        return REFUSE(m, SCRIPT_UNSUPPORTED, "a loop over anything but a range or a matrix");
    if (value_rows(out) == 0 && value_cols(out) > 0)
        return refuse_difference(m, "in a loop");
    TRY(prepare_target(w, loop->targets.first, true));
    return value_copy(m, m->scratch, out, out);
}

static lmi_error run_pass(Workspace *w, Statement *loop, const Value *columns, Index k, Flow *flow)
{
    Machine *m = machine_at(&w->evaluator, loop->node);
    Arena *outer = m->scratch;
    Value indices[] = {{.kind = VALUE_ALL}, value_number((double)(k + 1))};
    Value column;
    TRY(spend(m, 100));
    TRY(arena_child(outer, &m->scratch));
    TRY(value_index(m, columns, indices, 2, &column));
    TRY(assign_whole(w, loop->targets.first, &column));
    TRY(run_block_of(w, loop->body, flow));
    arena_free(m->scratch);
    m->scratch = outer;
    return LMI_OK;
}

static lmi_error run_for(Workspace *w, Statement *loop, Flow *flow)
{
    Value columns = {0};
    const Cause *cause = NULL;
    TRY(catch_fault(w, loop, evaluate_columns(w, loop, &columns), &cause));
    if (cause) {
        spoil_targets(w, loop, cause);
        return spoil_block(w, loop->body, true, cause);
    }
    if (value_cols(&columns) == 0) {
        TRY(catch_fault(w, loop, FAULT(&w->evaluator.machine.faults, loop->node, SCRIPT_EMPTY_LOOP), &cause));
        spoil_targets(w, loop, cause);
    }
    TRY(count_passes(&w->evaluator, loop->node, value_cols(&columns)));
    for (Index k = 0; k < value_cols(&columns) && *flow < FLOW_BREAK; k++) {
        *flow = FLOW_ON;
        TRY(run_pass(w, loop, &columns, k, flow));
    }
    if (*flow != FLOW_RETURN)
        *flow = FLOW_ON;
    return LMI_OK;
}

static lmi_error decide(Workspace *w, const Statement *branch, bool *holds)
{
    Value condition;
    TRY(need_parsed(w, branch));
    if (!branch->node)
        return LMI_OK;
    TRY(evaluate(&w->evaluator, branch->node, &condition));
    return as_truth(machine_at(&w->evaluator, branch->node), &condition, holds);
}

static lmi_error run_choice(Workspace *w, const Statement *choice, Flow *flow)
{
    for (Statement *branch = choice->body; branch; branch = branch->next) {
        bool holds = true;
        const Cause *cause = NULL;
        TRY(check_risks(w, branch));
        TRY(catch_fault(w, branch, decide(w, branch, &holds), &cause));
        if (cause)
            return spoil_block(w, branch, false, cause);
        if (holds)
            return run_block_of(w, branch->body, flow);
    }
    return LMI_OK;
}

static lmi_error run_one(Workspace *w, Statement *statement, Flow *flow)
{
    const Cause *cause = NULL;
    TRY(spend(&w->evaluator.machine, 50));
    TRY(check_risks(w, statement));
    switch (statement->kind) {
    case STATEMENT_ASSIGN:
        TRY(catch_fault(w, statement, assign(w, statement), &cause));
        if (cause)
            spoil_targets(w, statement, cause);
        return LMI_OK;
    case STATEMENT_COMMAND:
        return run_command(w, statement, NULL);
    case STATEMENT_FOR:
        return run_for(w, statement, flow);
    case STATEMENT_CHOICE:
        return run_choice(w, statement, flow);
    case STATEMENT_BREAK:
        *flow = FLOW_BREAK;
        return LMI_OK;
    default:
        *flow = statement->kind == STATEMENT_CONTINUE ? FLOW_CONTINUE : FLOW_RETURN;
        return LMI_OK;
    }
}

static lmi_error run_block_of(Workspace *w, Statement *first, Flow *flow)
{
    Machine *m = &w->evaluator.machine;
    Arena *outer = m->scratch;
    for (Statement *statement = first; statement && *flow == FLOW_ON; statement = statement->next) {
        TRY(arena_child(outer, &m->scratch));
        TRY(fault_locate(&m->faults, &statement->place, run_one(w, statement, flow)));
        arena_free(m->scratch);
        m->scratch = outer;
    }
    return LMI_OK;
}

lmi_error run_statements(Workspace *w, Statement *first)
{
    Flow flow = FLOW_ON;
    return run_block_of(w, first, &flow);
}
