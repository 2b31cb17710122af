#include "src/sdp/monitor.h"

#include "src/base/clock.h"

bool monitor_continues(Monitor *monitor)
{
    if (monitor->accepted || monitor->stop != LMI_INACCURATE)
        return false;
    if (atomic_load(&monitor->context->stop_requested))
        monitor->stop = LMI_INTERRUPTED;
    else if (monitor->iterations >= monitor->iteration_limit)
        monitor->stop = LMI_ITERATION_LIMIT;
    else if (clock_seconds() >= monitor->deadline)
        monitor->stop = LMI_TIME_LIMIT;
    return monitor->stop == LMI_INACCURATE;
}

void monitor_count(Monitor *monitor, Residuals estimates, double objective)
{
    Context *context = monitor->context;
    lmi_progress *progress = &monitor->progress;
    monitor->iterations++;
    if (!context->progress)
        return;
    progress->iteration = monitor->iterations;
    progress->seconds = clock_seconds() - monitor->started;
    progress->objective = objective;
    progress->primal = estimates.primal;
    progress->dual = estimates.dual;
    progress->gap = estimates.gap;
    if (context->progress(progress, context->progress_user) != 0)
        monitor->stop = LMI_INTERRUPTED;
}

lmi_error monitor_absorb_stop(Monitor *monitor, lmi_error error)
{
    if (error != LMI_STOPPED)
        return error;
    monitor->stop = context_stop_status(monitor->context);
    return LMI_OK;
}

lmi_error monitor_offer(Monitor *monitor, const Solution *solution, Offer offer)
{
    if (monitor->accepted)
        return LMI_OK;
    bool deferred = context_defer_stop(monitor->context, true);
    lmi_error error = monitor->receive(monitor->receiver_data, solution, offer, &monitor->accepted);
    context_defer_stop(monitor->context, deferred);
    return error;
}
