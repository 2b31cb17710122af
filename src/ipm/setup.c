/* The method's cones and arrays, and what an iteration is predicted to cost. */
#include "src/ipm/state.h"
#include "src/linalg/threads.h"
#include "src/sdp/unexpanded.h"

enum { ORDER_WORTH_THREADS = 160, FAIR_SHARE = 16 };

static const ConeKernel *kernel_of(ConeKind kind)
{
    static const ConeKernel *const kernels[] = {&free_kernel, &nonnegative_kernel, &second_order_kernel,
                                                &semidefinite_kernel};
    return kernels[kind];
}

static bool is_curved(const IpmCone *c)
{
    return c->cone->kind != CONE_NONNEGATIVE;
}

/* Among many scalar inequalities, a curved cone of a low degree is squeezed to its boundary, and the steps
 * stay short. So the barriers of such cones are weighted until together they have about 1 part in FAIR_SHARE.
 */
static void weigh_barriers(Ipm *ipm)
{
    Index curved = 0;
    Index degree = 0;
    for (const IpmCone *c = ipm->cones; c < ipm->cones + ipm->barrier_count; c++) {
        curved += is_curved(c);
        degree += c->degree;
    }
    for (IpmCone *c = ipm->cones; c < ipm->cones + ipm->barrier_count; c++) {
        Index parts = is_curved(c) ? FAIR_SHARE * curved * c->degree : 0;
        c->weight = parts > 0 ? index_max(degree / parts, 1) : 1;
        c->degree *= c->weight;
        ipm->degree += c->degree;
    }
}

lmi_error ipm_analyze_cones(Arena *arena, const Problem *problem, Team *team, Ipm **out)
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

        ipm->root_rows += c->root_rows;
        ipm->largest_order = index_max(ipm->largest_order, cone->kind == CONE_SEMIDEFINITE ? cone->order : 0);
    }
    ipm->elements = elements;
    weigh_barriers(ipm);
    *out = ipm;
    return LMI_OK;
}

lmi_error ipm_new(Arena *arena, const Problem *problem, Team *team, Ipm **out)
{
    TRY(ipm_analyze_cones(arena, problem, team, out));
    return schur_system_choose(*out);
}

double ipm_terms_seconds(const Ipm *ipm)
{
    double m = (double)ipm->m;
    return 4e-10 * m * fmin(problem_coefficients(ipm->problem), m * m);
}

IpmCost ipm_cost(const Ipm *ipm)
{
    IpmCost cost = ipm->system->cost(ipm);
    double seconds = 1e-8 * (double)sparse_count(&ipm->problem->A);
    for (Index k = 0; k < ipm->barrier_count; k++) {
        seconds += ipm->cones[k].seconds;
        cost.bytes += ipm->cones[k].bytes;
    }
    return (IpmCost){cost.seconds + seconds, cost.bytes / sizeof(double) * sizeof(Real),
                     cost.plain_seconds + seconds, ipm->system->is_iterative, ipm->system->start != NULL};
}

void ipm_use_threads_for(const Ipm *ipm, Index order)
{
    blas_use_threads(order >= ORDER_WORTH_THREADS ? team_size(ipm->work.team) : 1);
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
        &ipm->y,       &ipm->dy,         &ipm->primal_residual, &ipm->for_tau.dy, &ipm->correction.dy,
        &ipm->gap_row, &ipm->moved_rows, &ipm->on_rows,         &ipm->b};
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
    return ipm->system->allocate(ipm);
}
