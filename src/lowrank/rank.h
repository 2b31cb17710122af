/* The number of columns of V. */
#ifndef LMI_LOWRANK_RANK_H
#define LMI_LOWRANK_RANK_H

#include "src/lowrank/iterate.h"

Index starting_width(const Layout *layout, double tolerance);

/* Replaces V by one of another width or precision, with the same first columns. */
lmi_error recast(Iterate *it, Index width, Precision precision);

/* Whether no direction is nearly absent from V. If one is, more columns would add nothing. Nor would they
 * beyond the rank r at which r (r + 1) / 2 passes the number of constraints (Barvinok; Pataki). */
lmi_error uses_all_columns(const Iterate *it, bool *uses_all);

typedef struct {
    double shift;  /* the share of the stiffness by which Z must be negative */
    Index steps;   /* the most that are spent on looking */
    double length; /* the share of V's size that the new columns get */
    double faded;  /* columns below this share of the size make way for them; 0 for none */
} Escape;

/* A stationary V at which Z has a negative eigenvalue is a saddle point, and a new column along the
 * eigenvector leads away from it. Adds such columns if it finds them, and if memory allows. */
lmi_error escape_saddle(Iterate *it, Escape how, bool *has_grown);

#endif
