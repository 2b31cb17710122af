/* The order of the searches, and the status that their findings allow. */
#include "src/solve/solve.h"

#include <math.h>

#include "src/solve/search.h"

static lmi_error return_point(Search *search, const Kept *kept, lmi_status status)
{
    Run *run = search->run;
    Outcome *outcome = run->outcome;
    const Path *path = &search->path;
    outcome->status = status;
    outcome->standard = path->judged->problem;
    outcome->residuals = kept->assessment.residuals;
    outcome->objective = kept->assessment.objective;
    TRY(solution_copy(run->arena, &outcome->standard, &kept->solution, &outcome->standard_point));
    return reduction_undo(run->arena, path->judged, path->input, &outcome->standard_point, OFFER_POINT,
                          &outcome->point);
}

static lmi_error conclude(Search *search, bool has_objective)
{
    Run *run = search->run;
    const Kept *best = search->optimum.arena ? &search->optimum : &search->feasible;
    run->outcome->form = search->path.form;
    if (has_objective && kept_within(&search->optimum, 1))
        return return_point(search, best, LMI_OPTIMAL);
    TRY(return_point(search, best,
                     !has_objective && kept_within(best, 1) ? LMI_FEASIBLE : run->monitor.stop));
    if (!has_objective)
        run->outcome->objective = NAN;
    return LMI_OK;
}

lmi_error solve_standard(Arena *arena, const Problem *problem, const Options *options, double started,
                         Outcome *outcome)
{
    Run run;
    Search search = {.run = &run};
    TRY(run_start(arena, options, started, outcome, &run));
    TRY(path_of_standard(arena, problem, &search.path));
    TRY(run_choose_tolerance(&run, &search.path.solved->problem));
    TRY(search_optimum(&search));
    TRY(conclude(&search, true));
    run_finish(&run);
    return LMI_OK;
}

lmi_error solve_program(Arena *arena, const Program *program, const StrictCheck *check,
                        const Options *options, double started, Outcome *outcome)
{
    Run run;
    Search search = {.run = &run, .check = check};
    TRY(run_start(arena, options, started, outcome, &run));
    TRY(path_of_program(arena, program, options, &search.path));
    TRY(run_choose_tolerance(&run, &search.path.solved->problem));
    const Problem *balanced = &search.path.balanced->problem;
    bool strict = problem_has_strict_cone(balanced);
    if (strict)
        TRY(search_interior(&search, balanced, 0.25));
    if (program->has_objective && (!strict || search.centre))
        TRY(search_optimum(&search));
    else if (!strict)
        TRY(search_feasible(&search));
    TRY(conclude(&search, program->has_objective));
    run_finish(&run);
    return LMI_OK;
}
