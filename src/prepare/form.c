#include "src/prepare/form.h"

#include <math.h>

#include "src/chordal/convert.h"
#include "src/prepare/primal_form.h"
#include "src/sdp/unexpanded.h"

/* Only the dual form shows a variable's products to the Newton step. That is worth this many times the size.
 */
enum { STRUCTURE_GAIN = 2, LARGE_ORDER = 120 };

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
        Index determined = 0;
        for (Index e = cone->first; e < cone->first + cone->count && pivots.is_variable[k]; e++)
            determined += pivots.pivot[e] != NO_INDEX;
        primal->free_variables -= determined;
        primal->constraints += pivots.is_variable[k] ? cone->count - determined : full_count(cone);
        dual->constraints += cone->open ? full_count(cone) - cone->count : 0;
        dual->free_variables += cone->kind == CONE_FREE ? cone->count : 0;
    }
    arena_free(scratch);
    return LMI_OK;
}

/* Split into cliques, an open cone gives the dual form a Schur complement with a dense block for each. That
 * is weighed against the primal form's one block. Equalities would add a border that keeps the factor from
 * such blocks. */
static lmi_error cliques_pay(Arena *arena, const Problem *program, const CliquePolicy *policy,
                             FormSize primal, bool *pay)
{
    double flops = 0;
    Arena *scratch = NULL;
    TRY(arena_child(arena, &scratch));
    for (Index k = 0; k < program->cone_count; k++) {
        const Cone *cone = &program->cones[k];
        CliqueTree tree = {0};
        if (cone->open)
            TRY(clique_tree_of(scratch, program, k, policy, &tree));
        else if (cone->kind == CONE_SEMIDEFINITE)
            flops += pow((double)cone->count, 3);
        for (Index q = 0; q < tree.cliques.count; q++)
            flops += pow((double)triangle_count(clique_order(&tree.cliques, q)), 3);
    }
    *pay = flops < pow((double)form_total(primal), 3);
    arena_free(scratch);
    return LMI_OK;
}

lmi_error choose_form(Arena *arena, const Problem *program, const CliquePolicy *policy, Form *form)
{
    FormSize primal;
    FormSize dual;
    Index open_rows = 0;
    TRY(count_forms(arena, program, &primal, &dual));
    bool is_dual =
        form_total(dual) <= (problem_is_unexpanded(program) ? STRUCTURE_GAIN : 1) * form_total(primal);
    for (Index k = 0; k < program->cone_count; k++)
        open_rows += program->cones[k].open ? program->cones[k].order : 0;
    /* With a constraint or less for each row, a large cone is better left whole, for the low-rank method. */
    bool is_loose = open_rows >= LARGE_ORDER && form_total(primal) <= open_rows;
    if (!is_dual && open_rows > 0 && dual.free_variables == 0 && !is_loose)
        TRY(cliques_pay(arena, program, policy, primal, &is_dual));
    *form = is_dual ? FORM_DUAL : FORM_PRIMAL;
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
