/* Where the interior-point method leaves a model in doubt, it is solved again in coordinates that suit its
 * best point. */
#ifndef LMI_SOLVE_AGAIN_H
#define LMI_SOLVE_AGAIN_H

#include "src/solve/search.h"

/* Replaces the search by one that found more, if one does. */
lmi_error search_again(Search *search, bool has_objective);

#endif
