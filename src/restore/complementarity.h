/* Whether the ranks of an approximate ray can be believed. */
#ifndef LMI_RESTORE_COMPLEMENTARITY_H
#define LMI_RESTORE_COMPLEMENTARITY_H

#include "src/sdp/solution.h"

typedef enum {
    GAP_NONE,
    GAP_INSIDE, /* the ray is well inside the cone */
    GAP_AT_RANK /* it has a clear rank, and the other side fills up the rest */
} RankGap;

/* Of each cone. Without a gap, as at a repeated pole, a change far below rounding can make a ray of a model
 * that is plainly feasible. */
lmi_error find_gaps(Arena *arena, const Problem *program, Side side, const Solution *solution,
                    const RankGap **out);

#endif
