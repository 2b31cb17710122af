/* The factor V, and the X, y and Z that it stands for.
 *
 * An optimum lies on the boundary of both cones, where no rounded point is feasible. So the method solves a
 * problem that is shifted into both:
 *
 *     X = (1 - share) V V' + diag(primal room),      Z = C - A*(y) - diag(dual room).
 *
 * The rooms take up what the iterate still misses, and together they cost the gap that is allowed. */
#ifndef LMI_LOWRANK_ITERATE_H
#define LMI_LOWRANK_ITERATE_H

#include "src/base/random.h"
#include "src/linalg/tall/tall.h"
#include "src/lowrank/layout.h"

typedef struct {
    Arena *arena;
    const Layout *layout;
    Monitor *monitor;
    Index steps, last_iteration;
    Random random;

    Arena *columns; /* holds V, and ends when it is replaced */
    Arena *store;   /* the shared arena that V is in */
    Tall v;
    double *x, *y, *z;
    double *images;       /* u'V for each form, with room for the widest V */
    double *form_weights; /* their entries of Z */
    double *normal;       /* of each row: X_ij = normal_i normal_j <v_i, v_j>, off the diagonal */

    /* Of each row, in V's own scale: about |v|^2, and about its entry of Z. Neither is near zero. */
    double *size, *stiffness;
    double energy; /* the sum of their products, which is what a relative change of X or Z is worth */

    double share, dual_share; /* of the size, and of the stiffness */
    double *primal_room, *dual_room;

    bool ignores_cost; /* C and the dual room count as zero */
} Iterate;

/* A random V, whose rows off the spheres have this squared length. */
lmi_error iterate_start(Iterate *it, Index width, Precision precision, double size);

/* Makes V a new matrix of zeros. The caller frees the old columns. */
lmi_error iterate_new_columns(Iterate *it, Index width, Precision precision);

/* Whether the monitor and the budget allow another iteration. */
bool iterate_continues(Iterate *it);

/* Counts a sweep, or a product with the Hessian. */
enum { STEPS_IN_ITERATION = 10 };
void iterate_count(Iterate *it, Residuals estimates, double value);

/* The gap that is allowed at a value of <C, X>. */
double iterate_allowance(const Iterate *it, double value);

/* Sets X from a V. Slacks are left at zero. */
void iterate_read_x(Iterate *it, const Tall *v);

/* Sets the multipliers of the spheres, so that Z V is tangent to them, and then Z. */
void iterate_read_z(Iterate *it);

/* Sets the sizes and stiffnesses. No stiffness is below `least`. */
void iterate_measure(Iterate *it, double least);

/* Sets the rooms, as shares of the latest measures. X, y and Z move with them. */
void iterate_set_primal_room(Iterate *it, double share);
void iterate_set_dual_room(Iterate *it, double share);

/* What the primal room adds to a form. */
double iterate_room_in_form(const Iterate *it, Index form);

/* Sets the values of the layout's graph to those of Z, in V's scale. */
void iterate_fill_slack(const Iterate *it, Adjacency *slack);

/* Scales each sphere's rows to the norm 1. */
void retract(const Context *context, const Layout *layout, Tall *v);

#endif
