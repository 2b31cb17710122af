#include "src/chordal/convert.h"

#include "src/sdp/builder.h"

/* One cone on its chordal pattern, while it is converted. */
typedef struct {
    const Problem *problem;
    const Cone *cone;
    const CliqueTree *tree;
    Block pattern;
    BlockIndex index;
    Index *entry;     /* the problem's entry at each position, or NO_INDEX for fill */
    Index *positions; /* of all cliques' triangles, one after another */
    Index *first;     /* where each clique's begin */
    Index *unknown_count;
} Source;

static lmi_error source_new(Arena *scratch, const Problem *problem, Index cone, const CliqueTree *tree,
                            Source *source)
{
    const Cliques *cliques = &tree->cliques;
    *source = (Source){.problem = problem, .cone = &problem->cones[cone], .tree = tree};
    TRY(block_on_cliques(scratch, source->cone->order, cliques, &source->pattern));
    TRY(block_index_new(scratch, &source->pattern, &source->index));
    ALLOCATE(scratch, source->entry, source->pattern.count);
    for (Index p = 0; p < source->pattern.count; p++)
        source->entry[p] = NO_INDEX;
    for (Index e = source->cone->first; e < source->cone->first + source->cone->count; e++)
        source->entry[block_find(&source->index, problem->row[e], problem->col[e])] = e;

    ALLOCATE(scratch, source->first, cliques->count + 1);
    for (Index k = 0; k < cliques->count; k++)
        source->first[k] = triangle_count(clique_order(cliques, k));
    Index total = index_accumulate(source->first, cliques->count);
    ALLOCATE(scratch, source->positions, total);
    for (Index k = 0; k < cliques->count; k++)
        block_clique_positions(&source->index, k, source->positions + source->first[k]);
    return LMI_OK;
}

static Cone clique_cone(const Source *source, Index order)
{
    return (Cone){.kind = CONE_SEMIDEFINITE,
                  .order = order,
                  .strict = source->cone->strict,
                  .source = source->cone->source};
}

/* The entry of an open cone at a position: the problem's own, or a new unknown. */
static lmi_error add_open_entry(Builder *builder, const Source *source, const Index *fill_unknown,
                                Index position, Index row, Index col)
{
    Index entry = source->entry[position];
    if (entry != NO_INDEX)
        return builder_copy_entry(builder, source->problem, entry, row, col);
    TRY(builder_entry(builder, row, col, 0));
    return builder_coefficient(builder, fill_unknown[position], -1);
}

static lmi_error add_open(Arena *scratch, Builder *builder, const Source *source)
{
    const Cliques *cliques = &source->tree->cliques;
    Index *fill_unknown = NULL;
    ALLOCATE(scratch, fill_unknown, source->pattern.count);
    for (Index p = 0; p < source->pattern.count; p++)
        if (source->entry[p] == NO_INDEX)
            fill_unknown[p] = (*source->unknown_count)++;

    const Index *position = source->positions;
    for (Index k = 0; k < cliques->count; k++) {
        Index n = clique_order(cliques, k);
        TRY(builder_cone(builder, clique_cone(source, n)));
        for (Index j = 0; j < n; j++)
            for (Index i = j; i < n; i++)
                TRY(add_open_entry(builder, source, fill_unknown, *position++, i, j));
    }
    return LMI_OK;
}

/* The overlap unknowns, by slot: a slot is one entry of one clique, numbered as Source.positions. */
typedef struct {
    Index *unknown;                    /* that which joins the slot to its parent's, or NO_INDEX */
    Index *first_child, *next_sibling; /* the slots that are joined to it */
    Index *owner;                      /* for each position, the slot that takes the problem's data */
} Overlaps;

static void join_to_parent(const Source *source, Overlaps *overlaps, Index k, Index *parent_slot)
{
    Index parent = source->tree->parent[k];
    for (Index slot = source->first[parent]; slot < source->first[parent + 1]; slot++)
        parent_slot[source->positions[slot]] = slot;
    for (Index slot = source->first[k]; slot < source->first[k + 1]; slot++) {
        Index above = parent_slot[source->positions[slot]];
        if (above < source->first[parent] || above >= source->first[parent + 1])
            continue;
        overlaps->unknown[slot] = (*source->unknown_count)++;
        overlaps->next_sibling[slot] = overlaps->first_child[above];
        overlaps->first_child[above] = slot;
    }
}

static lmi_error find_overlaps(Arena *scratch, const Source *source, Overlaps *overlaps)
{
    Index clique_count = source->tree->cliques.count;
    Index slots = source->first[clique_count];
    Index *parent_slot = NULL;
    ALLOCATE(scratch, overlaps->unknown, slots);
    ALLOCATE(scratch, overlaps->first_child, slots);
    ALLOCATE(scratch, overlaps->next_sibling, slots);
    ALLOCATE(scratch, overlaps->owner, source->pattern.count);
    ALLOCATE(scratch, parent_slot, source->pattern.count);
    for (Index slot = slots - 1; slot >= 0; slot--) {
        overlaps->unknown[slot] = NO_INDEX;
        overlaps->first_child[slot] = NO_INDEX;
        overlaps->owner[source->positions[slot]] = slot;
        parent_slot[source->positions[slot]] = NO_INDEX;
    }
    for (Index k = 0; k < clique_count; k++)
        if (source->tree->parent[k] != NO_INDEX)
            join_to_parent(source, overlaps, k, parent_slot);
    return LMI_OK;
}

static lmi_error add_closed_entry(Builder *builder, const Source *source, const Overlaps *overlaps,
                                  Index slot, Index row, Index col)
{
    Index position = source->positions[slot];
    Index entry = overlaps->owner[position] == slot ? source->entry[position] : NO_INDEX;
    if (entry == NO_INDEX && overlaps->unknown[slot] == NO_INDEX && overlaps->first_child[slot] == NO_INDEX)
        return LMI_OK;
    TRY(entry == NO_INDEX ? builder_entry(builder, row, col, 0)
                          : builder_copy_entry(builder, source->problem, entry, row, col));
    if (overlaps->unknown[slot] != NO_INDEX)
        TRY(builder_coefficient(builder, overlaps->unknown[slot], -1));
    for (Index child = overlaps->first_child[slot]; child != NO_INDEX; child = overlaps->next_sibling[child])
        TRY(builder_coefficient(builder, overlaps->unknown[child], 1));
    return LMI_OK;
}

static lmi_error add_closed(Arena *scratch, Builder *builder, const Source *source)
{
    const Cliques *cliques = &source->tree->cliques;
    Overlaps overlaps;
    TRY(find_overlaps(scratch, source, &overlaps));
    for (Index k = 0, slot = 0; k < cliques->count; k++) {
        Index n = clique_order(cliques, k);
        TRY(builder_cone(builder, clique_cone(source, n)));
        for (Index j = 0; j < n; j++)
            for (Index i = j; i < n; i++)
                TRY(add_closed_entry(builder, source, &overlaps, slot++, i, j));
    }
    return LMI_OK;
}

static lmi_error add_converted(Builder *builder, const Problem *problem, Index cone,
                               const Conversion *conversion, Index *unknown_count)
{
    Arena *scratch = NULL;
    Source source;
    TRY(arena_child(builder->arena, &scratch));
    TRY(source_new(scratch, problem, cone, &conversion->tree, &source));
    source.unknown_count = unknown_count;
    TRY(source.cone->open ? add_open(scratch, builder, &source) : add_closed(scratch, builder, &source));
    arena_free(scratch);
    return LMI_OK;
}

/* One side is the sum of the clique blocks. On the other they agree, and the first clique's value stands. */
static lmi_error reassemble(Arena *arena, const Cone *cone, const Cliques *cliques, const Block *pieces,
                            Block *out)
{
    Arena *scratch = NULL;
    BlockIndex index;
    TRY(block_on_cliques(arena, cone->order, cliques, out));
    TRY(arena_child(arena, &scratch));
    TRY(block_index_new(scratch, out, &index));
    double *sum = cone->open ? out->x : out->z;
    double *shared = cone->open ? out->z : out->x;
    for (Index k = cliques->count - 1; k >= 0; k--) {
        const Block *piece = &pieces[k];
        const Index *vertex = cliques->vertex + cliques->start[k];
        for (Index p = 0; p < piece->count; p++) {
            Index position = block_find(&index, vertex[piece->row[p]], vertex[piece->col[p]]);
            sum[position] += cone->open ? piece->x[p] : piece->z[p];
            shared[position] = cone->open ? piece->z[p] : piece->x[p];
        }
    }
    arena_free(scratch);
    return LMI_OK;
}

static lmi_error undo(Arena *arena, const Reduction *reduction, const Solution *solution, Offer offer,
                      Solution *out)
{
    (void)offer;
    const Conversion *plan = reduction->data;
    const Problem *original = &reduction->origin->problem;
    const Block *piece = solution->blocks;
    out->y = solution->y;
    ALLOCATE(arena, out->blocks, original->cone_count);
    for (Index k = 0; k < original->cone_count; k++) {
        if (plan[k].kind == CONVERT_SPLIT) {
            TRY(reassemble(arena, &original->cones[k], &plan[k].tree.cliques, piece, &out->blocks[k]));
            piece += plan[k].tree.cliques.count;
        } else {
            out->blocks[k] = *piece++;
        }
    }
    return LMI_OK;
}

lmi_error convert_cliques(Arena *arena, const Conversion *plan, const Reduction **chain)
{
    const Problem *problem = &(*chain)->problem;
    bool needed = false;
    for (Index k = 0; k < problem->cone_count; k++)
        needed |= plan[k].kind != CONVERT_NOTHING;
    if (!needed)
        return LMI_OK;

    Builder builder;
    Problem converted;
    Index unknown_count = problem_constraints(problem);
    TRY(builder_start(arena, &builder));
    for (Index k = 0; k < problem->cone_count; k++) {
        if (plan[k].kind == CONVERT_NOTHING)
            TRY(builder_copy_cone(&builder, problem, k));
        else
            TRY(add_converted(&builder, problem, k, &plan[k], &unknown_count));
    }
    TRY(builder_finish(&builder, unknown_count, &converted));
    TRY(problem_inherit_objective(arena, problem, &converted));
    return reduction_append(arena, chain, &converted, undo, plan);
}

const Conversion *conversion_plan(const Reduction *link)
{
    return link->undo == undo ? link->data : NULL;
}
