/* A sweep as text, as JSON and in a file. */
#include "src/api/present/page.h"
#include "src/api/present/result_mat.h"
#include "src/api/present/sweep_table.h"
#include "src/io/bytes.h"
#include "src/io/output.h"

/* The sweep with that part in each row. */
static lmi_error with_part(Arena *arena, const lmi_sweep *sweep, unsigned part, lmi_sweep *out)
{
    *out = *sweep;
    if (sweep->parts & part)
        return LMI_OK;
    if (!sweep->results)
        return FAIL(arena_context(arena), NOWHERE,
                    "this sweep was solved for another format, and has not kept what this one needs");
    DUPLICATE(arena, out->rows, sweep->rows, sweep->count);
    for (Index k = 0; k < sweep->count; k++)
        TRY(sweep_row_add(arena, sweep->results[k], (NamedDatum){sweep->parameter, sweep->values.items[k]},
                          part, &out->rows[k]));
    return LMI_OK;
}

static lmi_error sweep_as_json(Arena *arena, const lmi_sweep *sweep, const char **out)
{
    Page page = {.arena = arena};
    lmi_sweep full;
    TRY(with_part(arena, sweep, ROW_JSON, &full));
    for (Index k = 0; k < full.count; k++)
        page_print(&page, "%s%s", k == 0 ? "[" : ", ", full.rows[k].json);
    page_print(&page, "]\n");
    return page_finish(&page, out);
}

static lmi_error describe(Call *call, const lmi_sweep *sweep, lmi_format format, const char **out)
{
    if (format == LMI_JSON)
        TRY(sweep_as_json(call->arena, sweep, out));
    else
        TRY(sweep_as_table(call->arena, sweep, TABLE_ALIGNED, out));
    call_keep_as_reply(call);
    return LMI_OK;
}

lmi_error lmi_sweep_describe(const lmi_sweep *sweep, lmi_format format, const char **description)
{
    REFUSE_NULL(NULL, sweep);
    REFUSE_NULL(sweep->model, description);
    RETURN_CALL(sweep->model, describe(&call, sweep, format, description));
}

static lmi_error check_path(Call *call, const char *path)
{
    if (path_has_ending(path, ".json") || path_has_ending(path, ".csv") || path_has_ending(path, ".mat"))
        return output_check(call->arena, path);
    return FAIL(&call->model->context, NOWHERE,
                "cannot save a sweep to %s: the name must end in .mat, .json or .csv", path);
}

lmi_error lmi_check_sweep_save(lmi_model *model, const char *path)
{
    REFUSE_NULL(model, path);
    RETURN_CALL(model, check_path(&call, path));
}

static lmi_error save(Call *call, const lmi_sweep *sweep, const char *path)
{
    Output *output = NULL;
    const char *text = NULL;
    lmi_sweep full;
    TRY(check_path(call, path));
    call->takes_stop = true;
    TRY(output_open(call->arena, path, &output));
    if (path_has_ending(path, ".mat")) {
        TRY(with_part(call->arena, sweep, ROW_MAT, &full));
        TRY(sweep_write_mat(call->arena, &full, output));
    } else {
        TRY(path_has_ending(path, ".json") ? sweep_as_json(call->arena, sweep, &text)
                                           : sweep_as_table(call->arena, sweep, TABLE_CSV, &text));
        (void)fputs(text, output->stream);
    }
    return output_commit(output);
}

lmi_error lmi_sweep_save(const lmi_sweep *sweep, const char *path)
{
    REFUSE_NULL(NULL, sweep);
    REFUSE_NULL(sweep->model, path);
    RETURN_CALL(sweep->model, save(&call, sweep, path));
}
