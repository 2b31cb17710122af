#include "src/solve/search.h"

#include "src/sdp/certificate.h"
#include "src/solve/constants.h"

#define SOMEWHAT_CENTRED 0.25 /* of the best margin */

const Kept *ray_of_infeasibility(const Search *search)
{
    return search->path.balanced->problem.asked == SIDE_DUAL ? &search->infeasible : &search->unbounded;
}

const Kept *ray_of_unboundedness(const Search *search)
{
    return search->path.balanced->problem.asked == SIDE_DUAL ? &search->unbounded : &search->infeasible;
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
