#include "src/solve/reuse.h"

#include <string.h>

enum { MEMENTOS = 2 }; /* a model has a margin problem and a standard form */

typedef struct {
    Arena *arena; /* NULL while there is none */
    Problem pattern;
    IpmPoint point;
} Interior;

struct Reuse {
    Arena *arena;
    Memento mementos[MEMENTOS];
    Index oldest;
    Interior interior;
};

lmi_error reuse_new(Arena *arena, Reuse **out)
{
    ALLOCATE(arena, *out, 1);
    (*out)->arena = arena;
    return LMI_OK;
}

static bool same_pattern(const Problem *a, const Problem *b)
{
    if (a->cone_count != b->cone_count || problem_entries(a) != problem_entries(b))
        return false;
    for (Index k = 0; k < a->cone_count; k++)
        if (a->cones[k].kind != b->cones[k].kind || a->cones[k].count != b->cones[k].count)
            return false;
    size_t size = (size_t)problem_entries(a) * sizeof(Index);
    return memcmp(a->row, b->row, size) == 0 && memcmp(a->col, b->col, size) == 0;
}

const Memento *reuse_find(const Reuse *reuse, const Problem *problem, const CliquePolicy *policy)
{
    for (Index k = 0; reuse && k < MEMENTOS; k++) {
        const Memento *memento = &reuse->mementos[k];
        bool same_policy =
            memento->policy.decompose == policy->decompose && memento->policy.merge == policy->merge;
        if (memento->arena && same_policy && same_pattern(&memento->pattern, problem))
            return memento;
    }
    return NULL;
}

static lmi_error copy_pattern(Arena *arena, const Problem *problem, Problem *out)
{
    *out = (Problem){.cone_count = problem->cone_count, .A.cols = problem_entries(problem)};
    DUPLICATE(arena, out->cones, problem->cones, problem->cone_count);
    DUPLICATE(arena, out->row, problem->row, problem_entries(problem));
    DUPLICATE(arena, out->col, problem->col, problem_entries(problem));
    return LMI_OK;
}

static lmi_error copy_tree(Arena *arena, const CliqueTree *tree, CliqueTree *out)
{
    const Cliques *cliques = &tree->cliques;
    if (cliques->count == 0)
        return LMI_OK;
    out->cliques.count = cliques->count;
    DUPLICATE(arena, out->cliques.start, cliques->start, cliques->count + 1);
    DUPLICATE(arena, out->cliques.vertex, cliques->vertex, cliques->start[cliques->count]);
    DUPLICATE(arena, out->parent, tree->parent, cliques->count);
    return LMI_OK;
}

static lmi_error fill(Memento *memento, const Problem *problem, const CliqueTree *trees,
                      const AdmmPoint *point)
{
    Arena *arena = memento->arena;
    TRY(copy_pattern(arena, problem, &memento->pattern));
    memento->point = *point;
    DUPLICATE(arena, memento->point.v, point->v, point->count);
    ALLOCATE(arena, memento->trees, problem->cone_count);
    for (Index k = 0; k < problem->cone_count; k++)
        TRY(copy_tree(arena, &trees[k], &memento->trees[k]));
    return LMI_OK;
}

lmi_error reuse_keep(Reuse *reuse, const Problem *problem, const CliquePolicy *policy,
                     const CliqueTree *trees, const AdmmPoint *point)
{
    const Memento *found = reuse_find(reuse, problem, policy);
    Index place = found ? found - reuse->mementos : reuse->oldest;
    Memento fresh = {.policy = *policy};
    TRY(arena_child(reuse->arena, &fresh.arena));
    TRY(fill(&fresh, problem, trees, point));
    arena_free(reuse->mementos[place].arena);
    reuse->mementos[place] = fresh;
    reuse->oldest = (place + 1) % MEMENTOS;
    return LMI_OK;
}

const IpmPoint *reuse_find_interior(const Reuse *reuse, const Problem *problem)
{
    bool is_kept = reuse && reuse->interior.arena && same_pattern(&reuse->interior.pattern, problem);
    return is_kept ? &reuse->interior.point : NULL;
}

lmi_error reuse_keep_interior(Reuse *reuse, const Problem *problem, const IpmPlan *plan)
{
    Interior fresh = {0};
    TRY(arena_child(reuse->arena, &fresh.arena));
    TRY(copy_pattern(fresh.arena, problem, &fresh.pattern));
    TRY(plan->method->last_point(fresh.arena, plan->ipm, &fresh.point));
    arena_free(reuse->interior.arena);
    reuse->interior = fresh;
    return LMI_OK;
}
