#include "src/solve/search.h"

#include "src/sdp/certificate.h"
#include "src/solve/constants.h"

#define REFUTING_REACH 1e-3
#define SOMEWHAT_CENTRED 0.25 /* of the best margin */

const Kept *ray_of_infeasibility(const Search *search)
{
    return search->path.balanced->problem.asked == SIDE_DUAL ? &search->infeasible : &search->unbounded;
}

const Kept *ray_of_unboundedness(const Search *search)
{
    return search->path.balanced->problem.asked == SIDE_DUAL ? &search->unbounded : &search->infeasible;
}

/* A point may be within the tolerance while a ray shows that no exact one lies anywhere near it. */
bool search_has_feasible_point(const Search *search)
{
    const Kept *ray = ray_of_infeasibility(search);
    if (!kept_within(&search->feasible, 1))
        return false;
    if (!ray->arena || search->centre || search->path.judged == search->path.input)
        return true;
    double size = solution_largest(&search->path.judged->problem, &search->feasible.solution);
    return ray->score * (1 + size) > REFUTING_REACH;
}

bool search_has_answer(const Search *search, bool has_objective)
{
    return kept_within(has_objective ? &search->optimum : &search->feasible, 1);
}

/* A ray alone does not make a problem unbounded: it needs a feasible point too. */
lmi_error search_bounded(Search *search)
{
    TRY(search_optimum(search));
    bool undecided =
        !kept_within(&search->optimum, 1) && !kept_within(ray_of_infeasibility(search), CERTIFIED);
    if (undecided && !search->centre && kept_within(ray_of_unboundedness(search), CERTIFIED))
        TRY(search_feasible(search));
    return LMI_OK;
}

lmi_error search_program(Search *search, bool has_objective)
{
    const Problem *balanced = &search->path.balanced->problem;
    bool strict = problem_has_strict_cone(balanced);
    TRY(search_false_constant(search));
    if (search_has_ray(search)) {
        run_without_solver(search->run, "presolve found a condition that no value of the variables can meet");
        return LMI_OK;
    }
    if (strict)
        TRY(search_interior(search, balanced, SOMEWHAT_CENTRED));
    if (has_objective && (!strict || search->centre))
        return search_bounded(search);
    return strict ? LMI_OK : search_feasible(search);
}
