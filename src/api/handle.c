#include "src/api/handle.h"

#include <stdlib.h>

const char *lmi_version(void)
{
    return PACKAGE_VERSION;
}

lmi_model *lmi_model_new(void)
{
    lmi_model *model = calloc(1, sizeof *model);
    if (!model)
        return NULL;
    model->c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!model->c_locale || arena_new(&model->context, &model->arena) != LMI_OK ||
        arena_new(&model->context, &model->compilations) != LMI_OK) {
        lmi_model_free(model);
        return NULL;
    }
    return model;
}

void lmi_model_free(lmi_model *model)
{
    if (!model)
        return;
    arena_free(model->arena);
    arena_free(model->compilations);
    if (model->c_locale)
        freelocale(model->c_locale);
    free(model);
}

lmi_error call_begin(lmi_model *model, Call *call)
{
    *call = (Call){.model = model, .host_locale = uselocale(model->c_locale)};
    return arena_child(model->arena, &call->arena);
}

lmi_error call_end(Call *call, lmi_error error)
{
    if (error || !call->kept)
        arena_free(call->arena);
    if (error == LMI_NO_MEMORY)
        diagnostic_set(&call->model->context.diagnostic, NOWHERE, "out of memory");
    if (error == LMI_STOPPED) {
        call->model->context.stop_requested = false;
        diagnostic_set(&call->model->context.diagnostic, NOWHERE, "interrupted while compiling the model");
    }
    uselocale(call->host_locale);
    return error;
}

void call_keep(Call *call)
{
    call->kept = true;
}

void call_keep_as_reply(Call *call)
{
    arena_free(call->model->reply);
    call->model->reply = call->arena;
    call_keep(call);
}

lmi_error lmi_set_option(lmi_model *model, const char *name, const char *value)
{
    RETURN_CALL(model, options_set(&model->context, &model->options, name, value));
}

void lmi_set_progress(lmi_model *model, lmi_progress_callback callback, void *user)
{
    model->context.progress = callback;
    model->context.progress_user = user;
}

void lmi_request_stop(lmi_model *model)
{
    atomic_store(&model->context.stop_requested, true);
}
