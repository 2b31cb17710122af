#include "src/lowrank/trust_region.h"

#include <float.h>
#include <math.h>

#include "src/base/team.h"
#include "src/linalg/vector.h"

enum { MOST_STEPS = 200, MOST_PRODUCTS = 500 };

/* Where it takes over from sweeps, budgets are in their time. */
enum { SWEEPS_IN_PRODUCT = 3 };

/* Conjugate gradients stop at this share of the gradient. */
#define FORCING 0.1

typedef struct {
    double preconditioned, plain; /* the squared residual over the curvature, and over the stiffness */
} Squares;

typedef struct {
    Lagrangian *l;
    Iterate *it;
    TrustRegion *region;
    double *curvature;
    Tall residual, step, direction, image;
    double step_length;

    /* The arguments and results of a pass over the groups. */
    double length, carried;
    double curvatures[MOST_PARTS];
    Squares squares[MOST_PARTS];
} Newton;

/* A group's numbers in each tall matrix. */
typedef struct {
    Index first, count;
} Span;

static Span span_of(const Newton *n, Index group)
{
    Index row = group_start(n->it->layout, group);
    return (Span){row * n->it->v.width, (group_start(n->it->layout, group + 1) - row) * n->it->v.width};
}

static double *numbers(const Tall *a, Span span)
{
    return (double *)a->at + span.first;
}

static inline double dot(Span span, const double *a, const double *b)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (Index k = 0; k < span.count; k++)
        sum += a[k] * b[k];
    return sum;
}

/* out = a x + b out */
static inline void mix(Span span, double a, const double *x, double b, double *out)
{
#pragma omp simd
    for (Index k = 0; k < span.count; k++)
        out[k] = a * x[k] + b * out[k];
}

VECTORIZED static void turn(void *data, Index part, Index first, Index end)
{
    (void)part;
    Newton *n = data;
    for (Index g = first; g < end; g++) {
        Span span = span_of(n, g);
        mix(span, -1 / n->curvature[g], numbers(&n->residual, span), n->carried,
            numbers(&n->direction, span));
    }
}

VECTORIZED static void find_curvature(void *data, Index part, Index first, Index end)
{
    Newton *n = data;
    Span span = {span_of(n, first).first, span_of(n, end).first - span_of(n, first).first};
    n->curvatures[part] = dot(span, numbers(&n->direction, span), numbers(&n->image, span));
}

/* The residual is kept tangent to the spheres. */
VECTORIZED static void advance(void *data, Index part, Index first, Index end)
{
    Newton *n = data;
    Squares sums = {0, 0};
    for (Index g = first; g < end; g++) {
        Span span = span_of(n, g);
        double *residual = numbers(&n->residual, span);
        const double *v = numbers(&n->it->v, span);
        mix(span, n->length, numbers(&n->direction, span), 1, numbers(&n->step, span));
        mix(span, n->length, numbers(&n->image, span), 1, residual);
        if (g < n->it->layout->sphere_count)
            mix(span, -dot(span, v, residual), v, 1, residual);
        double squares = dot(span, residual, residual);
        sums.preconditioned += squares / n->curvature[g];
        sums.plain += squares / n->it->stiffness[group_start(n->it->layout, g)];
    }
    n->squares[part] = sums;
}

static Index pass(Newton *n, RangeTask task)
{
    return team_run_range(arena_context(n->it->arena)->team, 0, layout_groups(n->it->layout),
                          tall_seconds(&n->it->v, 3 * n->it->v.rows), task, n);
}

static Squares move_along(Newton *n, double length)
{
    Squares sums = {0, 0};
    n->length = length;
    for (Index part = pass(n, advance); part-- > 0;) {
        sums.preconditioned += n->squares[part].preconditioned;
        sums.plain += n->squares[part].plain;
    }
    return sums;
}

static double curvature_along(Newton *n)
{
    double sum = 0;
    lagrangian_hessian(n->l, &n->direction, &n->image);
    for (Index part = pass(n, find_curvature); part-- > 0;)
        sum += n->curvatures[part];
    for (Index k = n->it->layout->is_swept ? SWEEPS_IN_PRODUCT : 1; k > 0; k--)
        iterate_count(n->it, n->region->estimates, n->region->value);
    return sum;
}

/* Steihaug's method, in the norm of the preconditioner. Returns the decrease that the model predicts. */
static double find_step(Newton *n, Squares squares, double goal, bool *is_at_edge)
{
    double radius = n->region->radius;
    double step_step = 0;
    double step_direction = 0;
    double direction_direction = squares.preconditioned;
    double decrease = 0;
    goal = fmax(goal, FORCING * FORCING * squares.plain);
    n->carried = 0;
    *is_at_edge = false;
    for (Index k = 0; k < MOST_PRODUCTS && squares.plain > goal && !*is_at_edge && iterate_continues(n->it);
         k++) {
        pass(n, turn);
        double curvature = curvature_along(n);
        double to_edge =
            (sqrt(step_direction * step_direction + direction_direction * (radius * radius - step_step)) -
             step_direction) /
            direction_direction;
        *is_at_edge = !(curvature * to_edge > squares.preconditioned);
        double length = *is_at_edge ? to_edge : squares.preconditioned / curvature;
        decrease += length * (squares.preconditioned - length * curvature / 2);
        Squares next = move_along(n, length);
        n->carried = next.preconditioned / squares.preconditioned;
        step_step += length * (2 * step_direction + length * direction_direction);
        step_direction = n->carried * (step_direction + length * direction_direction);
        direction_direction = next.preconditioned + n->carried * n->carried * direction_direction;
        squares = next;
    }
    n->step_length = sqrt(step_step);
    return decrease;
}

/* Starts a step at the iterate, whose value was found last. */
static Squares start_step(Newton *n)
{
    const Problem *problem = n->it->layout->problem;
    lagrangian_gradient(n->l, &n->residual, n->curvature);
    vector_zero(n->step.rows * n->step.width, n->step.at);
    Squares squares = move_along(n, 0);
    n->region->estimates.dual = sqrt(squares.plain / n->it->energy);
    n->region->value = problem_dot(problem, problem->c, n->it->x);
    return squares;
}

/* Near the minimum, differences of values are lost in rounding, and the model is trusted. */
static void minimize(Newton *n, double goal)
{
    Iterate *it = n->it;
    TrustRegion *region = n->region;
    double value = lagrangian_value(n->l, &it->v);
    Squares squares = start_step(n);
    for (Index k = 0; k < MOST_STEPS && region->estimates.dual > goal && iterate_continues(it); k++) {
        bool is_at_edge = false;
        double noise = 1e3 * DBL_EPSILON * (fabs(value) + it->energy);
        double predicted = find_step(n, squares, goal * goal * it->energy / 4, &is_at_edge);
        vector_add(it->v.rows * it->v.width, 1, it->v.at, n->step.at);
        retract(arena_context(it->arena), it->layout, &n->step);
        double trial = lagrangian_value(n->l, &n->step);
        double agreement = (value - trial + noise) / (predicted + noise);
        if (!(agreement >= 0.25))
            region->radius = fmin(region->radius, n->step_length) / 4;
        else if (agreement > 0.75 && is_at_edge)
            region->radius *= 2;
        if (agreement > 0.1)
            tall_copy(&n->step, &it->v);
        value = agreement > 0.1 ? trial : lagrangian_value(n->l, &it->v);
        squares = start_step(n);
    }
}

lmi_error minimize_lagrangian(Lagrangian *l, double goal, TrustRegion *region)
{
    Iterate *it = l->it;
    Newton n = {l, it, region, .curvature = NULL};
    Tall *matrices[] = {&n.residual, &n.step, &n.direction, &n.image, NULL};
    Arena *scratch = NULL;
    TRY(arena_child(it->arena, &scratch));
    ALLOCATE(scratch, n.curvature, it->v.rows);
    for (Tall **matrix = matrices; *matrix; matrix++)
        TRY(tall_new(scratch, it->v.rows, it->v.width, PRECISION_DOUBLE, *matrix));
    region->radius = fmax(region->radius, fmin(30 * goal, 0.3) * sqrt(it->energy));
    minimize(&n, goal);
    arena_free(scratch);
    return LMI_OK;
}
