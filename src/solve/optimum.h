/* The search for the optimum of one formulation. */
#ifndef LMI_SOLVE_OPTIMUM_H
#define LMI_SOLVE_OPTIMUM_H

#include "src/solve/feasibility.h"

/* `feasibility` is all zero if no feasible point has been sought on this formulation. */
lmi_error seek_optimum(Search *search, const Formulation *f, const Feasibility *feasibility,
                       bool *is_affordable);

#endif
