#include "src/prepare/embed.h"

typedef struct {
    Arena *arena;
    Cliques cliques;
    Index start_room, vertex_room;
    Index common_count, *common;
    bool *is_covered;
} CliqueList;

static lmi_error add_clique(CliqueList *list, const Index *local, Index count, const Index *rows)
{
    Cliques *cliques = &list->cliques;
    RESERVE(list->arena, cliques->start, list->start_room, cliques->count + 2);
    Index first = cliques->start[cliques->count];
    RESERVE(list->arena, cliques->vertex, list->vertex_room, first + count + list->common_count);
    for (Index i = 0; i < count; i++) {
        cliques->vertex[first + i] = rows[local[i]];
        list->is_covered[rows[local[i]]] = true;
    }
    for (Index i = 0; i < list->common_count; i++)
        cliques->vertex[first + count + i] = list->common[i];
    if (list->common_count > 0)
        index_sort(cliques->vertex + first, count + list->common_count);
    cliques->start[++cliques->count] = first + count + list->common_count;
    return LMI_OK;
}

static lmi_error list_cliques(CliqueList *list, Index order, const Part *parts, Index count,
                              const bool *is_common)
{
    ALLOCATE(list->arena, list->common, order);
    ALLOCATE(list->arena, list->is_covered, order);
    for (Index v = 0; v < order && is_common; v++) {
        list->is_covered[v] = is_common[v];
        if (is_common[v])
            list->common[list->common_count++] = v;
    }
    for (const Part *part = parts; part < parts + count; part++) {
        BlockIndex index;
        if (part->block->count == part->block->order && part->block->cliques.count == 0) /* scalars */
            continue;
        TRY(block_index_new(list->arena, part->block, &index));
        for (Index k = 0; k < block_clique_count(part->block); k++) {
            const Index *local = NULL;
            Index size = block_clique(&index, k, &local);
            TRY(add_clique(list, local, size, part->rows));
        }
    }
    const Index only = 0;
    for (Index v = 0; v < order; v++)
        if (!list->is_covered[v])
            TRY(add_clique(list, &only, 1, &v));
    return LMI_OK;
}

static GramVectors *vectors_of(const Part *parts, Index count)
{
    for (const Part *part = parts; part < parts + count; part++)
        if (block_is_low_rank(part->block))
            return part->block->vectors;
    return NULL;
}

static lmi_error gather_vectors(Arena *arena, const Part *parts, Index count, Block *out)
{
    Index *vector_of = NULL;
    ALLOCATE(arena, vector_of, out->order);
    out->vectors = vectors_of(parts, count);
    out->vector_of = vector_of;
    for (Index i = 0; i < out->order; i++)
        vector_of[i] = NO_INDEX;
    for (const Part *part = parts; part < parts + count; part++)
        for (Index i = 0; i < part->block->order && part->block->vectors == out->vectors; i++)
            vector_of[part->rows[i]] = part->block->vector_of[i];
    return LMI_OK;
}

lmi_error embed_parts(Arena *arena, const Problem *problem, Index cone, const Part *parts, Index count,
                      const bool *is_common, Block *out)
{
    CliqueList list = {.arena = arena};
    BlockIndex index;
    if (vectors_of(parts, count)) {
        TRY(block_on_cone(arena, problem, cone, out));
        TRY(gather_vectors(arena, parts, count, out));
    } else if (problem->cones[cone].kind == CONE_SEMIDEFINITE) {
        TRY(list_cliques(&list, problem->cones[cone].order, parts, count, is_common));
        TRY(block_on_cliques(arena, problem->cones[cone].order, &list.cliques, out));
    } else {
        TRY(block_on_cone(arena, problem, cone, out));
    }
    TRY(block_index_new(arena, out, &index));
    for (const Part *part = parts; part < parts + count; part++) {
        const Block *block = part->block;
        for (Index p = 0; p < block->count; p++) {
            Index position = block_find(&index, part->rows[block->row[p]], part->rows[block->col[p]]);
            if (position != NO_INDEX) {
                out->x[position] = block->x[p];
                out->z[position] = block->z[p];
            }
        }
    }
    return LMI_OK;
}
