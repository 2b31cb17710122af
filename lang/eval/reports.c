#include "lang/eval/reports.h"

#include <string.h>

#include "lang/eval/definitions.h"
#include "lang/polynomial/moments.h"
#include "lang/system/lti.h"
#include "lang/values/copy.h"
#include "src/linalg/matrix/storage.h"

/* Checking stops at a value larger than this, so that it is always quick. */
enum { LARGEST_CHECKED = 250000, REPORT_SEED = 1 };

typedef struct {
    Evaluator evaluator;
    Graph graph;
    Arena *arena; /* of the results */
    bool is_check;
    Reports reports;
    Index room, note_room;
} Run;

static void bind_captures(Evaluator *e, const Report *report)
{
    e->is_looped_report = report->pass != NULL;
    for (Index k = 0; k < report->count; k++) {
        const Capture *capture = &report->captures[k];
        Binding *binding = &e->bindings[capture->symbol];
        binding->value = capture->value;
        binding->definition = capture->definition;
        binding->report = capture->is_report ? report->node : NULL;
        bind_reported(e, capture->symbol, binding);
    }
}

static void unbind_captures(Evaluator *e, const Report *report)
{
    for (Index k = 0; k < report->count; k++) {
        Binding *binding = &e->bindings[report->captures[k].symbol];
        *binding = (Binding){.builtin = binding->builtin};
    }
}

static lmi_error keep_polynomial(Run *run, Value *value)
{
    Machine *m = &run->evaluator.machine;
    Arena *work = run->graph.arena;
    Polynomial polynomial;
    TRY(as_polynomial(m, value, &polynomial));
    run->graph.arena = run->arena;
    lmi_error error = give_polynomial(m, &polynomial, value);
    run->graph.arena = work;
    return error;
}

static lmi_error keep_system(Run *run, Value *value)
{
    Machine *m = &run->evaluator.machine;
    Lti g;
    TRY(as_lti(m, value, &g));
    TRY(lti_realization(m, &g, &g.transfer.proper));
    TRY(give_lti(m, &g, value));
    return value_copy(m, run->arena, value, value);
}

/* Leaves only constants, and systems and polynomials without unknowns, in the arena of the results. */
static lmi_error keep_result(Run *run, Value *value)
{
    Machine *m = &run->evaluator.machine;
    TRY(spend(m, 30));
    if (value->kind == VALUE_NONE)
        *value = value_number(NAN);
    if (value->kind == VALUE_TEXT) {
        TRY(spend(m, (double)strlen(value->text)));
        value->text = arena_format(run->arena, "%s", value->text);
        return value->text ? LMI_OK : LMI_NO_MEMORY;
    }
    if (value->kind == VALUE_SYSTEM)
        return keep_system(run, value);
    if (value->kind != VALUE_LIST) {
        TRY(need_sized(m, value));
        TRY(value_indeterminate(value) ? keep_polynomial(run, value) : resolve(m, value));
        return value_copy(m, run->arena, value, value);
    }
    const List *list = value->list;
    TRY(value_new_list(run->arena, list->count, value));
    for (Index k = 0; k < list->count; k++) {
        value->list->items[k] = list->items[k];
        TRY(keep_result(run, &value->list->items[k]));
    }
    return LMI_OK;
}

static lmi_error compute(Run *run, const Report *report, Value results[MOST_RESULTS])
{
    const Node *node = report->node;
    Index count = target_names(node->left).count;
    TRY(evaluate_results(&run->evaluator, count, node->right, results));
    for (Index k = 0; k < count; k++) {
        Machine *m = machine_at(&run->evaluator, node->right);
        TRY(fault_locate(&m->faults, node->right, keep_result(run, &results[k])));
    }
    return LMI_OK;
}

static lmi_error append_note(Run *run, const char *note)
{
    Reports *reports = &run->reports;
    if (!note)
        return LMI_NO_MEMORY;
    RESERVE(run->arena, reports->notes, run->note_room, reports->note_count + 1);
    reports->notes[reports->note_count++] = note;
    return LMI_OK;
}

static lmi_error add_note(Run *run, const Report *report, const char *cause)
{
    Phrase name = quote(&run->evaluator.machine.faults, report->node->left);
    return append_note(run,
                       arena_format(run->arena, NOTE_REPORT_FAILED, name.text, report->node->line, cause));
}

static lmi_error record(Run *run, const Report *report, const Node *name, Value value)
{
    Reports *reports = &run->reports;
    ReportOutcome *outcome = &run->evaluator.outcomes[name->symbol];
    outcome->latest = value;
    if (value.kind == VALUE_NONE)
        value = value_number(NAN);
    if (outcome->number == 0) {
        RESERVE(run->arena, reports->items, run->room, reports->count + 1);
        Reported *reported = &reports->items[reports->count++];
        *reported = (Reported){name->text, value};
        outcome->number = reports->count;
        if (report->pass)
            TRY(value_new_list(run->arena, 0, &reported->value));
        outcome->whole = reported->value;
    }
    if (report->pass) {
        List *list = outcome->whole.list;
        RESERVE(run->arena, list->items, list->room, list->count + 1);
        list->items[list->count++] = value;
    }
    return LMI_OK;
}

static lmi_error check_report(Run *run, const Report *report)
{
    TRY(spend(&run->evaluator.machine, 1000));
    return check_names(&run->evaluator, report->node->right);
}

/* A fault ends a check unless NaN caused it. At a real point it only becomes a note, and so does a
 * stop, which must not lose the result. */
static lmi_error try_report(Run *run, const Report *report, Value results[MOST_RESULTS], bool *has_value)
{
    Faults *faults = &run->evaluator.machine.faults;
    *has_value = false;
    if (run->is_check)
        TRY(fault_locate(faults, report->node, check_report(run, report)));
    else /* a quick report is never stopped */
        run->graph.budget.reviewed = run->graph.budget.spent;
    bool deferred = context_defer_stop(faults->context, false);
    lmi_error error = compute(run, report, results);
    context_defer_stop(faults->context, deferred);
    if (error == LMI_STOPPED && !run->is_check)
        return add_note(run, report, faults->context->stop_requested ? CAUSE_STOPPED : CAUSE_OUT_OF_TIME);
    if (error == LMI_BAD_INPUT && (!run->is_check || faults->from_nan)) {
        run->graph.budget.spent += steps_of_fault(report->node);
        return add_note(run, report, faults->context->diagnostic.message);
    }
    TRY(error);
    *has_value = true;
    return value_holds_nan(results) ? add_note(run, report, CAUSE_NAN) : LMI_OK;
}

static lmi_error run_one(Run *run, const Report *report)
{
    Evaluator *e = &run->evaluator;
    Faults *faults = &e->machine.faults;
    *faults = (Faults){.context = faults->context, .source = faults->source, .pass = report->pass};
    TRY(arena_child(e->arena, &e->machine.scratch));
    Value results[MOST_RESULTS] = {0};
    bool has_value = false;
    bind_captures(e, report);
    TRY(try_report(run, report, results, &has_value));
    if (e->machine.note)
        TRY(append_note(run, arena_format(run->arena, "%s", e->machine.note)));
    e->machine.note = NULL;
    Index k = 0;
    FOR_NODES (name, target_names(report->node->left)) {
        if (name->kind == NODE_NAME)
            TRY(record(run, report, name, has_value ? results[k] : (Value){0}));
        k++;
    }
    unbind_captures(e, report);
    arena_free(e->machine.scratch);
    return LMI_OK;
}

static lmi_error run_all(Run *run, const Model *model, const Resolver *point)
{
    Arena *work = NULL;
    TRY(arena_child(run->arena, &work));
    run->graph.arena = work;
    run->graph.count = model->graph.count;
    run->graph.ring = model->graph.ring;
    TRY(evaluator_start(work, &model->source, &model->script, &run->graph, &run->evaluator));
    run->evaluator.model = model;
    run->evaluator.machine.resolver = point;
    run->evaluator.machine.random.state = REPORT_SEED;
    ALLOCATE(work, run->evaluator.outcomes, model->script.symbol_count);
    for (Index k = 0; k < model->report_count; k++)
        TRY(run_one(run, &model->reports[k]));
    arena_free(work);
    return LMI_OK;
}

lmi_error reports_evaluate(Arena *arena, const Model *model, const Resolver *point, Reports *out)
{
    Run run = {.arena = arena};
    TRY(run_all(&run, model, point));
    *out = run.reports;
    return LMI_OK;
}

static lmi_error value_at_nan(void *user, Arena *arena, const Expr *expr, Matrix *out)
{
    Run *run = user;
    if (expr_size(expr) <= LARGEST_CHECKED)
        return matrix_filled(arena, expr->rows, expr->cols, NAN, out);
    run->evaluator.machine.faults.from_nan = true;
    run->evaluator.machine.faults.raised = true;
    return LMI_BAD_INPUT;
}

static lmi_error multiplier_at_nan(void *user, Arena *arena, Index constraint, Matrix *out)
{
    const Run *run = user;
    const Model *model = run->evaluator.model;
    Expr shape = {0};
    multiplier_shape(model, constraint, &shape.rows, &shape.cols);
    return value_at_nan(user, arena, &shape, out);
}

static lmi_error factor_at_nan(void *user, Arena *arena, const Expr *expr, Matrix *out, bool *has_factor)
{
    *has_factor = true;
    return value_at_nan(user, arena, expr, out);
}

lmi_error reports_check(Arena *arena, Model *model)
{
    Run run = {.is_check = true, .graph.budget = model->graph.budget};
    TRY(arena_child(arena, &run.arena));
    TRY(run_all(&run, model, &(Resolver){value_at_nan, multiplier_at_nan, &run, factor_at_nan}));
    model->graph.budget = run.graph.budget;
    arena_free(run.arena);
    return LMI_OK;
}
