/* The judge of points that claim to be optimal. */
#include <math.h>

#include "src/linalg/vector.h"
#include "src/prepare/form.h"
#include "src/solve/objective.h"
#include "src/solve/scrutiny.h"

#define LEAST_SHARE 1e-16
#define WIDEST_SPREAD 1e14 /* of the costs, beyond which the smallest are lost in rounding */

static void blend(Index count, const double *y, const double *centre, double share, double *mixed)
{
    for (Index j = 0; j < count; j++)
        mixed[j] = share == 1 ? centre[j] : y[j] + share * (centre[j] - y[j]);
}

/* About the least share of the centre that makes y strictly feasible, by bisection on its logarithm. */
static lmi_error least_share(Arena *scratch, const Search *search, double *y, double *mixed, double *share)
{
    const Problem *program = &search->path.balanced->problem;
    double too_little = LEAST_SHARE;
    bool holds = false;
    TRY(meets_strict_cones(scratch, search, program, y, &holds));
    *share = holds ? 0 : 1;
    while (*share > 1.2 * too_little) {
        double middle = sqrt(*share * too_little);
        blend(problem_constraints(program), y, search->centre, middle, mixed);
        TRY(meets_strict_cones(scratch, search, program, mixed, &holds));
        *(holds ? share : &too_little) = middle;
    }
    *share = fmin(1.1 * *share, 1);
    return LMI_OK;
}

/* The centre itself has been confirmed on the model, so this ends there at the latest. */
static lmi_error mix_with_centre(Arena *scratch, const Search *search, const Solution *offered,
                                 Solution *point)
{
    const Path *path = &search->path;
    Index m = problem_constraints(&path->balanced->problem);
    Solution plain;
    double *mixed = NULL;
    double share = 0;
    TRY(reduction_undo(scratch, path->solved, path->balanced, offered, OFFER_POINT, &plain));
    ALLOCATE(scratch, mixed, m);
    TRY(least_share(scratch, search, plain.y, mixed, &share));
    for (;;) {
        bool holds = false;
        blend(m, plain.y, search->centre, share, mixed);
        TRY(restate(scratch, path->judged, offered, mixed, point));
        TRY(confirm_strict(scratch, search, point, &holds));
        if (holds || share == 1)
            return LMI_OK;
        share = fmin(8 * fmax(share, LEAST_SHARE), 1);
    }
}

/* 1, or less if the costs are so far apart that the optimum may be far below the largest without being zero.
 */
static double share_of_unit(const Problem *problem)
{
    double smallest = INFINITY;
    for (Index j = 0; j < problem_constraints(problem); j++)
        if (problem->b[j] != 0)
            smallest = fmin(smallest, fabs(problem->b[j]));
    return fmin(WIDEST_SPREAD * smallest / vector_largest(problem_constraints(problem), problem->b), 1);
}

/* Beside which a value counts as about zero. No value does under a logarithm. */
static double objective_unit(const Search *search)
{
    const Path *path = &search->path;
    if (objective_is_logarithm(search->run))
        return 0;
    double share = path->judged == path->input ? 1 : share_of_unit(&path->first->problem);
    return share * fabs(path->balanced->problem.scale);
}

/* Small residuals do not make the value right, so its estimated error must be small too: beside the value
 * itself, or, where that is about zero, beside the unit of the balanced objective. A solver aims at the
 * tolerance. */
static bool meets_aim(const Search *search, const Assessment *assessment)
{
    double tolerance = search->run->outcome->tolerance;
    double unit = fmin(objective_unit(search), 1);
    double size = objective_size(search->run, assessment->objective);
    return residuals_worst(assessment->residuals) <= tolerance &&
           assessment->value_error <= 2 * tolerance * fmax(size, 1e-3 * unit);
}

/* If the solver can get no further, five digits of the value are enough. */
static double optimality_score(const Search *search, const Assessment *assessment)
{
    double tolerance = search->run->outcome->tolerance;
    double size = objective_size(search->run, assessment->objective);
    double allowed = fmax(fmax(2 * tolerance, 1e-5) * size, 1e-2 * tolerance * objective_unit(search));
    return fmax(residuals_worst(assessment->residuals) / tolerance, assessment->value_error / allowed);
}

/* Mixing hides how far from feasible a point of ADMM was. At a limit it offers its best, however early. */
static lmi_error score_unmixed(Arena *scratch, const Search *search, const Solution *offered, double *score)
{
    const Path *path = &search->path;
    Solution point;
    Assessment assessment;
    if (!search->centre || search->run->outcome->method == METHOD_IPM)
        return LMI_OK;
    TRY(reduction_undo(scratch, path->solved, path->judged, offered, OFFER_POINT, &point));
    TRY(assess(scratch, &path->judged->problem, &point, &assessment));
    *score = fmax(*score, optimality_score(search, &assessment));
    return LMI_OK;
}

static lmi_error consider_optimum(Arena *scratch, Search *search, const Solution *offered, bool *accepted)
{
    const Path *path = &search->path;
    Solution point;
    Assessment assessment;
    if (search->centre)
        TRY(mix_with_centre(scratch, search, offered, &point));
    else
        TRY(reduction_undo(scratch, path->solved, path->judged, offered, OFFER_POINT, &point));
    TRY(assess(scratch, &path->judged->problem, &point, &assessment));
    if (optimality_score(search, &assessment) <= 1 || meets_aim(search, &assessment))
        TRY(assess_on_model(scratch, search, &point, &assessment));
    double score = optimality_score(search, &assessment);
    double scrutiny = 0;
    bool aim_is_met = meets_aim(search, &assessment);
    if (score <= 1 || aim_is_met) {
        TRY(score_optimal(scratch, search, &point, assessment.residuals, &scrutiny));
        TRY(score_unmixed(scratch, search, offered, &scrutiny));
    }
    *accepted = aim_is_met && scrutiny <= 1;
    if (*accepted)
        kept_forget(&search->optimum);
    return keep_if_better(search->run->work, &search->optimum, &path->judged->problem, &point,
                          scrutiny > 1 ? fmax(score, scrutiny) : score, &assessment);
}

static lmi_error judge_optimum(void *data, const Solution *offered, Offer offer, bool *accepted)
{
    Search *search = data;
    Arena *scratch = NULL;
    Solution ray;
    TRY(arena_child(search->run->work, &scratch));
    if (offer == OFFER_POINT) {
        TRY(consider_optimum(scratch, search, offered, accepted));
    } else {
        TRY(reduction_undo(scratch, search->path.solved, search->path.balanced, offered, offer, &ray));
        TRY(consider_ray(scratch, search, &ray, RAY_OF_X, accepted));
        TRY(consider_ray(scratch, search, &ray, RAY_OF_Y, accepted));
    }
    arena_free(scratch);
    return LMI_OK;
}

static bool optimum_is_settled(const void *data)
{
    const Search *search = data;
    return kept_within(&search->optimum, 1) || search_has_ray(search);
}

lmi_error search_optimum(Search *search)
{
    const double *start = search->path.form == FORM_DUAL && !search->starts_cold ? search->centre : NULL;
    Task task = {.problem = &search->path.solved->problem,
                 .stage = "solve",
                 .judge = judge_optimum,
                 .is_settled = optimum_is_settled,
                 .judge_data = search,
                 .start = start,
                 .resumes = search->path.balanced == search->path.first};
    return run_task(search->run, &task);
}
