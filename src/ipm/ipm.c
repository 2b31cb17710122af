#include <math.h>

#include "src/ipm/state.h"
#include "src/linalg/vector.h"

enum { MOST_ITERATIONS = 200, PATIENCE = 5, MOST_RETREATS = 8 };

/* What a QR factorization may cost in each iteration: to meet the tolerance, and to go beyond it. */
#define RESCUING_FLOPS 6e10
#define POLISHING_FLOPS 1e8

/* The least errors so far, as a point, as a ray, and in the embedding itself. */
typedef struct {
    double point, ray, embedding;
    double first_mu;
    bool is_close; /* some point met the tolerance, with five digits of its value */
    Index idle;    /* iterations since one of them fell */
    Solution best, current;
} History;

static lmi_error allocate_solution(Ipm *ipm, const Solution *like, Solution *out)
{
    const Problem *problem = ipm->problem;
    ALLOCATE(ipm->arena, out->y, ipm->m);
    ALLOCATE(ipm->arena, out->blocks, problem->cone_count);
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        Block *block = &out->blocks[k];
        if (like) {
            *block = like->blocks[k];
            ALLOCATE(ipm->arena, block->x, block->count);
            ALLOCATE(ipm->arena, block->z, block->count);
        } else if (cone->kind == CONE_SEMIDEFINITE && cone->count < triangle_count(cone->order)) {
            TRY(block_on_cliques(ipm->arena, cone->order, NULL, block));
        } else {
            TRY(block_on_cone(ipm->arena, problem, k, block));
        }
    }
    return LMI_OK;
}

static void export_iterate(const Ipm *ipm, double factor, Solution *out)
{
    for (Index i = 0; i < ipm->m; i++)
        out->y[i] = factor * ipm->y[i];
    for (Index k = 0; k < ipm->problem->cone_count; k++) {
        const IpmCone *c = &ipm->cones[k];
        Index number = c->cone - ipm->problem->cones;
        Block own = cone_pattern(ipm->problem, number);
        Block *block = &out->blocks[number];
        c->kernel->export_x(c, factor, block);
        block_transfer(&own, c->z, block, block->z);
        vector_scale(block->count, factor, block->z);
    }
}

static bool improves(double *least, double error)
{
    bool clearly = error < 0.9 * *least;
    *least = fmin(*least, error);
    return clearly;
}

/* Notes the iterate's errors, and offers it as a point or a ray if it may be one. */
static lmi_error review(Ipm *ipm, History *history, Monitor *monitor)
{
    Residuals residuals = relative_residuals(ipm);
    double values = ipm->tau * (ipm->tau + fabs(ipm->primal_value) + fabs(ipm->dual_value));
    double error = fmax(residuals_worst(residuals), ipm->mu * (double)ipm->degree / values);
    double infeasibility = ipm->tau * fmax(residuals.primal, residuals.dual);
    double ray_error = ipm->kappa > ipm->tau ? (infeasibility + ipm->tau) / ipm->kappa : INFINITY;
    history->is_close |= residuals_worst(residuals) <= monitor->tolerance && error <= 1e-6 && !monitor->eager;
    bool is_best = error < history->point;
    bool progress = improves(&history->point, error);
    progress |= improves(&history->ray, ray_error);
    progress |= improves(&history->embedding, fmax(ipm->mu / history->first_mu, 1e-15));
    history->idle = progress ? 0 : history->idle + 1;
    ipm->accuracy = 0.01 * fmin(monitor->tolerance, error);

    if (is_best || monitor->eager || residuals_worst(residuals) <= 10 * monitor->tolerance) {
        Solution *point = is_best ? &history->best : &history->current;
        export_iterate(ipm, 1 / ipm->tau, point);
        if (monitor->eager || residuals_worst(residuals) <= 3 * monitor->tolerance)
            TRY(monitor_offer(monitor, point, OFFER_POINT));
    }
    if (ray_error < 1e-3) {
        export_iterate(ipm, 1 / ipm->kappa, &history->current);
        TRY(monitor_offer(monitor, &history->current, OFFER_RAY));
    }
    return LMI_OK;
}

static double longest_step(Ipm *ipm, double limit)
{
    if (ipm->tau + limit * ipm->dtau < 0)
        limit = -ipm->tau / ipm->dtau;
    if (ipm->kappa + limit * ipm->dkappa < 0)
        limit = -ipm->kappa / ipm->dkappa;
    FOR_CONES_UNTIL_STOP (c, ipm)
        limit = limit > 0 ? c->kernel->longest_step(c, limit) : limit;
    return limit;
}

static void advance(Ipm *ipm, double step)
{
    for (Index k = 0; k < ipm->problem->cone_count; k++)
        ipm->cones[k].kernel->advance(&ipm->cones[k], step);
    vector_add(ipm->m, step, ipm->dy, ipm->y);
    vector_add(ipm->entries, step, ipm->dz, ipm->z);
    ipm->tau += step * ipm->dtau;
    ipm->kappa += step * ipm->dkappa;
}

static lmi_error factor_cones(Ipm *ipm, bool *interior)
{
    *interior = false;
    FOR_CONES_UNTIL_STOP (c, ipm)
        if (!c->kernel->factor(c))
            return LMI_OK;
    TRY(context_check(ipm->work.context));
    *interior = true;
    return LMI_OK;
}

/* A step's length is only an estimate, so it is shortened until the factorizations confirm it. */
static lmi_error take_step(Ipm *ipm, double step, bool *interior)
{
    advance(ipm, step);
    for (int retreat = 0; retreat < MOST_RETREATS; retreat++) {
        TRY(factor_cones(ipm, interior));
        if (*interior)
            break;
        double back = step * (retreat == 0 ? 0.1 : 0.4);
        advance(ipm, -back);
        step -= back;
    }
    return LMI_OK;
}

/* Moves to the next form that keeps more digits, and says whether there was one. */
static bool take_more_care(Ipm *ipm, double affordable_flops)
{
    if (ipm->barrier_count > 0 && !ipm->cones[0].careful) {
        for (Index k = 0; k < ipm->barrier_count; k++)
            ipm->cones[k].careful = true;
        return true;
    }
    if (ipm->uses_root || schur_root_flops(ipm->schur, ipm->root_rows) > affordable_flops)
        return false;
    ipm->uses_root = true;
    return true;
}

/* Mehrotra's predictor and corrector. Gives the length of the step to take, which is 0 if there is none. */
static lmi_error find_step(Ipm *ipm, double *step)
{
    bool prepared = false;
    *step = 0;
    TRY(newton_prepare(ipm, &prepared));
    if (!prepared)
        return LMI_OK;
    TRY(newton_direction(ipm, 0, false));
    double reach = longest_step(ipm, 1);
    TRY(context_check(ipm->work.context));
    double sigma = fmax(pow(1 - reach, fmax(2, 3 * reach * reach)), 1e-4);
    double fraction = 0.9 + 0.09 * reach;
    TRY(newton_direction(ipm, sigma, true));
    if (isfinite(ipm->dtau) && vector_is_finite(ipm->entries, ipm->dx))
        *step = fraction * longest_step(ipm, 1 / fraction);
    return context_check(ipm->work.context);
}

static lmi_error iterate(Ipm *ipm, const History *history, bool *moved)
{
    double step = 0;
    *moved = false;
    TRY(find_step(ipm, &step));
    while ((ipm->inexact || step < 0.05) &&
           take_more_care(ipm, history->is_close ? POLISHING_FLOPS : RESCUING_FLOPS))
        TRY(find_step(ipm, &step));
    return step > 1e-6 ? take_step(ipm, step, moved) : LMI_OK;
}

static lmi_error follow_path(Ipm *ipm, History *history, Monitor *monitor)
{
    bool interior = false;
    *history =
        (History){INFINITY, INFINITY, INFINITY, ipm->mu, .best = history->best, .current = history->current};
    TRY(monitor_absorb_stop(monitor, factor_cones(ipm, &interior)));
    newton_residuals(ipm);
    TRY(review(ipm, history, monitor));
    for (Index iteration = 0;
         interior && iteration < MOST_ITERATIONS && history->idle < PATIENCE && monitor_continues(monitor);
         iteration++) {
        TRY(monitor_absorb_stop(monitor, iterate(ipm, history, &interior)));
        if (!interior)
            break;
        newton_residuals(ipm);
        monitor_count(
            monitor, relative_residuals(ipm),
            problem_objective(ipm->problem, ipm->primal_value / ipm->tau, ipm->dual_value / ipm->tau));
        TRY(review(ipm, history, monitor));
    }
    ipm_use_threads_for(ipm, 0);
    return monitor_offer(monitor, &history->best, OFFER_POINT);
}

lmi_error ipm_run(Ipm *ipm, IpmStart start, Monitor *monitor)
{
    History history;
    bool resumed = false;
    TRY(ipm_allocate(ipm));
    TRY(allocate_solution(ipm, NULL, &history.best));
    TRY(allocate_solution(ipm, &history.best, &history.current));
    ipm_start(ipm, start.y);
    if (start.last)
        TRY(ipm_resume(ipm, start.last, &resumed));
    TRY(follow_path(ipm, &history, monitor));
    if (!resumed || !monitor_continues(monitor))
        return LMI_OK;
    ipm_start(ipm, start.y);
    return follow_path(ipm, &history, monitor);
}
