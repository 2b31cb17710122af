/* A semidefinite completion of low rank, as a factor. */
#ifndef LMI_CHORDAL_LOW_RANK_H
#define LMI_CHORDAL_LOW_RANK_H

#include "src/linalg/matrix/matrix.h"
#include "src/sdp/solution.h"

/* A V for which V V' is `values` (the block's x or its z) on every clique. It has as many columns as the
 * largest rank of a clique. From vectors it has at most their width. Cliques that are slightly indefinite are
 * matched nearly. V is NaN if a value is.
 */
lmi_error factor_block(Arena *arena, const Block *block, const double *values, Matrix *out);

#endif
