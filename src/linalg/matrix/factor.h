/* Linear equations. An entry that is not finite makes the result NaN. */
#ifndef LMI_LINALG_MATRIX_FACTOR_H
#define LMI_LINALG_MATRIX_FACTOR_H

#include "src/linalg/matrix/storage.h"

/* Solves A X = B for a square A. It is singular, and there is no X, if that is so to working precision
 * after its rows and columns are balanced. */
lmi_error matrix_solve(Arena *arena, const Matrix *a, const Matrix *b, Matrix *out, bool *singular);
lmi_error matrix_inverse(Arena *arena, const Matrix *a, Matrix *out, bool *singular);

lmi_error matrix_determinant(Arena *arena, const Matrix *a, Scalar *out);

/* The upper triangular R with R'R = A, from A's upper triangle, if A is definite. */
lmi_error matrix_cholesky(Arena *arena, const Matrix *a, Matrix *out, bool *definite);

#endif
