#include <math.h>

#include "src/admm/state.h"
#include "src/linalg/vector.h"

enum { CHECK_EVERY = 5, FIRST_REVIEW = 20, OPTIMISM = 2 };
#define ERROR_PER_STEP 1e-2

/* When to offer a point next. Each refusal raises the bar, so that the judge takes little of the time. */
typedef struct {
    double level;
    Index due, ray_due;
    Index review_due;
    double reviewed_error;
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

/* The estimate says little of X's least eigenvalue. This test is far cheaper than the judge, above all when
 * it fails. */
static lmi_error is_nearly_semidefinite(Admm *admm, double allowed, bool *nearly)
{
    for (Index k = 0; k < admm->problem->cone_count && *nearly; k++) {
        const Block *block = &admm->d.point.blocks[k];
        if (admm->problem->cones[k].kind == CONE_SEMIDEFINITE)
            TRY(block_is_definite(admm->arena, block, block->x, allowed, nearly));
    }
    return LMI_OK;
}

static lmi_error offer(Admm *admm, Monitor *monitor, const double *x, const double *y, const double *z,
                       Reading r, Offer kind, bool screened)
{
    Decomposition *d = &admm->d;
    for (Index p = 0; p < d->position_count; p++) {
        d->x[p] = r.x_factor * x[p] / admm->scale[p];
        d->z[p] = z[p] * admm->z_scale[p];
    }
    for (Index i = 0; i < problem_constraints(admm->problem); i++)
        d->point.y[i] = r.y_factor * y[i];
    bool worth_it = true;
    if (screened)
        TRY(is_nearly_semidefinite(admm, monitor->tolerance * (1 + admm->b_norm), &worth_it));
    return worth_it ? monitor_offer(monitor, &d->point, kind) : LMI_OK;
}

static lmi_error offer_best(Admm *admm, Monitor *monitor)
{
    Reading unscaled = {.x_factor = 1, .y_factor = 1};
    return offer(admm, monitor, admm->best_x, admm->best_y, admm->best_z, unscaled, OFFER_POINT, false);
}

static lmi_error check(Admm *admm, Monitor *monitor, Estimate estimate, Index iteration, Bar *bar)
{
    double error = error_of(estimate);
    keep_if_best(admm, error);
    bool close = error <= bar->level;
    bool due = iteration >= bar->due && (monitor->eager || error <= monitor->tolerance);
    if (!close && !due)
        return LMI_OK;
    bar->level = fmin(bar->level, 0.85 * error);
    bar->due = iteration + index_max(2L * CHECK_EVERY, iteration / 8);
    return offer(admm, monitor, admm->x, admm->y, admm->z, admm_reading(admm), OFFER_POINT, !monitor->eager);
}

/* In the embedding, kappa > 0 says that the iterate is more a ray than a point. */
static lmi_error check_ray(Admm *admm, Monitor *monitor, Index iteration, Bar *bar)
{
    if (admm->algorithm != METHOD_HSDE || admm->projected[admm->d.slot_count] > 0 || iteration < bar->ray_due)
        return LMI_OK;
    Reading r = admm_ray_reading(admm);
    bar->ray_due = iteration + index_max(2L * CHECK_EVERY, iteration / 8);
    admm_estimate(admm, r);
    return offer(admm, monitor, admm->x, admm->y, admm->z, r, OFFER_RAY, false);
}

/* Acceleration works on differences of steps, so a projection's error must be far below the step itself. */
static void limit_projection_error(Admm *admm)
{
    double relative_step = vector_norm(admm->d.slot_count, admm->step) / sqrt(admm->v_squares);
    admm->allowed_error = ERROR_PER_STEP * fmin(relative_step, 1);
}

/* Whether the tolerance is out of reach in the iterations that are left, even if the error keeps its recent
 * rate. */
static bool is_hopeless(const Admm *admm, const Monitor *monitor, Index iteration, Index most_iterations,
                        Bar *bar)
{
    if (iteration < bar->review_due || most_iterations == INDEX_MAX)
        return false;
    double rate = log(admm->best_error / bar->reviewed_error) / ((double)iteration / 2);
    bar->review_due = 2 * iteration;
    bar->reviewed_error = admm->best_error;
    bool nears_ray = admm->algorithm == METHOD_HSDE && admm->projected[admm->d.slot_count] == 0;
    bool had_a_chance = iteration >= most_iterations / 8;
    return had_a_chance && !nears_ray &&
           log(admm->best_error / monitor->tolerance) +
                   OPTIMISM * rate * (double)(most_iterations - iteration) >
               0;
}

lmi_error admm_run(Admm *admm, Method algorithm, const AdmmPoint *start, Index most_iterations,
                   Monitor *monitor)
{
    Estimate estimate = {{NAN, NAN, NAN}, NAN, NAN};
    Bar bar = {.level = monitor->tolerance, .review_due = FIRST_REVIEW, .reviewed_error = INFINITY};
    TRY(admm_begin(admm, algorithm, start));
    for (Index iteration = 1; iteration <= most_iterations && monitor_continues(monitor); iteration++) {
        TRY(monitor_absorb_stop(monitor, admm_iterate(admm)));
        if (monitor->stop != LMI_INACCURATE)
            return iteration > 1 ? offer_best(admm, monitor) : LMI_OK;
        if (iteration % CHECK_EVERY == 0 || iteration == 1) {
            if (!isfinite(admm->v_squares) || is_hopeless(admm, monitor, iteration, most_iterations, &bar))
                break;
            if (admm->embedding.tau > 0) {
                estimate = admm_estimate(admm, admm_reading(admm));
                TRY(check(admm, monitor, estimate, iteration, &bar));
            }
            limit_projection_error(admm);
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
    return monitor->accepted ? LMI_OK : offer_best(admm, monitor);
}
