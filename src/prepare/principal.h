/* A relaxation of a program: the principal submatrices, and the scalars, on which a ray's X is large.
 * Multipliers that show it infeasible do so for the whole program, once they are padded with zeros. */
#ifndef LMI_PREPARE_PRINCIPAL_H
#define LMI_PREPARE_PRINCIPAL_H

#include "src/sdp/reduction.h"

/* Keeps the rows whose diagonal entry of X is at least `least`, and the unknowns that they use. Equalities
 * and second-order cones go by their largest entry. There must be no open cone. The way back is only for a
 * ray's X. */
lmi_error keep_support(Arena *arena, const Solution *ray, double least, const Reduction **chain);

#endif
