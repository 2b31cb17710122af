#include "src/prepare/tidy.h"

#include "src/base/partition.h"
#include "src/prepare/tidy_parts.h"
#include "src/sdp/builder.h"

static bool is_constant(const Problem *problem, Index entry)
{
    return problem->A.start[entry] == problem->A.start[entry + 1];
}

bool entry_is_false(const Problem *problem, const Cone *cone, Index entry)
{
    double c = problem->c[entry];
    if (!is_constant(problem, entry))
        return false;
    return cone->kind == CONE_FREE ? c != 0 : c < 0 || (c == 0 && cone->strict);
}

static bool scalar_stays(const Problem *problem, const Cone *cone, Index entry)
{
    return !is_constant(problem, entry) || entry_is_false(problem, cone, entry);
}

static lmi_error plan_vector(Arena *arena, const Problem *problem, const Cone *cone, Tidied *tidied)
{
    ALLOCATE(arena, tidied->scalars, cone->count);
    for (Index i = 0; i < cone->count; i++)
        if (scalar_stays(problem, cone, cone->first + i))
            tidied->scalars[tidied->scalar_count++] = i;
    tidied->unchanged = tidied->scalar_count == cone->count && cone->count > 0;
    return LMI_OK;
}

/* Joins the vertices of each entry that stays, with the lowest as their leader, and lists those that do not.
 */
static lmi_error connect(Arena *arena, const Problem *problem, const Cone *cone, Index *leader,
                         Tidied *tidied)
{
    Index room = 0;
    for (Index e = cone->first; e < cone->first + cone->count; e++) {
        Index i = problem->row[e];
        Index j = problem->col[e];
        if (i != j && (tidied->is_zero[i] || tidied->is_zero[j])) {
            RESERVE(arena, tidied->forced, room, tidied->forced_count + 1);
            tidied->forced[tidied->forced_count++] = e;
        } else {
            i = partition_find(leader, i);
            j = partition_find(leader, j);
            leader[index_max(i, j)] = index_min(i, j);
        }
    }
    return LMI_OK;
}

static lmi_error list_parts(Arena *arena, Arena *scratch, const Problem *problem, const Cone *cone,
                            Index *leader, Tidied *tidied)
{
    Cliques *parts = &tidied->parts;
    Index *size = NULL;
    Index *next = NULL;
    ALLOCATE(scratch, size, cone->order);
    ALLOCATE(scratch, next, cone->order);
    ALLOCATE(arena, parts->start, cone->order / 2 + 1);
    ALLOCATE(arena, parts->vertex, cone->order);
    ALLOCATE(arena, tidied->scalars, cone->order);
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
            tidied->scalars[tidied->scalar_count++] = v;
    }
    tidied->unchanged = parts->count == 1 && parts->start[1] == cone->order;
    return LMI_OK;
}

static lmi_error plan_matrix(Arena *arena, Arena *scratch, const Problem *problem, const Cone *cone,
                             bool force_rows, Tidied *tidied)
{
    Index *leader = NULL;
    ALLOCATE(arena, tidied->is_zero, cone->order);
    for (Index e = cone->first; e < cone->first + cone->count && force_rows; e++)
        if (problem->row[e] == problem->col[e])
            tidied->is_zero[problem->row[e]] = is_constant(problem, e) && problem->c[e] == 0;
    TRY(partition_new(scratch, cone->order, &leader));
    TRY(connect(arena, problem, cone, leader, tidied));
    return list_parts(arena, scratch, problem, cone, leader, tidied);
}

static lmi_error copy_entry(Builder *builder, const Problem *problem, Index entry, Index row, Index col)
{
    TRY(builder_entry(builder, row, col, problem->c[entry]));
    return builder_copy_coefficients(builder, problem, entry);
}

static lmi_error add_part(Builder *builder, const Problem *problem, const Cone *cone, const Tidied *tidied,
                          Index part, const Index *column_start, Index *local)
{
    const Index *vertex = tidied->parts.vertex + tidied->parts.start[part];
    Cone fresh = *cone;
    fresh.order = clique_order(&tidied->parts, part);
    TRY(builder_cone(builder, fresh));
    for (Index i = 0; i < fresh.order; i++)
        local[vertex[i]] = i;
    for (Index j = 0; j < fresh.order; j++)
        for (Index e = cone->first + column_start[vertex[j]]; e < cone->first + column_start[vertex[j] + 1];
             e++)
            if (!tidied->is_zero[problem->row[e]])
                TRY(copy_entry(builder, problem, e, local[problem->row[e]], j));
    Cone *added = &builder->problem.cones[builder->problem.cone_count - 1];
    added->open = cone->open && added->count < triangle_count(added->order);
    return LMI_OK;
}

static lmi_error add_tidied(Builder *builder, Arena *scratch, const Problem *problem, Index k,
                            const Tidied *tidied)
{
    const Cone *cone = &problem->cones[k];
    Block pattern = cone_pattern(problem, k);
    BlockIndex index;
    Index *local = NULL;
    TRY(block_index_new(scratch, &pattern, &index));
    ALLOCATE(scratch, local, cone->order);
    for (Index part = 0; part < tidied->parts.count; part++)
        TRY(add_part(builder, problem, cone, tidied, part, index.column_start, local));

    ConeKind kind = cone->kind == CONE_FREE ? CONE_FREE : CONE_NONNEGATIVE;
    if (tidied->scalar_count > 0)
        TRY(builder_cone(builder, (Cone){.kind = kind,
                                         .order = tidied->scalar_count,
                                         .strict = cone->strict,
                                         .source = cone->source}));
    for (Index i = 0; i < tidied->scalar_count; i++)
        TRY(copy_entry(builder, problem, cone->first + index.column_start[tidied->scalars[i]], i, i));

    if (tidied->forced_count > 0)
        TRY(builder_cone(builder,
                         (Cone){.kind = CONE_FREE, .order = tidied->forced_count, .source = cone->source}));
    for (Index i = 0; i < tidied->forced_count; i++)
        TRY(copy_entry(builder, problem, tidied->forced[i], i, i));
    return LMI_OK;
}

static lmi_error build(Arena *arena, Arena *scratch, const Problem *problem, Tidied *plan, Problem *out)
{
    Builder builder;
    TRY(builder_start(arena, &builder));
    TRY(builder_reserve(&builder, problem_entries(problem), sparse_count(&problem->A)));
    for (Index k = 0; k < problem->cone_count; k++) {
        plan[k].first_cone = builder.problem.cone_count;
        TRY(plan[k].unchanged ? builder_copy_cone(&builder, problem, k)
                              : add_tidied(&builder, scratch, problem, k, &plan[k]));
    }
    TRY(builder_finish(&builder, problem_constraints(problem), out));
    problem_inherit_objective(problem, out);
    return LMI_OK;
}

lmi_error tidy_cones(Arena *arena, bool force_rows, const Reduction **chain)
{
    const Problem *problem = &(*chain)->problem;
    Arena *scratch = NULL;
    Tidied *plan = NULL;
    bool unchanged = true;
    ALLOCATE(arena, plan, problem->cone_count);
    TRY(arena_child(arena, &scratch));
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        if (cone->kind == CONE_SEMIDEFINITE)
            TRY(plan_matrix(arena, scratch, problem, cone, force_rows, &plan[k]));
        else if (cone->kind == CONE_SECOND_ORDER)
            plan[k].unchanged = true;
        else
            TRY(plan_vector(arena, problem, cone, &plan[k]));
        unchanged &= plan[k].unchanged;
    }
    if (!unchanged) {
        Problem tidy;
        TRY(build(arena, scratch, problem, plan, &tidy));
        TRY(reduction_append(arena, chain, &tidy, tidy_undo, plan));
    }
    arena_free(scratch);
    return LMI_OK;
}
