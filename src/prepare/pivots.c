#include "src/prepare/pivots.h"

#include <math.h>

#include "src/linalg/vector.h"

/* An entry that mixes more unknowns would spread them over every constraint that its pivot is in. */
enum { MOST_UNKNOWNS = 3 };

typedef struct {
    const Problem *program;
    Pivots *pivots;
    bool *taken; /* the unknown stands in a chosen cone, as a pivot or not */
    Index *uses; /* in the cone that is being tried */
} Search;

static Index pivot_of(const Search *s, Index entry)
{
    const Sparse *a = &s->program->A;
    Index count = a->start[entry + 1] - a->start[entry];
    double least = 0.01 * vector_largest(count, a->value + a->start[entry]);
    Index found = NO_INDEX;
    for (Index p = a->start[entry + 1] - 1; p >= a->start[entry]; p--) {
        Index j = a->row[p];
        if (count > MOST_UNKNOWNS || s->pivots->is_pivot[j])
            return NO_INDEX;
        if (!s->taken[j] && s->uses[j] == 1 && fabs(a->value[p]) >= least)
            found = p;
    }
    return found;
}

static void try_cone(Search *s, Index k)
{
    const Sparse *a = &s->program->A;
    const Cone *cone = &s->program->cones[k];
    Index end = cone->first + cone->count;
    for (Index p = a->start[cone->first]; p < a->start[end]; p++)
        s->uses[a->row[p]]++;
    bool fits = true;
    for (Index e = cone->first; e < end && fits; e++) {
        s->pivots->pivot[e] = pivot_of(s, e);
        fits = s->pivots->pivot[e] != NO_INDEX || cone->open;
    }
    for (Index p = a->start[cone->first]; p < a->start[end]; p++) {
        s->uses[a->row[p]] = 0;
        s->taken[a->row[p]] |= fits;
    }
    for (Index e = cone->first; e < end && fits; e++)
        if (s->pivots->pivot[e] != NO_INDEX)
            s->pivots->is_pivot[a->row[s->pivots->pivot[e]]] = true;
    s->pivots->is_variable[k] = fits;
}

/* Open cones choose first, since they can be nothing else, and then the cones that save most equalities. */
static int turn_of(const Cone *cone)
{
    if (cone->open)
        return 0;
    if (cone->kind == CONE_SEMIDEFINITE)
        return cone->count == triangle_count(cone->order) ? 1 : -1;
    return cone->kind == CONE_FREE ? -1 : 2;
}

lmi_error find_pivots(Arena *arena, const Problem *program, Pivots *out)
{
    Arena *scratch = NULL;
    Search search = {.program = program, .pivots = out};
    ALLOCATE(arena, out->is_variable, program->cone_count);
    ALLOCATE(arena, out->pivot, problem_entries(program));
    ALLOCATE(arena, out->is_pivot, problem_constraints(program));
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, search.taken, problem_constraints(program));
    ALLOCATE(scratch, search.uses, problem_constraints(program));
    for (int turn = 0; turn <= 2; turn++)
        for (Index k = 0; k < program->cone_count; k++)
            if (turn_of(&program->cones[k]) == turn)
                try_cone(&search, k);
    arena_free(scratch);
    return LMI_OK;
}
