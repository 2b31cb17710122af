/* The clique tree of a semidefinite cone: the cliques of a chordal extension of its pattern, merged by cost.
 */
#ifndef LMI_CHORDAL_TREE_H
#define LMI_CHORDAL_TREE_H

#include "src/linalg/cholesky.h"
#include "src/sdp/problem.h"

/* The time that a solver spends on a clique of this order, with a tie for each entry that it shares with its
 * parent, and with each of its children. */
typedef double (*CliqueCost)(Index order, Index ties);

typedef struct {
    Cliques cliques;
    Index *parent;   /* an earlier clique, or NO_INDEX for a root */
    CliqueCost cost; /* by which it was chosen */
} CliqueTree;

typedef struct {
    bool decompose, merge;
    CliqueCost cost;
} CliquePolicy;

lmi_error clique_tree_of(Arena *arena, const Problem *problem, Index cone, const CliquePolicy *policy,
                         CliqueTree *out);

/* The steps by which clique_tree_of comes to its tree, if the policy decomposes. */
typedef struct {
    Ordering ordering;
    Index *place; /* of each vertex in the order of elimination */
    CliqueTree unmerged, merged;
} CliqueSteps;

lmi_error clique_steps_of(Arena *arena, const Problem *problem, Index cone, const CliquePolicy *policy,
                          CliqueSteps *out);

/* How many vertices a clique shares with its parent. */
Index clique_separator_order(const CliqueTree *tree, Index k);

#endif
