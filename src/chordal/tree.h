/* The clique tree of a semidefinite cone: the cliques of a chordal extension of its pattern, merged by cost.
 */
#ifndef LMI_CHORDAL_TREE_H
#define LMI_CHORDAL_TREE_H

#include "src/sdp/problem.h"

typedef struct {
    Cliques cliques;
    Index *parent; /* an earlier clique, or NO_INDEX for a root */
} CliqueTree;

/* The time that a solver spends on a clique of this order, of which `shared` vertices are its parent's too.
 */
typedef double (*CliqueCost)(Index order, Index shared);

typedef struct {
    bool decompose, merge;
    CliqueCost cost;
} CliquePolicy;

lmi_error clique_tree_of(Arena *arena, const Problem *problem, Index cone, const CliquePolicy *policy,
                         CliqueTree *out);

static inline Index clique_order(const Cliques *cliques, Index k)
{
    return cliques->start[k + 1] - cliques->start[k];
}

static inline bool clique_holds(const Cliques *cliques, Index k, Index vertex)
{
    return index_find(cliques->vertex + cliques->start[k], clique_order(cliques, k), vertex) != NO_INDEX;
}

#endif
