/* A factorization of B B' + shift I, for a B whose rows have length 1 or 0. The shift is the given one, or
 * else just above rounding, so that dependent rows survive. */
#ifndef LMI_LINALG_NORMAL_H
#define LMI_LINALG_NORMAL_H

#include "src/linalg/dense.h"
#include "src/linalg/sparse.h"

typedef struct Normal Normal;

lmi_error normal_of_dense(Arena *arena, Dense b, double shift, Normal **out);

/* A few dense columns do not make the factor dense. */
lmi_error normal_of_sparse(Arena *arena, const Sparse *b, double shift, Normal **out);

lmi_error normal_solve(Normal *normal, double *x);

/* Whether a column with this many entries is better kept out of a sparse product B B' of this order. */
bool column_is_dense(Index count, Index order);

#endif
