/* What a ray proves about a problem, read from its dual side. Each bound allows for rounding, and for a ray
 * that is slightly outside its cone. It is infinite where nothing is proved. */
#ifndef LMI_SDP_CERTIFICATE_H
#define LMI_SDP_CERTIFICATE_H

#include "src/sdp/solution.h"

/* From X. Every y that meets the closed constraints has  min(margin, 1) / (1 + |y|) <= bound,  where the
 * margin is the least eigenvalue of the strict cones. So without strict cones, a feasible y has  1 + |y| >= 1
 * / bound. */
lmi_error infeasibility_bound(Arena *arena, const Problem *problem, const Solution *ray, double *bound);

/* From y and Z. Every X in the cone with A(X) = b has a norm or trace of at least (1 + |b|) / bound. */
lmi_error unboundedness_bound(Arena *arena, const Problem *problem, const Solution *ray, double *bound);

#endif
