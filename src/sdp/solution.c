#include "src/sdp/solution.h"

#include <math.h>

#include "src/linalg/quad/double_double.h"
#include "src/linalg/vector.h"
#include "src/sdp/low_rank.h"

/* A sparse cone's own pattern need not be chordal, but zero is semidefinite on any cliques: take single
 * vertices. */
static lmi_error cover_by_vertices(Arena *arena, Block *block)
{
    block->cliques.count = block->order;
    ALLOCATE(arena, block->cliques.start, block->order + 1);
    for (Index i = 0; i <= block->order; i++)
        block->cliques.start[i] = i;
    block->cliques.vertex = block->cliques.start;
    return LMI_OK;
}

lmi_error solution_zero(Arena *arena, const Problem *problem, Solution *out)
{
    out->low = NULL;
    ALLOCATE(arena, out->y, problem_constraints(problem));
    ALLOCATE(arena, out->blocks, problem->cone_count);
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        TRY(block_on_cone(arena, problem, k, &out->blocks[k]));
        if (cone->kind == CONE_SEMIDEFINITE && cone->count < triangle_count(cone->order))
            TRY(cover_by_vertices(arena, &out->blocks[k]));
    }
    return LMI_OK;
}

lmi_error solution_whole_pattern(Arena *arena, const Problem *problem, Solution *out)
{
    ALLOCATE(arena, out->blocks, problem->cone_count);
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        out->blocks[k] = cone_pattern(problem, k);
        if (cone->count < full_count(cone))
            TRY(block_whole_pattern(arena, cone->order, &out->blocks[k]));
    }
    return LMI_OK;
}

lmi_error solution_like(Arena *arena, const Problem *problem, const Solution *like, bool is_long,
                        Solution *out)
{
    Solution zero = {0};
    ALLOCATE(arena, zero.y, problem_constraints(problem));
    DUPLICATE(arena, zero.blocks, like->blocks, problem->cone_count);
    for (Index k = 0; k < problem->cone_count; k++)
        TRY(block_add_values(arena, &zero.blocks[k]));
    if (is_long) {
        ALLOCATE(arena, zero.low, 1);
        TRY(solution_like(arena, problem, like, false, zero.low));
    }
    *out = zero;
    return LMI_OK;
}

static lmi_error copy_block(Arena *arena, const Block *block, Block *out)
{
    const Cliques *cliques = &block->cliques;
    *out = *block;
    DUPLICATE(arena, out->row, block->row, block->count);
    DUPLICATE(arena, out->col, block->col, block->count);
    DUPLICATE(arena, out->x, block->x, block->count);
    DUPLICATE(arena, out->z, block->z, block->count);
    if (cliques->count > 0) {
        DUPLICATE(arena, out->cliques.start, cliques->start, cliques->count + 1);
        DUPLICATE(arena, out->cliques.vertex, cliques->vertex, cliques->start[cliques->count]);
    }
    if (!block->vectors)
        return LMI_OK;
    DUPLICATE(arena, out->vector_of, block->vector_of, block->order);
    return arena_hold(arena, block->vectors->arena);
}

lmi_error solution_copy(Arena *arena, const Problem *problem, const Solution *solution, Solution *out)
{
    DUPLICATE(arena, out->y, solution->y, problem_constraints(problem));
    ALLOCATE(arena, out->blocks, problem->cone_count);
    for (Index k = 0; k < problem->cone_count; k++)
        TRY(copy_block(arena, &solution->blocks[k], &out->blocks[k]));
    out->low = NULL;
    if (!solution->low)
        return LMI_OK;
    ALLOCATE(arena, out->low, 1);
    return solution_copy(arena, problem, solution->low, out->low);
}

/* An array, and its low part or NULL. */
typedef struct {
    double *high, *low;
} Long;

static void add_number(DoubleDouble factor, Long from, Index p, Long to, Index q)
{
    if (!to.low) {
        to.high[q] += factor.high * from.high[p];
        return;
    }
    DoubleDouble sum = dd_add_product((DoubleDouble){to.high[q], to.low[q]}, factor,
                                      (DoubleDouble){from.high[p], from.low ? from.low[p] : 0});
    to.high[q] = sum.high;
    to.low[q] = sum.low;
}

static Long long_values(const Solution *solution, Index k, Side side)
{
    return (Long){side_values(&solution->blocks[k], side),
                  solution->low ? side_values(&solution->low->blocks[k], side) : NULL};
}

void solution_add(const Problem *problem, Side side, Quad factor, const Solution *other, Solution *sum)
{
    DoubleDouble weight = dd_of(factor);
    for (Index j = 0; j < problem_constraints(problem) && side == SIDE_DUAL; j++)
        add_number(weight, (Long){other->y, other->low ? other->low->y : NULL}, j,
                   (Long){sum->y, sum->low ? sum->low->y : NULL}, j);
    for (Index k = 0; k < problem->cone_count; k++) {
        Index p = 0;
        for (Index q = 0; q < sum->blocks[k].count; q++)
            if (block_advance(&other->blocks[k], &p, &sum->blocks[k], q))
                add_number(weight, long_values(other, k, side), p, long_values(sum, k, side), q);
    }
}

const GramVectors *solution_vectors(const Problem *problem, const Solution *solution)
{
    for (Index k = 0; k < problem->cone_count; k++)
        if (solution->blocks[k].vectors)
            return solution->blocks[k].vectors;
    return NULL;
}

void solution_gather_x(const Problem *problem, const Solution *solution, double *x)
{
    for (Index k = 0; k < problem->cone_count; k++) {
        Block own = cone_pattern(problem, k);
        block_transfer(&solution->blocks[k], solution->blocks[k].x, &own, x + problem->cones[k].first);
    }
}

lmi_error solution_set_slack(Arena *arena, const Problem *problem, Offer offer, Solution *solution)
{
    double *slack = NULL;
    ALLOCATE(arena, slack, problem_entries(problem));
    DUPLICATE(arena, solution->blocks, solution->blocks, problem->cone_count);
    problem_slack(problem, offer == OFFER_POINT, solution->y, slack);
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        Block *block = &solution->blocks[k];
        Block own = cone_pattern(problem, k);
        DUPLICATE(arena, block->z, block->z, block->count);
        if (cone->kind == CONE_FREE)
            vector_zero(block->count, block->z);
        else
            (cone->open ? block_overwrite : block_transfer)(&own, slack + cone->first, block, block->z);
    }
    return LMI_OK;
}

/* Each block takes the pattern of the side that needs its cliques. */
lmi_error solution_join(Arena *arena, const Problem *problem, const Solution *point,
                        const Solution *multipliers, Solution *out)
{
    Solution joined = {.y = point->y};
    ALLOCATE(arena, joined.blocks, problem->cone_count);
    for (Index k = 0; k < problem->cone_count; k++) {
        const Block *of_z = &point->blocks[k];
        const Block *of_x = &multipliers->blocks[k];
        Block *block = &joined.blocks[k];
        bool is_open = problem->cones[k].open;
        double *other = NULL;
        *block = is_open ? *of_z : *of_x;
        ALLOCATE(arena, other, block->count);
        block_transfer(is_open ? of_x : of_z, is_open ? of_x->x : of_z->z, block, other);
        *(is_open ? &block->x : &block->z) = other;
    }
    *out = joined;
    return LMI_OK;
}
