/* A program in the primal form. Each of its cones but the equalities is a cone of X, which holds that
 * constraint's slack. The unknowns that are not pivots follow in one free cone. A cone without pivots is tied
 * to the unknowns by an equality for each of its entries. */
#ifndef LMI_PREPARE_PRIMAL_FORM_H
#define LMI_PREPARE_PRIMAL_FORM_H

#include "src/prepare/pivots.h"
#include "src/sdp/reduction.h"

lmi_error lower_to_primal_form(Arena *arena, const Reduction **chain);

/* The standard point with the unknowns and slacks of a program's point, and the y of `standard`. */
lmi_error primal_form_point(Arena *arena, const Reduction *link, const Solution *point,
                            const Solution *standard, Solution *out);

#endif
