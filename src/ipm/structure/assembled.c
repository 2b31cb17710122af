#include "src/ipm/structure/assembled.h"

#include "src/ipm/structure/kronecker.h"

typedef struct {
    Survey survey;
    Frame frame;
    Kronecker *kronecker;
} Assembled;

static IpmCost cost(const Ipm *ipm)
{
    const Assembled *own = ipm->own;
    IpmCost plain = schur_system.cost(ipm);
    return (IpmCost){plain.seconds + kronecker_seconds(&own->survey), plain.bytes,
                     plain.seconds + ipm_terms_seconds(ipm), false};
}

static lmi_error allocate(Ipm *ipm)
{
    Assembled *own = ipm->own;
    TRY(frame_new(ipm->arena, &own->survey, &own->frame));
    TRY(kronecker_new(ipm->arena, &own->frame, &own->kronecker));
    return schur_system.allocate(ipm);
}

static lmi_error factor(Ipm *ipm, bool *factored)
{
    Assembled *own = ipm->own;
    TRY(assemble_schur(ipm));
    ipm_use_threads_for(ipm, ipm->largest_order);
    frame_update(&own->frame, ipm->cones[0].careful);
    kronecker_add(own->kronecker, schur_matrix(ipm->schur));
    TRY(context_check(ipm->work.context));
    ipm_use_threads_for(ipm, ipm->m / 2);
    return schur_factor(ipm->schur, factored);
}

static lmi_error solve(Ipm *ipm, double energy, Column column)
{
    const Assembled *own = ipm->own;
    frame_enter(&own->frame, column.dy);
    TRY(schur_system.solve(ipm, energy, column));
    frame_leave(&own->frame, column.dy);
    return LMI_OK;
}

static const NewtonSystem assembled_system = {.cost = cost,
                                              .allocate = allocate,
                                              .factor = factor,
                                              .solve = solve,
                                              .correct = correct_by_solving,
                                              .give_way = give_way_to_root};

/* The unknowns of an inequality, for the choice between a dense and a sparse M. */
static lmi_error set_element(Arena *arena, const Survey *survey, const Inequality *own)
{
    Index count = own->coefficients.cols;
    Index *unknowns = NULL;
    for (const Product *product = own->products; product < own->products + own->count; product++)
        count += variable_unknowns(&survey->variables[product->variable]);
    ALLOCATE(arena, unknowns, count);
    *own->cone->element = (Element){count, unknowns, NULL};
    for (Index k = 0; k < own->coefficients.cols; k++)
        *unknowns++ = own->others[k];
    for (const Product *product = own->products; product < own->products + own->count; product++)
        for (Index k = 0; k < variable_unknowns(&survey->variables[product->variable]); k++)
            *unknowns++ = survey->variables[product->variable].first + k;
    return LMI_OK;
}

static void set_products(const Survey *survey, bool has_products)
{
    for (Index k = 0; k < survey->count; k++)
        survey->inequalities[k].cone->has_products = has_products;
}

lmi_error assembled_system_choose(Ipm *ipm, bool *is_chosen)
{
    Assembled *own = NULL;
    ALLOCATE(ipm->arena, own, 1);
    TRY(survey_new(ipm->arena, ipm, &own->survey));
    *is_chosen = false;
    if (own->survey.count == 0)
        return LMI_OK;
    for (Index k = 0; k < own->survey.count; k++)
        TRY(set_element(ipm->arena, &own->survey, &own->survey.inequalities[k]));
    set_products(&own->survey, true);
    TRY(schur_system_choose(ipm));
    *is_chosen = !schur_is_sparse(ipm->schur);
    set_products(&own->survey, *is_chosen);
    ipm->own = own;
    ipm->system = *is_chosen ? &assembled_system : NULL;
    return LMI_OK;
}
