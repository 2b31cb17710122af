/* Which of a model's constraints make it infeasible. */
#ifndef LMI_SOLVE_CONFLICT_H
#define LMI_SOLVE_CONFLICT_H

#include "src/solve/search.h"

/* Replaces the search's certificate by one that uses as few constraints as can be found cheaply. */
lmi_error shrink_conflict(Search *search);

#endif
