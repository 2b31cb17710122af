#ifndef LMI_SOLVE_FEASIBLE_H
#define LMI_SOLVE_FEASIBLE_H

#include "src/solve/scrutiny.h"

/* Scores the balanced program's unknowns y as a feasible point, and keeps it if it is the best so far.
 * `claim` is NULL if there are no strict cones. */
lmi_error consider_unknowns(Arena *scratch, Search *search, double *y, const Claim *claim, double *score);

#endif
