/* ADMM's iterates lie on the boundary, where they cannot be restored. Those of the same problem with each
 * cone moved inwards lie inside, long before they converge, and near the optimum. That is far cheaper than
 * the margin problem, whose scalars touch every entry. */
#ifndef LMI_SOLVE_INSET_H
#define LMI_SOLVE_INSET_H

#include "src/solve/search.h"

/* `iterate` is an accurate one of ADMM on the standard form. This takes about as many iterations again. */
lmi_error seek_inset_point(Arena *scratch, Search *search, const Formulation *f, const Solution *iterate);

#endif
