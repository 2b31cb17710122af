#include "src/solve/monotony.h"

#include <string.h>

#include "src/linalg/quad/vector.h"
#include "src/linalg/vector.h"
#include "src/sdp/builder.h"
#include "src/sdp/expand.h"
#include "src/sdp/quad_operator.h"

static bool have_same_cones(const Problem *a, const Problem *b)
{
    if (a->cone_count != b->cone_count || problem_constraints(a) != problem_constraints(b))
        return false;
    for (Index k = 0; k < a->cone_count; k++)
        if (a->cones[k].kind != b->cones[k].kind || a->cones[k].order != b->cones[k].order)
            return false;
    return true;
}

static lmi_error part_of(Arena *arena, const Problem *program, const bool *is_kept, Program **out)
{
    Builder builder;
    ALLOCATE(arena, *out, 1);
    TRY(builder_start(arena, &builder));
    for (Index k = 0; k < program->cone_count; k++)
        if (is_kept[k])
            TRY(builder_copy_cone(&builder, program, k));
    TRY(builder_finish(&builder, problem_constraints(program), &(*out)->problem));
    return problem_expand(arena, &(*out)->problem);
}

static lmi_error solve_part(Arena *arena, const Program *part, const Options *options, double started,
                            Outcome *out)
{
    Options own = *options;
    own.reuse = NULL;
    own.skips_conflict = true;
    return solve_program(arena, part, NULL, &own, started, out);
}

static bool is_unchanged(const Problem *a, const Problem *b, Index k)
{
    const Cone *cone = &a->cones[k];
    Index first = a->A.start[cone->first];
    Index other = b->A.start[b->cones[k].first];
    Index count = a->A.start[cone->first + cone->count] - first;
    return cone->count == b->cones[k].count && count == b->A.start[b->cones[k].first + cone->count] - other &&
           memcmp(a->A.value + first, b->A.value + other, (size_t)count * sizeof(double)) == 0 &&
           memcmp(a->c + cone->first, b->c + b->cones[k].first, (size_t)cone->count * sizeof(double)) == 0;
}

/* <X, C - A*(y)> */
static lmi_error weigh_slack(Arena *arena, const Problem *program, const Solution *certificate, const Quad *y,
                             Quad *out)
{
    Index count = problem_entries(program);
    double *entries = NULL;
    Quad *x = NULL;
    Quad *z = NULL;
    ALLOCATE(arena, entries, count);
    ALLOCATE(arena, x, count);
    ALLOCATE(arena, z, count);
    solution_gather_x(program, certificate, entries);
    quad_vector_join(count, entries, NULL, x);
    quad_problem_slack(program, 1, y, z);
    *out = quad_problem_dot(program, x, z);
    return LMI_OK;
}

static bool uses_unknowns(const Problem *program, const Solution *certificate)
{
    for (Index k = 0; k < program->cone_count; k++) {
        const Block *block = &certificate->blocks[k];
        const Index *start = program->A.start + program->cones[k].first;
        if (start[program->cones[k].count] > *start && vector_largest(block->count, block->x) > 0)
            return true;
    }
    return false;
}

/* In a quasiconvex model the change has one sign wherever the constraints without the value hold, as that of
 * -2 a P has where P > 0. So one such point tells. */
static lmi_error compare(Arena *arena, const Problem *program, const Solution *certificate,
                         const Problem *next, const Options *options, double started, bool *eases)
{
    Index m = problem_constraints(program);
    bool *is_kept = NULL;
    Quad *y = NULL;
    Quad here = 0;
    Quad there = 0;
    Outcome outcome = {.status = LMI_INACCURATE};
    ALLOCATE(arena, is_kept, program->cone_count);
    ALLOCATE(arena, y, m);
    for (Index k = 0; k < program->cone_count; k++)
        is_kept[k] = is_unchanged(program, next, k);
    Program *part = NULL;
    TRY(part_of(arena, program, is_kept, &part));
    if (uses_unknowns(program, certificate) || uses_unknowns(next, certificate))
        TRY(solve_part(arena, part, options, started, &outcome));
    if (outcome.status == LMI_FEASIBLE)
        quad_vector_join(m, outcome.point.y, NULL, y);
    TRY(weigh_slack(arena, program, certificate, y, &here));
    TRY(weigh_slack(arena, next, certificate, y, &there));
    *eases = there > here && outcome.status != LMI_INFEASIBLE;
    return LMI_OK;
}

lmi_error conflict_eases(Arena *arena, const Program *program, const Solution *certificate,
                         const Program *next, const Options *options, double started, bool *eases)
{
    Problem here = program->problem;
    Problem there = next->problem;
    *eases = false;
    if (!have_same_cones(&here, &there))
        return LMI_OK;
    TRY(problem_expand(arena, &here));
    TRY(problem_expand(arena, &there));
    return compare(arena, &here, certificate, &there, options, started, eases);
}

/* The same constraints can also fail on both sides of a window, as a == 1 does. They then ease towards it. */
lmi_error conflict_persists(Arena *arena, const Program *program, const Solution *certificate,
                            const Program *other, const Options *options, double started, bool *persists)
{
    bool *is_kept = NULL;
    Program *here = NULL;
    Program *there = NULL;
    Outcome outcome;
    bool eases = true;
    *persists = false;
    if (!have_same_cones(&program->problem, &other->problem))
        return LMI_OK;
    ALLOCATE(arena, is_kept, program->problem.cone_count);
    for (Index k = 0; k < program->problem.cone_count; k++)
        is_kept[k] = vector_largest(certificate->blocks[k].count, certificate->blocks[k].x) > 0;
    TRY(part_of(arena, &program->problem, is_kept, &here));
    TRY(part_of(arena, &other->problem, is_kept, &there));
    TRY(solve_part(arena, there, options, started, &outcome));
    if (outcome.status == LMI_INFEASIBLE)
        TRY(compare(arena, &there->problem, &outcome.point, &here->problem, options, started, &eases));
    *persists = !eases;
    return LMI_OK;
}
