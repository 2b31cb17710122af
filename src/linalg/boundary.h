/* How far a positive definite matrix can move along a direction before it stops being one. */
#ifndef LMI_LINALG_BOUNDARY_H
#define LMI_LINALG_BOUNDARY_H

#include "src/linalg/dense.h"
#include "src/linalg/eigen.h"
#include "src/linalg/quad/dense.h"

/* From this order on, the answer is an estimate by Lanczos's method, and A itself is not read. */
enum { LANCZOS_ORDER = 40 };

typedef struct {
    double *square, *spectrum;
    Quad *quad_square;
    Eigen *eigen;
} BoundaryWork;

/* For matrices up to this order, of doubles or of Quad. */
lmi_error boundary_work_new(Arena *arena, Index order, bool is_quad, BoundaryWork *out);

/* The largest t up to `limit` for which A + t D is semidefinite, where A = L L' and D is given in full. */
double step_to_boundary(Dense a, Dense l, Dense d, double limit, BoundaryWork work);

/* The same from all the eigenvalues. A is not read. */
double quad_step_to_boundary(QuadDense a, QuadDense l, QuadDense d, double limit, BoundaryWork work);

#endif
