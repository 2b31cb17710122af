/* Whether a program's cones hold at a point, by more than the rounding of their own evaluation.
 * Open cones must have their cliques. */
#ifndef LMI_SDP_STRICT_H
#define LMI_SDP_STRICT_H

#include "src/sdp/solution.h"

/* Whether the least eigenvalue of each strict cone is above `margin`. */
lmi_error holds_strictly(Arena *arena, const Problem *program, const double *y, double margin, bool *holds);

/* The norms of the rounding errors in the closed constraints that do not clearly hold. Where one is zero,
 * those constraints hold exactly. */
typedef struct {
    double equalities, inequalities;
} Rounding;

lmi_error closed_rounding(Arena *arena, const Problem *program, const double *y, Rounding *out);

#endif
