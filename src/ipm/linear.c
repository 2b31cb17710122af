/* The nonnegative cone, where H = X / Z; and the free cone, whose dX comes from the Newton system itself. */
#include <math.h>

#include "src/ipm/cone.h"
#include "src/ipm/dyads.h"

static lmi_error analyze(Arena *arena, IpmCone *c)
{
    (void)arena;

    c->degree = c->cone->count;
    c->root_rows = c->cone->count;
    c->seconds = 4e-8 * (double)c->cone->count;
    return LMI_OK;
}

static bool centre(IpmCone *c, Real mu)
{
    for (Index i = 0; i < c->cone->count; i++)
        c->x[i] = mu / c->z[i];
    return c->kernel->factor(c);
}

static bool factor(IpmCone *c)
{
    for (Index i = 0; i < c->cone->count; i++)
        if (!(c->x[i] > 0 && c->z[i] > 0))
            return false;
    return true;
}

static void add_schur(IpmCone *c, Schur *schur)
{
    Dyad *dyads = schur_dyads(schur, c->cone);
    for (Index i = 0; i < c->cone->count; i++)
        dyads[i].weight = c->x[i] / c->z[i];
}

static void write_root(IpmCone *c, Dense rows)
{
    const Sparse *a = &c->problem->A;
    for (Index i = 0; i < c->cone->count; i++)
        for (Index p = a->start[c->cone->first + i]; p < a->start[c->cone->first + i + 1]; p++)
            rows.at[i + a->row[p] * rows.stride] = real_sqrt(c->x[i] / c->z[i]) * sparse_value(a, p);
}

static void apply(IpmCone *c, const Real *v, Real *out)
{
    for (Index i = 0; i < c->cone->count; i++)
        out[i] = c->x[i] / c->z[i] * v[i];
}

static void aim(IpmCone *c, Real mu, bool corrector)
{
    for (Index i = 0; i < c->cone->count; i++)
        c->aim[i] = (corrector ? (mu - c->dx[i] * c->dz[i]) / c->z[i] : 0) - c->x[i];
}

static void amend_by_root(IpmCone *c, const Real *image)
{
    for (Index i = 0; i < c->cone->count; i++)
        c->dx[i] += real_sqrt(c->x[i] / c->z[i]) * image[i];
}

static void limit_steps(IpmCone *c, Steps *steps)
{
    for (Index i = 0; i < c->cone->count; i++) {
        if (c->x[i] + steps->primal * c->dx[i] < 0)
            steps->primal = (double)(-c->x[i] / c->dx[i]);
        if (c->z[i] + steps->dual * c->dz[i] < 0)
            steps->dual = (double)(-c->z[i] / c->dz[i]);
    }
}

const ConeKernel nonnegative_kernel = {.analyze = analyze,
                                       .centre = centre,
                                       .factor = factor,
                                       .add_schur = add_schur,
                                       .write_root = write_root,
                                       .apply = apply,
                                       .aim = aim,
                                       .direct = vector_cone_direct,
                                       .amend = vector_cone_amend,
                                       .amend_by_root = amend_by_root,
                                       .limit_steps = limit_steps,
                                       .advance = vector_cone_advance};

const ConeKernel free_kernel = {.advance = vector_cone_advance};
