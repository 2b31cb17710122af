/* The nearest semidefinite matrix, by LAPACK. Matrices are packed as in kernels.h. */
#ifndef LMI_LINALG_PROJECT_EXACT_H
#define LMI_LINALG_PROJECT_EXACT_H

#include "src/base/arena.h"

typedef struct ExactProjection ExactProjection;

lmi_error exact_projection_new(Arena *arena, Index largest_order, ExactProjection **out);

/* The result is all NaN if the input is not finite. */
void project_exactly(ExactProjection *work, Index order, const double *in, double *out);

#endif
