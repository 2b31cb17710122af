#include "src/solve/methods.h"

#include <math.h>

#include "src/base/clock.h"
#include "src/base/memory.h"
#include "src/solve/reuse.h"

static void announce(Run *run, Method method, CliqueSizes cliques)
{
    run->statistics.method = method;
    run->statistics.cliques = cliques;
    run->statistics.rank = 0;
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
    if (method_is_admm(task->method) && task->method != METHOD_ADMM)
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

/* What sweeps need on graphs, with the judge's check. */
static double lowrank_iterations(double tolerance)
{
    return 20 * pow(1e-3 / tolerance, 0.3);
}

/* Cliques are not sought, so the interior-point method is predicted without them. */
static lmi_error plan_for_lowrank(Attempt *attempt, double patience, Cost *cost)
{
    (void)patience;
    Run *run = attempt->run;
    const LowRankPlan *plan = &attempt->lowrank;
    if (!plan->layout)
        TRY(lowrank_plan(attempt->arena, &attempt->problem, &attempt->lowrank));
    if (run->ipm.plain_seconds == 0)
        run->ipm.seconds = run->ipm.plain_seconds =
            ipm_block_seconds(plan->largest_order, (double)problem_constraints(&attempt->problem), false);
    *cost = (Cost){0};
    lowrank_predict(plan, run->statistics.tolerance > 0 ? run->statistics.tolerance : COARSE_TOLERANCE,
                    &cost->iteration_seconds, &cost->bytes);
    return LMI_OK;
}

static lmi_error run_lowrank(Attempt *attempt, Index most_iterations)
{
    Run *run = attempt->run;
    announce(run, METHOD_LOWRANK, (CliqueSizes){0});
    run->monitor.receive = attempt->task->receive;
    run->monitor.allowance = attempt->task->allowance;
    run->monitor.receiver_data = attempt->task->receiver_data;
    double begun = clock_seconds();
    if (!attempt->lowrank_solver) {
        TRY(arena_child(attempt->arena, &attempt->lowrank_arena));
        TRY(lowrank_new(attempt->lowrank_arena, &attempt->lowrank, &run->monitor, &attempt->lowrank_solver));
    }
    TRY(monitor_absorb_stop(&run->monitor, lowrank_run(attempt->lowrank_solver, most_iterations)));
    run->statistics.solve_seconds += clock_seconds() - begun;
    return LMI_OK;
}

lmi_error end_lowrank(Attempt *attempt)
{
    if (!attempt->lowrank_solver)
        return LMI_OK;
    TRY(lowrank_finish(attempt->lowrank_solver));
    arena_free(attempt->lowrank_arena);
    attempt->lowrank_solver = NULL;
    return LMI_OK;
}

static const MethodRow admm_row = {METHOD_ADMM, COARSE_TOLERANCE, admm_iterations, plan_for_admm, run_admm};
static const MethodRow ipm_row = {METHOD_IPM, FINE_TOLERANCE, ipm_iterations, plan_for_ipm, run_ipm};
static const MethodRow lowrank_row = {METHOD_LOWRANK, COARSE_TOLERANCE, lowrank_iterations, plan_for_lowrank,
                                      run_lowrank};

static const MethodRow *const methods[] = {
    [METHOD_ADMM] = &admm_row, [METHOD_PRIMAL] = &admm_row, [METHOD_DUAL] = &admm_row,
    [METHOD_HSDE] = &admm_row, [METHOD_IPM] = &ipm_row,     [METHOD_LOWRANK] = &lowrank_row};

const MethodRow *method_row(Method method)
{
    return methods[method];
}

double seconds_of(const MethodRow *row, Cost cost, double tolerance)
{
    return cost.setup_seconds + cost.iteration_seconds * row->iterations(tolerance);
}

bool fits(Cost cost)
{
    return cost.bytes <= memory_limit();
}

lmi_error run_row(Attempt *attempt, const MethodRow *row, Cost cost, Index most_iterations)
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
