/* The main loop: how far to aim, and how far to go. */
#include <math.h>

#include "src/ipm/offers.h"

enum { MOST_ITERATIONS = 200, PATIENCE = 5, MOST_RETREATS = 8, MOST_RESTORING_STEPS = 3 };

/* In the embedding the residuals fall only as fast as the gap, so no iterate is feasible, and none bounds the
 * optimum. Near an optimum, a few steps therefore hold tau still and aim to remove the residuals whole. On a
 * side without an interior that cannot be done. It is tried again whenever the error has fallen by this
 * factor. */
#define RESTORING_ERROR 1e-3

#define LEAST_RESTORING_STEP 0.8
#define LEAST_RESTORING_SIGMA 0.1

/* A direction whose error exceeds what is allowed by this factor calls for more digits. */
#define TOO_INEXACT 10

typedef struct {
    double due; /* the error at which to try next */
    int steps_left;
    bool is_done; /* a whole step has removed the residual */
} Restoring;

typedef struct {
    Restoring primal, dual;
} Restoration;

static Steps longest_steps(Ipm *ipm, double limit)
{
    Steps steps = {limit, limit};
    if (ipm->tau + limit * ipm->dtau < 0)
        steps.primal = (double)(-ipm->tau / ipm->dtau);
    if (ipm->kappa + limit * ipm->dkappa < 0)
        steps.dual = (double)(-ipm->kappa / ipm->dkappa);
    FOR_CONES_UNTIL_STOP (c, ipm) {
        if (ipm->dtau != 0)
            steps.primal = steps.dual = fmin(steps.primal, steps.dual);
        if (steps.primal > 0 && steps.dual > 0)
            c->kernel->limit_steps(c, &steps);
    }
    if (ipm->dtau != 0) /* tau is part of both sides */
        steps.primal = steps.dual = fmin(steps.primal, steps.dual);
    return steps;
}

static void advance(Ipm *ipm, Steps steps, double share)
{
    Real dual = (Real)share * steps.dual;
    for (Index k = 0; k < ipm->problem->cone_count; k++)
        ipm->cones[k].kernel->advance(&ipm->cones[k], (Real)share * steps.primal);
    vector_add(ipm->m, dual, ipm->dy, ipm->y);
    vector_add(ipm->entries, dual, ipm->dz, ipm->z);
    ipm->tau += dual * ipm->dtau;
    ipm->kappa += dual * ipm->dkappa;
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
static lmi_error take_steps(Ipm *ipm, Steps *steps, bool *interior)
{
    advance(ipm, *steps, 1);
    for (int retreat = 0; retreat < MOST_RETREATS; retreat++) {
        TRY(factor_cones(ipm, interior));
        if (*interior)
            break;
        double back = retreat == 0 ? 0.1 : 0.4;
        advance(ipm, *steps, -back);
        *steps = (Steps){(1 - back) * steps->primal, (1 - back) * steps->dual};
    }
    return LMI_OK;
}

/* Moves to the next form that keeps more digits, and says whether there was one. */
static lmi_error take_more_care(Ipm *ipm, const History *history, bool *has_moved)
{
    *has_moved = ipm->barrier_count > 0 && !ipm->cones[0].careful;
    for (Index k = 0; k < ipm->barrier_count; k++)
        ipm->cones[k].careful = true;
    const NewtonSystem *before = ipm->system;
    if ((*has_moved && !ipm->has_stalled) || !before->give_way)
        return LMI_OK;
    TRY(before->give_way(ipm, history->need));
    *has_moved |= ipm->system != before;
    return LMI_OK;
}

static double shorter(Steps steps)
{
    return fmin(steps.primal, steps.dual);
}

/* Mehrotra's predictor and corrector. Gives the lengths of the step to take, which are 0 if there is none. */
static lmi_error predict_and_correct(Ipm *ipm, const Restoration *restoration, Steps *steps)
{
    Target target = {0, false, restoration->primal.steps_left > 0, restoration->dual.steps_left > 0};
    *steps = (Steps){0, 0};
    TRY(newton_direction(ipm, target));
    double reach = shorter(longest_steps(ipm, 1));
    TRY(context_check(ipm->work.context));
    bool restores = target.restores_primal || target.restores_dual;
    target.sigma = fmax(pow(1 - reach, fmax(2, 3 * reach * reach)), restores ? LEAST_RESTORING_SIGMA : 1e-4);
    target.corrector = true;
    double fraction = 0.9 + 0.09 * reach;
    TRY(newton_direction(ipm, target));
    if (isfinite((double)ipm->dtau) && vector_is_finite(ipm->entries, ipm->dx))
        *steps = longest_steps(ipm, 1 / fraction);
    steps->primal = steps->primal < 1 / fraction ? fraction * steps->primal : 1;
    steps->dual = steps->dual < 1 / fraction ? fraction * steps->dual : 1;
    return context_check(ipm->work.context);
}

static void begin_when_due(Restoring *side, double error)
{
    if (error <= side->due && !side->is_done)
        *side = (Restoring){RESTORING_ERROR * error, MOST_RESTORING_STEPS, false};
}

static bool gives_up(Restoring *side, double step)
{
    bool is_short = side->steps_left > 0 && step < LEAST_RESTORING_STEP;
    side->steps_left = is_short ? 0 : side->steps_left;
    return is_short;
}

static void count_step(Restoring *side, double step)
{
    side->is_done |= side->steps_left > 0 && step == 1;
    side->steps_left = side->is_done ? 0 : side->steps_left - 1;
}

static lmi_error find_steps(Ipm *ipm, Restoration *restoration, Steps *steps)
{
    bool is_open = false;
    *steps = (Steps){0, 0};
    TRY(newton_prepare(ipm, &is_open));
    while (is_open) {
        TRY(predict_and_correct(ipm, restoration, steps));
        is_open = gives_up(&restoration->primal, steps->primal);
        is_open |= gives_up(&restoration->dual, steps->dual);
    }
    return LMI_OK;
}

static lmi_error iterate(Ipm *ipm, const History *history, bool wants_centre, Restoration *restoration,
                         bool *moved)
{
    Steps steps;
    *moved = false;
    /* Conjugate gradients need the digits sooner. */
    for (Index k = 0; k < ipm->barrier_count && ipm->system->is_iterative; k++)
        ipm->cones[k].careful |= history->latest < RESTORING_ERROR;
    begin_when_due(&restoration->primal, history->latest);
    begin_when_due(&restoration->dual, wants_centre ? relative_complementarity(ipm) : history->latest);
    TRY(find_steps(ipm, restoration, &steps));
    for (bool goes_on = true;
         goes_on && (!(ipm->excess <= TOO_INEXACT) || shorter(steps) < 0.05 || ipm->has_stalled);) {
        TRY(take_more_care(ipm, history, &goes_on));
        if (goes_on)
            TRY(find_steps(ipm, restoration, &steps));
    }
    if (shorter(steps) > 1e-6)
        TRY(take_steps(ipm, &steps, moved));
    count_step(&restoration->primal, steps.primal);
    count_step(&restoration->dual, steps.dual);
    return LMI_OK;
}

static lmi_error follow_path(Ipm *ipm, History *history, Monitor *monitor)
{
    bool interior = false;
    Restoring first = {.due = monitor->eager ? 0 : RESTORING_ERROR};
    Restoration restoration = {first, first};
    history_begin(ipm, history);
    TRY(monitor_absorb_stop(monitor, factor_cones(ipm, &interior)));
    newton_residuals(ipm);
    TRY(history_review(ipm, history, monitor));
    for (Index iteration = 0;
         interior && iteration < MOST_ITERATIONS && history->idle < PATIENCE && monitor_continues(monitor);
         iteration++) {
        TRY(monitor_absorb_stop(monitor,
                                iterate(ipm, history, monitor->wants_centre, &restoration, &interior)));
        if (!interior)
            break;
        newton_residuals(ipm);
        monitor_count(monitor, relative_residuals(ipm),
                      problem_objective(ipm->problem, (double)(ipm->primal_value / ipm->tau),
                                        (double)(ipm->dual_value / ipm->tau)));
        TRY(history_review(ipm, history, monitor));
    }
    ipm_use_threads_for(ipm, 0);
    return history_finish(history, monitor);
}

static lmi_error run(Ipm *ipm, IpmStart start, Monitor *monitor)
{
    History history;
    bool resumed = false;
    TRY(ipm_allocate(ipm));
    TRY(history_new(ipm, &history));
    ipm_start(ipm, start.y);
    if (start.last)
        TRY(ipm_resume(ipm, start.last, &resumed));
    TRY(follow_path(ipm, &history, monitor));
    if (!resumed || !monitor_continues(monitor))
        return LMI_OK;
    ipm_start(ipm, start.y);
    return follow_path(ipm, &history, monitor);
}

const IpmMethod double_ipm = {ipm_new, ipm_cost, run, ipm_last_point};
