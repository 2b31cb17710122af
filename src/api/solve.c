/* The order of the steps: compile, solve, and give the point its names. */
#include <math.h>

#include "src/api/bisection.h"
#include "src/api/hierarchy.h"
#include "src/base/clock.h"

typedef lmi_error Phase(lmi_result *result, double started);

/* A quadratic form of a larger matrix takes gigabytes to list. Up to twice this order that is still done if
 * no method could start. */
enum { LARGEST_LISTED_ORDER = 5000 };

static lmi_error adopt(lmi_result *result, Compilation *compilation)
{
    TRY(compilation_hold(result->arena, compilation));
    result->compilation = compilation;
    result->seconds.compile += compilation->seconds;
    compilation->seconds = 0;
    return LMI_OK;
}

static lmi_error compile(lmi_result *result, double started)
{
    Compilation *compilation = NULL;
    (void)started;
    TRY((result->keeps_history ? compilation_get : compilation_for_solve)(result->model, &compilation));
    return adopt(result, compilation);
}

/* Only the low-rank method takes quadratic forms. If it fails, their entries are listed for the others. */
static bool needs_entries(const lmi_result *result)
{
    const Problem *problem = result->compilation->problem;
    Index largest = LARGEST_LISTED_ORDER * (result->outcome.statistics.iterations > 0 ? 1 : 2);
    bool can_list = problem_has_forms(problem);
    for (Index k = 0; k < problem->cone_count; k++)
        can_list &= !problem->cones[k].forms || problem->cones[k].forms->rows <= largest;
    return can_list && result->outcome.status == LMI_INACCURATE;
}

static lmi_error run_solver(lmi_result *result, double started)
{
    if (result->compilation->summary.bisection.name)
        return bisect(result, started);
    TRY(hierarchy_solve(result->arena, &result->compilation, &result->options, started, &result->outcome,
                        result->keeps_history ? &result->history : NULL));
    if (!needs_entries(result))
        return LMI_OK;
    Compilation *listed = NULL;
    Outcome outcome;
    lmi_error error = compilation_get(result->model, &listed);
    error = error ? error : compilation_solve(result->arena, listed, &result->options, started, &outcome);
    if (error) /* the first outcome stands */
        return LMI_OK;
    result->outcome = outcome;
    return adopt(result, listed);
}

/* A stop must not lose the point, so it can cut short only the reports, and those get a moment more. */
static lmi_error put_together(lmi_result *result)
{
    Context *context = &result->model->context;
    if (result->outcome.status == LMI_INTERRUPTED)
        context->deadline = clock_seconds();
    deadline_allow_grace(context);
    bool before = context_defer_stop(context, true);
    lmi_error error = result_name_point(result);
    context_defer_stop(context, before);
    return error;
}

static lmi_error verify_if_asked(lmi_result *result)
{
    bool has_moved = false;
    if (result->options.verify)
        TRY(result_verify(result, &has_moved));
    return has_moved ? put_together(result) : LMI_OK;
}

/* A request that came too late for the solver is put back afterwards, so that it still ends a sweep. */
static lmi_error solve(lmi_result *result, double started)
{
    Context *context = &result->model->context;
    TRY(run_solver(result, started));
    bool was_requested = atomic_exchange(&context->stop_requested, false);
    TRY(put_together(result));
    TRY(verify_if_asked(result));
    if (was_requested)
        context->stop_requested = true;
    return LMI_OK;
}

static lmi_error leave_empty(lmi_result *result)
{
    static const Compilation nothing;
    result->compilation = &nothing;
    result->outcome =
        (Outcome){.status = context_stop_status(&result->model->context),
                  .objective = NAN,
                  .lower_bound = NAN,
                  .upper_bound = NAN,
                  .residuals = {.primal = NAN, .dual = NAN, .gap = NAN},
                  .statistics = {.reason = "it was stopped before there was a point", .tolerance = NAN}};
    return verify_if_asked(result);
}

static lmi_error run_in_time(Phase *phase, lmi_result *result, double started)
{
    deadline_set(result->model, started);
    lmi_error error = phase(result, started);
    if (error == LMI_STOPPED && !result->outcome.point.blocks)
        error = leave_empty(result);
    result->model->context.deadline = 0;
    result->seconds.total = clock_seconds() - started;
    return error;
}

/* Reading and compiling count towards the first solve that uses them. */
static double start_of_solve(const lmi_model *model)
{
    if (model->started > 0)
        return model->started;
    return clock_seconds() - model->read_seconds - (model->compilation ? model->compilation->seconds : 0);
}

lmi_error result_compile(Arena *arena, lmi_model *model, bool keeps_history, lmi_result **out)
{
    double started = start_of_solve(model);
    if (!model->options.reuse)
        TRY(reuse_new(model->arena, &model->options.reuse));
    ALLOCATE(arena, *out, 1);
    **out = (lmi_result){.model = model,
                         .arena = arena,
                         .keeps_history = keeps_history,
                         .options = model->options,
                         .seconds.read = model->read_seconds};
    (*out)->deadline = model->context.deadline;
    model->read_seconds = 0;
    model->started = 0;
    return run_in_time(compile, *out, started);
}

lmi_error result_solve(lmi_result *result)
{
    if (lmi_result_is_empty(result))
        return LMI_OK;
    return run_in_time(solve, result, clock_seconds() - result->seconds.total);
}

static lmi_error compile_and_solve(Call *call, bool keeps_history, lmi_result **out)
{
    lmi_result *result = NULL;
    call->takes_stop = true;
    TRY(result_compile(call->arena, call->model, keeps_history, &result));
    TRY(result_solve(result));
    call_keep(call);
    *out = result;
    return LMI_OK;
}

lmi_error lmi_solve(lmi_model *model, lmi_result **result)
{
    REFUSE_NULL(model, result);
    *result = NULL;
    RETURN_CALL(model, compile_and_solve(&call, false, result));
}

lmi_error lmi_solve_with_history(lmi_model *model, lmi_result **result)
{
    REFUSE_NULL(model, result);
    *result = NULL;
    RETURN_CALL(model, compile_and_solve(&call, true, result));
}
