/* What the true logarithms make of the outcome of an approximation. */
#ifndef LMI_API_REVIEW_H
#define LMI_API_REVIEW_H

#include "src/api/attempts.h"
#include "src/judge/logarithms.h"

typedef struct {
    const Problem *program;
    Solution point; /* on that program */
    LogReading *terms;
    bool holds;
    double excess; /* of the approximations over the logarithms, weighted by their multipliers */

    /* Far out, a logarithm's slope is lost in the rounding of other coefficients, and a bound no longer
     * limits its argument. This is the most that such logarithms could still gain. */
    double doubt;
    double least_weight; /* of a logarithm whose argument can grow; below the gap, it may not have tried to */
    double noise;        /* of the objective at the point, in double */
} Review;

lmi_error review_point(Arena *scratch, const Attempt *attempt, Review *out);

/* Says whether the point is one of the true problem, and puts its true value in the outcome. */
lmi_error review_outcome(Arena *scratch, const Attempts *all, const Review *review, Attempt *attempt,
                         bool *counts);

/* Whether an infeasible outer approximation shows a conflict, and does not only lose a slope. */
lmi_error review_conflict(Arena *scratch, const Attempt *attempt, bool *holds);

#endif
