#include "src/chordal/split.h"

#include "src/chordal/convert.h"
#include "src/sdp/builder.h"

static double cubed_order(Index order, Index shared)
{
    (void)shared;
    return 1e-9 * (double)order * (double)order * (double)order; /* seconds, roughly */
}

static lmi_error plan_cone(Arena *arena, const Problem *problem, Index cone, CliquePolicy policy,
                           Conversion *out)
{
    TRY(clique_tree_of(arena, problem, cone, &policy, &out->tree));
    policy.cost = cubed_order;
    if (out->tree.cliques.count == 1 && policy.merge)
        TRY(clique_tree_of(arena, problem, cone, &policy, &out->tree));
    out->kind = out->tree.cliques.count > 1 ? CONVERT_SPLIT : CONVERT_NOTHING;
    return LMI_OK;
}

static bool is_scalar(const Cone *cone)
{
    return cone->kind == CONE_SEMIDEFINITE && cone->order == 1;
}

static lmi_error gather_scalars(Arena *arena, const Problem *problem, Problem *out)
{
    Builder builder;
    Index count = 0;
    TRY(builder_start(arena, &builder));
    TRY(builder_reserve(&builder, problem_entries(problem), sparse_count(&problem->A)));
    for (Index k = 0; k < problem->cone_count; k++) {
        count += is_scalar(&problem->cones[k]);
        if (!is_scalar(&problem->cones[k]))
            TRY(builder_copy_cone(&builder, problem, k));
    }
    if (count > 0)
        TRY(builder_cone(&builder, (Cone){.kind = CONE_NONNEGATIVE, .order = count}));
    for (Index k = 0, place = 0; k < problem->cone_count; k++) {
        if (!is_scalar(&problem->cones[k]))
            continue;
        TRY(builder_entry(&builder, place, place, problem->c[problem->cones[k].first]));
        TRY(builder_copy_coefficients(&builder, problem, problem->cones[k].first));
        place++;
    }
    TRY(builder_finish(&builder, problem_constraints(problem), out));
    TRY(problem_inherit_objective(arena, problem, out));
    return LMI_OK;
}

lmi_error split_problem(Arena *arena, const Problem *problem, const CliquePolicy *policy, Problem *out,
                        Index *split_count)
{
    Arena *scratch = NULL;
    const Reduction *chain = NULL;
    Conversion *plan = NULL;
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, plan, problem->cone_count);
    *split_count = 0;
    for (Index k = 0; k < problem->cone_count; k++) {
        if (problem->cones[k].kind == CONE_SEMIDEFINITE)
            TRY(plan_cone(scratch, problem, k, *policy, &plan[k]));
        *split_count += plan[k].kind == CONVERT_SPLIT;
    }
    TRY(reduction_start(scratch, problem, &chain));
    TRY(convert_cliques(scratch, plan, &chain));
    TRY(gather_scalars(arena, &chain->problem, out));
    arena_free(scratch);
    return LMI_OK;
}
