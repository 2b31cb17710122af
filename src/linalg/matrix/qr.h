/* The QR factorization, by Householder reflections. */
#ifndef LMI_LINALG_MATRIX_QR_H
#define LMI_LINALG_MATRIX_QR_H

#include "src/linalg/matrix/storage.h"

/* A = Q R with `width` orthonormal columns in Q: as many as A has rows, or as its shorter side. With `order`,
 * the columns of A are taken in that order, from 0, so that R's diagonal falls. `q` and `order` may be NULL.
 * Both factors are NaN if an entry is not finite. */
lmi_error matrix_qr(Arena *arena, const Matrix *a, Index width, Matrix *q, Matrix *r, Index *order);

#endif
