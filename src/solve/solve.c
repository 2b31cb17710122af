/* The order of the searches, and the status that their findings allow. */
#include "src/solve/solve.h"

#include <math.h>

#include "src/linalg/vector.h"
#include "src/sdp/certificate.h"
#include "src/solve/again.h"
#include "src/solve/conflict.h"
#include "src/solve/doubt.h"
#include "src/solve/objective.h"
#include "src/solve/second_opinion.h"
#include "src/solve/within.h"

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

/* A certificate has no scale of its own, so its largest entry is made 1. It comes with no point. */
static lmi_error name_conflict(Arena *arena, const Problem *program, Outcome *outcome)
{
    Block *blocks = outcome->point.blocks;
    double largest = 0;
    ALLOCATE(arena, outcome->conflict, program->cone_count);
    ALLOCATE(arena, outcome->point.y, problem_constraints(program));
    for (Index k = 0; k < program->cone_count; k++) {
        double size = vector_largest(blocks[k].count, blocks[k].x);
        outcome->conflict[k] = size > 0;
        largest = fmax(largest, size);
    }
    for (Index k = 0; k < program->cone_count; k++) {
        vector_scale(blocks[k].count, 1 / largest, blocks[k].x);
        vector_zero(blocks[k].count, blocks[k].z);
    }
    return LMI_OK;
}

/* Leaves one cone for each of the user's constraints. */
static lmi_error keep_user_conflict(Run *run)
{
    const Program *program = run->program;
    Outcome *outcome = run->outcome;
    bool *is_listed = NULL;
    ALLOCATE(run->work, is_listed, program->constraint_count);
    for (Index k = 0; k < program->problem.cone_count; k++) {
        Index source = program->problem.cones[k].source;
        if (!outcome->conflict[k])
            continue;
        if (source == program->constraint_count)
            outcome->note = program->domain_note;
        outcome->conflict[k] = source < program->constraint_count && !is_listed[source];
        if (outcome->conflict[k])
            is_listed[source] = true;
    }
    return LMI_OK;
}

static lmi_error return_certificate(Search *search, const Kept *kept)
{
    Run *run = search->run;
    Outcome *outcome = run->outcome;
    const Path *path = &search->path;
    Solution ray;
    outcome->status = LMI_INFEASIBLE;
    outcome->standard = path->judged->problem;
    if (path->judged != path->input)
        TRY(shrink_conflict(search));
    TRY(solution_copy(run->arena, &path->balanced->problem, &kept->solution, &ray));
    TRY(reduction_undo(run->arena, path->balanced, path->input, &ray, OFFER_RAY, &outcome->point));
    if (path->input->problem.asked == SIDE_PRIMAL) /* the ray was judged by its y alone */
        TRY(solution_set_ray_slack(run->arena, &path->input->problem, &outcome->point));
    outcome->standard_point = outcome->point;
    if (path->judged == path->input)
        return LMI_OK;
    outcome->margin_bound = kept->score;

    TRY(name_conflict(run->arena, &path->input->problem, outcome));
    if (run->program->adds_cones)
        TRY(keep_user_conflict(run));
    return solution_zero(run->arena, &outcome->standard, &outcome->standard_point);
}

static lmi_error return_direction(Search *search)
{
    Run *run = search->run;
    const Path *path = &search->path;
    Solution ray;
    if (path->input->problem.asked != SIDE_DUAL)
        return LMI_OK;
    TRY(reduction_undo(run->work, path->balanced, path->input, &search->unbounded.solution, OFFER_RAY, &ray));
    DUPLICATE(run->arena, run->outcome->direction, ray.y, problem_constraints(&path->input->problem));
    return LMI_OK;
}

/* For a search that found nothing but a certificate, which was then withdrawn. */
static lmi_error keep_origin(Search *search)
{
    Arena *work = search->run->work;
    const Problem *judged = &search->path.judged->problem;
    Solution origin;
    Assessment assessment;
    TRY(solution_zero(work, judged, &origin));
    TRY(assess(work, judged, &origin, &assessment));
    return keep_if_better(work, &search->feasible, judged, &origin, INFINITY, &assessment);
}

static lmi_error return_best_point(Search *search, bool has_objective)
{
    Run *run = search->run;
    if (!search->optimum.arena && !search->feasible.arena)
        TRY(run_is_stopped(run) ? LMI_STOPPED : keep_origin(search));
    TRY(return_point(search, search->optimum.arena ? &search->optimum : &search->feasible,
                     run->monitor.stop));
    if (!search_has_feasible_point(search) && ray_of_infeasibility(search)->arena)
        run->outcome->margin_bound = ray_of_infeasibility(search)->score;
    TRY(describe_doubt(search, has_objective));
    if (!has_objective)
        run->outcome->objective = NAN;
    return LMI_OK;
}

static lmi_error conclude(Search *search, bool has_objective)
{
    Run *run = search->run;
    bool feasible = search_has_feasible_point(search);
    run->outcome->form = search->path.form;
    if (has_objective && kept_within(&search->optimum, 1))
        return return_point(search, &search->optimum, LMI_OPTIMAL);
    if (!feasible && kept_within(ray_of_infeasibility(search), CERTIFIED))
        return return_certificate(search, ray_of_infeasibility(search));
    if (feasible && (!has_objective || kept_within(ray_of_unboundedness(search), CERTIFIED))) {
        TRY(return_point(search, &search->feasible, has_objective ? LMI_UNBOUNDED : LMI_FEASIBLE));
        run->outcome->objective = NAN;
        return has_objective ? return_direction(search) : LMI_OK;
    }
    return return_best_point(search, has_objective);
}

static bool point_is_finite(const Problem *problem, const Solution *point)
{
    for (Index k = 0; k < problem->cone_count; k++) {
        const Block *block = &point->blocks[k];
        if (!vector_is_finite(block->count, block->x) || !vector_is_finite(block->count, block->z))
            return false;
    }
    return vector_is_finite(problem_constraints(problem), point->y);
}

/* Points are judged in balanced units. One that overflows in the user's own proves nothing. */
static lmi_error conclude_if_finite(Search *search, bool has_objective)
{
    Outcome *outcome = search->run->outcome;
    TRY(conclude(search, has_objective));
    lmi_status status = outcome->status;
    if (status != LMI_OPTIMAL && status != LMI_FEASIBLE && status != LMI_INFEASIBLE &&
        status != LMI_UNBOUNDED)
        return LMI_OK;
    if (point_is_finite(&search->path.input->problem, &outcome->point) &&
        (status != LMI_OPTIMAL || isfinite(outcome->objective)))
        return LMI_OK;
    outcome->status = LMI_INACCURATE;
    outcome->conflict = NULL;
    outcome->direction = NULL;
    outcome->margin_bound = NAN;
    outcome->note = "The answer is too large for a double; change the units of the data.";
    return LMI_OK;
}

/* The check can be long, so it heeds a stop. That leaves the ray in doubt. */
static lmi_error ask_for_doubt(Search *search, const char **doubt)
{
    Run *run = search->run;
    Context *context = run->monitor.context;
    bool deferred = context_defer_stop(context, false);
    lmi_error error = search->check->doubts(run->arena, search->check->model, run->outcome->conflict, doubt);
    context_defer_stop(context, deferred);
    if (error != LMI_STOPPED)
        return error;
    run->monitor.stop = context_stop_status(context);
    *doubt = "A ray was found, but its check was cut short.";
    return LMI_OK;
}

/* What presolve finds without an iteration is exact. A ray in doubt still rules out the points that it did.
 */
static lmi_error withdraw_doubted_ray(Search *search)
{
    Run *run = search->run;
    Outcome *outcome = run->outcome;
    const char *doubt = NULL;
    bool rests_on_ray = outcome->status == LMI_INFEASIBLE || outcome->status == LMI_UNBOUNDED;
    if (rests_on_ray && run->monitor.iterations > 0 && search->check && search->check->doubts)
        TRY(ask_for_doubt(search, &doubt));
    if (!doubt)
        return LMI_OK;
    outcome->point = (Solution){0};
    outcome->conflict = NULL;
    outcome->direction = NULL;
    TRY(return_best_point(search, run->program->has_objective));
    outcome->note = doubt;
    return LMI_OK;
}

static lmi_error answer_standard(Search *search)
{
    Path first;
    TRY(search_balanced(search, &first));
    TRY(seek_second_opinion(search, &first));
    search->run->outcome->is_rebalanced = false; /* a file's answer is given on its own data */
    return conclude_if_finite(search, true);
}

static lmi_error answer_program(Search *search)
{
    Run *run = search->run;
    Arena *arena = run->arena;
    const Program *program = run->program;
    Outcome *outcome = run->outcome;
    Path first;
    TRY(search_balanced(search, &first));
    TRY(seek_second_opinion(search, &first));
    const Reduction *standard = first.judged;
    if (program->within > 0 && can_centre_within(search)) {
        bool found = false;
        TRY(centre_within(search, &first, program->within, &found));
        outcome->is_centred = found;
        outcome->note =
            found ? NULL
                  : "No better centred point was found within the bound, so this is the optimum itself.";
    }
    TRY(conclude_if_finite(search, program->has_objective));
    TRY(withdraw_doubted_ray(search));
    TRY(restate_outcome(run));
    if (search->path.judged != standard) { /* a saved solution must match the exported problem */
        outcome->standard = standard->problem;
        TRY(reduction_undo(arena, search->path.judged, search->path.first, &outcome->standard_point,
                           OFFER_POINT, &outcome->standard_point));
    }
    return LMI_OK;
}

/* Once the problem is prepared, a stop acts only inside the methods, so that what they found is not lost. */
static lmi_error with_stop_deferred(lmi_error (*answer)(Search *), Search *search)
{
    Context *context = search->run->monitor.context;
    bool deferred = context_defer_stop(context, true);
    lmi_error error = answer(search);
    context_defer_stop(context, deferred);
    return error;
}

lmi_error solve_standard(Arena *arena, const Problem *problem, const Options *options, double started,
                         Outcome *outcome)
{
    Run run;
    Search search = {.run = &run};
    TRY(run_start(arena, options, started, outcome, &run));
    lmi_error error = path_of_standard(arena, problem, BALANCE_ANY_UNITS, &search.path);
    if (!error)
        error = with_stop_deferred(answer_standard, &search);
    run_finish(&run);
    return error;
}

lmi_error solve_program(Arena *arena, const Program *program, const ModelCheck *check, const Options *options,
                        double started, Outcome *outcome)
{
    Run run;
    Search search = {.run = &run, .check = check};
    TRY(run_start(arena, options, started, outcome, &run));
    run.program = program;
    lmi_error error = path_of_program(arena, program, options, BALANCE_ANY_UNITS, &search.path);
    if (!error)
        error = with_stop_deferred(answer_program, &search);
    run_finish(&run);
    return error;
}
