/* Eigenvalues and singular values. They are NaN if an entry is not finite or LAPACK does not converge. */
#ifndef LMI_LINALG_MATRIX_SPECTRUM_H
#define LMI_LINALG_MATRIX_SPECTRUM_H

#include "src/linalg/matrix/storage.h"

/* A matrix this close to Hermitian is taken to be so. */
#define HERMITIAN_ROUNDING 1e-12

/* A V = V diag(values), for a square A; `vectors` may be NULL. If A is Hermitian, the values ascend and V is
 * unitary. */
lmi_error matrix_eigen(Arena *arena, const Matrix *a, Matrix *values, Matrix *vectors);

/* A V = E V diag(values), with NULL for E = I. If A is Hermitian and E definite, the values ascend and V'E V
 * = I. A singular E gives infinite values, and a singular pencil NaN, where rounding leaves the zeros exact.
 */
lmi_error pencil_eigen(Arena *arena, const Matrix *a, const Matrix *e, Matrix *values, Matrix *vectors);

typedef enum { SVD_VALUES, SVD_THIN, SVD_FULL } SvdExtent;

/* A = U diag(values) V', with the values descending. */
typedef struct {
    Matrix u, values, v;
} Svd;

lmi_error matrix_svd(Arena *arena, const Matrix *a, SvdExtent extent, Svd *out);

/* How many singular values of A exceed the tolerance; if that is negative, the rounding of the largest. */
Index svd_rank(const Svd *svd, const Matrix *a, double tolerance);

lmi_error matrix_pseudoinverse(Arena *arena, const Matrix *a, Matrix *out);

/* A V with V V' = A, for a Hermitian A that is semidefinite but for errors. `defect` is the most negative
 * eigenvalue's share of the largest, or NaN. It shows how large those errors are, so positive eigenvalues
 * below it get no column either. */
lmi_error matrix_gram_factor(Arena *arena, const Matrix *a, Matrix *out, double *defect);

#endif
