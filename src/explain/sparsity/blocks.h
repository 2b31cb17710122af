/* The semidefinite blocks that presolve leaves, and what the form and the method do with each. */
#ifndef LMI_EXPLAIN_BLOCKS_H
#define LMI_EXPLAIN_BLOCKS_H

#include "src/chordal/tree.h"
#include "src/explain/explain.h"

typedef struct {
    const Problem *problem;
    Index cone;

    Index source;      /* a model's constraint, or how many semidefinite blocks come before it in a file */
    Index input_order; /* before presolve, which may have cut it from a larger block */
    const Index *rows; /* its rows in that block, or NULL for all */

    CliquePolicy policy;
    bool is_split_by_form; /* before any method sees it */

    bool is_kept_whole; /* by the interior-point method, whatever its cliques */
} MatrixBlock;

typedef struct {
    Index count;
    MatrixBlock *items;
    Form form;

    /* With --method ipm, if that splits a block: an iteration's seconds, and the same without splitting. */
    double ipm_seconds, unsplit_seconds;
    bool unsplit_is_bound; /* it would take at least that */
} MatrixBlocks;

/* The cliques are ADMM's, unless the options ask for the interior-point method. */
lmi_error matrix_blocks_of(Arena *arena, const Subject *subject, MatrixBlocks *out);

static inline const Cone *block_cone(const MatrixBlock *block)
{
    return &block->problem->cones[block->cone];
}

/* The number by which the user knows a vertex. */
static inline Index row_number(const MatrixBlock *block, Index vertex)
{
    return (block->rows ? block->rows[vertex] : vertex) + 1;
}

#endif
