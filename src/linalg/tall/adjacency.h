/* A sparse symmetric matrix with both triangles stored by rows, as products with tall matrices need it. */
#ifndef LMI_LINALG_TALL_ADJACENCY_H
#define LMI_LINALG_TALL_ADJACENCY_H

#include "src/base/arena.h"
#include "src/linalg/dense.h"

/* How far a kernel may read ahead in `col`. */
enum { LOOK_AHEAD = 48 };

/* U diag(weights) U', for a U of few columns, which is added to a sparse matrix. */
typedef struct {
    Dense vectors;
    const double *weights;
} Update;

/* Row i has col[p], value[p] for start[i] <= p < start[i + 1], in no order, and its diagonal apart. */
typedef struct {
    Index order;
    Index *start;
    int32_t *col;
    Index *source; /* the pair that each came from */
    double *value, *diagonal;
    Update update;
} Adjacency;

/* The pattern of the pairs (head[e], tail[e]), without values. Pairs of equal ends are left out. */
lmi_error adjacency_new(Arena *arena, Index order, Index count, const Index *head, const Index *tail,
                        Adjacency *out);

/* Gives it new values and a new diagonal, all zero. */
lmi_error adjacency_add_values(Arena *arena, Adjacency *a);

static inline Index adjacency_count(const Adjacency *a)
{
    return a->start[a->order];
}

static inline Index adjacency_degree(const Adjacency *a, Index row)
{
    return a->start[row + 1] - a->start[row];
}

/* Lists the rows breadth first, which keeps neighbours near each other. `separator` estimates the largest
 * clique of a chordal extension, far sooner than an ordering could find it. */
lmi_error adjacency_levels(Arena *arena, const Adjacency *a, Index *listed, Index *separator);

#endif
