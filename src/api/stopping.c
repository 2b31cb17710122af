/* The ways to end a call early: the progress callback, a request, and the time limit. */
#include <math.h>

#include "src/api/handle.h"

static const double grace_seconds = 0.5;

void lmi_set_progress(lmi_model *model, lmi_progress_callback callback, void *user)
{
    if (!model)
        return;
    model->context.progress = callback;
    model->context.progress_user = user;
}

void lmi_request_stop(lmi_model *model)
{
    if (model)
        atomic_store(&model->context.stop_requested, true);
}

void lmi_cancel_stop(lmi_model *model)
{
    if (model)
        atomic_store(&model->context.stop_requested, false);
}

void lmi_start_time_limit(lmi_model *model)
{
    if (!model)
        return;
    model->started = clock_seconds();
    deadline_set(model, model->started);
}

void deadline_set(lmi_model *model, double started)
{
    model->context.deadline = model->options.time_limit > 0 ? started + model->options.time_limit : 0;
}

void deadline_allow_grace(Context *context)
{
    if (context->deadline > 0)
        context->deadline = fmax(context->deadline, clock_seconds() + grace_seconds);
}
