#include "src/prepare/redundant.h"

#include "src/linalg/dependence.h"
#include "src/sdp/builder.h"
#include "src/sdp/expand.h"

typedef struct {
    bool *entry_dropped;
    Index *new_unknown; /* or NO_INDEX */
    Index unknown_count;
    Index *kept; /* of each cone's entries */
} Selection;

static lmi_error select_entries(Arena *arena, Arena *scratch, const Problem *problem, bool drops,
                                Selection *selection)
{
    bool *is_equality = NULL;
    ALLOCATE(scratch, is_equality, problem_entries(problem));
    ALLOCATE(arena, selection->entry_dropped, problem_entries(problem));
    ALLOCATE(arena, selection->kept, problem->cone_count);
    for (Index k = 0; k < problem->cone_count; k++)
        for (Index i = 0; i < problem->cones[k].count; i++)
            is_equality[problem->cones[k].first + i] = drops && problem->cones[k].kind == CONE_FREE;
    TRY(find_redundant(scratch, &problem->A, problem->c, is_equality, selection->entry_dropped));
    for (Index k = 0; k < problem->cone_count; k++)
        for (Index i = 0; i < problem->cones[k].count; i++)
            selection->kept[k] += !selection->entry_dropped[problem->cones[k].first + i];
    return LMI_OK;
}

/* An unknown that is alone in an entry is independent, and one in unexpanded products is taken to be. Leaving
 * those out first often saves the transpose. */
static Index mark_candidates(const Problem *problem, bool *candidate)
{
    const Sparse *a = &problem->A;
    Index count = a->rows;
    for (Index j = 0; j < a->rows; j++)
        candidate[j] = true;
    for (Index e = 0; e < a->cols; e++) {
        if (a->start[e + 1] - a->start[e] == 1) {
            count -= candidate[a->row[a->start[e]]];
            candidate[a->row[a->start[e]]] = false;
        }
    }
    for (const Cone *cone = problem->cones; cone < problem->cones + problem->cone_count; cone++) {
        const MatrixVariable *variable = cone->unexpanded ? &cone->unexpanded->variable : NULL;
        for (Index k = 0; variable && k < variable_unknowns(variable); k++) {
            count -= candidate[variable->first + k];
            candidate[variable->first + k] = false;
        }
    }
    return count;
}

static lmi_error select_unknowns(Arena *arena, Arena *scratch, const Problem *problem, Selection *selection)
{
    Index m = problem_constraints(problem);
    bool *candidate = NULL;
    bool *dropped = NULL;
    ALLOCATE(scratch, candidate, m);
    ALLOCATE(scratch, dropped, m);
    ALLOCATE(arena, selection->new_unknown, m);
    bool mostly_full =
        sparse_count(&problem->A) > 1000000 && 2 * sparse_count(&problem->A) > m * problem_entries(problem);
    if (!mostly_full && mark_candidates(problem, candidate) > 0) {
        Sparse by_unknown;
        TRY(sparse_transpose(scratch, &problem->A, &by_unknown));
        TRY(find_redundant(scratch, &by_unknown, problem->b, candidate, dropped));
    }
    for (Index j = 0; j < m; j++)
        selection->new_unknown[j] = dropped[j] ? NO_INDEX : selection->unknown_count++;
    return LMI_OK;
}

static lmi_error add_cone(Builder *builder, const Problem *problem, Index k, const Selection *selection)
{
    const Sparse *a = &problem->A;
    Cone cone = problem->cones[k];
    bool renumbered = cone.kind == CONE_FREE;
    cone.order = renumbered ? selection->kept[k] : cone.order;
    TRY(builder_cone(builder, cone));
    for (Index e = cone.first, next = 0; e < cone.first + cone.count; e++) {
        if (selection->entry_dropped[e])
            continue;
        TRY(builder_long_entry(builder, renumbered ? next : problem->row[e],
                               renumbered ? next : problem->col[e], problem->c[e],
                               problem_c_low(problem, e)));
        next++;
        for (Index p = a->start[e]; p < a->start[e + 1]; p++)
            if (selection->new_unknown[a->row[p]] != NO_INDEX)
                TRY(builder_copy_coefficient(builder, selection->new_unknown[a->row[p]], a, p));
    }
    return LMI_OK;
}

static lmi_error undo(Arena *arena, const Reduction *reduction, const Solution *solution, Offer offer,
                      Solution *out)
{
    (void)offer;
    const Selection *selection = reduction->data;
    const Problem *original = &reduction->origin->problem;
    ALLOCATE(arena, out->y, problem_constraints(original));
    ALLOCATE(arena, out->blocks, original->cone_count);
    for (Index j = 0; j < problem_constraints(original); j++)
        out->y[j] = selection->new_unknown[j] == NO_INDEX ? 0 : solution->y[selection->new_unknown[j]];
    const Block *block = solution->blocks;
    for (Index k = 0; k < original->cone_count; k++) {
        const Cone *cone = &original->cones[k];
        if (cone->kind != CONE_FREE) {
            out->blocks[k] = *block++;
            continue;
        }
        TRY(block_on_cone(arena, original, k, &out->blocks[k]));
        for (Index i = 0, next = 0; i < cone->count; i++)
            if (!selection->entry_dropped[cone->first + i])
                out->blocks[k].x[i] = block->x[next++];
        block += selection->kept[k] > 0;
    }
    return LMI_OK;
}

static lmi_error keep_whole_variables(Arena *arena, const Problem *problem, const Index *new_unknown,
                                      Problem *smaller)
{
    ALLOCATE(arena, smaller->variables, problem->variable_count);
    smaller->variable_count = 0;
    for (Index k = 0; k < problem->variable_count; k++) {
        MatrixVariable variable = problem->variables[k];
        Index last = new_unknown[variable.first + variable_unknowns(&variable) - 1];
        variable.first = new_unknown[variable.first];
        if (variable.first != NO_INDEX && last == variable.first + variable_unknowns(&variable) - 1)
            smaller->variables[smaller->variable_count++] = variable;
    }
    return LMI_OK;
}

lmi_error drop_redundant(Arena *arena, bool drops_equalities, const Reduction **chain)
{
    const Problem *problem = &(*chain)->problem;
    Arena *scratch = NULL;
    Selection *selection = NULL;
    ALLOCATE(arena, selection, 1);
    TRY(arena_child(arena, &scratch));
    TRY(select_entries(arena, scratch, problem, drops_equalities, selection));
    TRY(select_unknowns(arena, scratch, problem, selection));
    arena_free(scratch);
    bool changed = selection->unknown_count < problem_constraints(problem);
    for (Index k = 0; k < problem->cone_count; k++)
        changed |= selection->kept[k] < problem->cones[k].count;
    if (!changed)
        return LMI_OK;

    Builder builder;
    Problem smaller;
    TRY(chain_expand(arena, *chain));
    TRY(builder_start(arena, &builder));
    for (Index k = 0; k < problem->cone_count; k++)
        if (problem->cones[k].kind != CONE_FREE || selection->kept[k] > 0)
            TRY(add_cone(&builder, problem, k, selection));
    TRY(builder_finish(&builder, selection->unknown_count, &smaller));
    TRY(problem_inherit_objective(arena, problem, &smaller));
    TRY(keep_whole_variables(arena, problem, selection->new_unknown, &smaller));
    for (Index j = 0; j < problem_constraints(problem); j++) {
        if (selection->new_unknown[j] == NO_INDEX)
            continue;
        smaller.b[selection->new_unknown[j]] = problem->b[j];
        if (problem->b_low)
            smaller.b_low[selection->new_unknown[j]] = problem->b_low[j];
    }
    return reduction_append(arena, chain, &smaller, undo, selection);
}

const Index *unknowns_kept_by(const Reduction *link)
{
    return link->undo == undo ? ((const Selection *)link->data)->new_unknown : NULL;
}
