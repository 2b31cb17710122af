/* Minimizes the Lagrangian over the spheres, by the Riemannian trust-region method (Absil, Baker and
 * Gallivan, 2007) with truncated conjugate gradients. */
#ifndef LMI_LOWRANK_TRUST_REGION_H
#define LMI_LOWRANK_TRUST_REGION_H

#include "src/lowrank/lagrangian.h"

/* What lasts from one minimization to the next. */
typedef struct {
    double radius;       /* or 0 at first */
    double value;        /* <C, X> */
    Residuals estimates; /* its `dual` is the gradient's norm, as a share of the stiffness */
} TrustRegion;

/* Until that is below the goal, or it makes no progress. X, y and Z are then those of V. */
lmi_error minimize_lagrangian(Lagrangian *l, double goal, TrustRegion *region);

#endif
