#include "src/prepare/as_program.h"

#include "src/linalg/vector.h"
#include "src/sdp/builder.h"

/* The program's multipliers of the equalities are -y. */
static lmi_error undo(Arena *arena, const Reduction *reduction, const Solution *solution, Offer offer,
                      Solution *out)
{
    (void)offer;
    const Problem *problem = &reduction->origin->problem;
    const Block *block = solution->blocks;
    ALLOCATE(arena, out->y, problem_constraints(problem));
    ALLOCATE(arena, out->blocks, problem->cone_count);
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        if (cone->kind != CONE_FREE) {
            out->blocks[k] = block_with_sides_swapped(*block++);
            continue;
        }
        TRY(block_on_cone(arena, problem, k, &out->blocks[k]));
        vector_copy(cone->count, solution->y + cone->first, out->blocks[k].x);
    }
    if (problem_constraints(problem) > 0)
        vector_add(problem_constraints(problem), -1, block->x, out->y);
    return LMI_OK;
}

static lmi_error add_equalities(Arena *scratch, const Problem *problem, Builder *builder)
{
    Sparse by_row;
    TRY(sparse_transpose(scratch, &problem->A, &by_row));
    TRY(builder_cone(builder,
                     (Cone){.kind = CONE_FREE, .order = by_row.cols, .source = problem->cone_count}));
    for (Index i = 0; i < by_row.cols; i++) {
        TRY(builder_entry(builder, i, i, problem->b[i]));
        for (Index p = by_row.start[i]; p < by_row.start[i + 1]; p++)
            TRY(builder_coefficient(builder, by_row.row[p],
                                    entry_weight(problem, by_row.row[p]) * by_row.value[p]));
    }
    return LMI_OK;
}

lmi_error primal_as_program(Arena *arena, const Reduction **chain)
{
    const Problem *problem = &(*chain)->problem;
    Index entries = problem_entries(problem);
    Arena *scratch = NULL;
    Builder builder;
    Problem program;
    TRY(builder_start(arena, &builder));
    TRY(builder_reserve(&builder, entries + problem_constraints(problem),
                        entries + sparse_count(&problem->A)));
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        if (cone->kind == CONE_FREE)
            continue;
        TRY(builder_cone(&builder, (Cone){.kind = cone->kind,
                                          .order = cone->order,
                                          .open = cone->count < full_count(cone),
                                          .source = k}));
        for (Index e = cone->first; e < cone->first + cone->count; e++) {
            TRY(builder_entry(&builder, problem->row[e], problem->col[e], 0));
            TRY(builder_coefficient(&builder, e, -1));
        }
    }
    TRY(arena_child(arena, &scratch));
    if (problem_constraints(problem) > 0)
        TRY(add_equalities(scratch, problem, &builder));
    arena_free(scratch);
    TRY(builder_finish(&builder, entries, &program));
    for (Index e = 0; e < entries; e++)
        program.b[e] = -entry_weight(problem, e) * problem->c[e];
    program.scale = -problem->scale;
    program.offset = problem->offset;
    return reduction_append(arena, chain, &program, undo, NULL);
}
