#include <math.h>

#include "src/base/sort.h"
#include "src/io/mat/read.h"
#include "src/io/sedumi.h"
#include "src/io/sedumi_parts.h"
#include "src/linalg/matrix/entries.h"
#include "src/sdp/builder.h"

enum { COST = -1 };

typedef struct {
    Index place;      /* in x; within a semidefinite block, in its lower triangle */
    Index constraint; /* or COST */
    double value;
} Term;

typedef struct {
    Arena *arena;
    const SedumiParts *parts;
    Term *items;
    Index count, room;
} Terms;

static lmi_error append(Terms *terms, Term term)
{
    TRY(check_at_step(arena_context(terms->arena), terms->count));
    RESERVE(terms->arena, terms->items, terms->room, terms->count + 1);
    terms->items[terms->count++] = term;
    return LMI_OK;
}

static lmi_error add_term(Terms *terms, Index place, Index constraint, double value)
{
    const Cone *cones = terms->parts->cones;
    const Cone *cone = &cones[sedumi_cone_at(cones, terms->parts->cone_count, place)];
    Index within = place - cone->first;
    if (cone->rotated && within < 2) {
        TRY(append(terms, (Term){cone->first, constraint, M_SQRT1_2 * value}));
        return append(terms, (Term){cone->first + 1, constraint, M_SQRT1_2 * (within ? -value : value)});
    }
    if (cone->kind != CONE_SEMIDEFINITE)
        return append(terms, (Term){place, constraint, value});
    Index row = index_max(within % cone->order, within / cone->order);
    Index col = index_min(within % cone->order, within / cone->order);
    return append(terms,
                  (Term){cone->first + row + col * cone->order, constraint, row == col ? value : value / 2});
}

static int compare_terms(const void *a, const void *b)
{
    const Term *first = a;
    const Term *second = b;
    if (first->place != second->place)
        return first->place < second->place ? -1 : 1;
    return (first->constraint > second->constraint) - (first->constraint < second->constraint);
}

/* Sorts the terms, adds up those of one place and constraint, and drops what cancels. */
static lmi_error merge(Terms *terms)
{
    TRY(sort_items(terms->arena, terms->items, terms->count, sizeof(Term), compare_terms));
    Index kept = 0;
    for (Index k = 0; k < terms->count;) {
        Term sum = terms->items[k++];
        while (k < terms->count && compare_terms(&sum, &terms->items[k]) == 0)
            sum.value += terms->items[k++].value;
        if (sum.value != 0)
            terms->items[kept++] = sum;
    }
    terms->count = kept;
    return LMI_OK;
}

static lmi_error collect(Terms *terms)
{
    const SedumiParts *parts = terms->parts;
    RESERVE(terms->arena, terms->items, terms->room,
            matrix_nonzeros(&parts->A) + matrix_nonzeros(&parts->c) + 1);
    FOR_NONZEROS (entry, &parts->c)
        TRY(add_term(terms, entry.row + entry.col, COST, creal(entry.value)));
    FOR_NONZEROS (entry, &parts->A)
        TRY(add_term(terms, parts->transposed ? entry.row : entry.col,
                     parts->transposed ? entry.col : entry.row, creal(entry.value)));
    return merge(terms);
}

/* Takes the terms from *next on that lie in the cone. */
static lmi_error build_cone(Builder *builder, const Cone *cone, const Terms *terms, Index *next)
{
    bool square = cone->kind == CONE_SEMIDEFINITE;
    Index last_place = NO_INDEX;
    TRY(builder_cone(builder, *cone));
    for (; *next < terms->count && terms->items[*next].place < cone->first + sedumi_length(cone); ++*next) {
        TRY(check_at_step(arena_context(terms->arena), *next));
        const Term *term = &terms->items[*next];
        Index within = term->place - cone->first;
        if (term->place != last_place)
            TRY(builder_entry(builder, within % cone->order, square ? within / cone->order : within,
                              term->constraint == COST ? term->value : 0));
        if (term->constraint != COST)
            TRY(builder_coefficient(builder, term->constraint, term->value));
        last_place = term->place;
    }
    return LMI_OK;
}

static lmi_error build_problem(Arena *arena, Arena *scratch, const SedumiParts *parts, Problem *out)
{
    Terms terms = {.arena = scratch, .parts = parts};
    TRY(collect(&terms));

    Builder builder;
    Index next = 0;
    TRY(builder_start(arena, &builder));
    TRY(builder_reserve(&builder, 0, terms.count));
    for (Index k = 0; k < parts->cone_count; k++)
        TRY(build_cone(&builder, &parts->cones[k], &terms, &next));
    TRY(builder_finish(&builder, parts->constraints, out));
    FOR_NONZEROS (entry, &parts->b)
        out->b[entry.row + entry.col] = creal(entry.value);
    out->asked = SIDE_PRIMAL;
    return LMI_OK;
}

lmi_error sedumi_from_values(Arena *arena, const char *name, Dataset values, Problem *out)
{
    Arena *scratch = NULL;
    SedumiParts parts;
    TRY(arena_child(arena, &scratch));
    TRY(sedumi_find_parts(scratch, name, values, true, &parts));
    TRY(build_problem(arena, scratch, &parts, out));
    arena_free(scratch);
    return LMI_OK;
}

lmi_error sedumi_read(Arena *arena, const char *path, Problem *out, const RealForm **real_form)
{
    Arena *scratch = NULL;
    Dataset values;
    SedumiParts parts;
    TRY(arena_child(arena, &scratch));
    TRY(mat_read_full_names(scratch, path, &values));
    TRY(sedumi_find_parts(scratch, path, values, false, &parts));
    TRY(sedumi_make_real(arena, scratch, &parts, real_form));
    TRY(build_problem(arena, scratch, &parts, out));
    arena_free(scratch);
    return LMI_OK;
}
