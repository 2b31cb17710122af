#include "src/lowrank/lowrank.h"

#include <math.h>

#include "src/base/memory.h"
#include "src/lowrank/multipliers.h"
#include "src/lowrank/rank.h"
#include "src/lowrank/sweeps.h"

enum { SEED = 2, NEWTON_COPIES = 20 };

const char *lowrank_obstacle(const Problem *problem)
{
    bool has_matrix = false;
    for (Index k = 0; k < problem->cone_count; k++) {
        if (problem->cones[k].kind == CONE_FREE)
            return "the low-rank method takes no free variables";
        if (problem->cones[k].kind == CONE_SECOND_ORDER)
            return "the low-rank method takes no second-order cones";
        if (problem->cones[k].forms && problem->cones[k - 1].count == full_count(&problem->cones[k - 1]))
            return "every entry of the matrix is in use";
        has_matrix |= problem->cones[k].kind == CONE_SEMIDEFINITE;
    }
    return has_matrix ? NULL : "the low-rank method needs a semidefinite matrix";
}

lmi_error lowrank_plan(Arena *arena, const Problem *problem, LowRankPlan *out)
{
    Layout *layout = NULL;
    ALLOCATE(arena, layout, 1);
    TRY(layout_new(arena, problem, layout));
    *out = (LowRankPlan){layout, 0, layout->separator, layout->is_swept};
    for (Index k = 0; k < problem->cone_count; k++)
        if (problem->cones[k].kind == CONE_SEMIDEFINITE)
            out->largest_order = index_max(out->largest_order, problem->cones[k].order);
    return LMI_OK;
}

void lowrank_predict(const LowRankPlan *plan, double tolerance, double *iteration_seconds, double *bytes)
{
    const Layout *layout = plan->layout;
    const Problem *problem = layout->problem;
    Precision precision = plan->is_swept ? PRECISION_SINGLE : PRECISION_DOUBLE;
    Tall v = {layout->order, round_up(starting_width(layout, tolerance), 16), precision, NULL};
    double product = tall_seconds(&v, adjacency_count(&layout->graph) + 4 * v.rows);
    *bytes = 300 * (double)problem_entries(problem) + (plan->is_swept ? 3 : 8) * (double)tall_bytes(&v);
    *iteration_seconds =
        STEPS_IN_ITERATION *
        (plan->is_swept ? product : 2 * product + tall_seconds(&v, 4 * sparse_count(&problem->A)));
}

struct LowRank {
    Iterate iterate;
    Sweeper *sweeper;
    Multipliers *multipliers; /* NULL while the sweeps go on */
};

lmi_error lowrank_new(Arena *arena, const LowRankPlan *plan, Monitor *monitor, LowRank **out)
{
    LowRank *solver = NULL;
    ALLOCATE(arena, solver, 1);
    solver->iterate = (Iterate){arena, plan->layout, monitor, .random = {SEED}};
    *out = solver;
    return plan->is_swept ? sweeper_new(&solver->iterate, &solver->sweeper)
                          : multipliers_new(&solver->iterate, &solver->multipliers);
}

lmi_error lowrank_run(LowRank *solver, Index most_iterations)
{
    const Monitor *monitor = solver->iterate.monitor;
    solver->iterate.last_iteration =
        monitor->iterations + index_min(most_iterations, monitor->iteration_limit);
    if (!solver->multipliers) {
        bool fits = NEWTON_COPIES * (double)tall_bytes(&solver->iterate.v) <= memory_limit();
        TRY(sweeper_run(solver->sweeper, fits));
        if (!iterate_continues(&solver->iterate) || !fits)
            return LMI_OK;
        TRY(multipliers_new(&solver->iterate, &solver->multipliers));
    }
    return multipliers_run(solver->multipliers);
}

lmi_error lowrank_finish(LowRank *solver)
{
    if (solver->iterate.steps == 0 || solver->iterate.monitor->accepted)
        return LMI_OK;
    return solver->multipliers ? multipliers_finish(solver->multipliers) : sweeper_finish(solver->sweeper);
}
