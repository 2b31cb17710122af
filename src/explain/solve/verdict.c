/* The status, and what it promises. */
#include <math.h>

#include "src/explain/solve/parts.h"

enum { LEAST_DIGITS = 4, MOST_DIGITS = 17 };

Pairing pairing_of(const Subject *subject, const Solved *solved)
{
    if (solved->outcome->status != LMI_OPTIMAL || solved->steps > 0)
        return PAIRING_NONE;
    return subject->program && solved->outcome->is_centred ? PAIRING_APART : PAIRING_OPTIMAL;
}

int objective_digits(const Outcome *outcome)
{
    return (int)fmin(fmax(round(-log10(outcome->statistics.tolerance)), LEAST_DIGITS), MOST_DIGITS);
}

static void tell_strictness(Document *document, const Subject *subject)
{
    if (problem_has_strict_cone(subject->problem))
        document_text(document, " Each strict inequality was checked at the point, and holds strictly.");
}

static void tell_optimum(Document *document, const Subject *subject, const Outcome *outcome)
{
    document_text(document, "The point meets the constraints to the tolerance %g. ",
                  outcome->statistics.tolerance);
    if (isnan(outcome->upper_bound - outcome->lower_bound))
        document_text(
            document,
            "Multipliers that meet their conditions as nearly indicate that no other point does better.");
    else
        document_text(
            document,
            "An exactly feasible point and exact multipliers put the optimum in an interval of width %.1e.",
            outcome->upper_bound - outcome->lower_bound);
    tell_strictness(document, subject);
    if (subject->program && subject->program->log_weight != 0)
        document_text(document, " The solver worked on a root of the determinant, which is best at the same "
                                "point; the value and multipliers here are the logarithm's.");
    else if (problem_has_strict_cone(subject->problem))
        document_text(document, " The best value itself may only be approached.");
}

static void tell_within(Document *document, const Subject *subject, const Outcome *outcome)
{
    document_text(
        document,
        "That is the optimum, to the tolerance %g. The point comes from a second solve, which gave up "
        "at most %g%% of that value for wider margins and smaller variables.",
        outcome->statistics.tolerance, 100 * subject->program->within);
    tell_strictness(document, subject);
}

static void tell_bisection(Document *document, const Subject *subject, const Solved *solved)
{
    document_text(document, "Bisection fixed ");
    document_code(document, subject->summary->bisection.name);
    document_text(document, " at %ld value%s, and asked of each whether the constraints can be met.",
                  solved->steps, plural(solved->steps));
    if (isnan(solved->outcome->objective))
        return;
    document_text(
        document,
        " The best value lies in [%.8g, %.8g], provided that the feasible values form an interval. The "
        "point below is that of the last feasible step.",
        solved->bracket[0] + 0.0, solved->bracket[1] + 0.0);
}

static void tell_promise(Document *document, const Subject *subject, const Outcome *outcome)
{
    switch (outcome->status) {
    case LMI_OPTIMAL:
        (outcome->is_centred ? tell_within : tell_optimum)(document, subject, outcome);
        break;
    case LMI_FEASIBLE:
        document_text(document, "%s",
                      subject->summary->sense
                          ? "The point meets the constraints, but a better one was not ruled out."
                          : "There is no objective, so any point that meets the constraints is an answer. "
                            "This one does.");
        tell_strictness(document, subject);
        break;
    case LMI_INFEASIBLE:
        document_text(document, "The constraints cannot all be met. The solver did not merely fail to find a "
                                "point: it found a certificate, which is told below.");
        break;
    case LMI_UNBOUNDED:
        document_text(
            document, "There is a point that meets the constraints, and %s. Both were checked.",
            outcome->direction || subject->problem->asked == SIDE_PRIMAL
                ? "a direction in which they stay met while the objective improves without limit"
                : "the dual problem has no solution, so the objective improves without limit, along a curve");
        break;
    default:
        document_text(document, "%s %s",
                      outcome->status == LMI_INACCURATE ? "The evidence is not enough for a verdict."
                                                        : "The solve was cut short.",
                      outcome->point_is_feasible
                          ? "The point is feasible, but that promises nothing of the optimum."
                          : "The point is not known to be feasible, and promises nothing.");
    }
}

void tell_verdict(Document *document, const Subject *subject, const Solved *solved)
{
    const Outcome *outcome = solved->outcome;
    document_block(document, PIECE_PARAGRAPH, "The status is ");
    document_code(document, lmi_status_name(outcome->status));
    if (!isnan(outcome->objective))
        document_text(document, ", %s %.*g",
                      outcome->status == LMI_OPTIMAL ? "with the value" : "and the best point has the value",
                      objective_digits(outcome), outcome->objective + 0.0);
    document_text(document, ".");
    document_begin(document, PIECE_PARAGRAPH);
    if (solved->steps > 0)
        tell_bisection(document, subject, solved);
    else
        tell_promise(document, subject, outcome);
    if (outcome->note)
        document_block(document, PIECE_PARAGRAPH, "%s", outcome->note);
}
