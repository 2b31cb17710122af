/* Finds equations v_j' u = rhs_j that follow from the others, up to rounding. */
#ifndef LMI_LINALG_DEPENDENCE_H
#define LMI_LINALG_DEPENDENCE_H

#include "src/linalg/sparse.h"

/* The v_j are the columns of `vectors`, and only those marked as candidates take part. Empty ones and repeats
 * are always found, and other combinations where that is cheap. An equation that contradicts others is not
 * redundant. */
lmi_error find_redundant(Arena *arena, const Sparse *vectors, const double *rhs, const bool *candidate,
                         bool *redundant);

#endif
