#include "src/solve/conflict.h"

#include <math.h>
#include <stdlib.h>

#include "src/linalg/vector.h"
#include "src/prepare/face.h"
#include "src/sdp/unexpanded.h"
#include "src/solve/feasibility.h"
#include "src/solve/ladder.h"

/* Solving again without each constraint in turn is done while their number times the coefficients is below
 * this. */
#define MOST_FILTER_WORK 3e5

/* A support is solved if it has at most this many entries, and keeps the rows above these shares of the
 * largest. */
enum { MOST_ENTRIES = 2000 };
static const double support_shares[] = {1e-2, 1e-5};

/* Keeps the relaxation's certificate, if it has one. */
static lmi_error refute(Arena *scratch, Search *search, const Reduction *relaxation, bool climbs,
                        bool *refutes)
{
    Run branch = run_branch(search->run, scratch);
    Program program = {.problem = relaxation->problem};
    Search inner;
    ALLOCATE(scratch, program.problem.b, problem_constraints(&program.problem));
    program.problem.b_low = NULL;
    branch.options.method =
        climbs || search->run->statistics.method == METHOD_IPM ? METHOD_IPM : search->run->options.method;
    branch.options.form = FORM_AUTO;
    TRY(search_start(&branch, &program, true, NULL, &inner));
    inner.centring = 0;
    inner.has_rounded_data = search->has_rounded_data;
    inner.is_part = true;
    TRY(consider_zero(scratch, &inner));
    TRY(climbs ? climb_ladder(&inner, CONFIRMING_SECONDS) : solve_first(&inner));
    run_join(search->run, &branch);
    *refutes = search_status(&inner) == LMI_INFEASIBLE;
    return *refutes ? record_ray(scratch, search, relaxation, SIDE_PRIMAL, &inner.infeasibility.solution,
                                 inner.evidence.infeasibility)
                    : LMI_OK;
}

/* Equalities go by their multiplier's size, and a second-order cone by its largest. */
static lmi_error keep_support(Arena *arena, const Witness *ray, double least, const Reduction **out)
{
    const Problem *program = &ray->link->problem;
    Face *face = NULL;
    ALLOCATE(arena, face, 1);
    face->side = SIDE_PRIMAL;
    ALLOCATE(arena, face->cones, program->cone_count);
    for (Index k = 0; k < program->cone_count; k++) {
        const Block *block = &ray->solution.blocks[k];
        ALLOCATE(arena, face->cones[k].is_removed, block->order);
        for (Index p = 0; p < block->count; p++)
            if (block->row[p] == block->col[p])
                face->cones[k].is_removed[block->row[p]] =
                    fabs(block->x[program->cones[k].kind == CONE_SECOND_ORDER ? 0 : p]) < least;
    }
    *out = ray->link;
    return reduce_to_face(arena, face, out);
}

lmi_error refute_on_support(Search *search, const Witness *ray)
{
    double largest = 0;
    bool refutes = search->is_part || problem_is_unexpanded(&ray->link->problem);
    Index most_entries = search->run->statistics.method == METHOD_IPM
                             ? index_min(MOST_ENTRIES, problem_entries(&ray->link->problem) / 4)
                             : MOST_ENTRIES;
    for (Index k = 0; k < ray->link->problem.cone_count; k++)
        largest = fmax(largest, vector_largest(ray->solution.blocks[k].count, ray->solution.blocks[k].x));
    for (size_t k = 0;
         k < sizeof support_shares / sizeof *support_shares && !refutes && !run_is_stopped(search->run);
         k++) {
        Arena *scratch = NULL;
        const Reduction *support = NULL;
        TRY(arena_child(search->run->work, &scratch));
        TRY(keep_support(scratch, ray, support_shares[k] * largest, &support));
        if (problem_entries(&support->problem) <= most_entries)
            TRY(refute(scratch, search, support, true, &refutes));
        arena_free(scratch);
    }
    return LMI_OK;
}

typedef struct {
    Search *search;
    const Problem *program;
    Index source_count, member_count;
    double *sizes; /* of each source's multiplier */
    bool *is_tried;
} Conflict;

/* Returns the source with the smallest multiplier that has not been tried, or NO_INDEX. */
static Index list_members(Conflict *c)
{
    const Block *blocks = c->search->infeasibility.solution.blocks;
    Index smallest = NO_INDEX;
    vector_zero(c->source_count, c->sizes);
    for (Index k = 0; k < c->program->cone_count; k++) {
        double *size = &c->sizes[c->program->cones[k].source];
        *size = fmax(*size, vector_largest(blocks[k].count, blocks[k].x));
    }
    c->member_count = 0;
    for (Index s = 0; s < c->source_count; s++) {
        c->member_count += c->sizes[s] > 0;
        if (c->sizes[s] > 0 && !c->is_tried[s] && (smallest == NO_INDEX || c->sizes[s] <= c->sizes[smallest]))
            smallest = s;
    }
    return c->member_count > 1 ? smallest : NO_INDEX;
}

static lmi_error solve_without(Arena *scratch, Conflict *c, Index source)
{
    const Reduction *rest = c->search->first.input;
    Face face = {.side = SIDE_PRIMAL};
    bool refutes = false;
    ALLOCATE(scratch, face.cones, c->program->cone_count);
    for (Index k = 0; k < c->program->cone_count; k++) {
        const Cone *cone = &c->program->cones[k];
        if (cone->source != source && c->sizes[cone->source] > 0)
            continue;
        ALLOCATE(scratch, face.cones[k].is_removed, cone->order);
        for (Index i = 0; i < cone->order; i++)
            face.cones[k].is_removed[i] = true;
    }
    TRY(reduce_to_face(scratch, &face, &rest));
    return refute(scratch, c->search, rest, false, &refutes);
}

static bool filter_is_cheap(const Conflict *c)
{
    double coefficients = 0;
    for (const Cone *cone = c->program->cones; cone < c->program->cones + c->program->cone_count; cone++)
        if (c->sizes[cone->source] > 0)
            coefficients +=
                (double)(c->program->A.start[cone->first + cone->count] - c->program->A.start[cone->first]);
    return (double)c->member_count * (coefficients + (double)problem_constraints(c->program)) <=
           MOST_FILTER_WORK;
}

/* The deletion filter of Chinneck and Dravnieks (1991). */
static lmi_error filter(Conflict *c)
{
    Search *search = c->search;
    if (list_members(c) != NO_INDEX && !filter_is_cheap(c)) {
        Witness ray = {0};
        TRY(witness_set(search->run->work, &ray, search->infeasibility.link,
                        &search->infeasibility.solution));
        TRY(refute_on_support(search, &ray));
    }
    for (Index source = list_members(c);
         source != NO_INDEX && filter_is_cheap(c) && !run_is_stopped(search->run); source = list_members(c)) {
        Arena *scratch = NULL;
        c->is_tried[source] = true;
        TRY(arena_child(search->run->work, &scratch));
        TRY(solve_without(scratch, c, source));
        arena_free(scratch);
    }
    return LMI_OK;
}

lmi_error shrink_conflict(Search *search)
{
    Conflict c = {.search = search, .program = &search->first.input->problem};
    for (Index k = 0; k < c.program->cone_count; k++)
        c.source_count = index_max(c.source_count, c.program->cones[k].source + 1);
    ALLOCATE(search->run->work, c.sizes, c.source_count);
    ALLOCATE(search->run->work, c.is_tried, c.source_count);
    return monitor_absorb_stop(&search->run->monitor, filter(&c));
}
