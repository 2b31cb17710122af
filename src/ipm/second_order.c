/* The second-order cone, with the scaling of Nesterov and Todd:  H = W^2 = eta^2 (2 w w' - J),  J = diag(1,
 * -1, ..., -1), and W Z = inv(W) X = lambda. The formulas are in Vandenberghe, "The CVXOPT linear and
 * quadratic cone program solvers" (2010).
 *
 * Its barrier is weighted by its dimension. With weight 1, many scalar inequalities squeeze a long cone to
 * its boundary, and the steps stay short. */
#include <math.h>

#include "src/ipm/cone.h"
#include "src/ipm/dyads.h"

typedef struct {

    Real eta;
    Real *w, *lambda, *first, *second;
} Scaled;

static lmi_error analyze(Arena *arena, IpmCone *c)
{
    Scaled *s = NULL;

    ALLOCATE(arena, s, 1);

    c->own = s;
    c->degree = c->cone->count;
    c->root_rows = c->cone->count;
    c->seconds = 5e-7 + 5e-8 * (double)c->cone->count;
    return LMI_OK;
}

static lmi_error allocate(Arena *arena, IpmCone *c)
{
    Scaled *s = c->own;
    ALLOCATE(arena, s->w, c->cone->count);
    ALLOCATE(arena, s->lambda, c->cone->count);
    ALLOCATE(arena, s->first, c->cone->count);
    ALLOCATE(arena, s->second, c->cone->count);
    return LMI_OK;
}

/* v'Jv, or NaN outside the cone's interior. */
static Real determinant(Index n, const Real *v)
{
    Real length = vector_norm(n - 1, v + 1);
    return v[0] > length ? (v[0] - length) * (v[0] + length) : NAN;
}

/* v = W v for sign 1, and inv(W) v for sign -1. */
static void scale(const Scaled *s, Index n, Real sign, Real *v)
{
    Real along = sign * vector_dot(n - 1, s->w + 1, v + 1);
    vector_add(n - 1, sign * (v[0] + along / (1 + s->w[0])), s->w + 1, v + 1);
    v[0] = s->w[0] * v[0] + along;
    vector_scale(n, sign > 0 ? s->eta : 1 / s->eta, v);
}

static bool centre(IpmCone *c, Real mu)
{
    Real size = determinant(c->cone->count, c->z);
    for (Index i = 0; i < c->cone->count; i++)
        c->x[i] = (i == 0 ? mu : -mu) * (double)c->degree * c->z[i] / size;
    return size > 0;
}

static bool factor(IpmCone *c)
{
    Scaled *s = c->own;
    Index n = c->cone->count;
    Real x_size = real_sqrt(determinant(n, c->x));
    Real z_size = real_sqrt(determinant(n, c->z));
    Real gamma = real_sqrt((1 + vector_dot(n, c->x, c->z) / (x_size * z_size)) / 2);
    for (Index i = 1; i < n; i++)
        s->w[i] = (c->x[i] / x_size - c->z[i] / z_size) / (2 * gamma);
    s->w[0] = real_sqrt(1 + vector_dot(n - 1, s->w + 1, s->w + 1));
    s->eta = real_sqrt(x_size / z_size);
    vector_copy(n, c->z, s->lambda);
    scale(s, n, 1, s->lambda);
    return isfinite((double)gamma) && determinant(n, s->lambda) > 0;
}

static void apply(IpmCone *c, const Real *v, Real *out)
{
    vector_copy(c->cone->count, v, out);
    scale(c->own, c->cone->count, 1, out);
    scale(c->own, c->cone->count, 1, out);
}

/* A H A' is a dyad for each entry, and one for A w. Where that is long, it stands in the border. */
static void add_schur(IpmCone *c, Schur *schur)
{
    const Scaled *s = c->own;
    Index n = c->cone->count;
    Dyad *dyads = schur_dyads(schur, c->cone);
    for (Index i = 0; i <= n; i++)
        dyads[i].weight = (i == 0 ? -1 : i == n ? 2 : 1) * s->eta * s->eta;
    dyads_combine(schur, dyads, n, s->w, &dyads[n]);
}

static void write_root(IpmCone *c, Dense rows)
{
    const Sparse *a = &c->problem->A;
    for (Index i = 0; i < c->cone->count; i++)
        for (Index p = a->start[c->cone->first + i]; p < a->start[c->cone->first + i + 1]; p++)
            rows.at[i + a->row[p] * rows.stride] = sparse_value(a, p);
    for (Index j = 0; j < rows.cols; j++)
        if (vector_largest(rows.rows, rows.at + j * rows.stride) > 0)
            scale(c->own, c->cone->count, 1, rows.at + j * rows.stride);
}

/* R = W (lambda \ (mu e - dx~ o dz~)) - X, in the Jordan product o. */
static void aim(IpmCone *c, Real mu, bool corrector)
{
    Scaled *s = c->own;
    Index n = c->cone->count;
    Real *r = c->aim;
    vector_zero(n, r);
    if (corrector) {
        vector_copy(n, c->dx, s->first);
        vector_copy(n, c->dz, s->second);
        scale(s, n, -1, s->first);
        scale(s, n, 1, s->second);
        vector_add(n - 1, -s->first[0], s->second + 1, r + 1);
        vector_add(n - 1, -s->second[0], s->first + 1, r + 1);
        r[0] = mu * (double)c->degree - vector_dot(n, s->first, s->second);
        r[0] = (s->lambda[0] * r[0] - vector_dot(n - 1, s->lambda + 1, r + 1)) / determinant(n, s->lambda);
        vector_add(n - 1, -r[0], s->lambda + 1, r + 1);
        vector_scale(n - 1, 1 / s->lambda[0], r + 1);
        scale(s, n, 1, r);
    }
    vector_add(n, -1, c->x, r);
}

static void amend_by_root(IpmCone *c, const Real *image)
{
    vector_copy(c->cone->count, image, c->spare);
    scale(c->own, c->cone->count, 1, c->spare);
    vector_add(c->cone->count, 1, c->spare, c->dx);
}

/* The step from lambda along d, after the hyperbolic rotation that takes lambda to the axis. */
static double step_from_lambda(const Scaled *s, Index n, Real *d, double limit)
{
    Real size = real_sqrt(determinant(n, s->lambda));
    Real height = (s->lambda[0] * d[0] - vector_dot(n - 1, s->lambda + 1, d + 1)) / size;
    vector_add(n - 1, -(height + d[0]) / (s->lambda[0] + size), s->lambda + 1, d + 1);
    double descent = (double)((vector_norm(n - 1, d + 1) - height) / size);
    return descent * limit > 1 ? 1 / descent : limit;
}

static void limit_steps(IpmCone *c, Steps *steps)
{
    Scaled *s = c->own;
    Index n = c->cone->count;
    vector_copy(n, c->dx, s->first);
    vector_copy(n, c->dz, s->second);
    scale(s, n, -1, s->first);
    scale(s, n, 1, s->second);
    steps->primal = step_from_lambda(s, n, s->first, steps->primal);
    steps->dual = step_from_lambda(s, n, s->second, steps->dual);
}

const ConeKernel second_order_kernel = {.analyze = analyze,
                                        .allocate = allocate,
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
