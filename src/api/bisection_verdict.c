#include "src/api/bisection_verdict.h"

#include <math.h>
#include <string.h>

static lmi_status status_of(const Bisector *b)
{

    if (bracket_is_closed(&b->bracket))
        return LMI_OPTIMAL;
    if (bracket_is_empty(&b->bracket) && b->answer.outcome.status == LMI_INFEASIBLE && b->covers_bracket)
        return LMI_INFEASIBLE;
    return b->stop;
}

static lmi_error write_note(const Bisector *b, lmi_status status, const char **out)
{
    Arena *arena = b->result->arena;
    const Bracket *bracket = &b->bracket;
    double feasible = bracket->sign * bracket->feasible + 0.0;
    const char *last_note = b->answer.outcome.status == LMI_INACCURATE ? b->answer.outcome.note : NULL;
    *out = NULL;
    if (status == LMI_INFEASIBLE)
        *out = arena_format(
            arena,
            "None of the %ld values of %s that were tried is feasible. The conflict is that of %s = %g.",
            b->result->steps, b->name, b->name, b->answer.compilation->summary.bisection.trial);
    else if (status == LMI_OPTIMAL && isinf(bracket->infeasible))
        *out = arena_format(arena, "%s is at the end of its bracket; a wider one may give a better value.",
                            b->name);
    else if (status != LMI_INACCURATE) {
        *out = status == LMI_OPTIMAL ? b->answer.outcome.note : NULL;
        return LMI_OK;
    } else if (isinf(feasible))
        *out = arena_format(arena, "No value of %s was shown feasible, and some were not decided.%s%s",
                            b->name, last_note ? " " : "", last_note ? last_note : "");
    else if (isnan(bracket->undecided[0]))
        *out = arena_format(arena, "%s is still feasible at %g, so it may have no bound.", b->name, feasible);
    else
        *out = arena_format(arena,
                            "%s = %.8g is feasible, but better values in the bracket could not be decided.",
                            b->name, feasible);
    return *out ? LMI_OK : LMI_NO_MEMORY;
}

lmi_error bisection_conclude(const Bisector *b)
{
    lmi_result *result = b->result;
    const Bracket *bracket = &b->bracket;
    Outcome *outcome = &result->outcome;
    double easy_end = bracket->sign * fmax(bracket->feasible, bracket->low) + 0.0;
    double hard_end = bracket->sign * bracket_top(bracket) + 0.0;
    result->compilation = b->answer.compilation;
    result->history = b->answer.history;
    result->bracket[0] = fmin(easy_end, hard_end);
    result->bracket[1] = fmax(easy_end, hard_end);
    *outcome = b->answer.outcome;
    outcome->status = status_of(b);
    outcome->objective = isinf(bracket->feasible) ? NAN : easy_end;
    bool has_bounds = isfinite(bracket->feasible) && isfinite(hard_end);
    outcome->lower_bound = has_bounds ? result->bracket[0] : NAN;
    outcome->upper_bound = has_bounds ? result->bracket[1] : NAN;
    memcpy(outcome->statistics.rungs, b->statistics.rungs, sizeof b->statistics.rungs);
    outcome->statistics.iterations = b->statistics.iterations;
    outcome->statistics.setup_seconds = b->statistics.setup_seconds;
    outcome->statistics.solve_seconds = b->statistics.solve_seconds;
    if (outcome->status != LMI_INFEASIBLE)
        outcome->conflict = NULL;
    return write_note(b, outcome->status, &outcome->note);
}
