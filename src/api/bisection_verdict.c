#include "src/api/bisection_verdict.h"

#include <math.h>

/* Near a repeated pole, margins vanish and points grow like a high power of the distance from the optimum, so
 * steps fail well short of it. A bracket counts only if its feasible side is far from both limits: a value
 * with firm margins lies within a few widths, and the ray excludes points far larger than the one that was
 * found. */
enum { FIRM_WIDTHS = 4 };
static const double most_reach = 1e-2;

/* Whether the infeasible end may mark only where the arithmetic gives out. */
static bool is_limited_by_rounding(const Bisector *b)
{
    if (!bracket_is_closed(&b->bracket) || isinf(b->bracket.infeasible))
        return false;
    Bracket firm = b->bracket;
    firm.feasible = b->firm;
    firm.tolerance *= FIRM_WIDTHS;
    const Outcome *last = &b->answer.outcome;
    return !bracket_is_closed(&firm) ||
           b->ray_bound * solution_largest(&last->standard, &last->standard_point) > most_reach;
}

/* Conditions on the value alone have closed in from both sides, as with a == 5, and may leave one value. */
static bool is_pinched(const Bisector *b)
{
    return b->was_too_low && !b->has_solved;
}

static lmi_status status_of(const Bisector *b)
{
    if (is_limited_by_rounding(b))
        return LMI_INACCURATE;
    if (bracket_is_closed(&b->bracket))
        return LMI_OPTIMAL;
    if (bracket_is_empty(&b->bracket) && b->answer.outcome.status == LMI_INFEASIBLE && !is_pinched(b))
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
    else if (status != LMI_INACCURATE)
        return LMI_OK;
    else if (is_limited_by_rounding(b))
        *out =
            arena_format(arena,
                         "%s = %.8g is feasible, but its point is at the limit of the arithmetic, as near a "
                         "repeated pole; better values may be feasible too. A larger --tol stops sooner.",
                         b->name, feasible);
    else if (isinf(feasible))
        *out = arena_format(arena, "No value of %s was shown feasible, and some were not decided.%s%s",
                            b->name, last_note ? " " : "", last_note ? last_note : "");
    else if (isnan(bracket->doubt[0]))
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
    double hard_end =
        bracket->sign * (is_limited_by_rounding(b) ? bracket->high : bracket_top(bracket)) + 0.0;
    result->compilation = b->answer.compilation;
    result->history = b->answer.history;
    result->bracket[0] = fmin(easy_end, hard_end);
    result->bracket[1] = fmax(easy_end, hard_end);
    *outcome = b->answer.outcome;
    outcome->status = status_of(b);
    outcome->objective = isinf(bracket->feasible) ? NAN : easy_end;
    outcome->iterations = b->iterations;
    outcome->setup_seconds = b->setup_seconds;
    outcome->solve_seconds = b->solve_seconds;
    if (outcome->status != LMI_INFEASIBLE)
        outcome->conflict = NULL;
    return write_note(b, outcome->status, &outcome->note);
}
