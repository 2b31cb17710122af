/* A factorization of B B' + shift I, for a B whose rows have length 1 or 0. The shift is the given one, or
 * else just above rounding, so that dependent rows survive. */
#ifndef LMI_LINALG_NORMAL_H
#define LMI_LINALG_NORMAL_H

#include "src/linalg/dense.h"
#include "src/linalg/sparse.h"

typedef struct Normal Normal;

lmi_error normal_of_dense(Arena *arena, Dense b, double shift, Normal **out);

/* A few dense columns do not make the factor dense. `out` is NULL if it is predicted to take too long. */
lmi_error normal_of_sparse(Arena *arena, const Sparse *b, double shift, double most_seconds, Normal **out);

/* For a dense factor, of a product that takes so many scattered multiplications. */
static inline double normal_dense_seconds(Index order, double products)
{
    return 1e-11 * (double)order * (double)order * (double)order + 1e-9 * products;
}

lmi_error normal_solve(Normal *normal, double *x);

/* Whether a column with this many entries is better kept out of a sparse product B B' of this order. */
bool column_is_dense(Index count, Index order);
Index longest_sparse_column(Index order);

#endif
