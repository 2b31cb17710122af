#include "src/prepare/principal.h"

#include <math.h>

#include "src/linalg/vector.h"
#include "src/sdp/builder.h"

typedef struct {
    Index count;
    Index *vertex; /* those that are kept, and then the others */
    Index *place;  /* of each vertex in that list */
} Support;

static lmi_error find_support(Arena *arena, const Cone *cone, const Block *block, double least,
                              Support *support)
{
    bool *kept = NULL;
    ALLOCATE(arena, kept, cone->order);
    ALLOCATE(arena, support->vertex, cone->order);
    ALLOCATE(arena, support->place, cone->order);
    bool whole = cone->kind == CONE_SECOND_ORDER && vector_largest(block->count, block->x) >= least;
    for (Index p = 0; p < block->count; p++) {
        if (block->row[p] == block->col[p]) {
            kept[block->row[p]] = cone->kind == CONE_SECOND_ORDER ? whole : fabs(block->x[p]) >= least;
            support->count += kept[block->row[p]];
        }
    }
    for (Index v = 0, inside = 0, outside = support->count; v < cone->order; v++) {
        support->place[v] = kept[v] ? inside++ : outside++;
        support->vertex[support->place[v]] = v;
    }
    return LMI_OK;
}

/* `number` holds each unknown's new number plus one, or 0 until it is used. */
static lmi_error add_cone(Builder *builder, const Problem *program, const Cone *cone, const Support *support,
                          Index *number, Index *used)
{
    const Sparse *a = &program->A;
    Cone smaller = *cone;
    smaller.order = support->count;
    TRY(builder_cone(builder, smaller));
    for (Index e = cone->first; e < cone->first + cone->count; e++) {
        Index row = support->place[program->row[e]];
        Index col = support->place[program->col[e]];
        if (row >= support->count || col >= support->count)
            continue;
        TRY(builder_entry(builder, row, col, program->c[e]));
        for (Index p = a->start[e]; p < a->start[e + 1]; p++) {
            if (number[a->row[p]] == 0)
                number[a->row[p]] = ++*used;
            TRY(builder_coefficient(builder, number[a->row[p]] - 1, a->value[p]));
        }
    }
    return LMI_OK;
}

/* The piece's cliques, and each other vertex by itself. */
static lmi_error padded_cliques(Arena *arena, const Cone *cone, const Support *support, const Block *piece,
                                Cliques *out)
{
    BlockIndex index;
    Index inner = block_clique_count(piece);
    TRY(block_index_new(arena, piece, &index));
    out->count = inner + cone->order - support->count;
    ALLOCATE(arena, out->start, out->count + 1);
    ALLOCATE(arena, out->vertex, inner * support->count + cone->order);
    for (Index k = 0; k < out->count; k++) {
        Index alone = support->count + k - inner;
        const Index *local = &alone;
        Index order = k < inner ? block_clique(&index, k, &local) : 1;
        for (Index i = 0; i < order; i++)
            out->vertex[out->start[k] + i] = support->vertex[local[i]];
        out->start[k + 1] = out->start[k] + order;
    }
    return LMI_OK;
}

static lmi_error undo(Arena *arena, const Reduction *reduction, const Solution *solution, Offer offer,
                      Solution *out)
{
    (void)offer;
    const Support *supports = reduction->data;
    const Problem *program = &reduction->origin->problem;
    const Block *piece = solution->blocks;
    TRY(solution_zero(arena, program, out));
    for (Index k = 0; k < program->cone_count; k++) {
        const Cone *cone = &program->cones[k];
        const Index *vertex = supports[k].vertex;
        Cliques cliques;
        BlockIndex index;
        if (supports[k].count == 0)
            continue;
        if (cone->kind == CONE_SEMIDEFINITE) {
            TRY(padded_cliques(arena, cone, &supports[k], piece, &cliques));
            TRY(block_on_cliques(arena, cone->order, &cliques, &out->blocks[k]));
        }
        TRY(block_index_new(arena, &out->blocks[k], &index));
        for (Index p = 0; p < piece->count; p++)
            out->blocks[k].x[block_find(&index, vertex[piece->row[p]], vertex[piece->col[p]])] = piece->x[p];
        piece++;
    }
    return LMI_OK;
}

lmi_error keep_support(Arena *arena, const Solution *ray, double least, const Reduction **chain)
{
    const Problem *program = &(*chain)->problem;
    Support *supports = NULL;
    Index *number = NULL;
    Index used = 0;
    Builder builder;
    Problem smaller;
    ALLOCATE(arena, supports, program->cone_count);
    ALLOCATE(arena, number, problem_constraints(program));
    TRY(builder_start(arena, &builder));
    for (Index k = 0; k < program->cone_count; k++) {
        TRY(find_support(arena, &program->cones[k], &ray->blocks[k], least, &supports[k]));
        if (supports[k].count > 0)
            TRY(add_cone(&builder, program, &program->cones[k], &supports[k], number, &used));
    }
    TRY(builder_finish(&builder, used, &smaller));
    return reduction_append(arena, chain, &smaller, undo, supports);
}
