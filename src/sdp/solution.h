/* A point (X, y, Z) of a Problem. */
#ifndef LMI_SDP_SOLUTION_H
#define LMI_SDP_SOLUTION_H

#include "src/linalg/quad/quad.h"
#include "src/sdp/block.h"

typedef struct Solution {
    double *y;
    Block *blocks; /* one for each cone */
    /* What the doubles leave over of a point in double-double, on the same patterns; or NULL. */
    struct Solution *low;
} Solution;

/* The values that a block has for one side's cone. */
static inline double *side_values(const Block *block, Side side)
{
    return side == SIDE_PRIMAL ? block->x : block->z;
}

/* How a solution is to be read. */
typedef enum {
    OFFER_POINT,
    OFFER_RAY /* without the constants b and C */
} Offer;

/* The point X = 0, y = 0, Z = 0. */
lmi_error solution_zero(Arena *arena, const Problem *problem, Solution *out);

/* Blocks without values, on the full pattern of each cone. */
lmi_error solution_whole_pattern(Arena *arena, const Problem *problem, Solution *out);

/* The point 0 on the patterns of another. With `is_long` it has a low part. */
lmi_error solution_like(Arena *arena, const Problem *problem, const Solution *like, bool is_long,
                        Solution *out);

/* A copy that may outlast the original. */
lmi_error solution_copy(Arena *arena, const Problem *problem, const Solution *solution, Solution *out);

/* Adds a multiple of another solution's X, or of its y and Z, where their patterns meet. With a low part in
 * `sum` that is done in double-double. */
void solution_add(const Problem *problem, Side side, Quad factor, const Solution *other, Solution *sum);

/* NULL unless it came from the low-rank method. */
const GramVectors *solution_vectors(const Problem *problem, const Solution *solution);

/* X on the problem's own entries. */
void solution_gather_x(const Problem *problem, const Solution *solution, double *x);

/* Sets Z = C - A*(y), or for a ray -A*(y), in new arrays. An open cone keeps the entries off its pattern. */
lmi_error solution_set_slack(Arena *arena, const Problem *problem, Offer offer, Solution *solution);

/* The y and Z of one solution with the X of another. It shares their arrays. */
lmi_error solution_join(Arena *arena, const Problem *problem, const Solution *point,
                        const Solution *multipliers, Solution *out);

#endif
