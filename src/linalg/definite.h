/* How definite a real symmetric matrix is. A large sparse one is never made dense. */
#ifndef LMI_LINALG_DEFINITE_H
#define LMI_LINALG_DEFINITE_H

#include "src/linalg/sparse.h"
#include "src/linalg/tall/adjacency.h"

/* Entries of the lower triangle, sorted by column and then by row. The rest of the triangle is zero. */
typedef struct {
    Index order, count;
    const Index *row, *col;
    const double *value;
    /* If it is not NULL, sampling (tall/sampling.h) may stand in for a dear factorization. It is set once
     * that has found the matrix definite. */
    bool *is_sampled;
    const Update *update; /* or NULL. With one, the matrix can only be sampled. */
} Triangle;

/* The same entries in compressed columns, sharing the rows and values. */
lmi_error triangle_columns(Arena *arena, const Triangle *m, Sparse *out);

/* Whether it is factored as a sparse matrix. */
bool triangle_is_sparse(const Triangle *m);

/* Whether M + shift I has a Cholesky factor. Not if an entry is not finite. */
lmi_error triangle_is_definite(Arena *arena, const Triangle *m, double shift, bool *definite);

/* Whether M, scaled to a unit diagonal, has a Cholesky factor. */
lmi_error triangle_is_strictly_positive(Arena *arena, const Triangle *m, bool *positive);

/* The smallest eigenvalue; NaN if an entry is not finite. For a large sparse matrix it is a close lower
 * bound, from shifted Cholesky factorizations. It is positive wherever the test above holds. */
lmi_error triangle_smallest_eigenvalue(Arena *arena, const Triangle *m, double *smallest);

#endif
