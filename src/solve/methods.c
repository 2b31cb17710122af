/* The methods, as rows of a table, and the choice among them. */
#include <math.h>

#include "src/base/clock.h"
#include "src/base/memory.h"
#include "src/sdp/expand.h"
#include "src/solve/plan.h"
#include "src/solve/reuse.h"
#include "src/solve/run.h"

#define FINE_TOLERANCE 1e-7
#define COARSE_TOLERANCE 1e-4
#define SECONDS_FOR_FINE 8.0 /* without --tol, the fine one is taken if it is predicted to cost no more */
#define NO_TIME_TO_SAVE 0.01
#define ADMM_SHARE 0.6 /* of the interior-point method's predicted time, before ADMM gives way to it */

/* Double-double is needed where the digits go slowly. */
#define QUAD_TOLERANCE 1e-20

typedef struct {
    Run *run;
    const Task *task;
    Problem problem; /* the task's, which is expanded for a method that needs that */
    Arena *arena;
    AdmmPlan admm;
    IpmPlan ipm;
} Attempt;

typedef struct {
    double setup_seconds, iteration_seconds, bytes;
} Cost;

typedef struct {
    Method method;
    double tolerance;                       /* unless the user gives one */
    double (*iterations)(double tolerance); /* about */
    /* Need not finish a plan whose iterations would surely take longer than `patience` each. */
    lmi_error (*plan)(Attempt *attempt, double patience, Cost *cost);
    lmi_error (*run)(Attempt *attempt, Index most_iterations);
} MethodRow;

static void announce(Run *run, Method method, CliqueSizes cliques)
{
    run->statistics.method = method;
    run->statistics.cliques = cliques;
    run->monitor.progress.method = method_name(method);
    run->monitor.tolerance = run->statistics.tolerance;
}

/* What ADMM needs on the problems that suit it best: about twice the iterations for each further digit. */
static double admm_iterations(double tolerance)
{
    return 70 * pow(1e-3 / tolerance, 0.27);
}

static lmi_error plan_for_admm(Attempt *attempt, double patience, Cost *cost)
{
    (void)patience;
    TRY(plan_admm(attempt->arena, &attempt->problem, &attempt->run->options, &attempt->admm));
    *cost = (Cost){attempt->admm.setup_seconds, attempt->admm.iteration_seconds, attempt->admm.bytes};
    return LMI_OK;
}

/* All three take about as many iterations. Only the embedding can see infeasibility, and its steps cost a
 * little more. */
static Method admm_algorithm(const Task *task)
{
    if (task->method != METHOD_AUTO && task->method != METHOD_ADMM)
        return task->method;
    if (!task->has_optimum)
        return METHOD_HSDE;
    return task->problem->asked == SIDE_PRIMAL ? METHOD_PRIMAL : METHOD_DUAL;
}

/* Only a solution is a good start: from a ray, the embedding could settle at zero. No ADMM run follows an
 * accepted one in the same attempt, so the plan's cliques may be replaced. */
static lmi_error remember(const Attempt *attempt, const Admm *admm)
{
    const Run *run = attempt->run;
    CliquePolicy policy = admm_clique_policy(&run->options);
    AdmmPoint point = admm_last_point(admm);
    bool is_ray = point.algorithm == METHOD_HSDE && !(point.v[point.count - 1] > 0);
    if (!run->options.reuse || !run->monitor.accepted || is_ray)
        return LMI_OK;
    return reuse_keep(run->options.reuse, &attempt->problem, &policy, attempt->admm.trees, &point);
}

static lmi_error run_admm(Attempt *attempt, Index most_iterations)
{
    Run *run = attempt->run;
    Method algorithm = admm_algorithm(attempt->task);
    Arena *scratch = NULL;
    Admm *admm = NULL;
    announce(run, algorithm, attempt->admm.cliques);
    run->monitor.receive = attempt->task->receive;
    run->monitor.receiver_data = attempt->task->receiver_data;
    TRY(arena_child(attempt->arena, &scratch));
    TRY(admm_new(scratch, &attempt->problem, attempt->admm.trees, run->team, &admm));
    double begun = clock_seconds();
    TRY(admm_run(admm, algorithm, attempt->admm.start, most_iterations, &run->monitor));
    run->statistics.solve_seconds += clock_seconds() - begun;
    TRY(remember(attempt, admm));
    arena_free(scratch);
    return LMI_OK;
}

static double ipm_iterations(double tolerance)
{
    return 4 - 2 * log10(tolerance);
}

double ipm_solve_seconds(double iteration, double tolerance, bool is_quad)
{
    return is_quad ? QUAD_SLOWDOWN * iteration * ipm_iterations(fmin(tolerance, QUAD_TOLERANCE))
                   : iteration * ipm_iterations(tolerance);
}

static lmi_error plan_for_ipm(Attempt *attempt, double patience, Cost *cost)
{
    Run *run = attempt->run;
    const IpmPlan *plan = &attempt->ipm;
    double slowdown = attempt->task->is_quad ? QUAD_SLOWDOWN : 1;
    if (!plan->ipm)
        TRY(plan_ipm(attempt->arena, &attempt->problem, &run->options,
                     attempt->task->is_quad ? &quad_ipm : &double_ipm, run->team, patience / slowdown,
                     &attempt->ipm));
    run->ipm = plan->cost;
    *cost = (Cost){0, slowdown * plan->cost.seconds, plan->cost.bytes};
    return LMI_OK;
}

static lmi_error receive_converted(void *data, const Solution *offered, Offer offer, bool *accepted)
{
    const Attempt *attempt = data;
    Arena *scratch = NULL;
    Solution solution;
    TRY(arena_child(attempt->arena, &scratch));
    TRY(reduction_undo(scratch, attempt->ipm.converted, attempt->ipm.given, offered, offer, &solution));
    TRY(attempt->task->receive(attempt->task->receiver_data, &solution, offer, accepted));
    arena_free(scratch);
    return LMI_OK;
}

static lmi_error run_ipm(Attempt *attempt, Index most_iterations)
{
    (void)most_iterations;
    Run *run = attempt->run;
    const IpmPlan *plan = &attempt->ipm;
    const Problem *problem = &plan->converted->problem;
    Reuse *reuse = attempt->task->resumes ? run->options.reuse : NULL;
    IpmStart start = {plan->converted == plan->given ? attempt->task->start : NULL,
                      reuse_find_interior(reuse, problem)};
    announce(run, METHOD_IPM, plan->cliques);
    run->monitor.receive = receive_converted;
    run->monitor.receiver_data = attempt;
    double begun = clock_seconds();
    TRY(plan->method->run(plan->ipm, start, &run->monitor));
    run->statistics.solve_seconds += clock_seconds() - begun;
    return reuse && run->monitor.accepted ? reuse_keep_interior(reuse, problem, plan) : LMI_OK;
}

static const MethodRow admm_row = {METHOD_ADMM, COARSE_TOLERANCE, admm_iterations, plan_for_admm, run_admm};
static const MethodRow ipm_row = {METHOD_IPM, FINE_TOLERANCE, ipm_iterations, plan_for_ipm, run_ipm};

static const MethodRow *const methods[] = {[METHOD_ADMM] = &admm_row,
                                           [METHOD_PRIMAL] = &admm_row,
                                           [METHOD_DUAL] = &admm_row,
                                           [METHOD_HSDE] = &admm_row,
                                           [METHOD_IPM] = &ipm_row};

static double seconds_of(const MethodRow *row, Cost cost, double tolerance)
{
    return cost.setup_seconds + cost.iteration_seconds * row->iterations(tolerance);
}

static bool fits(Cost cost)
{
    return cost.bytes <= memory_limit();
}

static lmi_error run_row(Attempt *attempt, const MethodRow *row, Cost cost, Index most_iterations)
{
    Run *run = attempt->run;
    Index before = run->monitor.iterations;
    if (!fits(cost))
        return FAIL(run->monitor.context, NOWHERE,
                    "method %s would need about %.3g GB of memory, and there are %.3g GB",
                    method_name(row == &admm_row ? admm_algorithm(attempt->task) : row->method),
                    cost.bytes / 1e9, memory_limit() / 1e9);
    TRY(context_check(run->monitor.context));
    TRY(row->run(attempt, most_iterations));
    run->spent += cost.setup_seconds + cost.iteration_seconds * (double)(run->monitor.iterations - before);
    return LMI_OK;
}

/* ADMM gets as many iterations as the interior-point method is worth. Counting them keeps the run repeatable.
 */
static lmi_error admm_then_ipm(Attempt *attempt, Cost admm, Cost ipm)
{
    Run *run = attempt->run;
    double tolerance = run->statistics.tolerance;
    double seconds = fmax(ADMM_SHARE * seconds_of(&ipm_row, ipm, tolerance) - admm.setup_seconds,
                          seconds_of(&admm_row, admm, tolerance));
    double left = (double)(run->monitor.iteration_limit - run->monitor.iterations);
    run->statistics.reason = fits(ipm) ? "ADMM was predicted to be faster at this tolerance"
                                       : "the interior-point method would not fit in memory";
    TRY(run_row(attempt, &admm_row, admm,
                fits(ipm) ? (Index)fmin(seconds / admm.iteration_seconds, 0.9 * left) + 1 : INDEX_MAX));
    if (!monitor_continues(&run->monitor) || !fits(ipm))
        return LMI_OK;
    if (!attempt->ipm.ipm)
        TRY(ipm_row.plan(attempt, INFINITY, &ipm));
    if (!fits(ipm))
        return run_row(attempt, &admm_row, admm, INDEX_MAX);
    run->statistics.reason = "ADMM was predicted to be faster, but converged too slowly";
    return run_row(attempt, &ipm_row, ipm, INDEX_MAX);
}

static lmi_error run_cheapest(Attempt *attempt)
{
    Statistics *statistics = &attempt->run->statistics;
    bool is_given = statistics->tolerance > 0;
    double tolerance = is_given ? statistics->tolerance : FINE_TOLERANCE;
    Cost admm;
    Cost ipm;
    TRY(admm_row.plan(attempt, INFINITY, &admm));
    double patience =
        fmax(3 * seconds_of(&admm_row, admm, tolerance), is_given ? NO_TIME_TO_SAVE : SECONDS_FOR_FINE);
    TRY(ipm_row.plan(attempt, patience / ipm_iterations(tolerance), &ipm));
    bool can_run_ipm = attempt->ipm.ipm && fits(ipm);
    if (!is_given && !(can_run_ipm && seconds_of(&ipm_row, ipm, tolerance) <= SECONDS_FOR_FINE))
        tolerance = COARSE_TOLERANCE;
    statistics->tolerance = tolerance;
    if (!can_run_ipm || ADMM_SHARE * seconds_of(&ipm_row, ipm, tolerance) >
                            fmax(seconds_of(&admm_row, admm, tolerance), NO_TIME_TO_SAVE))
        return admm_then_ipm(attempt, admm, ipm);
    statistics->reason = "the interior-point method was predicted to be faster at this tolerance";
    return run_row(attempt, &ipm_row, ipm, INDEX_MAX);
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

/* Where the structure applies, ADMM is not weighed: on the inequalities of control it is far slower than
 * predicted. */
static lmi_error choose_and_run(Attempt *attempt, bool *is_affordable)
{
    Run *run = attempt->run;
    const Task *task = attempt->task;
    bool is_auto = task->method == METHOD_AUTO;
    TRY(context_check(run->monitor.context));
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
        return run_named(attempt, &ipm_row, is_affordable);
    }
    *is_affordable = !task->needs_structure;
    if (!*is_affordable)
        return LMI_OK;
    TRY(problem_expand(attempt->arena, &attempt->problem));
    return is_auto ? run_cheapest(attempt) : run_named(attempt, methods[task->method], is_affordable);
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
    lmi_error error = choose_and_run(&attempt, is_affordable);
    context_defer_stop(run->monitor.context, deferred);
    arena_free(attempt.arena);
    return monitor_absorb_stop(&run->monitor, error);
}
