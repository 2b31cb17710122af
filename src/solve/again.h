/* A program that the interior-point method leaves without a point is solved again in other coordinates. */
#ifndef LMI_SOLVE_AGAIN_H
#define LMI_SOLVE_AGAIN_H

#include "src/solve/search.h"

/* Searches along the path, and for a program if need be again, in coordinates that suit its best point.
 * `first` is the path of the first search. */
lmi_error search_balanced(Search *search, Path *first);

#endif
