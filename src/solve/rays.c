/* The judge of rays that claim to be certificates. */
#include <math.h>

#include "src/sdp/certificate.h"
#include "src/solve/aside.h"

enum { FIRST_SHARPENING = 300 };
#define PROMISING 1e-2

bool search_has_ray(const Search *search)
{
    return kept_within(&search->infeasible, CERTIFIED) || kept_within(&search->unbounded, CERTIFIED);
}

/* ADMM may near a certificate ever more slowly. It gets help each time that it has run twice as long. */
static lmi_error sharpen_when_due(Search *search, bool *settled)
{
    Run *run = search->run;
    if (run->outcome->method == METHOD_IPM || !kept_within(&search->infeasible, PROMISING) ||
        run->monitor.iterations < index_max(2 * search->sharpened_at, FIRST_SHARPENING))
        return LMI_OK;
    search->sharpened_at = run->monitor.iterations;
    TRY(sharpen_ray(search, settled));
    if (*settled)
        run->outcome->reason =
            "ADMM found the rows in conflict, and the interior-point method their multipliers";
    return LMI_OK;
}

lmi_error consider_ray(Arena *scratch, Search *search, const Solution *ray, RayPart part, bool *settled)
{
    const Problem *problem = &search->path.balanced->problem;
    double bound = INFINITY;
    if (part == RAY_OF_Y)
        TRY(unboundedness_bound(scratch, problem, ray, &bound));
    else if (!search->centre && !search->seeks_no_ray)
        TRY(infeasibility_bound(scratch, problem, ray, &bound));
    *settled |= bound <= search->run->ray_goal;
    if (!(bound < 1))
        return LMI_OK;
    TRY(keep_if_better(search->run->work, part == RAY_OF_Y ? &search->unbounded : &search->infeasible,
                       problem, ray, bound, NULL));
    return part == RAY_OF_X && !*settled ? sharpen_when_due(search, settled) : LMI_OK;
}
