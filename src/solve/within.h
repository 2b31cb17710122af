/* `minimize e within r`: a well-centred point of moderate size, whose value is at most r worse than the
 * optimum. */
#ifndef LMI_SOLVE_WITHIN_H
#define LMI_SOLVE_WITHIN_H

#include "src/solve/search.h"

/* Moves the search's optimum to such a point, with the same multipliers and assessment. Says whether it found
 * one. */
lmi_error centre_within(Search *search, double r, bool *found);

#endif
