/* The best of the solutions that were offered so far. */
#ifndef LMI_SOLVE_KEPT_H
#define LMI_SOLVE_KEPT_H

#include "src/sdp/residuals.h"

typedef struct {
    Arena *arena; /* NULL while there is none */
    Solution solution;
    double score; /* lower is better */
    Assessment assessment;
} Kept;

/* Keeps a copy, in a child of `arena`, if the score is the best so far. `assessment` may be NULL. */
lmi_error keep_if_better(Arena *arena, Kept *kept, const Problem *problem, const Solution *solution,
                         double score, const Assessment *assessment);

/* Whether one is kept, with a score of at most `limit`. */
bool kept_within(const Kept *kept, double limit);

void kept_forget(Kept *kept);

#endif
