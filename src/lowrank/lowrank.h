/* The low-rank method, which solves a standard form with X = V V' (Burer and Monteiro, 2003).
 *
 * Each pair that it offers is meant to be exactly feasible on both sides, with a gap that the monitor allows.
 */
#ifndef LMI_LOWRANK_LOWRANK_H
#define LMI_LOWRANK_LOWRANK_H

#include "src/sdp/monitor.h"

typedef struct Layout Layout;

typedef struct {
    const Layout *layout;

    Index largest_order; /* of a cone */
    Index separator;     /* about the largest clique that the other methods would meet */
    bool is_swept;       /* its constraints only fix or bound the diagonal, which is far quicker */
} LowRankPlan;

/* Why the method cannot take this problem, or NULL. */
const char *lowrank_obstacle(const Problem *problem);

lmi_error lowrank_plan(Arena *arena, const Problem *problem, LowRankPlan *out);

void lowrank_predict(const LowRankPlan *plan, double tolerance, double *iteration_seconds, double *bytes);

typedef struct LowRank LowRank;
lmi_error lowrank_new(Arena *arena, const LowRankPlan *plan, Monitor *monitor, LowRank **out);

/* Goes on where it left off, and ends sooner if it makes no progress. An iteration is ten sweeps, or ten
 * products with the Hessian. */
lmi_error lowrank_run(LowRank *solver, Index most_iterations);

/* Offers what it has, however far that is from the optimum. */
lmi_error lowrank_finish(LowRank *solver);

#endif
