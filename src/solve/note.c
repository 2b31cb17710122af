#include "src/solve/note.h"

#include <math.h>

#define SUGGESTIVE 1e-4 /* a ray with this error is worth a mention */

static const char *remedy(const Search *search, lmi_status status)
{
    const Run *run = search->run;
    Method method = run->statistics.method;
    if (status == LMI_TIME_LIMIT)
        return "allow more time with --time-limit";
    if (status == LMI_INACCURATE && problem_has_forms(&search->first.program->problem))
        return "try a larger --tol, or --method admm, which lists every entry of the sum";
    if (method == METHOD_IPM && status == LMI_ITERATION_LIMIT)
        return "allow more iterations with --max-iter";
    if (method == METHOD_IPM && run->options.precision == ARITHMETIC_DOUBLE)
        return "leave out --precision double";
    if (method == METHOD_IPM && !search->admits_fragile)
        return "bound the variables, change to better conditioned coordinates, or try --precision "
               "double-double";
    if (method == METHOD_IPM)
        return "bound the variables, or change to better conditioned coordinates";
    if (method == METHOD_LOWRANK)
        return "try a larger --tol or --max-iter, or --method hsde if it may be infeasible";
    if (method == METHOD_HSDE)
        return "try --method ipm, or a larger --max-iter";
    return "try --method ipm or a larger --max-iter, or --method hsde if it may be infeasible";
}

static const char *describe_value(Arena *arena, const Search *search, const Outcome *outcome)
{
    const Evidence *evidence = &search->evidence;
    double scale = fabs(evidence->program->problem.scale);
    double worst = residuals_worst(outcome->residuals);
    double error = scale * search->iterate_value_error;
    if (evidence->bound.holds)
        return "The optimum lies between the two bounds, which could not be brought closer";
    if (search->ray_errors[SIDE_DUAL] <= SUGGESTIVE || evidence->direction.proves)
        return "The objective seems to improve without end, but that could not be proved";
    if (!isfinite(search->iterate_error) || !(worst < 1e-2))
        return "No point came near the optimum";
    return arena_format(arena,
                        "The best point has residuals of %.1e, and its value may be off by %.1e or more, as "
                        "when the optimum is far away or not attained",
                        worst, error);
}

static const char *describe(Arena *arena, const Search *search, const Outcome *outcome)
{
    const Evidence *evidence = &search->evidence;
    if (evidence->point.holds)
        return describe_value(arena, search, outcome);
    if (evidence->direction.proves)
        return "The objective would improve without end from any feasible point, but none was found";
    if (search->ray_errors[SIDE_PRIMAL] <= SUGGESTIVE)
        return arena_format(
            arena,
            "No feasible point was found, and none of moderate size has a relative margin above "
            "%.1e, but that is no proof of infeasibility",
            search->ray_errors[SIDE_PRIMAL]);
    return "Neither a feasible point nor a proof of infeasibility was found";
}

lmi_error write_note(Arena *arena, const Search *search, Outcome *outcome)
{
    if (outcome->status == LMI_INTERRUPTED)
        return LMI_OK;
    const char *seen = describe(arena, search, outcome);
    outcome->note =
        seen ? arena_format(arena, "%s%s; %s.", search->evidence.point.holds ? "The model is feasible. " : "",
                            seen, remedy(search, outcome->status))
             : NULL;
    return outcome->note ? LMI_OK : LMI_NO_MEMORY;
}
