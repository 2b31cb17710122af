#include "src/solve/conflict.h"

#include <math.h>
#include <stdlib.h>

#include "src/linalg/vector.h"
#include "src/sdp/builder.h"
#include "src/sdp/certificate.h"
#include "src/solve/aside.h"

/* Solving again without each constraint in turn is done while their number times the coefficients is below
 * this. */
#define MOST_SEARCH_WORK 3e5

typedef struct {
    Index source;
    double size; /* of its multiplier */
} Member;

typedef struct {
    Search *search;
    const Problem *program;
    Index source_count, member_count;
    Member *members; /* the constraints that the certificate uses, smallest first */
    bool *left_out;  /* of each source */
} Conflict;

static int smaller_first(const void *left, const void *right)
{
    const Member *a = left;
    const Member *b = right;
    if (a->size != b->size)
        return a->size < b->size ? -1 : 1;
    return (a->source < b->source) - (a->source > b->source);
}

static void list_members(Conflict *c)
{
    const Block *blocks = c->search->infeasible.solution.blocks;
    for (Index s = 0; s < c->source_count; s++)
        c->members[s] = (Member){s, 0};
    for (Index k = 0; k < c->program->cone_count; k++) {
        Member *member = &c->members[c->program->cones[k].source];
        member->size = fmax(member->size, vector_largest(blocks[k].count, blocks[k].x));
    }
    c->member_count = 0;
    for (Index s = 0; s < c->source_count; s++) {
        c->left_out[s] = c->members[s].size == 0;
        if (!c->left_out[s])
            c->members[c->member_count++] = c->members[s];
    }
    qsort(c->members, (size_t)c->member_count, sizeof *c->members, smaller_first);
}

/* `blocks` has an item for each cone that is not left out, or for all. Keeps the ray if it is still a proof.
 */
static lmi_error try_ray(Arena *scratch, Conflict *c, const Block *blocks, bool for_all, bool *proves)
{
    Search *search = c->search;
    Solution ray;
    double bound = INFINITY;
    TRY(solution_zero(scratch, c->program, &ray));
    for (Index k = 0; k < c->program->cone_count; k++) {
        bool used = !c->left_out[c->program->cones[k].source];
        if (used)
            ray.blocks[k] = *blocks;
        blocks += used || for_all;
    }
    TRY(infeasibility_bound(scratch, c->program, &ray, &bound));
    *proves = bound <= CERTIFIED;
    if (!*proves)
        return LMI_OK;
    Kept smaller = {0};
    TRY(keep_if_better(search->run->work, &smaller, c->program, &ray, bound, NULL));
    kept_forget(&search->infeasible);
    search->infeasible = smaller;
    return LMI_OK;
}

/* Sets to zero as many of the smallest multipliers as the proof can spare, by bisection on their number. */
static lmi_error drop_smallest(Conflict *c)
{
    list_members(c);
    Index spared = 0;
    Index needed = c->member_count;
    while (needed - spared > 1) {
        Index middle = (spared + needed) / 2;
        Arena *scratch = NULL;
        bool proves = false;
        for (Index i = 0; i < c->member_count; i++)
            c->left_out[c->members[i].source] = i < middle;
        TRY(arena_child(c->search->run->work, &scratch));
        TRY(try_ray(scratch, c, c->search->infeasible.solution.blocks, true, &proves));
        arena_free(scratch);
        *(proves ? &spared : &needed) = middle;
    }
    list_members(c);
    return LMI_OK;
}

static lmi_error solve_without(Arena *scratch, Conflict *c, Index source, bool *proves)
{
    Builder builder;
    Problem rest;
    c->left_out[source] = true;
    TRY(builder_start(scratch, &builder));
    for (Index k = 0; k < c->program->cone_count; k++)
        if (!c->left_out[c->program->cones[k].source])
            TRY(builder_copy_cone(&builder, c->program, k));
    TRY(builder_finish(&builder, problem_constraints(c->program), &rest));

    Solution *ray = NULL;
    TRY(refute_aside(scratch, c->search, &rest, c->search->run->method, &ray));
    *proves = false;
    if (ray)
        TRY(try_ray(scratch, c, ray->blocks, false, proves));
    c->left_out[source] = *proves;
    return LMI_OK;
}

/* The deletion filter of Chinneck and Dravnieks (1991). */
static lmi_error drop_each_in_turn(Conflict *c, bool *tried)
{
    for (Index i = 0; i < c->member_count && c->member_count > 1 && !run_is_stopped(c->search->run); i++) {
        Index source = c->members[i].source;
        if (tried[source])
            continue;
        Arena *scratch = NULL;
        bool proves = false;
        tried[source] = true;
        TRY(arena_child(c->search->run->work, &scratch));
        TRY(solve_without(scratch, c, source, &proves));
        arena_free(scratch);
        if (proves) {
            TRY(drop_smallest(c));
            i = -1;
        }
    }
    return LMI_OK;
}

lmi_error shrink_conflict(Search *search)
{
    Conflict c = {.search = search, .program = &search->path.balanced->problem};
    Arena *work = search->run->work;
    bool *tried = NULL;
    for (Index k = 0; k < c.program->cone_count; k++)
        c.source_count = index_max(c.source_count, c.program->cones[k].source + 1);
    ALLOCATE(work, c.members, c.source_count);
    ALLOCATE(work, c.left_out, c.source_count);
    ALLOCATE(work, tried, c.source_count);
    TRY(drop_smallest(&c));
    bool cheap = (double)c.member_count * (double)sparse_count(&c.program->A) <= MOST_SEARCH_WORK;
    if (!cheap) {
        bool sharpened = false;
        TRY(sharpen_ray(search, &sharpened));
        return sharpened ? drop_smallest(&c) : LMI_OK;
    }
    return search->path.restatable ? drop_each_in_turn(&c, tried) : LMI_OK;
}
