/* The order of the steps: compile, solve, and give the point its names. */
#include "src/api/result.h"
#include "src/base/clock.h"
#include "src/chordal/completion.h"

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

lmi_error result_answer(Arena *arena, const lmi_result *result, Index largest, Answer *out)
{
    lmi_status status = result->outcome.status;
    AnswerRequest request = {complete_block, largest, status != LMI_INFEASIBLE && status != LMI_UNBOUNDED};
    *out = (Answer){0};
    if (result->compilation->model)
        TRY(model_answer(arena, result->compilation->model, &result->outcome.point, &request, out));
    if (status == LMI_INFEASIBLE) {
        out->variables.count = 0;
        out->margins = NULL;
    }
    return LMI_OK;
}

static lmi_error multiplier_of(Arena *arena, const Cone *cone, const Block *block, Datum *out)
{
    bool square = cone->kind == CONE_SEMIDEFINITE;
    *out = (Datum){.matrix = {.rows = block->order, .cols = square ? block->order : 1, .re = block->x}};
    Index entries = out->matrix.rows * out->matrix.cols;
    if (entries > MOST_SHOWN_ENTRIES) {
        out->kind = DATUM_SHAPE;
    } else if (square) {
        ALLOCATE(arena, out->matrix.re, entries);
        TRY(complete_block(arena, block, block->x, out->matrix.re));
    }
    return LMI_OK;
}

static lmi_error list_conflicts(lmi_result *result)
{
    const Problem *problem = result->compilation->problem;
    const Outcome *outcome = &result->outcome;
    Index room = 0;
    for (Index k = 0; outcome->conflict && k < problem->cone_count; k++) {
        if (!outcome->conflict[k])
            continue;
        RESERVE(result->arena, result->conflicts, room, result->conflict_count + 1);
        Conflict *conflict = &result->conflicts[result->conflict_count++];
        conflict->constraint = result->compilation->program ? problem->cones[k].source : k;
        TRY(multiplier_of(result->arena, &problem->cones[k], &outcome->point.blocks[k],
                          &conflict->multiplier));
    }
    return LMI_OK;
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

/* Reading and compiling count towards the first solve that uses them. */
static lmi_error start_result(Call *call, lmi_result *result)
{
    lmi_model *model = call->model;
    Compilation *compilation = NULL;
    TRY(compilation_get(model, &compilation));
    TRY(compilation_hold(call->arena, compilation));
    *result = (lmi_result){.model = model,
                           .arena = call->arena,
                           .compilation = compilation,
                           .options = model->options,
                           .seconds = {.read = model->read_seconds, .compile = compilation->seconds}};
    model->read_seconds = 0;
    compilation->seconds = 0;
    return LMI_OK;
}

static lmi_error solve(Call *call, lmi_result **out)
{
    lmi_result *result = NULL;
    ALLOCATE(call->arena, result, 1);
    TRY(start_result(call, result));
    double started = clock_seconds() - result->seconds.read - result->seconds.compile;
    lmi_error error = run_solver(result, started);
    call->model->context.stop_requested = false;
    TRY(error);
    TRY(result_answer(result->arena, result, MOST_SHOWN_ENTRIES, &result->answer));
    TRY(list_conflicts(result));
    TRY(gather_notes(result));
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
