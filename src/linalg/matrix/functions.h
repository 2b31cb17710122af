/* Functions of a square matrix. Those that need factorizations are NaN if an entry is not finite. */
#ifndef LMI_LINALG_MATRIX_FUNCTIONS_H
#define LMI_LINALG_MATRIX_FUNCTIONS_H

#include "src/linalg/matrix/storage.h"

/* Of a Hermitian matrix. Eigenvalues that are negative only by rounding count as zero. */
lmi_error matrix_hermitian_power(Arena *arena, const Matrix *a, Scalar exponent, Matrix *out);

lmi_error matrix_exponential(Arena *arena, const Matrix *a, Matrix *out);

/* The principal square root; not finite if there is none. */
lmi_error matrix_square_root(Arena *arena, const Matrix *a, Matrix *out);

#endif
