#include "src/sdp/solution.h"

#include <math.h>

#include "src/linalg/vector.h"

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
    ALLOCATE(arena, out->y, problem_constraints(problem));
    ALLOCATE(arena, out->blocks, problem->cone_count);
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        TRY(block_on_cone(arena, problem, k, &out->blocks[k]));
        if (cone->kind == CONE_SEMIDEFINITE && !cone->cliques && cone->count < triangle_count(cone->order))
            TRY(cover_by_vertices(arena, &out->blocks[k]));
    }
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
    return LMI_OK;
}

lmi_error solution_copy(Arena *arena, const Problem *problem, const Solution *solution, Solution *out)
{
    DUPLICATE(arena, out->y, solution->y, problem_constraints(problem));
    ALLOCATE(arena, out->blocks, problem->cone_count);
    for (Index k = 0; k < problem->cone_count; k++)
        TRY(copy_block(arena, &solution->blocks[k], &out->blocks[k]));
    return LMI_OK;
}

void solution_gather_x(const Problem *problem, const Solution *solution, double *x)
{
    for (Index k = 0; k < problem->cone_count; k++) {
        Block own = cone_pattern(problem, k);
        block_transfer(&solution->blocks[k], solution->blocks[k].x, &own, x + problem->cones[k].first);
    }
}

static lmi_error set_slack(Arena *arena, const Problem *problem, double tau, Solution *solution)
{
    double *slack = NULL;
    const Block *old = solution->blocks;
    ALLOCATE(arena, slack, problem_entries(problem));
    DUPLICATE(arena, solution->blocks, old, problem->cone_count);
    problem_slack(problem, tau, solution->y, slack);
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        Block *block = &solution->blocks[k];
        if (cone->open) {
            TRY(block_on_cone(arena, problem, k, block));
            block_transfer(&old[k], old[k].x, block, block->x);
        }
        Block own = cone_pattern(problem, k);
        ALLOCATE(arena, block->z, block->count);
        if (cone->kind != CONE_FREE)
            block_transfer(&own, slack + cone->first, block, block->z);
    }
    return LMI_OK;
}

lmi_error solution_set_slack(Arena *arena, const Problem *problem, Solution *solution)
{
    return set_slack(arena, problem, 1, solution);
}

lmi_error solution_set_ray_slack(Arena *arena, const Problem *problem, Solution *ray)
{
    return set_slack(arena, problem, 0, ray);
}

double solution_largest(const Problem *problem, const Solution *solution)
{
    double size = vector_largest(problem_constraints(problem), solution->y);
    for (Index k = 0; k < problem->cone_count; k++)
        size = fmax(size, vector_largest(solution->blocks[k].count, solution->blocks[k].x));
    return size;
}
