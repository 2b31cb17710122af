/* What the methods keep between solves. A standard form with the pattern of an earlier one starts from its
 * last point, and under ADMM takes over its cliques. The data may differ. */
#ifndef LMI_SOLVE_REUSE_H
#define LMI_SOLVE_REUSE_H

#include "src/admm/admm.h"
#include "src/ipm/ipm.h"
#include "src/solve/plan.h"

typedef struct {
    Arena *arena;    /* NULL while there is none */
    Problem pattern; /* its cones, rows and columns only */
    CliquePolicy policy;
    CliqueTree *trees;
    AdmmPoint point;
} Memento;

/* NULL if there is none for this pattern and policy, or if `reuse` is NULL. */
const Memento *reuse_find(const Reuse *reuse, const Problem *problem, const CliquePolicy *policy);

/* Replaces the memento for this pattern, or else the oldest. `trees` may be that memento's own. */
lmi_error reuse_keep(Reuse *reuse, const Problem *problem, const CliquePolicy *policy,
                     const CliqueTree *trees, const AdmmPoint *point);

/* The same for the interior-point method, of which one point is kept. */
const IpmPoint *reuse_find_interior(const Reuse *reuse, const Problem *problem);
lmi_error reuse_keep_interior(Reuse *reuse, const Problem *problem, const IpmPlan *plan);

#endif
