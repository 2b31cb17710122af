/* What is tried, and in which order, until the judge accepts. A rung only makes evidence, so a bad one costs
 * time and never truth. */
#ifndef LMI_SOLVE_LADDER_H
#define LMI_SOLVE_LADDER_H

#include "src/solve/search.h"

/* The predicted seconds that may be spent after the first solve: to reach a verdict, and to put bounds in the
 * place of an estimate that looks right. */
#define BEARABLE_SECONDS 10.0
#define CONFIRMING_SECONDS 0.5

/* Only the first solve, with the search's own method. */
lmi_error solve_first(Search *search);

/* That, and then the rungs for as long as `seconds` allow. */
lmi_error climb_ladder(Search *search, double seconds);

#endif
