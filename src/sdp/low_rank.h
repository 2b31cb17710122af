/* A completion of low rank, for a matrix that is known only on a sparse pattern.
 *
 * Off the pattern, entry (i, j) is sqrt(X_ii X_jj) <u_i, u_j>, for vectors u that are a little shorter
 * than 1. So no diagonal congruence changes the vectors. They are only a witness: what they miss on the
 * pattern is measured anew by whoever relies on them. */
#ifndef LMI_SDP_LOW_RANK_H
#define LMI_SDP_LOW_RANK_H

#include <float.h>
#include <math.h>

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

/* Gershgorin's theorem is used after a similarity with these weights, so that a hub bears only the root of
 * its degree. */
static inline double low_rank_weight(Index degree)
{
    return sqrt((double)degree + 1);
}

/* u'*X*u for the completion X, and the sum of the sizes that its terms could have. */
lmi_error low_rank_form(Arena *arena, const Block *block, const double *values, const double *u,
                        double *value, double *terms);

/* What the judge allows for the rounding of one entry, with a unit diagonal. A product sums at most every
 * second term in one lane. */
static inline double low_rank_rounding(Index width)
{
    return ((double)width / 4 + 8) * DBL_EPSILON;
}

/* An entry of the completion, over the roots of its two diagonal entries. */
double low_rank_correlation(const Block *block, Index row, Index col);

/* The V, by columns, whose V V' is the completion off the pattern. Its rows have the diagonal's lengths if
 * `fills_diagonal`. */
void low_rank_factor(const Block *block, const double *values, bool fills_diagonal, Dense v);

#endif
