#include "src/solve/scrutiny.h"

#include <math.h>

#include "src/linalg/vector.h"
#include "src/sdp/neglect.h"
#include "src/sdp/strict.h"

/* An infeasible program can have points far away whose violation is about 1 / |y|, so a violation times |y|
 * must be well below 1. */
#define MOST_FAR_ROUNDING 1e-5
#define MOST_FAR_VIOLATION 0.05 /* at an optimum, which may be far away by right */

#define MOST_BORROWED 0.03 /* the share of a margin that a violation of the closed cones may explain */
#define MOST_NEGLECT 0.01

enum { FEWEST_TELLING_DIGITS = 2 }; /* before that, a point may still be near its start */

/* Of the closed constraints of the balanced program. */
typedef struct {
    double residual; /* on the user's side of the judged problem */
    double norm;     /* of the constants, as the residual is divided by it */
    double rounding; /* how much rounding could hide */
    double excess;   /* the violation beyond that */
    double distance; /* of the point from zero, and at least 1 */
    bool is_inside;  /* only equalities are violated, and by no more than rounding */
} Violation;

static bool is_polyhedral(const Problem *program)
{
    for (Index k = 0; k < program->cone_count; k++)
        if (program->cones[k].kind == CONE_SEMIDEFINITE || program->cones[k].kind == CONE_SECOND_ORDER)
            return false;
    return true;
}

static lmi_error measure(Arena *scratch, const Search *search, Residuals residuals, const double *y,
                         Violation *out)
{
    const Problem *judged = &search->path.judged->problem;
    const Problem *program = &search->path.balanced->problem;
    bool primal = judged->asked == SIDE_PRIMAL;
    *out = (Violation){.residual = primal ? residuals.primal : residuals.dual};
    out->norm = 1 + (primal ? problem_b_norm(judged) : problem_c_norm(judged));
    out->distance = fmax(vector_largest(problem_constraints(program), y), 1);
    out->excess = out->residual * out->norm;
    if (!search->path.restatable || !(out->residual <= search->run->outcome->tolerance))
        return LMI_OK;
    Rounding rounding;
    TRY(closed_rounding(scratch, program, y, &rounding));
    out->rounding = rounding.equalities + rounding.inequalities;
    out->excess = out->rounding > 0 ? fmax(out->excess - out->rounding, 0) : 0;
    out->is_inside = out->excess == 0 && rounding.inequalities == 0;
    return LMI_OK;
}

/* The residual, and the violation beside the constants that it is about. */
static lmi_error score_violation(Arena *scratch, const Search *search, const Violation *violation,
                                 double *score)
{
    double tolerance = search->run->outcome->tolerance;
    double binding = 0;
    TRY(binding_constants(scratch, &search->path.balanced->problem, &binding));
    *score = fmax(violation->residual / tolerance, violation->excess / (sqrt(tolerance) * binding));
    *score = isnan(violation->residual) ? INFINITY : *score;
    return LMI_OK;
}

static double far_violation(const Violation *violation)
{
    return violation->excess / violation->norm * violation->distance;
}

/* The violation may also fall like a higher power of 1 / |y|. Then the points keep growing as it falls,
 * whereas those of a feasible program settle. This allows a growth of 15% for each digit gained: over the
 * last few digits for a point that is inside its cones, and over all for one that is not. Points that lose
 * digits again leave no record. */
static double score_growth(Approach *approach, const Violation *violation)
{
    int digits = (int)fmin(fmax(-log10(violation->residual), 0), APPROACH_DIGITS - 1);
    if (digits >= approach->most_digits) {
        approach->most_digits = digits;
        approach->distance[digits] = violation->distance;
    }
    int first = violation->is_inside ? digits - 4 : 0;
    double score = 0;
    for (int earlier = digits - 2; earlier >= first && earlier >= FEWEST_TELLING_DIGITS; earlier--)
        if (approach->distance[earlier] > 0)
            score = fmax(score,
                         violation->distance / (approach->distance[earlier] * pow(1.15, digits - earlier)));
    return score;
}

lmi_error score_feasible(Arena *scratch, Search *search, Residuals residuals, double *y, double *score)
{
    Violation violation;
    TRY(measure(scratch, search, residuals, y, &violation));
    TRY(score_violation(scratch, search, &violation, score));
    *score = fmax(*score, far_violation(&violation) / search->run->outcome->tolerance);
    search->approach.is_violated = violation.excess > 0;
    if (is_polyhedral(&search->path.balanced->problem)) { /* it is never weakly infeasible */
        *score = fmax(*score, violation.rounding / MOST_FAR_ROUNDING);
    } else if (violation.excess + violation.rounding > 0) {
        *score = fmax(*score, violation.rounding * violation.distance / MOST_FAR_ROUNDING);
        *score = fmax(*score, score_growth(&search->approach, &violation));
    }
    return LMI_OK;
}

/* New coordinates magnify the rounding of the data, and may so give an interior to cones that have none.
 * A search that seeks no ray knows already that the program is feasible. */
static lmi_error holds_as_first_posed(Arena *scratch, const Search *search, double *y, bool *holds)
{
    Rounding rounding = {0};
    if (search->path.balanced != search->path.first && !search->seeks_no_ray) {
        TRY(path_first_unknowns(scratch, &search->path, y, &y));
        TRY(closed_rounding(scratch, &search->path.first->problem, y, &rounding));
    }
    *holds = rounding.inequalities == 0;
    return LMI_OK;
}

/* Without constants any point can be shrunk until its residual is small, so the violation must be small
 * beside the margin. And where the closed cones have no interior, a violation v can buy a margin of sqrt(v)
 * or more, which shows in their multipliers. */
lmi_error score_strictly_feasible(Arena *scratch, const Search *search, const Claim *claim,
                                  Residuals residuals, double *y, double *score)
{
    Violation violation;
    bool holds = true;
    TRY(measure(scratch, search, residuals, y, &violation));
    TRY(score_violation(scratch, search, &violation, score));
    double needed = fmax(far_violation(&violation) / search->run->outcome->tolerance,
                         (violation.excess + violation.rounding) * claim->sensitivity / MOST_BORROWED);
    *score = fmax(*score, needed / claim->margin);
    if (*score <= 1 && needed > 0)
        TRY(holds_strictly(scratch, claim->program, y, needed, &holds));
    if (*score <= 1 && holds)
        TRY(holds_as_first_posed(scratch, search, y, &holds));
    *score = holds ? *score : INFINITY;
    return LMI_OK;
}

/* Other coordinates bring a far point near, so this is judged in the first ones. */
static lmi_error score_distance(Arena *scratch, const Search *search, const Solution *point,
                                Violation violation, double *score)
{
    const Path *path = &search->path;
    if (path->balanced != path->first) {
        Search first = *search;
        Solution undone;
        Assessment assessment;
        first.path.judged = path->first;
        first.path.balanced = path->first;
        TRY(reduction_undo(scratch, path->judged, path->first, point, OFFER_POINT, &undone));
        TRY(solution_set_slack(scratch, &path->first->problem, &undone));
        TRY(assess(scratch, &path->first->problem, &undone, &assessment));
        TRY(measure(scratch, &first, assessment.residuals, undone.y, &violation));
    }
    violation.excess += is_polyhedral(&path->first->problem) ? 0 : violation.rounding;
    *score = fmax(*score, far_violation(&violation) / MOST_FAR_VIOLATION);
    return LMI_OK;
}

lmi_error score_optimal(Arena *scratch, const Search *search, const Solution *point, Residuals residuals,
                        double *score)
{
    const Path *path = &search->path;
    Solution balanced;
    Violation violation;
    double neglect = 0;
    *score = 0;
    if (path->judged == path->input) /* a standard-form file is promised its own residuals */
        return LMI_OK;
    TRY(reduction_undo(scratch, path->judged, path->balanced, point, OFFER_POINT, &balanced));
    TRY(measure(scratch, search, residuals, balanced.y, &violation));
    TRY(score_violation(scratch, search, &violation, score));
    TRY(neglect_of_objective(scratch, &path->balanced->problem, &balanced, &neglect));
    *score = fmax(*score, neglect / fmax(MOST_NEGLECT, search->run->outcome->tolerance));
    return search->centre ? LMI_OK : score_distance(scratch, search, point, violation, score);
}
