/* The order of the steps: compile, solve, and give the point its names. */
#include <math.h>

#include "src/api/result.h"
#include "src/base/clock.h"

static lmi_error holds_strictly(Arena *arena, void *model, const Solution *point, bool *holds)
{
    return model_holds_strictly(arena, model, point, holds);
}

static lmi_error run_solver(lmi_result *result, double started)
{
    const Compilation *compilation = result->compilation;
    if (!compilation->program)
        return solve_standard(result->arena, compilation->problem, &result->options, started,
                              &result->outcome);
    StrictCheck check = {holds_strictly, compilation->model};
    return solve_program(result->arena, compilation->program, &check, &result->options, started,
                         &result->outcome);
}

static lmi_error gather_notes(lmi_result *result)
{
    const ModelSummary *summary = &result->compilation->summary;
    ALLOCATE(result->arena, result->notes, summary->note_count + result->answer.note_count);
    for (Index k = 0; k < summary->note_count; k++)
        result->notes[result->note_count++] = summary->notes[k];
    for (Index k = 0; k < result->answer.note_count; k++)
        result->notes[result->note_count++] = result->answer.notes[k];
    return LMI_OK;
}

static lmi_error solve_compiled(lmi_result *result, Compilation *compilation)
{
    TRY(compilation_hold(result->arena, compilation));
    result->compilation = compilation;
    result->seconds.compile = compilation->seconds;
    compilation->seconds = 0;
    lmi_error error = run_solver(result, clock_seconds() - result->seconds.read - result->seconds.compile);
    result->model->context.stop_requested = false;
    TRY(error);
    TRY(result_answer(result->arena, result, MOST_SHOWN_ENTRIES, &result->answer));
    TRY(result_list_conflicts(result));
    return gather_notes(result);
}

static void leave_without_point(lmi_result *result)
{
    static const Compilation nothing;
    result->compilation = &nothing;
    result->outcome = (Outcome){.status = LMI_INTERRUPTED,
                                .reason = "the model was still being compiled",
                                .residuals = {.primal = NAN, .dual = NAN, .gap = NAN},
                                .tolerance = NAN};
    result->model->context.stop_requested = false;
}

/* Reading and compiling count towards the first solve that uses them. */
static lmi_error solve(Call *call, lmi_result **out)
{
    lmi_model *model = call->model;
    lmi_result *result = NULL;
    Compilation *compilation = NULL;
    double started =
        clock_seconds() - model->read_seconds - (model->compilation ? model->compilation->seconds : 0);
    if (!model->options.reuse)
        TRY(reuse_new(model->arena, &model->options.reuse));
    ALLOCATE(call->arena, result, 1);
    *result = (lmi_result){
        .model = model, .arena = call->arena, .options = model->options, .seconds.read = model->read_seconds};
    lmi_error error = compilation_get(model, &compilation);
    if (error == LMI_STOPPED)
        leave_without_point(result);
    else
        TRY(error ? error : solve_compiled(result, compilation));
    model->read_seconds = 0;
    result->seconds.total = clock_seconds() - started;
    call_keep(call);
    *out = result;
    return LMI_OK;
}

lmi_error lmi_solve(lmi_model *model, lmi_result **result)
{
    *result = NULL;
    RETURN_CALL(model, solve(&call, result));
}
