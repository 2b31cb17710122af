/* The method's cones and arrays, and what an iteration is predicted to cost. */
#include "src/base/memory.h"
#include "src/ipm/kyp/kyp.h"
#include "src/linalg/threads.h"

enum { ORDER_WORTH_THREADS = 160 };

static const ConeKernel *kernel_of(ConeKind kind)
{
    static const ConeKernel *const kernels[] = {&free_kernel, &nonnegative_kernel, &second_order_kernel,
                                                &semidefinite_kernel};
    return kernels[kind];
}

static lmi_error analyze_cones(Arena *arena, const Problem *problem, Team *team, Ipm **out)
{
    Ipm *ipm = NULL;
    Element *elements = NULL;
    ALLOCATE(arena, ipm, 1);
    *ipm = (Ipm){.arena = arena,
                 .problem = problem,
                 .m = problem_constraints(problem),
                 .entries = problem_entries(problem),
                 .work = {.team = team, .context = arena_context(arena)}};
    ALLOCATE(arena, ipm->cones, problem->cone_count);
    ALLOCATE(arena, elements, problem->cone_count);
    for (Index k = 0, last = problem->cone_count; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        IpmCone *c = &ipm->cones[cone->kind == CONE_FREE ? --last : ipm->barrier_count++];
        *c = (IpmCone){.kernel = kernel_of(cone->kind),
                       .problem = problem,
                       .cone = cone,
                       .element = &elements[k],
                       .work = &ipm->work};
        if (c->kernel->analyze)
            TRY(c->kernel->analyze(arena, c));
        ipm->degree += c->degree;
        ipm->root_rows += c->root_rows;
        ipm->largest_order = index_max(ipm->largest_order, cone->kind == CONE_SEMIDEFINITE ? cone->order : 0);
    }
    ipm->elements = elements;
    *out = ipm;
    return LMI_OK;
}

static lmi_error analyze_schur(Ipm *ipm)
{
    for (IpmCone *c = ipm->cones; c < ipm->cones + ipm->barrier_count; c++)
        if (c->kernel->analyze_schur)
            TRY(c->kernel->analyze_schur(ipm->arena, c));
    return schur_new(ipm->arena, ipm->problem, ipm->elements, &ipm->schur);
}

lmi_error ipm_new(Arena *arena, const Problem *problem, Team *team, Ipm **out)
{
    TRY(analyze_cones(arena, problem, team, out));
    return analyze_schur(*out);
}

#ifndef QUAD_PRECISION
lmi_error ipm_analyze_structure(Arena *arena, const Problem *problem, Team *team, Ipm **out)
{
    Ipm *ipm = NULL;
    Arena *own = NULL;
    *out = NULL;
    if (problem->variable.order == 0)
        return LMI_OK;
    TRY(arena_child(arena, &own));
    TRY(analyze_cones(own, problem, team, &ipm));
    ipm_use_threads_for(ipm, ipm->largest_order);
    TRY(kyp_new(own, ipm, &ipm->kyp));
    ipm_use_threads_for(ipm, 0);
    *out = ipm->kyp ? ipm : NULL;
    if (!*out)
        arena_free(own);
    return LMI_OK;
}
#endif

IpmCost ipm_cost(const Ipm *ipm)
{
    double coefficients = (double)sparse_count(&ipm->problem->A);
    IpmCost cost = ipm->kyp ? kyp_cost(ipm->kyp)
                            : (IpmCost){schur_factor_seconds(ipm->schur),
                                        schur_bytes(ipm->schur) + 40 * coefficients, 0};
    cost.seconds += 1e-8 * coefficients;
    for (Index k = 0; k < ipm->barrier_count; k++) {
        cost.seconds += ipm->cones[k].seconds;
        cost.bytes += ipm->cones[k].bytes;
    }
    return (IpmCost){cost.seconds, cost.bytes / sizeof(double) * sizeof(Real),
                     cost.seconds + cost.plain_seconds};
}

void ipm_use_threads_for(const Ipm *ipm, Index order)
{
    blas_use_threads(order >= ORDER_WORTH_THREADS ? team_size(ipm->work.team) : 1);
}

static lmi_error allocate_schur(Ipm *ipm)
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

lmi_error ipm_give_up_structure(Ipm *ipm, double seconds)
{
    if (ipm_cost(ipm).plain_seconds > seconds || 16 * (double)ipm->m * (double)ipm->m > memory_limit())
        return LMI_OK;
    ipm->kyp = NULL;
    TRY(analyze_schur(ipm));
    return allocate_schur(ipm);
}

static lmi_error allocate_work(Ipm *ipm)
{
    ConeWork *work = &ipm->work;
    for (int k = 0; k < 3; k++)
        ALLOCATE(ipm->arena, work->square[k], ipm->largest_order * ipm->largest_order);
    return boundary_work_new(ipm->arena, ipm->largest_order, REAL_FINENESS < 1, &work->boundary);
}

lmi_error ipm_allocate(Ipm *ipm)
{
    Real **on_entries[] = {&ipm->x,
                           &ipm->z,
                           &ipm->dx,
                           &ipm->dz,
                           &ipm->aim,
                           &ipm->dual_residual,
                           &ipm->scaled_residual,
                           &ipm->for_tau.dx,
                           &ipm->correction.dx,
                           &ipm->on_entries,
                           &ipm->spare,
                           &ipm->c};
    Real **on_rows[] = {
        &ipm->y,       &ipm->dy, &ipm->primal_residual, &ipm->for_tau.dy, &ipm->correction.dy, &ipm->gap_row,
        &ipm->on_rows, &ipm->b};
    for (size_t k = 0; k < sizeof on_entries / sizeof on_entries[0]; k++)
        ALLOCATE(ipm->arena, *on_entries[k], ipm->entries);
    for (size_t k = 0; k < sizeof on_rows / sizeof on_rows[0]; k++)
        ALLOCATE(ipm->arena, *on_rows[k], ipm->m);
    for (Index k = 0; k < ipm->problem->cone_count; k++) {
        IpmCone *c = &ipm->cones[k];
        Index first = c->cone->first;
        c->x = ipm->x + first;
        c->whole_x = c->x;
        c->whole_count = c->cone->count;
        c->z = ipm->z + first;
        c->dx = ipm->dx + first;
        c->dz = ipm->dz + first;
        c->aim = ipm->aim + first;
        c->spare = ipm->spare + first;
        if (c->kernel->allocate)
            TRY(c->kernel->allocate(ipm->arena, c));
    }
    for (Index i = 0; i < ipm->m; i++)
        ipm->b[i] = real_at(ipm->problem->b, ipm->problem->b_low, i);
    for (Index e = 0; e < ipm->entries; e++)
        ipm->c[e] = real_at(ipm->problem->c, ipm->problem->c_low, e);
    ipm->b_norm = problem_b_norm(ipm->problem);
    ipm->c_norm = problem_c_norm(ipm->problem);
    TRY(allocate_work(ipm));
    return ipm->kyp ? kyp_allocate(ipm->kyp) : allocate_schur(ipm);
}
