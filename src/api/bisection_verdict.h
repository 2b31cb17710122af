/* What the steps of a bisection have found, and the verdict that follows from it. */
#ifndef LMI_API_BISECTION_VERDICT_H
#define LMI_API_BISECTION_VERDICT_H

#include "src/api/result.h"
#include "src/solve/bracket.h"

typedef struct {
    Arena *arena; /* NULL for no step */
    double value; /* as the bracket counts it */
    const Compilation *compilation;
    Outcome outcome;
    History history;
} Step;

typedef struct {
    lmi_result *result;
    const char *name;
    double started;
    Bracket bracket;
    Step answer;     /* the last feasible step, or while there is none the last step */
    lmi_status stop; /* the limit that ended the search, or LMI_INACCURATE */
    Step too_low,
        too_high; /* while no value is feasible: the nearest that asks for a harder one, and for an easier */
    bool covers_bracket;   /* their conflicts leave no value between them */
    Statistics statistics; /* the sums of all steps */
} Bisector;

/* Fills in the result. There must have been a step. */
lmi_error bisection_conclude(const Bisector *b);

#endif
