/* What ADMM keeps between solves. A standard form with the pattern of an earlier one takes over its cliques,
 * and starts from its last point. The data may differ. */
#ifndef LMI_SOLVE_REUSE_H
#define LMI_SOLVE_REUSE_H

#include "src/admm/admm.h"
#include "src/solve/solve.h"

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

#endif
