/* The rung of facial reduction. It decides weak infeasibility, duality gaps, and objectives that have no
 * bound and no ray, which no precision can. */
#ifndef LMI_SOLVE_FACIAL_H
#define LMI_SOLVE_FACIAL_H

#include "src/solve/search.h"

/* Confines the feasible points to a face, until they have an interior on it; and then the multipliers. Sets
 * the search's `face` and `relaxation`. */
lmi_error reduce_facially(Search *search, bool is_quad);

#endif
