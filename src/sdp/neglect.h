/* A residual is relative to the norm of all the data, so a point can meet the tolerance and still ignore the
 * smaller data altogether. These measures see that. Both read the problem from its dual side. */
#ifndef LMI_SDP_NEGLECT_H
#define LMI_SDP_NEGLECT_H

#include "src/sdp/solution.h"

/* The norm of the constants that plainly rule out y = 0. A violation must be small beside it. It is infinite
 * if there are none, or if they are as small as the rounding of the others. */
lmi_error binding_constants(Arena *arena, const Problem *problem, double *norm);

/* The largest error in an equation of A(X) = b with b_j != 0, relative to that equation's own terms. */
lmi_error neglect_of_objective(Arena *arena, const Problem *problem, const Solution *solution,
                               double *neglect);

#endif
