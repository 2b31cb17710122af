/* The Schur form. */
#ifndef LMI_LINALG_MATRIX_SCHUR_H
#define LMI_LINALG_MATRIX_SCHUR_H

#include "src/linalg/matrix/panel.h"

/* All but SCHUR_COMPLEX keep a real matrix real, with a 2×2 block on the diagonal for each conjugate pair. */
typedef enum { SCHUR_UNORDERED, SCHUR_COMPLEX, SCHUR_LEFT_HALF_FIRST, SCHUR_UNIT_DISC_FIRST } SchurForm;

/* A = U T U' with U unitary. Both are NaN if an entry is not finite or LAPACK does not converge. */
lmi_error matrix_schur(Arena *arena, const Matrix *a, SchurForm form, Matrix *u, Matrix *t);

/* A = U T U' with T upper triangular, for a finite A that is not empty. */
lmi_error panel_schur(Arena *arena, const Matrix *a, Panel *u, Panel *t, bool *converged);

/* x = (factor T + shift I) \ x, for the leading part of T that has this order. */
void panel_solve_shifted(const Panel *t, Index order, Scalar factor, Scalar shift, Scalar *x);

#endif
