/* How far a positive definite matrix can move along a direction before it stops being one. */
#ifndef LMI_LINALG_BOUNDARY_H
#define LMI_LINALG_BOUNDARY_H

#include "src/linalg/dense.h"
#include "src/linalg/eigen.h"

/* From this order on, the answer is an estimate by Lanczos's method, and A itself is not read. */
enum { LANCZOS_ORDER = 40 };

typedef struct {
    double *square;   /* of the matrix's order */
    double *spectrum; /* LANCZOS_ORDER × (LANCZOS_ORDER + 1) */
    Eigen *eigen;     /* for LANCZOS_ORDER */
} BoundaryWork;

/* The largest t up to `limit` for which A + t D is semidefinite, where A = L L' and D is given in full. */
double step_to_boundary(Dense a, Dense l, Dense d, double limit, BoundaryWork work);

#endif
