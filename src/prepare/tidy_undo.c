#include <math.h>

#include "src/linalg/vector.h"
#include "src/prepare/tidy_parts.h"

/* Lists cliques. The rows that were forced to zero join every one, which keeps the pattern chordal. */
typedef struct {
    Arena *arena;
    Cliques cliques;
    Index start_room, vertex_room;
    Index common_count, *common;
} CliqueList;

static lmi_error add_clique(CliqueList *list, const Index *local, Index count, const Index *vertex_of)
{
    Cliques *cliques = &list->cliques;
    RESERVE(list->arena, cliques->start, list->start_room, cliques->count + 2);
    Index first = cliques->start[cliques->count];
    RESERVE(list->arena, cliques->vertex, list->vertex_room, first + count + list->common_count);
    for (Index i = 0; i < count; i++)
        cliques->vertex[first + i] = vertex_of[local[i]];
    for (Index i = 0; i < list->common_count; i++)
        cliques->vertex[first + count + i] = list->common[i];
    if (list->common_count > 0)
        index_sort(cliques->vertex + first, count + list->common_count);
    cliques->start[++cliques->count] = first + count + list->common_count;
    return LMI_OK;
}

static lmi_error list_common(const Problem *problem, const Tidied *tidied, bool *covered, CliqueList *list)
{
    ALLOCATE(list->arena, list->common, 2 * tidied->forced_count);
    for (Index f = 0; f < tidied->forced_count; f++) {
        Index ends[] = {problem->row[tidied->forced[f]], problem->col[tidied->forced[f]]};
        for (int side = 0; side < 2; side++) {
            if (tidied->is_zero[ends[side]] && !covered[ends[side]]) {
                covered[ends[side]] = true;
                list->common[list->common_count++] = ends[side];
            }
        }
    }
    return LMI_OK;
}

static lmi_error list_cliques(const Problem *problem, const Cone *cone, const Tidied *tidied,
                              const Block *pieces, CliqueList *list)
{
    const Cliques *parts = &tidied->parts;
    bool *covered = NULL;
    ALLOCATE(list->arena, covered, cone->order);
    TRY(list_common(problem, tidied, covered, list));
    for (Index part = 0; part < parts->count; part++) {
        BlockIndex index;
        TRY(block_index_new(list->arena, &pieces[part], &index));
        for (Index k = 0; k < block_clique_count(&pieces[part]); k++) {
            const Index *local = NULL;
            Index count = block_clique(&index, k, &local);
            TRY(add_clique(list, local, count, parts->vertex + parts->start[part]));
        }
    }
    for (Index p = 0; p < parts->start[parts->count]; p++)
        covered[parts->vertex[p]] = true;
    const Index only = 0;
    for (Index v = 0; v < cone->order; v++)
        if (!covered[v])
            TRY(add_clique(list, &only, 1, &v));
    return LMI_OK;
}

static void place_piece(const BlockIndex *index, const Block *piece, const Index *vertex, Block *out)
{
    for (Index p = 0; p < piece->count; p++) {
        Index position = block_find(index, vertex[piece->row[p]], vertex[piece->col[p]]);
        if (position == NO_INDEX)
            continue;
        out->x[position] = piece->x[p];
        out->z[position] = piece->z[p];
    }
}

/* The multiplier's diagonal is free in a forced row. By a Schur complement, it is large enough once it
 * exceeds the row's squares over the least eigenvalue of the rest, which is floored since the rest may be
 * singular. */
static lmi_error place_forced(Arena *arena, const Problem *problem, const Tidied *tidied,
                              const Block *equalities, const CliqueList *list, const BlockIndex *index,
                              Block *out)
{
    double size = fmax(vector_largest(out->count, out->x), vector_largest(equalities->count, equalities->x));
    double squares = vector_dot(equalities->count, equalities->x, equalities->x);
    double smallest = 0;
    if (squares == 0)
        return LMI_OK;
    for (Index i = 0; i < list->common_count; i++)
        out->x[block_find(index, list->common[i], list->common[i])] += size;
    TRY(block_smallest_eigenvalue(arena, out, out->x, &smallest));
    for (Index i = 0; i < list->common_count; i++)
        out->x[block_find(index, list->common[i], list->common[i])] += squares / fmax(smallest, 1e-8 * size);
    for (Index f = 0; f < tidied->forced_count; f++) {
        Index entry = tidied->forced[f];
        out->x[block_find(index, problem->row[entry], problem->col[entry])] = equalities->x[f] / 2;
    }
    return LMI_OK;
}

static lmi_error undo_cone(Arena *arena, const Problem *problem, Index k, const Tidied *tidied,
                           const Block *pieces, Offer offer, Block *out)
{
    const Cone *cone = &problem->cones[k];
    CliqueList list = {.arena = arena};
    BlockIndex index;
    if (cone->kind == CONE_SEMIDEFINITE) {
        TRY(list_cliques(problem, cone, tidied, pieces, &list));
        TRY(block_on_cliques(arena, cone->order, &list.cliques, out));
    } else {
        TRY(block_on_cone(arena, problem, k, out));
    }
    TRY(block_index_new(arena, out, &index));
    for (Index e = cone->first; e < cone->first + cone->count && offer == OFFER_POINT; e++)
        if (problem->row[e] == problem->col[e]) /* this stands only where a constant was dropped */
            out->z[index.column_start[problem->col[e]]] = problem->c[e];

    for (Index part = 0; part < tidied->parts.count; part++)
        place_piece(&index, pieces++, tidied->parts.vertex + tidied->parts.start[part], out);
    if (tidied->scalar_count > 0)
        place_piece(&index, pieces++, tidied->scalars, out);
    return tidied->forced_count > 0 ? place_forced(arena, problem, tidied, pieces, &list, &index, out)
                                    : LMI_OK;
}

lmi_error tidy_undo(Arena *arena, const Reduction *reduction, const Solution *solution, Offer offer,
                    Solution *out)
{
    const Tidied *plan = reduction->data;
    const Problem *original = &reduction->origin->problem;
    out->y = solution->y;
    ALLOCATE(arena, out->blocks, original->cone_count);
    for (Index k = 0; k < original->cone_count; k++) {
        const Block *pieces = solution->blocks + plan[k].first_cone;
        if (plan[k].unchanged)
            out->blocks[k] = *pieces;
        else
            TRY(undo_cone(arena, original, k, &plan[k], pieces, offer, &out->blocks[k]));
    }
    return LMI_OK;
}
