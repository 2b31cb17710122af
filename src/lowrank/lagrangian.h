/* The augmented Lagrangian of the constraints that are not spheres, as a function of V.
 *
 * With r = b - A(X), each adds the maximum of  y r - (y - anchor)^2 / (2 penalty)  over y. A slack with the
 * cost c and the coefficient a confines that y to c - a y >= 0. */
#ifndef LMI_LOWRANK_LAGRANGIAN_H
#define LMI_LOWRANK_LAGRANGIAN_H

#include "src/lowrank/iterate.h"

typedef struct {
    double lowest, highest; /* of y */
    Index slacks[2];        /* the entries that set those, or NO_INDEX */
    double anchor, penalty;
    double boost, miss; /* its own factor on the penalty, and what it last missed */
    double room;        /* that each slack keeps, in the units of b */
} Multiplier;

typedef struct {
    Iterate *it;
    Multiplier *multipliers; /* of each constraint */
    double *residual;
    double *active; /* the penalty, or 0 where y is at its limit */
    Adjacency slack;

    /* The entries of V V' that these constraints hold. */
    RowPairs pairs;
    Sparse held;        /* their coefficients in V's scale, a column for each, and then for each form */
    Adjacency response; /* of Z on them, to a change of V */
    double *changes[2], *image;
} Lagrangian;

lmi_error lagrangian_new(Iterate *it, Lagrangian *out);

/* Moves the anchors to y, and makes each penalty this many times as stiff as Z. */
void lagrangian_restart(Lagrangian *l, double strength);

/* Raises the penalties of the few constraints that lag far behind the rest. False if one of them can rise no
 * further. */
bool lagrangian_boost(Lagrangian *l);

/* Half its value, which makes the gradient Z V. It sets X and y. */
double lagrangian_value(Lagrangian *l, const Tall *v);

/* After that, at the iterate's own V. `curvature` gets about the Hessian's diagonal, for each group of rows.
 */
void lagrangian_gradient(Lagrangian *l, Tall *gradient, double *curvature);

/* The Hessian times u, before it is projected on the spheres. */
void lagrangian_hessian(Lagrangian *l, const Tall *u, Tall *out);

/* What the constraints miss, as a share of the sizes. */
double lagrangian_infeasibility(const Lagrangian *l, double strength);

/* Puts the slacks into X. */
void lagrangian_set_slacks(Lagrangian *l);

#endif
