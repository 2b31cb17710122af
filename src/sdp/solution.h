/* A point (X, y, Z) of a Problem. */
#ifndef LMI_SDP_SOLUTION_H
#define LMI_SDP_SOLUTION_H

#include "src/sdp/problem.h"

/* Clique k is vertex[start[k]..start[k + 1]), ascending. What it shares with all earlier cliques lies in
 * one of them (the running intersection property). */
typedef struct {
    Index count;
    Index *start, *vertex;
} Cliques;

/* One cone's part of X and Z, on a chordal pattern that holds the cone's own, in the same order. Off that
 * pattern Z is zero and X is left to completion; in an open cone it is the other way round.
 * With no cliques the block is whole: a vector, or a full lower triangle. */
typedef struct {
    Index order, count;
    const Index *row, *col;
    Cliques cliques;
    double *x, *z;
} Block;

typedef struct {
    double *y;
    Block *blocks; /* one for each cone */
} Solution;

/* The least eigenvalue over the cliques of a semidefinite block; `values` is its x or its z. */
lmi_error block_smallest_eigenvalue(Arena *arena, const Block *block, const double *values, double *smallest);

#endif
