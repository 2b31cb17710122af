/* What the steps of a bisection have found, and the verdict that follows from it. */
#ifndef LMI_API_BISECTION_VERDICT_H
#define LMI_API_BISECTION_VERDICT_H

#include "src/api/result.h"
#include "src/solve/bracket.h"

typedef struct {
    Arena *arena; /* NULL for no step */
    const Compilation *compilation;
    Outcome outcome;
    History history;
} Step;

typedef struct {
    lmi_result *result;
    const char *name;
    double started;
    Bracket bracket;
    Step answer;      /* the last feasible step, or while there is none the last step */
    lmi_status stop;  /* the limit that ended the search, or LMI_INACCURATE */
    double firm;      /* the best value at which the margins were well above rounding */
    double ray_bound; /* of the step at the infeasible end */
    bool was_too_low, has_solved;
    Index iterations;
    double setup_seconds, solve_seconds;
} Bisector;

/* Fills in the result. There must have been a step. */
lmi_error bisection_conclude(const Bisector *b);

#endif
