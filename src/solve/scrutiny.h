/* What a point must pass besides small residuals. Each test gives a score, and passes at 1 or less. */
#ifndef LMI_SOLVE_SCRUTINY_H
#define LMI_SOLVE_SCRUTINY_H

#include "src/solve/search.h"

/* What the margin problem says of its point. */
typedef struct {
    const Problem *program;
    double margin;      /* of the strict cones, as claimed */
    double sensitivity; /* of the margin to a violation of the closed cones: the norm of their multipliers */
} Claim;

/* For the unknowns y of the balanced program, and the residuals of the judged point that they belong to. */
lmi_error score_feasible(Arena *scratch, Search *search, Residuals residuals, double *y, double *score);
lmi_error score_strictly_feasible(Arena *scratch, const Search *search, const Claim *claim,
                                  Residuals residuals, double *y, double *score);

/* For a point of the judged problem whose residuals and value seem right. */
lmi_error score_optimal(Arena *scratch, const Search *search, const Solution *point, Residuals residuals,
                        double *score);

#endif
