/* Local minima of a landscape: an augmented Lagrangian, minimized by L-BFGS (Nocedal and Wright, "Numerical
 * Optimization", chapters 7 and 17). */
#include "lang/polynomial/landscape.h"
#include "src/linalg/vector.h"

enum { MEMORY = 8, MOST_ROUNDS = 12, MOST_STEPS = 400, MOST_HALVINGS = 30 };

#define FIRST_PENALTY 100
#define SMALL_VIOLATION 1e-9
#define SMALL_GRADIENT 1e-11

/* In the claim's coordinates. A short step stays in its valley, and outside the set F may fall without limit.
 */
#define LONGEST_STEP 0.25
#define WALL 0.25
#define FAR 1e4

struct Descent {
    Landscape *l;
    double penalty;
    double *multipliers, *forces; /* of the relations: those of the last round, and those that u would give */
    double *gradient, *next, *next_gradient, *direction;
    double *steps, *changes; /* the last few, of u and of the gradient */
    double inverse_curvatures[MEMORY];
    Index remembered;
};

lmi_error descent_new(Arena *arena, Landscape *l, Descent **out)
{
    Descent *d = NULL;
    ALLOCATE(arena, d, 1);
    d->l = l;
    ALLOCATE(arena, d->multipliers, l->g.outputs);
    ALLOCATE(arena, d->forces, l->g.outputs);
    double **vectors[] = {&d->gradient, &d->next, &d->next_gradient, &d->direction};
    for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++)
        ALLOCATE(arena, *vectors[k], l->n);
    ALLOCATE(arena, d->steps, MEMORY * l->n);
    ALLOCATE(arena, d->changes, MEMORY * l->n);
    *out = d;
    return LMI_OK;
}

static double lagrangian(Descent *d, const double *u, double *gradient)
{
    Landscape *l = d->l;
    const Coordinates *c = &l->claim->coordinates;
    for (Index k = 0; k < l->n; k++)
        if (!(u[k] >= c->low[k] - WALL && u[k] <= c->high[k] + WALL))
            return INFINITY;
    vector_zero(l->n, gradient);
    double value = l->gain * landscape_height(l, u, gradient);
    vector_scale(l->n, -l->gain, gradient);
    table_values(&l->g, u, d->forces);
    for (Index j = 0; j < l->g.outputs; j++) {
        double force = d->multipliers[j] - d->penalty * d->forces[j];
        d->forces[j] = l->claim->relations[j].sign == SET_ZERO ? force : fmax(force, 0);
        value += (d->forces[j] - d->multipliers[j]) * (d->forces[j] + d->multipliers[j]) / (2 * d->penalty);
    }
    table_pull(&l->g, u, d->forces, gradient);
    vector_scale(l->n, -1, gradient);
    return value;
}

/* The two loops. */
static void find_direction(Descent *d)
{
    Index n = d->l->n;
    Index first = index_max(d->remembered - MEMORY, 0);
    double shares[MEMORY] = {0};
    vector_copy(n, d->gradient, d->direction);
    vector_scale(n, -1, d->direction);
    for (Index k = d->remembered - 1; k >= first; k--) {
        Index slot = k % MEMORY;
        shares[slot] = d->inverse_curvatures[slot] * vector_dot(n, d->steps + slot * n, d->direction);
        vector_add(n, -shares[slot], d->changes + slot * n, d->direction);
    }
    if (d->remembered > 0) {
        Index slot = (d->remembered - 1) % MEMORY;
        const double *change = d->changes + slot * n;
        vector_scale(n, 1 / (d->inverse_curvatures[slot] * vector_dot(n, change, change)), d->direction);
    }
    for (Index k = first; k < d->remembered; k++) {
        Index slot = k % MEMORY;
        double back = d->inverse_curvatures[slot] * vector_dot(n, d->changes + slot * n, d->direction);
        vector_add(n, shares[slot] - back, d->steps + slot * n, d->direction);
    }
}

/* Where the curvature is not positive, the next step starts anew, and is as long as it may be. */
static void remember(Descent *d, const double *u)
{
    Index n = d->l->n;
    Index slot = d->remembered % MEMORY;
    for (Index k = 0; k < n; k++) {
        d->steps[slot * n + k] = d->next[k] - u[k];
        d->changes[slot * n + k] = d->next_gradient[k] - d->gradient[k];
    }
    double curvature = vector_dot(n, d->steps + slot * n, d->changes + slot * n);
    d->inverse_curvatures[slot] = 1 / curvature;
    d->remembered = curvature > 0 && isnormal(curvature) ? d->remembered + 1 : 0;
}

/* False if no step gains anything. */
static bool take_step(Descent *d, double *u, double *value)
{
    Index n = d->l->n;
    find_direction(d);
    double slope = vector_dot(n, d->gradient, d->direction);
    double longest = LONGEST_STEP * fmax(vector_largest(n, u), 1) / vector_largest(n, d->direction);
    double length = d->remembered > 0 ? fmin(longest, 1) : longest;
    for (int halving = 0; halving < MOST_HALVINGS && *value + length * slope < *value; halving++) {
        vector_copy(n, u, d->next);
        vector_add(n, length, d->direction, d->next);
        double next = lagrangian(d, d->next, d->next_gradient);
        if (next < *value + 1e-4 * length * slope) {
            remember(d, u);
            vector_copy(n, d->next, u);
            vector_copy(n, d->next_gradient, d->gradient);
            *value = next;
            return true;
        }
        double vertex = -slope * length / (2 * (next - *value - slope * length));
        length *= fmin(fmax(vertex, 0.1), 0.5);
    }
    return false;
}

bool descend(Descent *d, double *u)
{
    Landscape *l = d->l;
    const Coordinates *c = &l->claim->coordinates;
    double before = INFINITY;
    for (Index k = 0; k < l->n; k++)
        u[k] = fmin(fmax(u[k], c->low[k]), c->high[k]);
    double far = FAR * fmax(vector_largest(l->n, u), 1);
    vector_zero(l->g.outputs, d->multipliers);
    d->penalty = FIRST_PENALTY;
    for (int round = 0; round < MOST_ROUNDS && before > SMALL_VIOLATION; round++) {
        double value = lagrangian(d, u, d->gradient);
        double violation = 0;
        d->remembered = 0;
        for (int step = 0; step < MOST_STEPS && vector_largest(l->n, d->gradient) > SMALL_GRADIENT &&
                           take_step(d, u, &value);
             step++)
            if (vector_largest(l->n, u) > far)
                return false;
        (void)lagrangian(d, u, d->gradient);
        for (Index j = 0; j < l->g.outputs; j++)
            violation = fmax(violation, fabs(d->forces[j] - d->multipliers[j]) / d->penalty);
        vector_copy(l->g.outputs, d->forces, d->multipliers);
        d->penalty *= violation > before / 10 ? 10 : 1;
        before = violation;
    }
    return true;
}
