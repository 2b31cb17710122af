#include "src/prepare/components.h"

#include "src/base/partition.h"
#include "src/prepare/embed.h"
#include "src/sdp/builder.h"
#include "src/sdp/expand.h"

/* It has an unknown, or is false. */
static bool scalar_stays(const Problem *problem, const Cone *cone, Index entry)
{
    double c = problem->c[entry];
    if (problem->A.start[entry] < problem->A.start[entry + 1] ||
        unexpanded_covers(cone->unexpanded, problem->row[entry], problem->col[entry]))
        return true;
    return cone->kind == CONE_FREE ? c != 0 : c < 0 || (c == 0 && cone->strict);
}

static lmi_error plan_vector(Arena *arena, const Problem *problem, const Cone *cone, Components *split)
{
    ALLOCATE(arena, split->scalars, cone->count);
    for (Index i = 0; i < cone->count; i++)
        if (scalar_stays(problem, cone, cone->first + i))
            split->scalars[split->scalar_count++] = i;
    split->unchanged = split->scalar_count == cone->count && cone->count > 0;
    return LMI_OK;
}

static lmi_error list_parts(Arena *arena, Arena *scratch, const Problem *problem, const Cone *cone,
                            Index *leader, Components *split)
{
    Cliques *parts = &split->parts;
    Index *size = NULL;
    Index *next = NULL;
    ALLOCATE(scratch, size, cone->order);
    ALLOCATE(scratch, next, cone->order);
    ALLOCATE(arena, parts->start, cone->order / 2 + 1);
    ALLOCATE(arena, parts->vertex, cone->order);
    ALLOCATE(arena, split->scalars, cone->order);
    for (Index v = 0; v < cone->order; v++)
        size[partition_find(leader, v)]++;
    for (Index e = cone->first; e < cone->first + cone->count; e++) {
        Index v = problem->row[e];
        if (v != problem->col[e])
            continue;
        if (size[v] > 1) {
            next[v] = parts->start[parts->count];
            parts->start[++parts->count] = next[v] + size[v];
        }
        if (size[v] != 1)
            parts->vertex[next[partition_find(leader, v)]++] = v;
        else if (scalar_stays(problem, cone, e))
            split->scalars[split->scalar_count++] = v;
    }
    split->unchanged = parts->count == 1 && parts->start[1] == cone->order;
    return LMI_OK;
}

/* The lowest vertex of each component is its leader. */
static lmi_error plan_matrix(Arena *arena, Arena *scratch, const Problem *problem, const Cone *cone,
                             Components *split)
{
    Index *leader = NULL;
    TRY(partition_new(scratch, cone->order, &leader));
    for (Index e = cone->first; e < cone->first + cone->count; e++) {
        Index i = partition_find(leader, problem->row[e]);
        Index j = partition_find(leader, problem->col[e]);
        leader[index_max(i, j)] = index_min(i, j);
    }
    return list_parts(arena, scratch, problem, cone, leader, split);
}

static lmi_error add_part(Builder *builder, const Problem *problem, const Cone *cone, const Components *split,
                          Index part, const Index *column_start, Index *local)
{
    const Index *vertex = split->parts.vertex + split->parts.start[part];
    Cone fresh = *cone;
    fresh.order = clique_order(&split->parts, part);
    TRY(builder_cone(builder, fresh));
    for (Index i = 0; i < fresh.order; i++)
        local[vertex[i]] = i;
    for (Index j = 0; j < fresh.order; j++)
        for (Index e = cone->first + column_start[vertex[j]]; e < cone->first + column_start[vertex[j] + 1];
             e++)

            TRY(builder_copy_entry(builder, problem, e, local[problem->row[e]], j));
    Cone *added = &builder->problem.cones[builder->problem.cone_count - 1];
    added->open = cone->open && added->count < triangle_count(added->order);
    return LMI_OK;
}

static lmi_error add_components(Builder *builder, Arena *scratch, const Problem *problem, Index k,
                                const Components *split)
{
    const Cone *cone = &problem->cones[k];
    Block pattern = cone_pattern(problem, k);
    BlockIndex index;
    Index *local = NULL;
    TRY(block_index_new(scratch, &pattern, &index));
    ALLOCATE(scratch, local, cone->order);
    for (Index part = 0; part < split->parts.count; part++)
        TRY(add_part(builder, problem, cone, split, part, index.column_start, local));

    ConeKind kind = cone->kind == CONE_FREE ? CONE_FREE : CONE_NONNEGATIVE;
    if (split->scalar_count > 0)
        TRY(builder_cone(builder, (Cone){.kind = kind,
                                         .order = split->scalar_count,
                                         .strict = cone->strict,
                                         .source = cone->source}));
    for (Index i = 0; i < split->scalar_count; i++)
        TRY(builder_copy_entry(builder, problem, cone->first + index.column_start[split->scalars[i]], i, i));

    return LMI_OK;
}

static lmi_error build(Arena *arena, Arena *scratch, const Problem *problem, Components *plan, Problem *out)
{
    Builder builder;
    TRY(builder_start(arena, &builder));
    TRY(builder_reserve(&builder, problem_entries(problem), sparse_count(&problem->A)));
    for (Index k = 0; k < problem->cone_count; k++) {
        plan[k].first_cone = builder.problem.cone_count;
        TRY(plan[k].unchanged ? builder_copy_cone(&builder, problem, k)
                              : add_components(&builder, scratch, problem, k, &plan[k]));
    }
    TRY(builder_finish(&builder, problem_constraints(problem), out));
    return problem_inherit_objective(arena, problem, out);
}

static lmi_error undo_cone(Arena *arena, const Problem *problem, Index k, const Components *split,
                           const Block *pieces, Offer offer, Block *out)
{
    const Cone *cone = &problem->cones[k];
    Index count = split->parts.count;
    Part *parts = NULL;
    BlockIndex index;
    ALLOCATE(arena, parts, count + 1);
    for (Index part = 0; part <= count; part++)
        parts[part] = (Part){pieces + part,
                             part < count ? split->parts.vertex + split->parts.start[part] : split->scalars};
    TRY(embed_parts(arena, problem, k, parts, count + (split->scalar_count > 0), NULL, out));
    TRY(block_index_new(arena, out, &index));
    for (Index e = cone->first; e < cone->first + cone->count && offer == OFFER_POINT; e++)
        if (problem->row[e] == problem->col[e] && !scalar_stays(problem, cone, e))
            out->z[index.column_start[problem->col[e]]] = problem->c[e];
    return LMI_OK;
}

static lmi_error undo(Arena *arena, const Reduction *reduction, const Solution *solution, Offer offer,
                      Solution *out)
{
    const Components *plan = reduction->data;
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

lmi_error split_components(Arena *arena, const Reduction **chain)
{
    const Problem *problem = &(*chain)->problem;
    Arena *scratch = NULL;
    Components *plan = NULL;
    bool unchanged = true;
    bool splits_products = false;
    ALLOCATE(arena, plan, problem->cone_count);
    TRY(arena_child(arena, &scratch));
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        if (cone->kind == CONE_SECOND_ORDER || cone->forms || (k + 1 < problem->cone_count && cone[1].forms))
            plan[k].unchanged = true;
        else if (cone->kind == CONE_SEMIDEFINITE)
            TRY(plan_matrix(arena, scratch, problem, cone, &plan[k]));
        else
            TRY(plan_vector(arena, problem, cone, &plan[k]));
        unchanged &= plan[k].unchanged;
        splits_products |= cone->unexpanded && !plan[k].unchanged;
    }
    if (splits_products)
        TRY(chain_expand(arena, *chain));
    if (!unchanged) {
        Problem split;
        TRY(build(arena, scratch, problem, plan, &split));
        TRY(reduction_append(arena, chain, &split, undo, plan));
    }
    arena_free(scratch);
    return LMI_OK;
}

const Components *components_of(const Reduction *link)
{
    return link->undo == undo ? link->data : NULL;
}
