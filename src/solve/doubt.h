/* For an outcome that is no verdict: a sentence on what was seen, and what to try. */
#ifndef LMI_SOLVE_DOUBT_H
#define LMI_SOLVE_DOUBT_H

#include "src/solve/search.h"

/* Sets the outcome's note. Its status and residuals must be there already. */
lmi_error describe_doubt(const Search *search, bool has_objective);

#endif
