#include "src/verify/effort.h"

#include "src/verify/ball.h"

static const double most_operations = 4e9;
static const double most_bytes = 1e9;

Effort effort_start(Context *context)
{
    return (Effort){.context = context, .bytes_before = context->held_bytes};
}

lmi_error effort_spend(Effort *effort, double operations)
{
    effort->operations += operations;
    if (effort->operations <= most_operations)
        return context_check(effort->context);
    effort->is_exhausted = true;
    return FAIL(effort->context, NOWHERE, "a proof would take more than %.0f billion operations",
                most_operations / 1e9);
}

lmi_error effort_hold(Effort *effort, Index entries)
{
    double held = (double)(effort->context->held_bytes - effort->bytes_before);
    if (held + (double)entries * sizeof(Box) <= most_bytes)
        return effort_spend(effort, (double)entries);
    effort->is_exhausted = true;
    return FAIL(effort->context, NOWHERE, "a proof would take more than %.0f GB of memory", most_bytes / 1e9);
}
