/* The work of compiling, counted in steps of about a nanosecond. Each loop that a model can make long spends
 * steps, and a call that cannot be stopped spends them first. That is also where a stop is heeded. */
#ifndef LMI_LANG_SYNTAX_BUDGET_H
#define LMI_LANG_SYNTAX_BUDGET_H

#include "src/base/arena.h"

/* All zeros has no limit, and only heeds a stop. */
typedef struct {
    double most;
    double spent;
    double reviewed; /* what had been spent at the last review */
    long held_bytes; /* by the context, at that review */
    bool is_exceeded;
} Budget;

#define STEPS_BETWEEN_REVIEWS 1e5

Budget budget_start(const Context *context);

/* LMI_STOPPED, or an error without a place if too much has been spent. */
lmi_error budget_review(Budget *budget, Context *context);

static inline lmi_error budget_spend(Budget *budget, const Arena *arena, double steps)
{
    budget->spent += steps;
    if (budget->spent - budget->reviewed < STEPS_BETWEEN_REVIEWS)
        return LMI_OK;
    return budget_review(budget, arena_context(arena));
}

#endif
