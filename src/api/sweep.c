/* One solve for each value of a parameter. */
#include "src/api/sweep.h"

#include <math.h>
#include <string.h>

#include "lang/eval/constant.h"
#include "src/linalg/matrix/storage.h"

enum { MOST_VALUES = 100000 };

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
    lmi_model *model = sweep->model;
    NamedDatum *value = NULL;
    ALLOCATE(sweep->arena, value, 1);
    *value = (NamedDatum){sweep->parameter, sweep->values.items[k]};
    sweep->input.data = (Dataset){1, value};
    compilation_forget(model);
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

/* A value that does not suit the model is found before any time is spent on solving. If the time ran out
 * before the sweep, inputs may be missing, so it ends with its first row. */
static lmi_error compile_each(lmi_sweep *sweep, Index *compiled)
{
    const Context *context = &sweep->model->context;
    Index count = context_check(context) == LMI_OK ? sweep->values.count : 1;
    ALLOCATE(sweep->arena, sweep->results, count);
    do {
        Arena *arena = NULL;
        Index k = (*compiled)++;
        TRY(arena_child(sweep->arena, &arena));
        TRY(set_value(sweep, k));
        TRY(blame_value(sweep, k, result_compile(arena, sweep->model, &sweep->results[k])));
    } while (*compiled < count && !context->stop_requested);
    return LMI_OK;
}

/* A bisection compiles its steps from the model, so each value is set again. */
static lmi_error solve_each(lmi_sweep *sweep)
{
    Index compiled = 0;
    TRY(compile_each(sweep, &compiled));
    for (Index k = 0; k < compiled; k++) {
        TRY(set_value(sweep, k));
        TRY(blame_value(sweep, k, result_solve(sweep->results[k])));
        sweep->count++;
        if (sweep->results[k]->outcome.status == LMI_INTERRUPTED)
            break;
    }
    return LMI_OK;
}

static lmi_error solve_with_own_input(lmi_sweep *sweep, const char *origin)
{
    lmi_model *model = sweep->model;
    sweep->input = (Input){.origin = origin, .name = sweep->parameter};
    model->swept = &sweep->input;
    lmi_error error = solve_each(sweep);
    model->swept = NULL;
    compilation_forget(model);
    return error;
}

static lmi_error solve_sweep(Call *call, const char *parameter, const char *values, lmi_sweep **out)
{
    lmi_sweep *sweep = NULL;
    Source source = {.name = arena_format(call->arena, "--sweep %s", parameter),
                     .text = values,
                     .size = (Index)strlen(values)};
    ALLOCATE(call->arena, sweep, 1);
    *sweep = (lmi_sweep){.model = call->model, .arena = call->arena};
    sweep->parameter = arena_format(call->arena, "%s", parameter);
    if (!source.name || !sweep->parameter)
        return LMI_NO_MEMORY;
    call->takes_stop = true;
    TRY(read_values(call->arena, &source, &sweep->values));
    TRY(solve_with_own_input(sweep, source.name));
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
    RETURN_CALL(model, solve_sweep(&call, parameter, values, sweep));
}

void lmi_sweep_free(lmi_sweep *sweep)
{
    if (sweep)
        arena_free(sweep->arena);
}

const lmi_result *lmi_sweep_result(const lmi_sweep *sweep, int64_t k)
{
    return sweep && k >= 0 && k < sweep->count ? sweep->results[k] : NULL;
}
