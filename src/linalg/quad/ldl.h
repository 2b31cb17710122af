/* L D L' of a sparse symmetric matrix in double-double, which CHOLMOD does not offer. There is no pivoting.
 */
#ifndef LMI_QUAD_LDL_H
#define LMI_QUAD_LDL_H

#include "src/linalg/quad/quad.h"
#include "src/linalg/sparse.h"

typedef struct Ldl Ldl;

/* Step k eliminates row order[k], and column k of L has counts[k] entries with its diagonal. */
lmi_error ldl_new(Arena *arena, const Sparse *lower, const Index *order, const Index *counts, Ldl **out);

/* `values` are on the pattern of `lower`. Fails on a pivot that is zero, or with `definite` not positive. */
lmi_error ldl_factor(Ldl *ldl, const Quad *values, bool definite, bool *factored);
void ldl_solve(Ldl *ldl, Quad *x);

#endif
