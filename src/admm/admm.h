/* Chordal ADMM: Zheng, Fantuzzi, Papachristodoulou, Goulart and Wynn, "Fast ADMM for Semidefinite Programs
 * with Chordal Sparsity" (2017). */
#ifndef LMI_ADMM_ADMM_H
#define LMI_ADMM_ADMM_H

#include "src/base/options.h"
#include "src/base/team.h"
#include "src/chordal/tree.h"
#include "src/sdp/monitor.h"

typedef struct Admm Admm;

/* The policy under which cliques suit this method. */
CliquePolicy admm_clique_policy(const Options *options);

/* Scales, decomposes and factors. `trees` has an item for each cone. */
lmi_error admm_new(Arena *arena, const Problem *problem, const CliqueTree *trees, Team *team, Admm **out);

/* An algorithm's whole state. It suits any problem with the same cliques. */
typedef struct {
    Method algorithm;
    double rho, tau_weight;
    Index count;
    double *v;
} AdmmPoint;

/* Shares v with the Admm. */
AdmmPoint admm_last_point(const Admm *admm);

/* Runs Algorithm 1 (primal), Algorithm 2 (dual) or the embedding (hsde), from `start` if that is the same
 * algorithm's. It ends when the monitor says stop, or when it is clear that `most_iterations` will not do,
 * unless that is INDEX_MAX. Its best point is offered last. */
lmi_error admm_run(Admm *admm, Method algorithm, const AdmmPoint *start, Index most_iterations,
                   Monitor *monitor);

#endif
