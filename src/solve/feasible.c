/* The judge of points that claim to be feasible, and the search for one where no cone is strict. */
#include "src/solve/feasible.h"

#include <math.h>

#include "src/linalg/vector.h"
#include "src/prepare/form.h"

/* The points of a weakly or narrowly infeasible program can look settled for a few digits. The interior-point
 * method gains digits cheaply, so it goes on until the violation is gone or it stalls, and the least violated
 * point decides. */
static bool follows_to_the_end(const Search *search)
{
    return search->run->outcome->method == METHOD_IPM;
}

static double violation_of(const Search *search, const Assessment *assessment)
{
    return search->path.judged->problem.asked == SIDE_PRIMAL ? assessment->residuals.primal
                                                             : assessment->residuals.dual;
}

/* `claim` is NULL if there are no strict cones. */
static lmi_error consider_feasible(Arena *scratch, Search *search, const Solution *point, double *y,
                                   const Claim *claim, double *score)
{
    const Problem *judged = &search->path.judged->problem;
    Assessment assessment;
    bool holds = true;
    TRY(assess(scratch, judged, point, &assessment));
    *score = INFINITY;
    if (!claim)
        TRY(score_feasible(scratch, search, assessment.residuals, y, score));
    else if (claim->margin > 0)
        TRY(score_strictly_feasible(scratch, search, claim, assessment.residuals, y, score));
    if (*score <= 1 && claim)
        TRY(confirm_strict(scratch, search, point, &holds));
    *score = holds ? *score : INFINITY;
    bool replaces = *score <= 1; /* of the answers, the latest is the best centred */
    if (!claim && follows_to_the_end(search) && search->feasible.arena) {
        if (!(violation_of(search, &assessment) <= violation_of(search, &search->feasible.assessment)))
            return LMI_OK;
        replaces = true;
    }
    if (replaces)
        kept_forget(&search->feasible);
    return keep_if_better(search->run->work, &search->feasible, judged, point, *score, &assessment);
}

lmi_error consider_unknowns(Arena *scratch, Search *search, double *y, const Claim *claim, double *score)
{
    Solution zero;
    Solution point;
    TRY(solution_zero(scratch, &search->path.judged->problem, &zero));
    TRY(restate(scratch, search->path.judged, &zero, y, &point));
    return consider_feasible(scratch, search, &point, y, claim, score);
}

/* Without an objective, zero multipliers are exactly right. */
static lmi_error without_multipliers(Arena *scratch, const Problem *problem, const Solution *solution,
                                     Solution *out)
{
    TRY(solution_copy(scratch, problem, solution, out));
    for (Index k = 0; k < problem->cone_count; k++)
        vector_zero(out->blocks[k].count,
                    problem->asked == SIDE_PRIMAL ? out->blocks[k].z : out->blocks[k].x);
    if (problem->asked == SIDE_PRIMAL)
        vector_zero(problem_constraints(problem), out->y);
    return LMI_OK;
}

static lmi_error judge_feasible(void *data, const Solution *offered, Offer offer, bool *accepted)
{
    Search *search = data;
    const Path *path = &search->path;
    Arena *scratch = NULL;
    Solution solution;
    double score = INFINITY;
    TRY(arena_child(search->run->work, &scratch));
    TRY(reduction_undo(scratch, path->solved, path->balanced, offered, offer, &solution));
    if (offer == OFFER_RAY) {
        TRY(consider_ray(scratch, search, &solution,
                         path->balanced->problem.asked == SIDE_PRIMAL ? RAY_OF_Y : RAY_OF_X, accepted));
    } else if (path->restatable) {
        TRY(consider_unknowns(scratch, search, solution.y, NULL, &score));
    } else {
        Solution judged;
        Solution point;
        TRY(reduction_undo(scratch, path->solved, path->judged, offered, offer, &judged));
        TRY(without_multipliers(scratch, &path->judged->problem, &judged, &point));
        TRY(consider_feasible(scratch, search, &point, solution.y, NULL, &score));
    }
    *accepted |=
        kept_within(&search->feasible, 1) && !(follows_to_the_end(search) && search->approach.is_violated);
    arena_free(scratch);
    return LMI_OK;
}

static bool feasibility_is_settled(const void *search)
{
    return search_has_ray(search) || kept_within(&((const Search *)search)->feasible, 1);
}

lmi_error search_feasible(Search *search)
{
    Problem problem = search->path.solved->problem;
    if (problem.asked == SIDE_PRIMAL)
        ALLOCATE(search->run->work, problem.c, problem_entries(&problem));
    else
        ALLOCATE(search->run->work, problem.b, problem_constraints(&problem));
    Task task = {.problem = &problem,
                 .stage = "solve",
                 .eager = true,
                 .judge = judge_feasible,
                 .is_settled = feasibility_is_settled,
                 .judge_data = search};
    return run_task(search->run, &task);
}
