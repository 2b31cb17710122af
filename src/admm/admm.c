#include <math.h>

#include "src/admm/state.h"
#include "src/linalg/vector.h"

enum { CHECK_EVERY = 5 };

/* When to offer a point next. Each refusal raises the bar, so that the judge takes little of the time. */
typedef struct {
    double level;
    Index due, ray_due;

} Bar;

static double error_of(Estimate estimate)
{
    return fmax(residuals_worst(estimate.residuals), estimate.value_error);
}

static void keep_if_best(Admm *admm, double error)
{
    if (!(error < admm->best_error))
        return;
    Reading r = admm_reading(admm);
    admm->best_error = error;
    for (Index p = 0; p < admm->d.position_count; p++) {
        admm->best_x[p] = r.x_factor * admm->x[p];
        admm->best_z[p] = admm->z[p];
    }
    for (Index i = 0; i < problem_constraints(admm->problem); i++)
        admm->best_y[i] = r.y_factor * admm->y[i];
}

static lmi_error offer(Admm *admm, Monitor *monitor, const double *x, const double *y, const double *z,
                       Reading r, Offer kind)
{
    Decomposition *d = &admm->d;
    for (Index p = 0; p < d->position_count; p++) {
        d->x[p] = r.x_factor * x[p] / admm->scale[p];
        d->z[p] = z[p] * admm->z_scale[p];
    }
    for (Index i = 0; i < problem_constraints(admm->problem); i++)
        d->point.y[i] = r.y_factor * y[i];
    return monitor_offer(monitor, &d->point, kind);
}

static lmi_error check(Admm *admm, Monitor *monitor, Estimate estimate, Index iteration, Bar *bar)
{
    double error = error_of(estimate);
    keep_if_best(admm, error);
    bool close = error <= bar->level;
    bool due = iteration >= bar->due && (monitor->eager || error <= monitor->tolerance);
    if (!close && !due)
        return LMI_OK;
    bar->level = fmin(bar->level, 0.8 * error);
    bar->due = iteration + index_max(2L * CHECK_EVERY, iteration / 8);
    return offer(admm, monitor, admm->x, admm->y, admm->z, admm_reading(admm), OFFER_POINT);
}

/* In the embedding, kappa > 0 says that the iterate is more a ray than a point. */
static lmi_error check_ray(Admm *admm, Monitor *monitor, Index iteration, Bar *bar)
{
    if (admm->algorithm != METHOD_HSDE || admm->projected[admm->d.slot_count] > 0 || iteration < bar->ray_due)
        return LMI_OK;
    Reading r = admm_ray_reading(admm);
    bar->ray_due = iteration + index_max(2L * CHECK_EVERY, iteration / 8);
    admm_estimate(admm, r);
    return offer(admm, monitor, admm->x, admm->y, admm->z, r, OFFER_RAY);
}

lmi_error admm_run(Admm *admm, Method algorithm, Index most_iterations, Monitor *monitor)
{
    Estimate estimate = {{NAN, NAN, NAN}, NAN, NAN};
    Bar bar = {.level = monitor->tolerance};
    TRY(admm_begin(admm, algorithm));
    for (Index iteration = 1; iteration <= most_iterations && monitor_continues(monitor); iteration++) {
        TRY(admm_iterate(admm));
        if (iteration % CHECK_EVERY == 0 || iteration == 1) {
            if (!vector_is_finite(admm->d.position_count, admm->x))
                break;
            if (admm->embedding.tau > 0) {
                estimate = admm_estimate(admm, admm_reading(admm));
                TRY(check(admm, monitor, estimate, iteration, &bar));
            }
            TRY(check_ray(admm, monitor, iteration, &bar));
        }
        monitor_count(monitor, estimate.residuals, estimate.objective);
        bool changed = false;
        TRY(penalty_update(admm, iteration, &changed));
        if (changed)
            anderson_reset(admm->anderson);
        else
            anderson_step(admm->anderson, admm->step, admm->v);
    }
    if (monitor->accepted)
        return LMI_OK;
    return offer(admm, monitor, admm->best_x, admm->best_y, admm->best_z,
                 (Reading){.x_factor = 1, .y_factor = 1}, OFFER_POINT);
}
