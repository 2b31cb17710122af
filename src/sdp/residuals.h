/* How good a point is, recomputed from the point and the problem alone. */
#ifndef LMI_SDP_RESIDUALS_H
#define LMI_SDP_RESIDUALS_H

#include "src/sdp/solution.h"

/*  primal = max(|A(X) - b|, -lambda_min(X)) / (1 + |b|)
 *  dual   = max(|A*(y) + Z - C|, -lambda_min(Z)) / (1 + |C|)
 *  gap    = |<C,X> - b'y| / (1 + |<C,X>| + |b'y|) */
typedef struct {
    double primal, dual, gap;
} Residuals;

/* The largest of the three; infinite if one is NaN. */
double residuals_worst(Residuals residuals);

typedef struct {
    Residuals residuals;
    double objective; /* the user's */

    /* A first-order estimate of the objective's error, in the user's units. The gap is the sum of three terms
     * that may cancel: <X, Z>, <X, C - A*(y) - Z> and y'(A(X) - b). This is the largest. It does not depend
     * on scaling. */
    double value_error;
} Assessment;

lmi_error assess(Arena *arena, const Problem *problem, const Solution *solution, Assessment *out);

/* max(least, -lambda_min) over all cones, for X and for Z. Eigenvalues are computed only if they matter. */
lmi_error cone_violation_of_x(Arena *arena, const Problem *problem, const Solution *solution, double least,
                              double *violation);
lmi_error cone_violation_of_z(Arena *arena, const Problem *problem, const Solution *solution, double least,
                              double *violation);

/* The smallest eigenvalue of a nonnegative or second-order cone's vector. */
double vector_cone_margin(ConeKind kind, Index order, const double *values);

#endif
