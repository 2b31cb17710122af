/* Presolve on the cones.
 *
 * A semidefinite cone is split into the connected parts of its pattern, and its 1 by 1 parts become scalars.
 * Scalars without an unknown are dropped if they hold, and kept as witnesses if they do not. */
#ifndef LMI_PREPARE_TIDY_H
#define LMI_PREPARE_TIDY_H

#include "src/sdp/reduction.h"

/* With `force_rows`, a diagonal entry that is always zero turns its row into equalities. The multiplier that
 * comes back for such a cone is then only nearly semidefinite, since an exact one need not exist. */
lmi_error tidy_cones(Arena *arena, bool force_rows, const Reduction **chain);

/* Whether an entry of a free or nonnegative cone has no unknown, and is false. */
bool entry_is_false(const Problem *problem, const Cone *cone, Index entry);

#endif
