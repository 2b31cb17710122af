/* The number of columns of V. */
#ifndef LMI_LOWRANK_RANK_H
#define LMI_LOWRANK_RANK_H

#include "src/lowrank/iterate.h"

Index starting_width(const Layout *layout, double tolerance);

/* Replaces V by one of another width or precision, with the same first columns. */
lmi_error recast(Iterate *it, Index width, Precision precision);

typedef struct {
    double shift;  /* the share of the stiffness by which Z must be negative */
    Index steps;   /* the most that are spent on looking */
    double length; /* the share of V's size that the directions get */
    double absent; /* an axis of V below this share of the longest, in squares, is free to take one */
} Escape;

/* A stationary V at which Z has a negative eigenvalue is a saddle point, and a new column along the
 * eigenvector leads away from it. Adds such directions if it finds them. V gets wider only if it has no axis
 * to spare. */
lmi_error escape_saddle(Iterate *it, Escape how, bool *has_moved);

#endif
