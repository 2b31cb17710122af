/* The order of the steps: compile, solve, and give the point its names. */
#include <math.h>

#include "src/api/bisection.h"
#include "src/base/clock.h"

/* For the reports of a solve that was stopped. */
static const double grace_seconds = 0.5;

static lmi_error run_solver(lmi_result *result, double started)
{
    if (result->compilation->summary.bisection.name)
        return bisect(result, started);
    return history_solve(result->arena, result->compilation, &result->options, started, &result->outcome,
                         result->keeps_history ? &result->history : NULL);
}

static lmi_error gather_notes(lmi_result *result)
{
    const ModelSummary *summary = &result->compilation->summary;
    result->note_count = 0;
    ALLOCATE(result->arena, result->notes, summary->note_count + result->answer.note_count);
    for (Index k = 0; k < summary->note_count; k++)
        result->notes[result->note_count++] = summary->notes[k];
    for (Index k = 0; k < result->answer.note_count; k++)
        result->notes[result->note_count++] = result->answer.notes[k];
    return LMI_OK;
}

static lmi_error name_point(lmi_result *result)
{
    TRY(result_answer(result->arena, result, MOST_SHOWN_ENTRIES, &result->answer));
    TRY(result_list_conflicts(result));
    return gather_notes(result);
}

/* A stop must not lose the point, so it can cut short only the reports. */
static lmi_error put_together(lmi_result *result)
{
    Context *context = &result->model->context;
    if (result->outcome.status == LMI_INTERRUPTED)
        context->deadline = clock_seconds() + grace_seconds;
    else if (context->deadline > 0)
        context->deadline = fmax(context->deadline, clock_seconds() + grace_seconds);
    bool before = context_defer_stop(context, true);
    lmi_error error = name_point(result);
    context_defer_stop(context, before);
    return error;
}

static lmi_error solve_compiled(lmi_result *result, Compilation *compilation)
{
    TRY(compilation_hold(result->arena, compilation));
    result->compilation = compilation;
    result->seconds.compile = compilation->seconds;
    compilation->seconds = 0;
    TRY(run_solver(result, clock_seconds() - result->seconds.read - result->seconds.compile));
    result->model->context.stop_requested = false;
    return put_together(result);
}

static void leave_without_point(lmi_result *result)
{
    static const Compilation nothing;
    result->compilation = &nothing;
    result->outcome = (Outcome){.status = context_stop_status(&result->model->context),
                                .reason = "it was stopped before there was a point",
                                .residuals = {.primal = NAN, .dual = NAN, .gap = NAN},
                                .tolerance = NAN};
}

static lmi_error compile_and_solve(lmi_result *result)
{
    Compilation *compilation = NULL;
    lmi_error error = compilation_get(result->model, &compilation);
    if (!error)
        error = solve_compiled(result, compilation);
    if (error == LMI_STOPPED && result->outcome.point.blocks == NULL)
        leave_without_point(result);
    else
        TRY(error);
    bool has_moved = false;
    if (result->options.verify)
        TRY(result_verify(result, &has_moved));
    return has_moved ? put_together(result) : LMI_OK;
}

/* Reading and compiling count towards the first solve that uses them. */
lmi_error result_solve(Arena *arena, lmi_model *model, bool keeps_history, lmi_result **out)
{
    lmi_result *result = NULL;
    double started =
        clock_seconds() - model->read_seconds - (model->compilation ? model->compilation->seconds : 0);
    if (!model->options.reuse)
        TRY(reuse_new(model->arena, &model->options.reuse));
    ALLOCATE(arena, result, 1);
    *result = (lmi_result){.model = model,
                           .arena = arena,
                           .options = model->options,
                           .seconds.read = model->read_seconds,
                           .keeps_history = keeps_history};
    model->context.deadline = model->options.time_limit > 0 ? started + model->options.time_limit : 0;
    lmi_error error = compile_and_solve(result);
    model->context.deadline = 0;
    model->context.stop_requested = false;
    TRY(error);
    model->read_seconds = 0;
    result->seconds.total = clock_seconds() - started;
    *out = result;
    return LMI_OK;
}

static lmi_error solve(Call *call, bool keeps_history, lmi_result **out)
{
    call_keep(call);
    return result_solve(call->arena, call->model, keeps_history, out);
}

lmi_error lmi_solve(lmi_model *model, lmi_result **result)
{
    *result = NULL;
    RETURN_CALL(model, solve(&call, false, result));
}

lmi_error lmi_solve_with_history(lmi_model *model, lmi_result **result)
{
    *result = NULL;
    RETURN_CALL(model, solve(&call, true, result));
}
