/* The first iterate. */
#include <math.h>

#include "src/ipm/state.h"

/* A start below the solution costs many iterations, and one above it few. */
#define HEADROOM 50

static void add_identity(const IpmCone *c, Real size, Real *v)
{
    for (Index i = 0; i < c->cone->count; i++)
        if (is_on_identity(c->cone->kind, c->problem->row[c->cone->first + i],
                           c->problem->col[c->cone->first + i]))
            v[i] += size;
}

/* The multiple of the identity that comes nearest to A(X) = b in size. */
static double size_of_x(Ipm *ipm)
{
    const Sparse *a = &ipm->problem->A;
    double size = 0;
    vector_zero(ipm->m, ipm->on_rows);
    for (Index p = 0; p < sparse_count(a); p++)
        ipm->on_rows[a->row[p]] += sparse_value(a, p) * sparse_value(a, p);
    for (Index i = 0; i < ipm->m; i++)
        if (ipm->on_rows[i] > 0)
            size = fmax(size, fabs(ipm->problem->b[i]) / sqrt((double)ipm->on_rows[i]));
    return size > 0 ? size : 1;
}

/* A scalar that is positive only by chance would get a multiplier far above all others. */
static bool has_room(const IpmCone *c, double unit)
{
    for (Index i = 0; i < c->cone->count && c->cone->kind == CONE_NONNEGATIVE; i++)
        if (c->z[i] < unit / HEADROOM)
            return false;
    return true;
}

/* Every cone starts on the central path: X = mu inv(Z). */
void ipm_start(Ipm *ipm, const double *y)
{
    double z_size = HEADROOM * fmax(ipm->c_norm / sqrt((double)index_max(ipm->degree, 1)),
                                    vector_largest(ipm->entries, ipm->c));
    z_size = z_size > 0 ? z_size : 1;
    ipm->mu = size_of_x(ipm) * z_size;
    ipm_use_threads_for(ipm, ipm->largest_order);
    vector_zero(ipm->m, ipm->y);
    vector_zero(ipm->entries, ipm->x);
    if (y) {
        for (Index i = 0; i < ipm->m; i++)
            ipm->y[i] = y[i];
        problem_slack(ipm->problem, 1, ipm->y, ipm->on_entries);
        z_size = fmax(z_size, vector_largest(ipm->entries, ipm->on_entries));
        ipm->mu = fmax((double)ipm->mu,
                       magnitude(vector_dot(ipm->m, ipm->b, ipm->y)) / (double)index_max(ipm->degree, 1));
    }
    double unit = 2 * z_size / HEADROOM;
    double structured_size = !y && ipm->system->start ? ipm->system->start(ipm, unit, ipm->on_entries) : 0;
    bool follows_structure = structured_size > 0;
    if (follows_structure) {
        ipm->mu *= structured_size / z_size;
        z_size = structured_size;
    }
    for (Index k = 0; k < ipm->barrier_count; k++) {
        IpmCone *c = &ipm->cones[k];
        if (y || follows_structure)
            vector_copy(c->cone->count, ipm->on_entries + c->cone->first, c->z);
        if (!((follows_structure && has_room(c, unit)) || (y && c->cone->strict)) ||
            !c->kernel->centre(c, ipm->mu)) {
            vector_zero(c->cone->count, c->z);
            add_identity(c, z_size, c->z);
            c->kernel->centre(c, ipm->mu);
        }
    }
    ipm->tau = 1;
    ipm->kappa = ipm->mu;
}
