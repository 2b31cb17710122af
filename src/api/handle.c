#include "src/api/handle.h"

#include <pthread.h>
#include <stdlib.h>

#include "src/linalg/threads.h"

/* Where BLAS is not reentrant, calls on all models take turns. A progress callback may make calls too. */
static pthread_mutex_t turn = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;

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
        arena_new(&model->context, &model->compilations) != LMI_OK ||
        arena_new(&model->context, &model->stores) != LMI_OK) {
        lmi_model_free(model);
        return NULL;
    }
    diagnostic_set(&model->context.diagnostic, NOWHERE, "no call has failed");
    return model;
}

void lmi_model_free(lmi_model *model)
{
    if (!model)
        return;
    arena_free(model->arena);
    arena_free(model->compilations);
    arena_free(model->stores);
    if (model->c_locale)
        freelocale(model->c_locale);
    free(model);
}

lmi_error refuse_null(lmi_model *model, const char *function, const char *argument)
{
    return model ? FAIL(&model->context, NOWHERE, "%s: `%s` is NULL", function, argument) : LMI_BAD_INPUT;
}

lmi_error call_begin(lmi_model *model, Call *call)
{
    *call = (Call){.model = model};
    if (!model)
        return LMI_NO_MEMORY;
    if (!blas_is_reentrant())
        pthread_mutex_lock(&turn);
    call->host_locale = uselocale(model->c_locale);
    (void)fegetenv(&call->host_arithmetic);
    (void)fesetenv(FE_DFL_ENV);
    return arena_child(model->arena, &call->arena);
}

lmi_error call_end(Call *call, lmi_error error)
{
    if (!call->model)
        return error;
    Context *context = &call->model->context;
    if (error || !call->kept)
        arena_free(call->arena);
    if (error == LMI_NO_MEMORY)
        diagnostic_set(&context->diagnostic, NOWHERE, "out of memory");
    if (error == LMI_STOPPED)
        diagnostic_set(&context->diagnostic, NOWHERE, "%s", context_stop_reason(context));
    if (error == LMI_STOPPED || call->takes_stop)
        context->stop_requested = false;
    (void)fesetenv(&call->host_arithmetic);
    uselocale(call->host_locale);
    if (!blas_is_reentrant())
        pthread_mutex_unlock(&turn);
    return error;
}

lmi_error call_new_store(Call *call, Store **out)
{
    return store_new(call->model->stores, call->arena, out);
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
