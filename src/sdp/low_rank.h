/* A completion of low rank, for a matrix that is known only on a sparse pattern.
 *
 * Off the pattern, entry (i, j) is sqrt(X_ii X_jj) <u_i, u_j>, for vectors u that are a little shorter
 * than 1. So no diagonal congruence changes the vectors. They are only a witness: what they miss on the
 * pattern is measured anew by whoever relies on them. */
#ifndef LMI_SDP_LOW_RANK_H
#define LMI_SDP_LOW_RANK_H

#include "src/linalg/tall/tall.h"
#include "src/sdp/block.h"

/* They never change once a block has them. */
struct GramVectors {
    Arena *arena; /* a shared one, which holds them */
    Tall rows;
    double *scale; /* u is this times its row */
};

/* Sets a diagonal matrix F for which the completion less F is semidefinite, in spite of rounding. `values` is
 * the block's x or its z. With `errors`, that holds also if each entry moves by so much. */
lmi_error low_rank_floor(Arena *arena, const Block *block, const double *values, const double *errors,
                         double *floor);

/* An entry of the completion, over the roots of its two diagonal entries. */
double low_rank_correlation(const Block *block, Index row, Index col);

/* The V, by columns, whose V V' is the completion off the pattern. Its rows have the diagonal's lengths if
 * `fills_diagonal`. */
void low_rank_factor(const Block *block, const double *values, bool fills_diagonal, Dense v);

#endif
