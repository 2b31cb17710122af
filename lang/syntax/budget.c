#include "lang/syntax/budget.h"

#include <math.h>

#include "lang/syntax/fault.h"
#include "lang/syntax/limits.h"
#include "src/base/memory.h"

#define STEPS_IN_A_SECOND 1e9
#define STEPS_OF_A_NEW_BYTE 1.0

Budget budget_start(const Context *context)
{
    double seconds = context->deadline > 0 ? context->deadline - clock_seconds() : 0;
    return (Budget){.most = fmax(LEAST_BUDGET, seconds * STEPS_IN_A_SECOND),
                    .held_bytes = context->held_bytes};
}

/* Asking for the memory is slow, so it waits until the answer matters. */
lmi_error budget_review(Budget *budget, Context *context)
{
    long held = context->held_bytes;
    budget->spent += STEPS_OF_A_NEW_BYTE * (double)index_max(held - budget->held_bytes, 0);
    budget->held_bytes = held;
    budget->reviewed = budget->spent;
    TRY(context_check(context));
    if (budget->most == 0 || budget->spent <= budget->most)
        return LMI_OK;
    budget->most = fmax(budget->most, memory_limit());
    budget->is_exceeded = budget->spent > budget->most;
    return budget->is_exceeded ? FAIL(context, NOWHERE, TOO_MUCH_WORK, budget->most) : LMI_OK;
}
