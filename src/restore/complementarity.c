#include "src/restore/complementarity.h"

#include <math.h>

#include "src/linalg/vector.h"

#include "src/sdp/residuals.h"

/* The least eigenvalue of X + Z, each over its size. */
#define LEAST_COMPLEMENT 1e-5

/* The factor by which what counts must exceed what is taken for zero. */
#define SEPARATION 300.0

static double inner_product(ConeKind kind, const Block *block)
{
    double sum = 0;
    for (Index p = 0; p < block->count; p++)
        sum +=
            (kind == CONE_SEMIDEFINITE && block->row[p] != block->col[p] ? 2 : 1) * block->x[p] * block->z[p];
    return fabs(sum);
}

/* The other side counts only if the two are nearly orthogonal. */
static lmi_error find_gap(Arena *arena, ConeKind kind, const Block *block, Side own, RankGap *gap)
{
    double sizes[2];
    double *sum = NULL;
    for (Side side = SIDE_DUAL; side <= SIDE_PRIMAL; side++)
        sizes[side] = fmax(vector_largest(block->count, side_values(block, side)), DBL_MIN);
    double least = SEPARATION * sqrt(inner_product(kind, block) / sizes[0] / sizes[1]);
    bool both_count = least < 1;
    ALLOCATE(arena, sum, block->count);
    for (Side side = SIDE_DUAL; side <= SIDE_PRIMAL; side++)
        if (both_count || side == own)
            vector_add(block->count, 1 / sizes[side], side_values(block, side), sum);
    least = fmax(both_count ? least : 0, LEAST_COMPLEMENT);
    bool holds = kind != CONE_SEMIDEFINITE && vector_cone_margin(kind, block->order, sum) > least;
    if (kind == CONE_SEMIDEFINITE)
        TRY(block_is_definite(arena, block, sum, -least, &holds));
    *gap = !holds ? GAP_NONE : both_count ? GAP_AT_RANK : GAP_INSIDE;
    return LMI_OK;
}

lmi_error find_gaps(Arena *arena, const Problem *program, Side side, const Solution *solution,
                    const RankGap **out)
{
    RankGap *gaps = NULL;
    ALLOCATE(arena, gaps, program->cone_count);
    for (Index k = 0; k < program->cone_count; k++) {
        ConeKind kind = program->cones[k].kind;
        gaps[k] = GAP_AT_RANK;
        if (kind == CONE_SEMIDEFINITE || kind == CONE_SECOND_ORDER)
            TRY(find_gap(arena, kind, &solution->blocks[k], side, &gaps[k]));
    }
    *out = gaps;
    return LMI_OK;
}
