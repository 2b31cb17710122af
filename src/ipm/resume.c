/* A start near the solution of a problem with slightly different data. That solution is on the boundary, so
 * it is mixed with the usual start (Skajaa, Andersen and Ye, 2013), by a share that grows with the change. */
#include "src/ipm/state.h"

#define SHARE_PER_RESIDUAL 0.01
#define LEAST_SHARE 1e-6
#define MOST_SHARE 0.3

static Index point_count(const Ipm *ipm)
{
    Index count = ipm->m + ipm->entries;
    for (Index k = 0; k < ipm->problem->cone_count; k++)
        count += ipm->cones[k].whole_count;
    return count;
}

static double *put(const Ipm *ipm, Index count, const Real *values, double *out)
{
    for (Index i = 0; i < count; i++)
        out[i] = (double)(values[i] / ipm->tau);
    return out + count;
}

static lmi_error copy_iterate(Arena *arena, const Ipm *ipm, IpmPoint *out)
{
    out->count = point_count(ipm);
    ALLOCATE(arena, out->numbers, out->count);
    double *next = put(ipm, ipm->entries, ipm->z, put(ipm, ipm->m, ipm->y, out->numbers));
    for (Index k = 0; k < ipm->problem->cone_count; k++)
        next = put(ipm, ipm->cones[k].whole_count, ipm->cones[k].whole_x, next);
    return LMI_OK;
}

lmi_error ipm_last_point(Arena *arena, const Ipm *ipm, IpmPoint *out)
{
    *out = (IpmPoint){0};
    if (ipm->tau > ipm->kappa)
        TRY(copy_iterate(arena, ipm, out));
    for (Index i = 0; i < out->count; i++)
        if (!isfinite(out->numbers[i]))
            out->count = 0;
    return LMI_OK;
}

typedef struct {
    const double *usual, *last;
    double share; /* of the usual start */
} Mixture;

static void take(Mixture *mixture, Index count, Real *out)
{
    for (Index i = 0; i < count; i++)
        out[i] = mixture->share * mixture->usual[i] + (1 - mixture->share) * mixture->last[i];
    mixture->usual += count;
    mixture->last += count;
}

static void set_iterate(Ipm *ipm, Mixture mixture)
{
    take(&mixture, ipm->m, ipm->y);
    take(&mixture, ipm->entries, ipm->z);
    for (Index k = 0; k < ipm->problem->cone_count; k++) {
        IpmCone *c = &ipm->cones[k];
        take(&mixture, c->whole_count, c->whole_x);
        c->kernel->advance(c, 0);
    }
}

lmi_error ipm_resume(Ipm *ipm, const IpmPoint *last, bool *resumed)
{
    Arena *scratch = NULL;
    IpmPoint usual;
    if (last->count != point_count(ipm))
        return LMI_OK;
    TRY(arena_child(ipm->arena, &scratch));
    TRY(copy_iterate(scratch, ipm, &usual));
    set_iterate(ipm, (Mixture){usual.numbers, last->numbers, 0});
    newton_residuals(ipm);
    Residuals change = relative_residuals(ipm);
    double share = LEAST_SHARE + SHARE_PER_RESIDUAL * (change.primal + change.dual);
    *resumed = share <= MOST_SHARE;
    set_iterate(ipm, (Mixture){usual.numbers, last->numbers, *resumed ? share : 1});
    arena_free(scratch);
    ipm->mu = problem_dot(ipm->problem, ipm->x, ipm->z) / (double)index_max(ipm->degree, 1);
    ipm->kappa = ipm->mu;
    return LMI_OK;
}
