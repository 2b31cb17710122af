/* Which iterates are shown to the monitor, as points and as rays. */
#include "src/ipm/offers.h"

#include <math.h>

/* An iterate counts as feasible if its residuals are this far below its complementarity. */
#define RESTORED 1e-3

/* With an error above this, rounding is not what holds the steps back. So a slow fall of mu adds up. */
#define FAR 1e-2
#define SLOW_FALL 0.85

lmi_error history_new(Ipm *ipm, History *history)
{
    const Problem *problem = ipm->problem;
    Solution pattern = {0};
    TRY(solution_whole_pattern(ipm->arena, problem, &pattern));
    Solution *all[] = {&history->best, &history->current, &history->restored};
    for (size_t k = 0; k < sizeof all / sizeof all[0]; k++)
        TRY(solution_like(ipm->arena, problem, &pattern, REAL_FINENESS < 1, all[k]));
    return LMI_OK;
}

void history_begin(const Ipm *ipm, History *history)
{
    *history = (History){INFINITY,
                         INFINITY,
                         INFINITY,
                         (double)ipm->mu,
                         .marked_mu = (double)ipm->mu,
                         .best = history->best,
                         .current = history->current,
                         .restored = history->restored};
}

static void store(Real value, double *high, double *low, Index place)
{
    high[place] = (double)value;
    if (low)
        low[place] = (double)(value - high[place]);
}

static void export_cone(const IpmCone *c, Real factor, Block *block, const Block *low)
{
    const Index *row = c->problem->row + c->cone->first;
    const Index *col = c->problem->col + c->cone->first;
    Index stride = c->cone->kind == CONE_SEMIDEFINITE ? c->cone->order : 0;
    for (Index p = 0, e = 0; p < block->count; p++) {
        store(factor * c->whole_x[block->row[p] + block->col[p] * stride], block->x, low->x, p);
        if (e < c->cone->count && row[e] == block->row[p] && col[e] == block->col[p])
            store(factor * c->z[e++], block->z, low->z, p);
    }
}

static void export_iterate(const Ipm *ipm, Real factor, Solution *out)
{
    for (Index i = 0; i < ipm->m; i++)
        store(factor * ipm->y[i], out->y, out->low ? out->low->y : NULL, i);
    for (const IpmCone *c = ipm->cones; c < ipm->cones + ipm->problem->cone_count; c++) {
        Index k = c->cone - ipm->problem->cones;
        export_cone(c, factor, &out->blocks[k], out->low ? &out->low->blocks[k] : &(Block){0});
    }
}

static bool improves(double *least, double error)
{
    bool clearly = error < 0.9 * *least;
    *least = fmin(*least, error);
    return clearly;
}

static lmi_error offer_restored(History *history, Monitor *monitor)
{
    bool is_waiting = history->has_restored;
    history->has_restored = false;
    return is_waiting ? monitor_offer(monitor, &history->restored, OFFER_POINT) : LMI_OK;
}

/* Rounding may spoil the feasibility of the last iterates, so the last feasible one is offered after them. */
static lmi_error review_point(Ipm *ipm, History *history, Residuals residuals, bool is_best, Monitor *monitor)
{
    /* Far from the start, rounding can hold the residuals above the gap. Restoring may still remove them. */
    bool is_due = monitor->eager || residuals_worst(residuals) <= 3 * monitor->tolerance ||
                  (fmax(residuals.gap, relative_complementarity(ipm)) <= monitor->tolerance &&
                   residuals_worst(residuals) <= RESTORED);
    double restored = RESTORED * relative_complementarity(ipm);
    bool is_feasible = fmax(residuals.primal, residuals.dual) <= restored;
    Solution *point = is_best ? &history->best : &history->current;
    monitor->wants_centre &= !is_due;
    bool is_centre =
        monitor->wants_centre && relative_complementarity(ipm) <= 1 && residuals.dual <= RESTORED * restored;
    if (is_best || is_due || is_centre)
        export_iterate(ipm, 1 / ipm->tau, point);
    if (is_feasible && !is_due)
        export_iterate(ipm, 1 / ipm->tau, &history->restored);
    history->has_restored |= is_feasible && !is_due;
    if (!is_due)
        return is_centre ? monitor_offer(monitor, point, OFFER_POINT) : LMI_OK;
    TRY(monitor_offer(monitor, point, OFFER_POINT));
    return offer_restored(history, monitor);
}

lmi_error history_review(Ipm *ipm, History *history, Monitor *monitor)
{
    Residuals residuals = relative_residuals(ipm);
    double error = fmax(residuals_worst(residuals), relative_complementarity(ipm));
    double infeasibility = fmax(residuals.primal, residuals.dual);
    double ray_error =
        ipm->kappa > ipm->tau ? (infeasibility + 1) * (double)(ipm->tau / ipm->kappa) : INFINITY;

    bool is_close = residuals_worst(residuals) <= monitor->tolerance && error <= 1e-6;
    Need need = is_close ? NEED_POLISH : error <= 10 * monitor->tolerance ? NEED_LAST_DIGIT : NEED_RESCUE;
    history->need = need > history->need && !monitor->eager ? need : history->need;
    bool is_best = error < history->point;
    bool progress = improves(&history->point, fmax(error, 8 * REAL_EPSILON));
    progress |= improves(&history->ray, fmax(ray_error, REAL_EPSILON));
    progress |= improves(&history->embedding, fmax((double)ipm->mu / history->first_mu, 4 * REAL_EPSILON));
    if (error > FAR && (double)ipm->mu < SLOW_FALL * history->marked_mu) {
        history->marked_mu = (double)ipm->mu;
        progress = true;
    }
    history->idle = progress ? 0 : history->idle + 1;
    history->latest = error;
    ipm->accuracy = 0.01 * fmin(monitor->tolerance, error);

    TRY(review_point(ipm, history, residuals, is_best, monitor));
    if (ray_error < 1e-3) {
        export_iterate(ipm, 1 / ipm->kappa, &history->current);
        TRY(monitor_offer(monitor, &history->current, OFFER_RAY));
    }
    return LMI_OK;
}

lmi_error history_finish(History *history, Monitor *monitor)
{
    monitor->wants_centre = false;
    TRY(offer_restored(history, monitor));
    return monitor_offer(monitor, &history->best, OFFER_POINT);
}
