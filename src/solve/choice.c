/* The choice of method. Each that is tried gets as many iterations as the next is worth. Counting them, and
 * not the seconds, keeps the run repeatable. */
#include <math.h>

#include "src/sdp/expand.h"
#include "src/solve/methods.h"

#define SECONDS_FOR_FINE 8.0 /* without --tol, the fine one is taken if it is predicted to cost no more */
#define SECONDS_FOR_COARSE 60.0
#define COARSEST_TOLERANCE 1e-3
#define NO_TIME_TO_SAVE 0.01
#define ADMM_SHARE 0.6 /* of the interior-point method's predicted time, before ADMM gives way to it */

/* The low-rank method is weighed for a cone of this order, and down to this tolerance. How long it takes is
 * known only within the factor DOUBT. Without sweeps it goes first only where ADMM would be slow. */
enum { LEAST_LOWRANK_ORDER = 120, SMALLEST_CLIQUE = 8 };
#define FINEST_FOR_LOWRANK 1e-9
#define DOUBT 4
#define SLOW_SECONDS 5

static double iterations_left(const Attempt *attempt)
{
    return (double)(attempt->run->monitor.iteration_limit - attempt->run->monitor.iterations);
}

/* Runs a method for so many predicted seconds, and for at most this share of the iterations that are left. */
static lmi_error run_for(Attempt *attempt, Method method, Cost cost, double seconds, double share)
{
    double iterations = fmin(seconds / cost.iteration_seconds, share * iterations_left(attempt));
    return run_row(attempt, method_row(method), cost, (Index)iterations + 1);
}

static double predicted(const Attempt *attempt, Method method, Cost cost)
{
    return seconds_of(method_row(method), cost, attempt->run->statistics.tolerance);
}

/* `lowrank` is NULL unless that method is still to be tried. */
static lmi_error admm_then_others(Attempt *attempt, Cost admm, Cost ipm, const Cost *lowrank)
{
    Run *run = attempt->run;
    double worth = fits(ipm) ? ADMM_SHARE * predicted(attempt, METHOD_IPM, ipm) : INFINITY;
    bool tries_lowrank =
        lowrank && fits(*lowrank) && DOUBT * predicted(attempt, METHOD_LOWRANK, *lowrank) < worth;
    run->statistics.reason = fits(ipm) ? "ADMM was predicted to be faster at this tolerance"
                                       : "the interior-point method would not fit in memory";
    if (!fits(ipm) && !tries_lowrank)
        return run_row(attempt, method_row(METHOD_ADMM), admm, INDEX_MAX);
    TRY(run_for(attempt, METHOD_ADMM, admm,
                fmax(worth - admm.setup_seconds, predicted(attempt, METHOD_ADMM, admm)),
                tries_lowrank ? 0.5 : 0.9));
    if (!monitor_continues(&run->monitor))
        return LMI_OK;
    run->statistics.reason = "ADMM was predicted to be faster, but converged too slowly";
    if (tries_lowrank)
        TRY(run_for(attempt, METHOD_LOWRANK, *lowrank, worth / DOUBT, 0.5));
    TRY(end_lowrank(attempt));
    if (!monitor_continues(&run->monitor))
        return LMI_OK;
    if (!attempt->ipm.ipm && fits(ipm))
        TRY(method_row(METHOD_IPM)->plan(attempt, INFINITY, &ipm));
    return fits(ipm) ? run_row(attempt, method_row(METHOD_IPM), ipm, INDEX_MAX)
                     : run_row(attempt, method_row(METHOD_ADMM), admm, INDEX_MAX);
}

/* `lowrank` is NULL unless that method can take the task. */
static lmi_error run_on_cliques(Attempt *attempt, const Cost *lowrank)
{
    const MethodRow *admm_row = method_row(METHOD_ADMM);
    const MethodRow *ipm_row = method_row(METHOD_IPM);
    Statistics *statistics = &attempt->run->statistics;
    bool is_given = statistics->tolerance > 0;
    double tolerance = is_given ? statistics->tolerance : FINE_TOLERANCE;
    Cost admm;
    Cost ipm;
    TRY(admm_row->plan(attempt, INFINITY, &admm));
    double patience =
        fmax(3 * seconds_of(admm_row, admm, tolerance), is_given ? NO_TIME_TO_SAVE : SECONDS_FOR_FINE);
    TRY(ipm_row->plan(attempt, patience / ipm_row->iterations(tolerance), &ipm));
    bool can_run_ipm = attempt->ipm.ipm && fits(ipm);
    if (!is_given && !(can_run_ipm && seconds_of(ipm_row, ipm, tolerance) <= SECONDS_FOR_FINE))
        tolerance = COARSE_TOLERANCE;
    statistics->tolerance = tolerance;
    if (attempt->lowrank_solver) {
        double worth = fmin(fits(admm) ? DOUBT * predicted(attempt, METHOD_ADMM, admm) : INFINITY,
                            fits(ipm) ? predicted(attempt, METHOD_IPM, ipm) / 2 : INFINITY);
        TRY(run_for(attempt, METHOD_LOWRANK, *lowrank, worth, isfinite(worth) ? 0.5 : 1));
        TRY(end_lowrank(attempt));
        if (!monitor_continues(&attempt->run->monitor) || isinf(worth))
            return LMI_OK;
        lowrank = NULL;
    }
    if (!can_run_ipm || ADMM_SHARE * seconds_of(ipm_row, ipm, tolerance) >
                            fmax(seconds_of(admm_row, admm, tolerance), NO_TIME_TO_SAVE))
        return admm_then_others(attempt, admm, ipm, lowrank);
    statistics->reason = "the interior-point method was predicted to be faster at this tolerance";
    return run_row(attempt, ipm_row, ipm, INDEX_MAX);
}

/* Finding the cliques can take longer than the whole low-rank solve, so ADMM is first predicted from a
 * separator. A cone that is split has a few cliques of about that order. */
static Cost rough_admm(const Attempt *attempt)
{
    const LowRankPlan *plan = &attempt->lowrank;
    double cliques = fmin((double)plan->largest_order / (double)(plan->separator + 1), 3);
    CliqueCost cost = admm_clique_policy(&attempt->run->options).cost;
    return (Cost){0,
                  cliques * cost(plan->separator + 1, 0) + 5e-8 * (double)problem_entries(&attempt->problem),
                  60 * (double)triangle_count(plan->separator)};
}

/* Likewise the interior-point method, on cliques that each share a separator with two others. */
static double rough_ipm_seconds(const Attempt *attempt, double tolerance)
{
    const LowRankPlan *plan = &attempt->lowrank;
    Index order = plan->separator + SMALLEST_CLIQUE;
    double split = (double)plan->largest_order / SMALLEST_CLIQUE *
                   ipm_block_seconds(order, (double)(2 * triangle_count(plan->separator)), true);
    double whole = attempt->run->ipm.plain_seconds;
    return ipm_solve_seconds(problem_has_forms(&attempt->problem) ? whole : fmin(split, whole), tolerance,
                             false);
}

static double tolerance_for_lowrank(const Attempt *attempt, Cost cost)
{
    const MethodRow *row = method_row(METHOD_LOWRANK);
    if (attempt->run->statistics.tolerance > 0)
        return attempt->run->statistics.tolerance;
    if ((attempt->lowrank.is_swept && DOUBT * seconds_of(row, cost, FINE_TOLERANCE) <= SECONDS_FOR_FINE) ||
        rough_ipm_seconds(attempt, FINE_TOLERANCE) <= SECONDS_FOR_FINE)
        return FINE_TOLERANCE;
    return seconds_of(row, cost, COARSE_TOLERANCE) <= SECONDS_FOR_COARSE ? COARSE_TOLERANCE
                                                                         : COARSEST_TOLERANCE;
}

/* Why the low-rank method cannot take the task, or NULL. */
static const char *obstacle_to_lowrank(const Attempt *attempt)
{
    return attempt->task->allowance ? lowrank_obstacle(&attempt->problem)
                                    : "the low-rank method only seeks an optimum";
}

static bool weighs_lowrank(const Attempt *attempt)
{
    double tolerance = attempt->run->statistics.tolerance;
    bool is_large = false;
    for (Index k = 0; k < attempt->problem.cone_count; k++)
        is_large |= attempt->problem.cones[k].kind == CONE_SEMIDEFINITE &&
                    attempt->problem.cones[k].order >= LEAST_LOWRANK_ORDER;
    return is_large && !obstacle_to_lowrank(attempt) && (tolerance == 0 || tolerance >= FINEST_FOR_LOWRANK);
}

static lmi_error run_cheapest(Attempt *attempt)
{
    const MethodRow *row = method_row(METHOD_LOWRANK);
    Run *run = attempt->run;
    Cost lowrank;
    if (!weighs_lowrank(attempt))
        return run_on_cliques(attempt, NULL);
    TRY(row->plan(attempt, INFINITY, &lowrank));
    Cost admm = rough_admm(attempt);
    double tolerance = tolerance_for_lowrank(attempt, lowrank);
    double own = DOUBT * seconds_of(row, lowrank, tolerance);
    double others = seconds_of(method_row(METHOD_ADMM), admm, tolerance);
    if (!attempt->lowrank.is_swept && fits(admm) && others < fmax(own, SLOW_SECONDS))
        return run_on_cliques(attempt, &lowrank);
    run->statistics.tolerance = tolerance;
    run->statistics.reason = attempt->lowrank.is_swept
                                 ? "the constraints are all on the diagonal, which suits the low-rank method"
                                 : "the cliques would be large";
    TRY(row->plan(attempt, INFINITY, &lowrank));
    if (!fits(admm))
        return run_row(attempt, row, lowrank, INDEX_MAX);
    TRY(run_for(attempt, METHOD_LOWRANK, lowrank, fmin(own, rough_ipm_seconds(attempt, tolerance) / DOUBT),
                0.5));
    if (!monitor_continues(&run->monitor))
        return LMI_OK;
    TRY(run_on_cliques(attempt, &lowrank));
    if (run->statistics.method != METHOD_LOWRANK)
        run->statistics.reason = "the low-rank method was predicted to be faster, but converged too slowly";
    return LMI_OK;
}

void run_default_tolerance(Run *run)
{
    if (run->statistics.tolerance == 0)
        run->statistics.tolerance = FINE_TOLERANCE;
}

static lmi_error run_named(Attempt *attempt, const MethodRow *row, bool *is_affordable)
{
    Run *run = attempt->run;
    const Task *task = attempt->task;

    Cost cost;
    if (run->statistics.tolerance == 0)
        run->statistics.tolerance = row->tolerance;
    double tolerance = fmin(run->statistics.tolerance, task->is_quad ? QUAD_TOLERANCE : 1);
    double left = task->budget - run->spent;
    TRY(row->plan(attempt, left / row->iterations(tolerance), &cost));
    *is_affordable = isinf(left) || (fits(cost) && seconds_of(row, cost, tolerance) <= left);
    return *is_affordable ? run_row(attempt, row, cost, INDEX_MAX) : LMI_OK;
}

/* No other method knows of them. If it gives up, the caller may list their entries for the interior-point
 * method. */
static lmi_error run_with_forms(Attempt *attempt, bool *is_affordable)
{
    const MethodRow *row = method_row(METHOD_LOWRANK);
    Statistics *statistics = &attempt->run->statistics;
    const char *obstacle = obstacle_to_lowrank(attempt);
    Cost cost;
    *is_affordable = !attempt->task->needs_structure && !obstacle;
    if (attempt->run->monitor.iterations == 0)
        statistics->reason = obstacle;
    if (!*is_affordable)
        return LMI_OK;
    if (attempt->task->method == METHOD_LOWRANK)
        return run_named(attempt, row, is_affordable);
    TRY(row->plan(attempt, INFINITY, &cost));
    statistics->tolerance = tolerance_for_lowrank(attempt, cost);
    statistics->reason = "only the low-rank method takes a sum over all entries without listing them";
    return run_for(attempt, METHOD_LOWRANK, cost, rough_ipm_seconds(attempt, statistics->tolerance) / DOUBT,
                   0.5);
}

/* Where the structure applies, ADMM is not weighed: on the inequalities of control it is far slower than
 * predicted. */
static lmi_error choose_and_run(Attempt *attempt, bool *is_affordable)
{
    Run *run = attempt->run;
    const Task *task = attempt->task;
    bool is_auto = task->method == METHOD_AUTO;
    TRY(context_check(run->monitor.context));
    if (problem_has_forms(&attempt->problem))
        return run_with_forms(attempt, is_affordable);
    if (!task->is_quad && (is_auto || task->method == METHOD_IPM))
        TRY(plan_structured(attempt->arena, &attempt->problem, run->team, !run->needs_schur, &attempt->ipm));
    IpmCost cost = attempt->ipm.cost;
    if (task->needs_structure && !cost.has_start) {
        *is_affordable = false;
        return LMI_OK;
    }
    if (attempt->ipm.ipm) {
        if (is_auto && run->statistics.tolerance == 0 && !cost.has_start &&
            ipm_solve_seconds(cost.seconds, FINE_TOLERANCE, false) > SECONDS_FOR_FINE)
            run->statistics.tolerance = COARSE_TOLERANCE;
        if (is_auto)
            run->statistics.reason =
                "the interior-point method can use the structure of the Lyapunov inequality";
        return run_named(attempt, method_row(METHOD_IPM), is_affordable);
    }
    *is_affordable = !task->needs_structure;
    if (!*is_affordable)
        return LMI_OK;
    TRY(problem_expand(attempt->arena, &attempt->problem));
    const char *obstacle = task->method == METHOD_LOWRANK ? obstacle_to_lowrank(attempt) : NULL;
    if (!is_auto && !obstacle)
        return run_named(attempt, method_row(task->method), is_affordable);
    TRY(run_cheapest(attempt));
    run->statistics.reason = obstacle ? obstacle : run->statistics.reason;
    return LMI_OK;
}

lmi_error run_task(Run *run, const Task *task, bool *is_affordable)
{
    Attempt attempt = {.run = run, .task = task, .problem = *task->problem};
    *is_affordable = true;
    run->monitor.accepted = false;
    run->monitor.eager = task->eager;
    run->monitor.wants_centre = task->needs_structure;
    run->monitor.progress.stage = task->stage;
    TRY(arena_child(run->work, &attempt.arena));
    bool deferred = context_defer_stop(run->monitor.context, false);
    lmi_error error = monitor_absorb_stop(&run->monitor, choose_and_run(&attempt, is_affordable));
    context_defer_stop(run->monitor.context, deferred);
    TRY(error);
    TRY(end_lowrank(&attempt));
    arena_free(attempt.arena);
    return LMI_OK;
}
