/* Whether a program's strict cones hold at a point, by more than the rounding of their own evaluation. */
#ifndef LMI_SDP_STRICT_H
#define LMI_SDP_STRICT_H

#include "src/sdp/solution.h"

/* Open cones must have their cliques. */
lmi_error holds_strictly(Arena *arena, const Problem *program, const double *y, bool *holds);

#endif
