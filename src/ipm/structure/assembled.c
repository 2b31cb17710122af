#include "src/ipm/structure/assembled.h"

#include "src/base/memory.h"
#include "src/ipm/structure/kronecker.h"

/* What a Schur complement may cost in each iteration of a method that has done without: to meet the
 * tolerance, and to go beyond it. */
#define RESCUING_SECONDS 10
#define POLISHING_SECONDS 0.01

typedef struct {
    const Survey *survey;
    Frame frame;
    Kronecker *kronecker;
} Assembled;

static IpmCost cost(const Ipm *ipm)
{
    const Assembled *own = ipm->own;
    IpmCost plain = schur_system.cost(ipm);
    return (IpmCost){plain.seconds + kronecker_seconds(own->survey), plain.bytes,
                     .plain_seconds = plain.seconds + ipm_terms_seconds(ipm)};
}

static lmi_error allocate(Ipm *ipm)
{
    Assembled *own = ipm->own;
    TRY(frame_new(ipm->arena, own->survey, false, &own->frame));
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
        count += is_first_of_its_variable(own, product)
                     ? variable_unknowns(&survey->variables[product->variable])
                     : 0;
    ALLOCATE(arena, unknowns, count);
    *own->cone->element = (Element){count, unknowns, NULL};
    for (Index k = 0; k < own->coefficients.cols; k++)
        *unknowns++ = own->others[k];
    for (const Product *product = own->products; product < own->products + own->count; product++)
        for (Index k = 0; is_first_of_its_variable(own, product) &&
                          k < variable_unknowns(&survey->variables[product->variable]);
             k++)
            *unknowns++ = survey->variables[product->variable].first + k;
    return LMI_OK;
}

lmi_error assembled_system_choose(Ipm *ipm, const Survey *survey)
{
    Assembled *own = NULL;
    ALLOCATE(ipm->arena, own, 1);
    own->survey = survey;
    for (Index k = 0; k < survey->count; k++)
        TRY(set_element(ipm->arena, survey, &survey->inequalities[k]));
    TRY(schur_system_choose(ipm));
    ipm->own = own;
    ipm->system = schur_is_sparse(ipm->schur) ? NULL : &assembled_system;
    return LMI_OK;
}

double dense_schur_seconds(const Ipm *ipm)
{
    return ipm_block_seconds(0, (double)ipm->m, false) + 4e-9 * (double)ipm->m * (double)ipm->m;
}

lmi_error give_way_to_schur(Ipm *ipm, const Survey *survey, Need need)
{
    if (dense_schur_seconds(ipm) > (need == NEED_RESCUE ? RESCUING_SECONDS : POLISHING_SECONDS) ||
        16 * (double)ipm->m * (double)ipm->m > memory_limit())
        return LMI_OK;
    ipm->system = NULL;
    if (!survey)
        TRY(survey_new(ipm, &survey));
    if (survey)
        TRY(assembled_system_choose(ipm, survey));
    for (Index k = 0; k < ipm->barrier_count && !ipm->system; k++)
        ipm->cones[k].has_products = false;
    if (!ipm->system)
        TRY(schur_system_choose(ipm));
    return ipm->system->allocate(ipm);
}
