/* A sweep as text, as JSON and in a file. */
#include "src/api/present/json_file.h"
#include "src/api/present/result_mat.h"
#include "src/api/present/sweep_table.h"
#include "src/io/bytes.h"
#include "src/io/output.h"

static json_t *json_of_sweep(const lmi_sweep *sweep)
{
    json_t *list = json_array();
    for (Index k = 0; list && k < sweep->count; k++) {
        const lmi_result *result = sweep->results[k];
        json_t *value =
            json_of_dataset(&(Dataset){1, &(NamedDatum){sweep->parameter, sweep->values.items[k]}});
        list = json_appended(list, json_with(json_of_result(result, &result->answer), "sweep", value));
    }
    return list;
}

static lmi_error describe(Call *call, const lmi_sweep *sweep, lmi_format format, const char **out)
{
    if (format == LMI_JSON)
        TRY(json_to_text(call->arena, json_of_sweep(sweep), out));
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
    const char *table = NULL;
    TRY(check_path(call, path));
    call->takes_stop = true;
    TRY(output_open(call->arena, path, &output));
    if (path_has_ending(path, ".json")) {
        TRY(json_to_output(json_of_sweep(sweep), output));
    } else if (path_has_ending(path, ".mat")) {
        TRY(sweep_write_mat(call->arena, sweep, output));
    } else {
        TRY(sweep_as_table(call->arena, sweep, TABLE_CSV, &table));
        (void)fputs(table, output->stream);
    }
    return output_commit(output);
}

lmi_error lmi_sweep_save(const lmi_sweep *sweep, const char *path)
{
    REFUSE_NULL(NULL, sweep);
    REFUSE_NULL(sweep->model, path);
    RETURN_CALL(sweep->model, save(&call, sweep, path));
}
