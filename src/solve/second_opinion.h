/* Where the balancing may have been misled, a problem is solved once more, near the user's own units. */
#ifndef LMI_SOLVE_SECOND_OPINION_H
#define LMI_SOLVE_SECOND_OPINION_H

#include "src/solve/search.h"

/* Replaces both arguments if that finds a point that is feasible in any scaling, or fails to confirm an
 * inexact one. A certificate is dropped if it finds any point, or if a limit cuts it short. */
lmi_error seek_second_opinion(Search *search, Path *first);

#endif
