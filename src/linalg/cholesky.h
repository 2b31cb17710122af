/* Sparse symmetric factorizations, by CHOLMOD. Matrices are given by their lower triangle. */
#ifndef LMI_LINALG_CHOLESKY_H
#define LMI_LINALG_CHOLESKY_H

#include "src/linalg/quad/quad.h"
#include "src/linalg/sparse.h"

typedef struct Cholesky Cholesky;

typedef enum {
    FACTOR_DEFINITE,      /* L L', which fails on a pivot that is not positive */
    FACTOR_QUASI_DEFINITE /* L D L' without pivoting, for [P B; B' -Q] with P and Q positive definite */
} FactorKind;

/* Orders the pattern, without looking at the values. */
lmi_error cholesky_analyze(Arena *arena, const Sparse *lower, FactorKind kind, Cholesky **out);

/* Flops in a second, roughly, where the factor has large dense blocks. */
#define SUPERNODAL_RATE 2e10

/* What the analysis predicts. */
double cholesky_seconds(const Cholesky *cholesky);
double cholesky_entries(const Cholesky *cholesky);

/* Factors M + shift I, for an M on the analyzed pattern. */
lmi_error cholesky_factor(Cholesky *cholesky, const Sparse *lower, double shift, bool *factored);

/* x = inv(M) x. Only the first call allocates. */
lmi_error cholesky_solve(Cholesky *cholesky, double *x);

/* For values that stand apart from their pattern. In double-double only the ordering is CHOLMOD's. */
lmi_error cholesky_factor_values(Cholesky *cholesky, const Sparse *lower, const double *values,
                                 bool *factored);
lmi_error quad_cholesky_factor_values(Cholesky *cholesky, const Sparse *lower, const Quad *values,
                                      bool *factored);
lmi_error quad_cholesky_solve(Cholesky *cholesky, Quad *x);

/* The maximal cliques of a pattern's chordal extension. Clique k is vertex[start[k]..start[k + 1]), of which
 * the first own[k] are in no later clique; the others are all in its parent, which comes later, or is
 * NO_INDEX. */
typedef struct {
    Index count;
    Index *start, *vertex, *own, *parent;
} Supernodes;

typedef enum { ORDER_MINIMUM_DEGREE, ORDER_DISSECTION } Ordering;

lmi_error cholesky_supernodes(Arena *arena, const Sparse *lower, Ordering ordering, Supernodes *out);

#endif
