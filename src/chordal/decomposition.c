#include "src/chordal/decomposition.h"

static lmi_error lay_out_patterns(Arena *arena, const Problem *problem, const CliqueTree *trees,
                                  Decomposition *d)
{
    ALLOCATE(arena, d->point.y, problem_constraints(problem));
    ALLOCATE(arena, d->point.blocks, problem->cone_count);
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        Block *block = &d->point.blocks[k];
        if (cone->kind == CONE_SEMIDEFINITE) {
            const Cliques *cliques = &trees[k].cliques;
            TRY(block_on_cliques(arena, cone->order, cliques, block));
            d->piece_count += cliques->count;
            for (Index q = 0; q < cliques->count; q++)
                d->slot_count += triangle_count(clique_order(cliques, q));
        } else {
            *block = cone_pattern(problem, k);
            d->piece_count++;
            d->slot_count += cone->count;
        }
        d->position_count += block->count;
    }
    return d->slot_count <= INT32_MAX ? LMI_OK : LMI_NO_MEMORY;
}

static void place_entries(const Problem *problem, const Cone *cone, const Block *block, Index offset,
                          Index *position)
{
    for (Index e = cone->first, p = 0; e < cone->first + cone->count; e++) {
        while (block->row[p] != problem->row[e] || block->col[p] != problem->col[e])
            p++;
        position[e] = offset + p;
    }
}

static void add_piece(Decomposition *d, ConeKind kind, Index order, const Index *positions, Index offset)
{
    Index count = kind == CONE_SEMIDEFINITE ? triangle_count(order) : order;
    d->pieces[d->piece_count++] = (Piece){kind, order, d->slot_count};
    for (Index p = 0; p < count; p++) {
        d->position_of_slot[d->slot_count++] = (int32_t)(offset + positions[p]);
        d->copies[offset + positions[p]]++;
    }
}

static lmi_error add_cliques(Arena *scratch, Decomposition *d, const Block *block, Index offset)
{
    BlockIndex index;
    Index *positions = NULL;
    TRY(block_index_new(scratch, block, &index));
    ALLOCATE(scratch, positions, triangle_count(block_largest_clique(block)));
    for (Index k = 0; k < block_clique_count(block); k++) {
        const Index *vertices = NULL;
        block_clique_positions(&index, k, positions);
        add_piece(d, CONE_SEMIDEFINITE, block_clique(&index, k, &vertices), positions, offset);
    }
    return LMI_OK;
}

lmi_error decompose(Arena *arena, const Problem *problem, const CliqueTree *trees, Decomposition *out)
{
    Arena *scratch = NULL;
    *out = (Decomposition){0};
    TRY(lay_out_patterns(arena, problem, trees, out));
    ALLOCATE(arena, out->x, out->position_count);
    ALLOCATE(arena, out->z, out->position_count);
    ALLOCATE(arena, out->copies, out->position_count);
    ALLOCATE(arena, out->position_of_entry, problem_entries(problem));
    ALLOCATE(arena, out->pieces, out->piece_count);
    ALLOCATE(arena, out->position_of_slot, out->slot_count);
    TRY(arena_child(arena, &scratch));
    out->piece_count = 0;
    out->slot_count = 0;
    for (Index k = 0, offset = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        Block *block = &out->point.blocks[k];
        block->x = out->x + offset;
        block->z = out->z + offset;
        place_entries(problem, cone, block, offset, out->position_of_entry);
        if (cone->kind == CONE_SEMIDEFINITE)
            TRY(add_cliques(scratch, out, block, offset));
        else
            add_piece(out, cone->kind, cone->order, block->row, offset);
        offset += block->count;
    }
    arena_free(scratch);
    return LMI_OK;
}
