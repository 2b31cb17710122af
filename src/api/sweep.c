/* One solve for each value of a parameter. */
#include "src/api/sweep.h"

#include <math.h>
#include <string.h>

#include "lang/eval/constant.h"
#include "src/io/bytes.h"
#include "src/linalg/matrix/storage.h"

enum { MOST_VALUES = 100000 };

/* Compilations beyond this many bytes are made a second time, not kept until their solve. */
enum { MOST_WAITING = 32 << 20 };

static lmi_error split_vector(Arena *arena, const Matrix *vector, Datum *out)
{
    *out = (Datum){.kind = DATUM_LIST, .count = vector->rows * vector->cols};
    ALLOCATE(arena, out->items, out->count);
    for (Index k = 0; k < out->count; k++)
        TRY(matrix_filled(arena, 1, 1, matrix_at(vector, k % vector->rows, k / vector->rows),
                          &out->items[k].matrix));
    return LMI_OK;
}

/* Even a sweep that has no time left must have a value for its row. */
static lmi_error evaluate_with_grace(Arena *arena, const Source *source, Datum *out)
{
    Context *context = arena_context(arena);
    double deadline = context->deadline;
    deadline_allow_grace(context);
    lmi_error error = constant_evaluate(arena, source, out);
    context->deadline = deadline;
    return error;
}

static lmi_error read_values(Arena *arena, const Source *source, Datum *out)
{
    Context *context = arena_context(arena);
    Datum given;
    TRY(evaluate_with_grace(arena, source, &given));
    bool is_vector = given.kind == DATUM_MATRIX && (given.matrix.rows <= 1 || given.matrix.cols <= 1);
    if (!is_vector && given.kind != DATUM_LIST)
        return FAIL(context, NOWHERE, "%s takes a vector such as 0:0.1:1, or a list such as {[1 2], [3 4]}",
                    source->name);
    Index count = is_vector ? given.matrix.rows * given.matrix.cols : given.count;
    if (count == 0 || count > MOST_VALUES)
        return FAIL(context, NOWHERE, "%s has %ld values, and takes from 1 to %d", source->name, count,
                    MOST_VALUES);
    *out = given;
    return is_vector ? split_vector(arena, &given.matrix, out) : LMI_OK;
}

static lmi_error set_value(lmi_sweep *sweep, Index k)
{
    if (!sweep->input.data.items)
        ALLOCATE(sweep->arena, sweep->input.data.items, 1);
    sweep->input.data.count = 1;
    sweep->input.data.items[0] = (NamedDatum){sweep->parameter, sweep->values.items[k]};
    compilation_forget(sweep->model);
    return LMI_OK;
}

static lmi_error blame_value(const lmi_sweep *sweep, Index k, lmi_error error)
{
    double value = datum_real_scalar(&sweep->values.items[k]);
    Diagnostic *diagnostic = &sweep->model->context.diagnostic;
    if (error != LMI_BAD_INPUT)
        return error;
    if (!isnan(value))
        diagnostic_add_line(diagnostic, "note: the sweep was at %s = %g", sweep->parameter, value);
    else
        diagnostic_add_line(diagnostic, "note: the sweep was at value %ld of %s", k + 1, sweep->parameter);
    return error;
}

static lmi_error compile_value(lmi_sweep *sweep, Index k, lmi_result **out)
{
    Arena *arena = NULL;
    TRY(arena_child(sweep->arena, &arena));
    return blame_value(sweep, k, result_compile(arena, sweep->model, false, out));
}

/* A value that does not suit the model is found before any time is spent on solving. If the time ran out
 * before the sweep, inputs may be missing, so it ends with its first row. */
static lmi_error compile_each(lmi_sweep *sweep, bool keeps_results, lmi_result **results, Index *compiled)
{
    const Context *context = &sweep->model->context;
    Index count = context_check(context) == LMI_OK ? sweep->values.count : 1;
    long most_bytes = context->held_bytes + MOST_WAITING;
    do {
        Index k = (*compiled)++;
        TRY(set_value(sweep, k));
        TRY(compile_value(sweep, k, &results[k]));
        if (k > 0 && !keeps_results && context->held_bytes > most_bytes) {
            arena_free(results[k]->arena);
            results[k] = NULL;
        }
    } while (*compiled < count && !context->stop_requested);
    return LMI_OK;
}

static lmi_error note_first(lmi_sweep *sweep, const lmi_result *result)
{
    const ModelSummary *summary = &result->compilation->summary;
    sweep->verifies = result->options.verify;
    sweep->note_count = summary->note_count;
    ALLOCATE(sweep->arena, sweep->notes, summary->note_count);
    for (Index k = 0; k < summary->note_count; k++)
        DUPLICATE(sweep->arena, sweep->notes[k], summary->notes[k], (Index)strlen(summary->notes[k]) + 1);
    return LMI_OK;
}

/* A bisection compiles its steps from the model, so each value is set again. */
static lmi_error solve_value(lmi_sweep *sweep, Index k, lmi_result **result)
{
    TRY(set_value(sweep, k));
    if (!*result)
        TRY(compile_value(sweep, k, result));
    TRY(blame_value(sweep, k, result_solve(*result)));
    if (k == 0)
        TRY(note_first(sweep, *result));
    TRY(sweep_row_of(sweep->arena, *result, &sweep->rows[k]));
    return sweep_row_add(sweep->arena, *result, *sweep->input.data.items, sweep->parts, &sweep->rows[k]);
}

static lmi_error solve_each(lmi_sweep *sweep, bool keeps_results)
{
    lmi_result **results = NULL;
    Index compiled = 0;
    ALLOCATE(sweep->arena, results, sweep->values.count);
    ALLOCATE(sweep->arena, sweep->rows, sweep->values.count);
    sweep->results = keeps_results ? results : NULL;
    TRY(compile_each(sweep, keeps_results, results, &compiled));
    for (Index k = 0; k < compiled && (k == 0 || sweep->rows[k - 1].status != LMI_INTERRUPTED); k++) {
        TRY(solve_value(sweep, k, &results[k]));
        sweep->count++;
        if (!keeps_results)
            arena_free(results[k]->arena);
    }
    return LMI_OK;
}

static lmi_error solve_with_own_input(lmi_sweep *sweep, const char *origin, bool keeps_results)
{
    lmi_model *model = sweep->model;
    sweep->input = (Input){.origin = origin, .name = sweep->parameter};
    model->swept = &sweep->input;
    lmi_error error = solve_each(sweep, keeps_results);
    model->swept = NULL;
    compilation_forget(model);
    return error;
}

static lmi_error solve_sweep(Call *call, const char *parameter, const char *values, unsigned parts,
                             bool keeps_results, lmi_sweep **out)
{
    lmi_sweep *sweep = NULL;
    Source source = {.name = arena_format(call->arena, "--sweep %s", parameter),
                     .text = values,
                     .size = (Index)strlen(values)};
    ALLOCATE(call->arena, sweep, 1);
    *sweep = (lmi_sweep){.model = call->model, .arena = call->arena, .parts = parts};
    sweep->parameter = arena_format(call->arena, "%s", parameter);
    if (!source.name || !sweep->parameter)
        return LMI_NO_MEMORY;
    call->takes_stop = true;
    TRY(read_values(call->arena, &source, &sweep->values));
    TRY(solve_with_own_input(sweep, source.name, keeps_results));
    call_keep(call);
    *out = sweep;
    return LMI_OK;
}

lmi_error lmi_solve_sweep(lmi_model *model, const char *parameter, const char *values, lmi_sweep **sweep)
{
    REFUSE_NULL(model, sweep);
    *sweep = NULL;
    REFUSE_NULL(model, parameter);
    REFUSE_NULL(model, values);
    RETURN_CALL(model, solve_sweep(&call, parameter, values, 0, true, sweep));
}

lmi_error lmi_solve_sweep_for(lmi_model *model, const char *parameter, const char *values, lmi_format format,
                              const char *path, lmi_sweep **sweep)
{
    REFUSE_NULL(model, sweep);
    *sweep = NULL;
    REFUSE_NULL(model, parameter);
    REFUSE_NULL(model, values);
    unsigned parts = (format == LMI_JSON || (path && path_has_ending(path, ".json")) ? ROW_JSON : 0U) |
                     (path && path_has_ending(path, ".mat") ? ROW_MAT : 0U);
    RETURN_CALL(model, solve_sweep(&call, parameter, values, parts, false, sweep));
}

void lmi_sweep_free(lmi_sweep *sweep)
{
    if (sweep)
        arena_free(sweep->arena);
}

const lmi_result *lmi_sweep_result(const lmi_sweep *sweep, int64_t k)
{
    return k >= 0 && k < lmi_sweep_count(sweep) && sweep->results ? sweep->results[k] : NULL;
}

int64_t lmi_sweep_count(const lmi_sweep *sweep)
{
    return sweep ? sweep->count : 0;
}

lmi_status lmi_sweep_status(const lmi_sweep *sweep, int64_t k)
{
    return k >= 0 && k < lmi_sweep_count(sweep) ? sweep->rows[k].status : LMI_INTERRUPTED;
}

int lmi_sweep_is_empty(const lmi_sweep *sweep)
{
    for (Index k = 0; k < lmi_sweep_count(sweep); k++)
        if (!sweep->rows[k].is_empty)
            return 0;
    return 1;
}
