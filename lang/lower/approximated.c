/* Names for what an approximation of the logarithms adds to a program. Each term gets equally many LMIs, and
 * each LMI one new matrix. */
#include "lang/graph/use.h"
#include "lang/lower/lowering.h"

static lmi_error name_additions(Arena *arena, const Model *model, Lowering *lowering)
{
    const Problem *problem = &lowering->program.problem;
    const Logarithms *all = &lowering->logarithms;
    Index terms = 0;
    Variable *variables = NULL;
    ALLOCATE(arena, variables, all->count);
    ALLOCATE(arena, lowering->meanings, problem_constraints(problem));
    ALLOCATE(arena, lowering->quadrature_cones, model->graph.use_count);
    for (Index k = 0; k < lowering->unknown_count; k++)
        lowering->meanings[k] = model->lowering->meanings[k];
    for (Index k = 0; k < all->count; k++)
        terms += log_term_count(problem, &all->cones[k]);
    Index each = (problem->cone_count - lowering->cone_count) / index_max(terms, 1);
    for (Index k = 0, cone = lowering->cone_count, unknown = lowering->unknown_count; k < all->count; k++) {
        const LogCone *own = &all->cones[k];
        const Use *use = model->graph.uses[own->owner];
        Index lmis = each * log_term_count(problem, own);
        variables[k] = (Variable){"q",
                                  .rows = lmis * hermitian_size(index_max(own->order, 1), own->is_hermitian),
                                  .cols = 1,
                                  .first_key = unknown_key(lowering, unknown),
                                  .cone = NO_INDEX,
                                  .title = "q",
                                  .node = use->node,
                                  .pass = use->pass};
        lowering->quadrature_cones[own->owner] = (AddedCones){cone, lmis};
        cone += lmis;
        for (Index place = 0; place < variables[k].rows; place++)
            lowering->meanings[unknown++] = (Meaning){&variables[k], place};
    }
    return LMI_OK;
}

const Logarithms *model_logarithms(const Model *model)
{
    return &model->lowering->logarithms;
}

lmi_error model_with_program(Arena *arena, const Model *model, const Program *program,
                             const struct Quadrature *how, Model **out, const Program **kept)
{
    Lowering *lowering = NULL;
    DUPLICATE(arena, lowering, model->lowering, 1);
    lowering->program = *program;
    lowering->approximation = how;
    if (how != model->lowering->approximation)
        TRY(name_additions(arena, model, lowering));
    DUPLICATE(arena, *out, model, 1);
    (*out)->lowering = lowering;
    *kept = &lowering->program;
    return LMI_OK;
}
