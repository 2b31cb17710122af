/* The choice of method for a task, and the move to another when one stalls. */
#include <math.h>

#include "src/admm/admm.h"
#include "src/base/clock.h"
#include "src/base/memory.h"
#include "src/sdp/certificate.h"
#include "src/solve/plan.h"
#include "src/solve/reuse.h"
#include "src/solve/run.h"

#define FINE_TOLERANCE 1e-7
#define COARSE_TOLERANCE 1e-4
#define SECONDS_FOR_FINE 8.0 /* without --tol, the fine one is taken if it is predicted to cost no more */
#define NO_TIME_TO_SAVE 0.01
#define ADMM_SHARE 0.6     /* of the interior-point method's predicted time, before ADMM gives way to it */
#define IPM_RAY_GOAL 1e-13 /* beyond what proof needs, since a point may yet turn up */

typedef struct {
    Run *run;
    const Task *task;
    Arena *arena;
    AdmmPlan admm;
    IpmPlan ipm;
} Attempt;

static void announce(Run *run, Method method, CliqueSizes cliques)
{
    run->outcome->method = method;
    run->outcome->cliques = cliques;
    run->monitor.progress.method = method_name(method);
    run->monitor.tolerance = run->outcome->tolerance;
    run->ray_goal = method == METHOD_IPM ? IPM_RAY_GOAL : CERTIFIED;
}

static lmi_error refuse_for_memory(Run *run, Method method, double bytes)
{
    return FAIL(run->monitor.context, NOWHERE,
                "method %s would need about %.3g GB of memory, and there are %.3g GB", method_name(method),
                bytes / 1e9, memory_limit() / 1e9);
}

/* All three take about as many iterations. Only the embedding can see infeasibility, and its steps cost a
 * little more. */
static Method best_algorithm(const Task *task)
{
    if (!task->has_optimum)
        return METHOD_HSDE;
    return task->problem->asked == SIDE_PRIMAL ? METHOD_PRIMAL : METHOD_DUAL;
}

/* Only a solution is a good start: from a ray, the embedding could settle at zero. No ADMM run follows an
 * accepted one in the same attempt, so the plan's cliques may be replaced. */
static lmi_error remember(const Attempt *attempt, const Admm *admm)
{
    const Run *run = attempt->run;
    CliquePolicy policy = admm_clique_policy(run->options);
    AdmmPoint point = admm_last_point(admm);
    bool is_ray = point.algorithm == METHOD_HSDE && !(point.v[point.count - 1] > 0);
    if (!run->options->reuse || !run->monitor.accepted || is_ray)
        return LMI_OK;
    return reuse_keep(run->options->reuse, attempt->task->problem, &policy, attempt->admm.trees, &point);
}

static lmi_error try_admm(Attempt *attempt, Method algorithm, Index most_iterations)
{
    Run *run = attempt->run;
    Arena *scratch = NULL;
    Admm *admm = NULL;
    algorithm = algorithm == METHOD_ADMM ? best_algorithm(attempt->task) : algorithm;
    announce(run, algorithm, attempt->admm.cliques);
    if (attempt->admm.bytes > memory_limit())
        return refuse_for_memory(run, algorithm, attempt->admm.bytes);

    run->monitor.judge = attempt->task->judge;
    run->monitor.judge_data = attempt->task->judge_data;
    TRY(arena_child(attempt->arena, &scratch));

    TRY(context_check(run->monitor.context));
    TRY(admm_new(scratch, attempt->task->problem, attempt->admm.trees, run->team, &admm));

    double begun = clock_seconds();
    TRY(admm_run(admm, algorithm, attempt->admm.start, most_iterations, &run->monitor));
    run->outcome->solve_seconds += clock_seconds() - begun;
    TRY(remember(attempt, admm));
    arena_free(scratch);
    return LMI_OK;
}

static lmi_error judge_converted(void *data, const Solution *offered, Offer offer, bool *accepted)
{
    const Attempt *attempt = data;
    Arena *scratch = NULL;
    Solution solution;
    TRY(arena_child(attempt->arena, &scratch));
    TRY(reduction_undo(scratch, attempt->ipm.converted, attempt->ipm.given, offered, offer, &solution));
    TRY(attempt->task->judge(attempt->task->judge_data, &solution, offer, accepted));
    arena_free(scratch);
    return LMI_OK;
}

static lmi_error try_ipm(Attempt *attempt)
{
    Run *run = attempt->run;
    const IpmPlan *plan = &attempt->ipm;
    if (plan->cost.bytes > memory_limit())
        return refuse_for_memory(run, METHOD_IPM, plan->cost.bytes);
    announce(run, METHOD_IPM, plan->cliques);
    run->monitor.judge = judge_converted;
    run->monitor.judge_data = attempt;

    const Problem *problem = &plan->converted->problem;
    Reuse *reuse = attempt->task->resumes ? run->options->reuse : NULL;
    IpmStart start = {plan->converted == plan->given ? attempt->task->start : NULL,
                      reuse_find_interior(reuse, problem)};
    double begun = clock_seconds();
    TRY(ipm_run(plan->ipm, start, &run->monitor));
    run->outcome->solve_seconds += clock_seconds() - begun;
    return reuse && run->monitor.accepted ? reuse_keep_interior(reuse, problem, plan->ipm) : LMI_OK;
}

static lmi_error make_ipm_plan(Attempt *attempt, double patience)
{
    Run *run = attempt->run;
    return plan_ipm(attempt->arena, attempt->task->problem, run->options, run->team, patience, &attempt->ipm);
}

static bool ipm_fits(const Attempt *attempt)
{
    return attempt->ipm.ipm && attempt->ipm.cost.bytes <= memory_limit();
}

/* What ADMM needs on the problems that suit it best: about twice the iterations for each further digit. */
static double admm_iterations(double tolerance)
{
    return 70 * pow(1e-3 / tolerance, 0.27);
}

static double admm_seconds(const AdmmPlan *plan, double tolerance)
{
    return plan->setup_seconds + plan->iteration_seconds * admm_iterations(tolerance);
}

static double ipm_iterations(double tolerance)
{
    return 4 - 2 * log10(tolerance);
}

static double ipm_seconds(const Attempt *attempt, double tolerance)
{
    return attempt->ipm.cost.seconds * ipm_iterations(tolerance);
}

static bool is_open(Run *run)
{
    return monitor_continues(&run->monitor);
}

static lmi_error explain(Run *run, const char *reason)
{
    run->outcome->reason = reason;
    return reason ? LMI_OK : LMI_NO_MEMORY;
}

/* ADMM gets as many iterations as the interior-point method is worth. Counting them keeps the run repeatable.
 */
static lmi_error admm_then_ipm(Attempt *attempt, double expected)
{
    Run *run = attempt->run;
    const AdmmPlan *admm = &attempt->admm;
    double budget =
        fmax(ADMM_SHARE * ipm_seconds(attempt, run->outcome->tolerance) - admm->setup_seconds, expected) /
        admm->iteration_seconds;
    double left = (double)(run->monitor.iteration_limit - run->monitor.iterations);
    bool has_fallback = !attempt->ipm.ipm || ipm_fits(attempt);
    TRY(explain(run, has_fallback ? "ADMM was predicted to be faster at this tolerance"
                                  : "the interior-point method would not fit in memory"));
    TRY(try_admm(attempt, METHOD_ADMM, has_fallback ? (Index)fmin(budget, 0.9 * left) + 1 : INDEX_MAX));
    if (!is_open(run) || !has_fallback)
        return LMI_OK;
    if (!attempt->ipm.ipm)
        TRY(make_ipm_plan(attempt, INFINITY));
    if (!ipm_fits(attempt))
        return try_admm(attempt, METHOD_ADMM, INDEX_MAX);
    TRY(explain(run, "ADMM was predicted to be faster, but converged too slowly"));
    return try_ipm(attempt);
}

/* After a stall, ADMM gets about as long. Whichever point is better stands. */
static lmi_error ipm_then_admm(Attempt *attempt)
{
    Run *run = attempt->run;
    TRY(explain(run, "the interior-point method was predicted to be faster at this tolerance"));
    TRY(try_ipm(attempt));
    if (!is_open(run) || attempt->admm.bytes > memory_limit() ||
        attempt->task->is_settled(attempt->task->judge_data))
        return LMI_OK;
    double budget = fmin(fmax(ipm_seconds(attempt, run->outcome->tolerance), NO_TIME_TO_SAVE) /
                             attempt->admm.iteration_seconds,
                         2000);
    TRY(try_admm(attempt, METHOD_ADMM, (Index)budget + 1));
    if (run->monitor.accepted)
        return explain(run, "the interior-point method stalled");
    announce(run, METHOD_IPM, attempt->ipm.cliques);
    return LMI_OK;
}

static lmi_error choose_and_try(Attempt *attempt)
{
    Run *run = attempt->run;
    Outcome *outcome = run->outcome;
    TRY(plan_admm(attempt->arena, attempt->task->problem, run->options, &attempt->admm));
    double tolerance = outcome->tolerance > 0 ? outcome->tolerance : FINE_TOLERANCE;
    double patience = fmax(4 * admm_seconds(&attempt->admm, tolerance),
                           outcome->tolerance > 0 ? NO_TIME_TO_SAVE : SECONDS_FOR_FINE);
    TRY(make_ipm_plan(attempt, patience / ipm_iterations(tolerance)));
    if (outcome->tolerance == 0)
        outcome->tolerance = ipm_fits(attempt) && ipm_seconds(attempt, tolerance) <= SECONDS_FOR_FINE
                                 ? FINE_TOLERANCE
                                 : COARSE_TOLERANCE;
    double expected = admm_seconds(&attempt->admm, outcome->tolerance);
    if (ipm_fits(attempt) &&
        ADMM_SHARE * ipm_seconds(attempt, outcome->tolerance) <= fmax(expected, NO_TIME_TO_SAVE))
        return ipm_then_admm(attempt);
    return admm_then_ipm(attempt, expected);
}

static void default_tolerance(Outcome *outcome, double tolerance)
{
    if (outcome->tolerance == 0)
        outcome->tolerance = tolerance;
}

void run_without_solver(Run *run, const char *reason)
{
    run->outcome->reason = reason;
    default_tolerance(run->outcome, FINE_TOLERANCE);
}

static lmi_error try_method(Attempt *attempt)
{
    Run *run = attempt->run;
    Outcome *outcome = run->outcome;
    TRY(context_check(run->monitor.context));
    if (run->method == METHOD_AUTO)
        return choose_and_try(attempt);
    if (run->method == METHOD_IPM) {
        default_tolerance(outcome, FINE_TOLERANCE);
        TRY(make_ipm_plan(attempt, INFINITY));
        return try_ipm(attempt);
    }
    default_tolerance(outcome, COARSE_TOLERANCE);
    TRY(plan_admm(attempt->arena, attempt->task->problem, run->options, &attempt->admm));
    return try_admm(attempt, run->method, INDEX_MAX);
}

lmi_error run_task(Run *run, const Task *task)
{
    Attempt attempt = {.run = run, .task = task};
    run->monitor.accepted = false;
    run->monitor.eager = task->eager;
    run->monitor.progress.stage = task->stage;
    TRY(arena_child(run->work, &attempt.arena));
    bool deferred = context_defer_stop(run->monitor.context, false);
    lmi_error error = try_method(&attempt);
    context_defer_stop(run->monitor.context, deferred);
    arena_free(attempt.arena);
    return monitor_absorb_stop(&run->monitor, error);
}
