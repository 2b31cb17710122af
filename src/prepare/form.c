#include "src/prepare/form.h"

#include "src/chordal/convert.h"
#include "src/prepare/primal_form.h"

lmi_error count_forms(Arena *arena, const Problem *program, FormSize *primal, FormSize *dual)
{
    Arena *scratch = NULL;
    Pivots pivots;
    TRY(arena_child(arena, &scratch));
    TRY(find_pivots(scratch, program, &pivots));
    *primal = (FormSize){.free_variables = problem_constraints(program)};
    *dual = (FormSize){.constraints = problem_constraints(program)};
    for (Index k = 0; k < program->cone_count; k++) {
        const Cone *cone = &program->cones[k];
        primal->free_variables -= pivots.is_variable[k] ? cone->count : 0;
        primal->constraints += pivots.is_variable[k] ? 0 : full_count(cone);
        dual->constraints += cone->open ? full_count(cone) - cone->count : 0;
        dual->free_variables += cone->kind == CONE_FREE ? cone->count : 0;
    }
    arena_free(scratch);
    return LMI_OK;
}

lmi_error choose_form(Arena *arena, const Problem *program, Form *form)
{
    FormSize primal;
    FormSize dual;
    TRY(count_forms(arena, program, &primal, &dual));
    *form = form_total(primal) < form_total(dual) ? FORM_PRIMAL : FORM_DUAL;
    return LMI_OK;
}

static ConversionKind conversion_for(const Cone *cone, Form form)
{
    if (cone->count == full_count(cone))
        return CONVERT_NOTHING;
    return cone->open == (form == FORM_DUAL) ? CONVERT_SPLIT : CONVERT_NOTHING;
}

lmi_error fit_to_form(Arena *arena, Form form, const CliquePolicy *policy, const Reduction **chain)
{
    const Problem *program = &(*chain)->problem;
    Conversion *plan = NULL;
    ALLOCATE(arena, plan, program->cone_count);
    for (Index k = 0; k < program->cone_count; k++) {
        plan[k].kind = conversion_for(&program->cones[k], form);
        if (plan[k].kind != CONVERT_NOTHING)
            TRY(clique_tree_of(arena, program, k, policy, &plan[k].tree));
    }
    return convert_cliques(arena, plan, chain);
}

static lmi_error undo_dual_form(Arena *arena, const Reduction *reduction, const Solution *solution,
                                Offer offer, Solution *out)
{
    (void)arena;
    (void)reduction;
    (void)offer;
    *out = *solution;
    return LMI_OK;
}

lmi_error lower_to_form(Arena *arena, Form form, const Reduction **chain)
{
    if (form == FORM_PRIMAL)
        return lower_to_primal_form(arena, chain);
    return reduction_append(arena, chain, &(*chain)->problem, undo_dual_form, NULL);
}

lmi_error form_point(Arena *arena, const Reduction *link, const Solution *point, Solution *out)
{
    Solution zero;
    TRY(solution_zero(arena, &link->problem, &zero));
    if (link->undo == undo_dual_form)
        return solution_join(arena, &link->problem, point, &zero, out);
    TRY(primal_form_point(arena, link, point, &zero, out));
    for (Index k = 0; k < link->problem.cone_count; k++)
        ALLOCATE(arena, out->blocks[k].z, out->blocks[k].count);
    return LMI_OK;
}
