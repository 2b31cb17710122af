/* Enclosures of all eigenvalues. */
#ifndef LMI_VERIFY_EIGENVALUES_H
#define LMI_VERIFY_EIGENVALUES_H

#include "src/verify/ball.h"
#include "src/verify/effort.h"

/* One real box for each eigenvalue, ascending, of the Hermitian part of a square matrix, stored by columns.
 */
lmi_error enclose_eigenvalues(Arena *arena, Effort *effort, const Box *matrix, Index order, Box *out);

#endif
