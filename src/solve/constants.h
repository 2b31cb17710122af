/* Constraints without unknowns are checked directly, whatever the method and the tolerance. */
#ifndef LMI_SOLVE_CONSTANTS_H
#define LMI_SOLVE_CONSTANTS_H

#include "src/solve/search.h"

/* Keeps a certificate if the balanced program has a false one. */
lmi_error search_false_constant(Search *search);

#endif
