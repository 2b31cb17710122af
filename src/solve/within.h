/* `minimize e within r`: a well-centred point of moderate size, whose value is at most r worse than the
 * optimum. */
#ifndef LMI_SOLVE_WITHIN_H
#define LMI_SOLVE_WITHIN_H

#include "src/solve/search.h"

/* Whether the search has an optimum; or, short of that, a feasible point. An optimum that is too far away to
 * reach is where a moderate point is needed most. */
bool can_centre_within(Search *search);

/* Gives such a point of the input program, or NULL if it finds none. */
lmi_error centre_within(Search *search, double r, const Solution **point);

#endif
