/* Logarithms as LMIs, after Fawzi, Saunderson and Parrilo, "Semidefinite approximations of the matrix
 * logarithm" (2019). With z = (s x/y)^(1/2^k) for a scale s,
 *
 *     log(x/y) = 2^k log(z) - log(s),    log(z) = integral over t from 0 to 1 of (z - 1)/(t z + 1 - t).
 *
 * Each root, and the integrand at each node, is one LMI. Radau's rule with a node at t = 0 lies above the
 * logarithm for every z, and its mirror image lies below (Faust and Fawzi, 2023). With m nodes both touch it
 * at z = 1 to the order 2m - 1, so the scales should make z nearly 1 at the solution. */
#ifndef LMI_PREPARE_QUADRATURE_H
#define LMI_PREPARE_QUADRATURE_H

#include "src/sdp/logarithms.h"

enum { MOST_NODES = 10 };

typedef struct Quadrature {
    int nodes, roots;
    bool is_inner; /* its points are the true program's; otherwise its bounds and conflicts are */
    bool lacks_objective;
    bool is_domain;       /* it says of a term only that x > 0 if y is a positive constant */
    bool is_rounded;      /* the program's data are; if not, it leaves room for its own rounding */
    const double *scales; /* one for each term */
} Quadrature;

/* Weights that add up to 1, at nodes from 0 to 1. */
typedef struct {
    double nodes[MOST_NODES], weights[MOST_NODES];
} RadauRule;

RadauRule radau_rule(const Quadrature *q);

/* What stands in for log(z). */
double radau_logarithm(const Quadrature *q, const RadauRule *rule, double z);

/* The program's cones, entries and unknowns keep their places, and new ones follow them. The multiplier of
 * each entry r is that of its term. */
lmi_error approximate_logarithms(Arena *arena, const Problem *program, const Logarithms *all,
                                 const Quadrature *q, Problem *out);

#endif
