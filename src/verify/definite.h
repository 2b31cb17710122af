/* Proofs of definiteness. */
#ifndef LMI_VERIFY_DEFINITE_H
#define LMI_VERIFY_DEFINITE_H

#include "src/verify/ball.h"
#include "src/verify/effort.h"

/* Entry (row, col) of the Hermitian part of a square matrix, stored by columns. */
Box hermitian_entry(const Box *matrix, Index order, Index row, Index col);

/* S X S and the diagonal of S, whose powers of two bring the diagonal near 1. Units then do not decide
 * whether small eigenvalues are sure to be positive. */
lmi_error scale_to_unit_diagonal(Arena *arena, Effort *effort, const Box *matrix, Index order, Box **scaled,
                                 double **scales);

/* Tries to prove that Re(x' F x) > 0, or >= 0, for each x other than 0 and each F within the boxes. */
lmi_error prove_definite(Arena *arena, Effort *effort, const Box *matrix, Index order, bool strict,
                         bool *proved);

#endif
