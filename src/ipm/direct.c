/* The Newton system by a factorization: of the Schur complement M, or of its root. */
#include "src/ipm/state.h"

/* What a QR factorization may cost in each iteration: to meet the tolerance, and to go beyond it. */
#define SLOWDOWN (REAL_FINENESS < 1 ? QUAD_SLOWDOWN : 1)
#define RESCUING_FLOPS (6e10 / SLOWDOWN)
#define POLISHING_FLOPS (1e8 / SLOWDOWN)

static lmi_error analyze_terms(Ipm *ipm, bool has_products)
{
    for (IpmCone *c = ipm->cones; c < ipm->cones + ipm->barrier_count; c++)
        if (c->kernel->analyze_schur && c->has_products == has_products)
            TRY(c->kernel->analyze_schur(ipm->arena, c));
    return LMI_OK;
}

lmi_error schur_system_choose(Ipm *ipm)
{
    ipm->system = &schur_system;
    TRY(analyze_terms(ipm, false));
    return schur_new(ipm->arena, ipm->problem, ipm->elements, &ipm->schur);
}

static IpmCost cost(const Ipm *ipm)
{
    double seconds = schur_factor_seconds(ipm->schur);
    return (IpmCost){seconds, schur_bytes(ipm->schur) + 40 * (double)sparse_count(&ipm->problem->A),
                     .plain_seconds = seconds};
}

static lmi_error allocate(Ipm *ipm)
{
    ConeWork *work = &ipm->work;
    Index room = 0;
    for (Index k = 0; k < ipm->barrier_count; k++)
        room = index_max(room, ipm->cones[k].assembly_room);
    ALLOCATE(ipm->arena, work->assembly, team_size(work->team));
    for (Index k = 0; k < team_size(work->team); k++)
        ALLOCATE(ipm->arena, work->assembly[k], room);
    return schur_allocate(ipm->schur);
}

lmi_error assemble_schur(Ipm *ipm)
{
    ipm_use_threads_for(ipm, 0);
    schur_clear(ipm->schur);
    FOR_CONES_UNTIL_STOP (c, ipm)
        if (!c->has_products)
            c->kernel->add_schur(c, ipm->schur);
    return context_check(ipm->work.context);
}

static lmi_error factor(Ipm *ipm, bool *factored)
{
    TRY(assemble_schur(ipm));
    ipm_use_threads_for(ipm, ipm->m / 2);
    return schur_factor(ipm->schur, factored);
}

static lmi_error factor_root(Ipm *ipm, bool *factored)
{
    Dense root;
    Index row = 0;
    ipm_use_threads_for(ipm, 0);
    TRY(schur_begin_root(ipm->schur, ipm->root_rows, &root));
    FOR_CONES_UNTIL_STOP (c, ipm) {
        c->kernel->write_root(c, dense_part(root, row, 0, c->root_rows, ipm->m));
        row += c->root_rows;
    }
    TRY(context_check(ipm->work.context));
    ipm_use_threads_for(ipm, ipm->m / 2);
    return schur_factor_root(ipm->schur, factored);
}

static lmi_error solve(Ipm *ipm, double energy, Column column)
{
    (void)energy;
    return schur_solve(ipm->schur, column.dy, column.dx);
}

/* Solves for the correction, and adds it to dy and dZ. Leaves A*(correction) in `on_entries`. */
static lmi_error correct_dual(Ipm *ipm)
{
    Real *change = ipm->on_entries;
    TRY(ipm->system->solve(ipm, 0, ipm->correction));
    vector_zero(ipm->entries, change);
    problem_add_adjoint(ipm->problem, 1, ipm->correction.dy, change);
    set_free_entries(ipm, 0, ipm->x, change);
    vector_add(ipm->m, 1, ipm->correction.dy, ipm->dy);
    vector_add(ipm->entries, -1, change, ipm->dz);
    vector_add(ipm->entries, 1, ipm->correction.dx, ipm->dx);
    return LMI_OK;
}

lmi_error correct_by_solving(Ipm *ipm)
{
    TRY(correct_dual(ipm));
    FOR_CONES_UNTIL_STOP (c, ipm)
        c->kernel->amend(c, ipm->on_entries + c->cone->first);
    return context_check(ipm->work.context);
}

static lmi_error correct_by_root(Ipm *ipm)
{
    TRY(correct_dual(ipm));
    const Real *image = schur_root_image(ipm->schur);
    FOR_CONES_UNTIL_STOP (c, ipm) {
        c->kernel->amend_by_root(c, image);
        image += c->root_rows;
    }
    return context_check(ipm->work.context);
}

static const NewtonSystem root_system = {.cost = cost,
                                         .factor = factor_root,
                                         .solve = solve,
                                         .correct = correct_by_root,
                                         .refines_predictor = true};

lmi_error give_way_to_root(Ipm *ipm, Need need)
{
    if (schur_root_flops(ipm->schur, ipm->root_rows) >
        (need == NEED_POLISH ? POLISHING_FLOPS : RESCUING_FLOPS))
        return LMI_OK;
    ipm->system = &root_system;
    return analyze_terms(ipm, true);
}

const NewtonSystem schur_system = {.cost = cost,
                                   .allocate = allocate,
                                   .factor = factor,
                                   .solve = solve,
                                   .correct = correct_by_solving,
                                   .give_way = give_way_to_root};
