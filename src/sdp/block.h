/* One cone's part of a point, and its cliques. */
#ifndef LMI_SDP_BLOCK_H
#define LMI_SDP_BLOCK_H

#include "src/sdp/problem.h"

typedef struct GramVectors GramVectors;

/* X and Z on a pattern that holds the cone's own, in the same order. Off that pattern Z is zero and X is left
 * to completion; in an open cone it is the other way round. The completion follows from cliques, or from
 * vectors (low_rank.h). With neither, the block is whole: a vector, or a full lower triangle. */
typedef struct {
    Index order, count;
    const Index *row, *col;
    Cliques cliques;
    double *x, *z;
    GramVectors *vectors;   /* or NULL */
    const Index *vector_of; /* each vertex; NO_INDEX for a zero one */
} Block;

static inline bool block_is_low_rank(const Block *block)
{
    return block->vectors && block->count < triangle_count(block->order);
}

/* The cone's own pattern, as a block without values or cliques. */
Block cone_pattern(const Problem *problem, Index cone);

/* A whole lower triangle, without values. */
lmi_error block_whole_pattern(Arena *arena, Index order, Block *block);

/* Gives a block new arrays x and z of zeros. */
lmi_error block_add_values(Arena *arena, Block *block);

/* A zero block on the cone's own pattern. */
lmi_error block_on_cone(Arena *arena, const Problem *problem, Index cone, Block *out);

/* A zero semidefinite block on the union of the cliques. One clique, or none, makes it whole. */
lmi_error block_on_cliques(Arena *arena, Index order, const Cliques *cliques, Block *out);

/* Moves *p on to the place of another block's entry q, and says whether this block has an entry there. */
static inline bool block_advance(const Block *block, Index *p, const Block *other, Index q)
{
    while (*p < block->count && (block->col[*p] < other->col[q] ||
                                 (block->col[*p] == other->col[q] && block->row[*p] < other->row[q])))
        ++*p;
    return *p < block->count && block->col[*p] == other->col[q] && block->row[*p] == other->row[q];
}

/* Copies the values that lie on both patterns. The second also zeroes the rest of the target's. */
void block_overwrite(const Block *from, const double *values, const Block *to, double *target);
void block_transfer(const Block *from, const double *values, const Block *to, double *target);

/* The block of a cone whose slack is the other form's variable. */
static inline Block block_with_sides_swapped(Block block)
{
    double *x = block.x;
    block.x = block.z;
    block.z = x;
    return block;
}

/* Finds entries by their place. */
typedef struct {
    const Block *block;
    Index *column_start;
    Index *whole; /* 0, 1, 2, ...: the one clique of a whole block */
} BlockIndex;

lmi_error block_index_new(Arena *arena, const Block *block, BlockIndex *out);

/* The position of (row, col), row >= col, or NO_INDEX. */
Index block_find(const BlockIndex *index, Index row, Index col);

static inline Index block_clique_count(const Block *block)
{
    return index_max(block->cliques.count, 1);
}

/* Gives the vertices of clique k, and returns their number. */
Index block_clique(const BlockIndex *index, Index k, const Index **vertices);
Index block_largest_clique(const Block *block);

/* Whether these values have a semidefinite completion if each clique is semidefinite (Grone, Johnson, Sá and
 * Wolkowicz, 1984). The cliques must form a forest, listed parents first, and hold every entry but for zeros
 * between its trees. */
lmi_error block_cliques_suffice(Arena *arena, const Block *block, const double *values, bool *suffice);

/* The positions of a clique's lower triangle, packed by columns. */
void block_clique_positions(const BlockIndex *index, Index k, Index *positions);

/* Fills the lower triangle of a square matrix with a clique's values. */
void block_gather(const BlockIndex *index, Index k, const double *values, double *square);

/* The least eigenvalue over the cliques of a semidefinite block, or a lower bound from its vectors. `values`
 * is its x or its z. */
lmi_error block_smallest_eigenvalue(Arena *arena, const Block *block, const double *values, double *smallest);

/* Whether that is positive once `shift` is added. */
lmi_error block_is_definite(Arena *arena, const Block *block, const double *values, double shift,
                            bool *definite);

#endif
