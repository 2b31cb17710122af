/* Which of a program's constraints make it infeasible. A certificate for some of them is one for all. */
#ifndef LMI_SOLVE_CONFLICT_H
#define LMI_SOLVE_CONFLICT_H

#include "src/solve/search.h"

/* A ray often lies on few rows, with a faint tail that never quite settles. This solves the relaxation on
 * those rows by the interior-point method, if they are few, and keeps its certificate. */
lmi_error refute_on_support(Search *search, const Witness *ray);

/* Replaces the search's certificate by one that uses as few constraints as can be found cheaply. */
lmi_error shrink_conflict(Search *search);

#endif
