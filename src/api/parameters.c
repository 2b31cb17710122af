/* Collects the inputs from which a model's parameters are set. */
#include <string.h>

#include "lang/script/data_file.h"
#include "src/api/compilation.h"
#include "src/api/present/page.h"
#include "src/api/value.h"
#include "src/base/clock.h"

enum { MOST_LISTED_NAMES = 30 };

/* The input lives in the store. Its origin is NULL if there was no memory for it. */
static lmi_error add_input(lmi_model *model, Store *store, const char *parameter, Input input, double started)
{
    if (!input.origin)
        return LMI_NO_MEMORY;
    if (parameter)
        DUPLICATE(store->arena, input.name, parameter, (Index)strlen(parameter) + 1);
    if (parameter && input.data.count == 1)
        input.data.items->name = input.name;
    TRY(settings_add(&model->settings, store, &input));
    model->read_seconds += clock_seconds() - started;
    compilation_forget(model);
    return LMI_OK;
}

static lmi_error set_value(Call *call, const char *parameter, const lmi_value *value)
{
    double started = clock_seconds();
    lmi_model *model = call->model;
    Store *store = NULL;
    Input input = {.origin = "the caller", .data.count = 1};
    if (!value) {
        settings_remove(&model->settings, parameter, NULL);
        compilation_forget(model);
        return LMI_OK;
    }
    TRY(call_new_store(call, &store));
    ALLOCATE(store->arena, input.data.items, 1);
    TRY(value_import(store->arena, parameter, value, &input.data.items->value));
    TRY(add_input(model, store, parameter, input, started));
    settings_remove(&model->settings, parameter, store); /* an older expression would win */
    return LMI_OK;
}

lmi_error lmi_set_value(lmi_model *model, const char *parameter, const lmi_value *value)
{
    REFUSE_NULL(model, parameter);
    RETURN_CALL(model, set_value(&call, parameter, value));
}

lmi_error lmi_set_matrix(lmi_model *model, const char *parameter, int64_t rows, int64_t cols,
                         const double *entries)
{
    REFUSE_NULL(model, parameter);
    return lmi_set_value(model, parameter, &(lmi_value){.rows = rows, .cols = cols, .re = entries});
}

static lmi_error set_expression(Call *call, const char *parameter, const char *expression)
{
    Store *store = NULL;
    TRY(call_new_store(call, &store));
    Input input = {.origin = arena_format(store->arena, "--set %s", parameter)};
    DUPLICATE(store->arena, input.expression, expression, (Index)strlen(expression) + 1);
    return add_input(call->model, store, parameter, input, clock_seconds());
}

lmi_error lmi_set_expression(lmi_model *model, const char *parameter, const char *expression)
{
    REFUSE_NULL(model, parameter);
    REFUSE_NULL(model, expression);
    RETURN_CALL(model, set_expression(&call, parameter, expression));
}

static lmi_error fail_for_missing_name(Arena *arena, const Dataset *data, const char *path, const char *name)
{
    Page page = {.arena = arena};
    const char *names = NULL;
    for (Index k = 0; k < index_min(data->count, MOST_LISTED_NAMES); k++)
        page_print(&page, "%s%s", k > 0 ? ", " : "", data->items[k].name);
    page_print(&page, "%s",
               data->count == 0                  ? "nothing"
               : data->count > MOST_LISTED_NAMES ? " and more"
                                                 : "");
    TRY(page_finish(&page, &names));
    return FAIL(arena_context(arena), NOWHERE, "%s has no %s; it holds %s", path, name, names);
}

/* Narrows the data to the value of that name. Unless that was spelled out, a file's only value will do. */
static lmi_error pick_value(Arena *arena, const char *path, const char *name, bool spelled_out, Dataset *data)
{
    for (Index k = data->count - 1; k >= 0; k--) {
        if (strcmp(data->items[k].name, name) == 0) {
            *data = (Dataset){1, &data->items[k]};
            return LMI_OK;
        }
    }
    if (!spelled_out && dataset_has_system(data, ""))
        return LMI_OK; /* for a parameter that is a system; any other is told that its name is missing */
    return data->count == 1 && !spelled_out ? LMI_OK : fail_for_missing_name(arena, data, path, name);
}

static void drop_facts(Dataset *data)
{
    while (data->count > 0 && data->items->value.is_fact)
        *data = (Dataset){data->count - 1, data->items + 1};
}

static lmi_error set_data(Call *call, const char *parameter, const char *path, const char *stored_name)
{
    double started = clock_seconds();
    Store *store = NULL;
    TRY(call_new_store(call, &store));
    Input input = {0};
    TRY(data_read(store->arena, path, &input.data));
    if (input.data.count == 1 && !input.data.items->name[0] && (!parameter || stored_name))
        return FAIL(&call->model->context, NOWHERE,
                    "%s holds one value, without a name; say which parameter it sets, as in --data %s=%s",
                    path, parameter ? parameter : "A", path);
    if (parameter) {
        TRY(pick_value(store->arena, path, stored_name ? stored_name : parameter, stored_name != NULL,
                       &input.data));
        input.origin = arena_format(store->arena, "--data %s=%s%s%s", parameter, path, stored_name ? ":" : "",
                                    stored_name ? stored_name : "");
    } else {
        drop_facts(&input.data);
        input.origin = arena_format(store->arena, "--data %s", path);
    }
    return add_input(call->model, store, parameter, input, started);
}

lmi_error lmi_set_data(lmi_model *model, const char *parameter, const char *path, const char *stored_name)
{
    REFUSE_NULL(model, path);
    if (stored_name)
        REFUSE_NULL(model, parameter);
    RETURN_CALL(model, set_data(&call, parameter, path, stored_name));
}

static lmi_error set_graph(Call *call, const char *parameter, const char *path)
{
    double started = clock_seconds();
    Store *store = NULL;
    TRY(call_new_store(call, &store));
    Input input = {.origin = arena_format(store->arena, "--graph %s=%s", parameter, path), .data.count = 1};
    ALLOCATE(store->arena, input.data.items, 1);
    TRY(graph_read(store->arena, path, &input.data.items->value.matrix));
    return add_input(call->model, store, parameter, input, started);
}

lmi_error lmi_set_graph(lmi_model *model, const char *parameter, const char *path)
{
    REFUSE_NULL(model, parameter);
    REFUSE_NULL(model, path);
    RETURN_CALL(model, set_graph(&call, parameter, path));
}
