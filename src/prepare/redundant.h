/* Presolve on A: drops the equalities that follow from others, and the unknowns that are unused or whose
 * effect others can have. Their multipliers and values come back as 0. */
#ifndef LMI_PREPARE_REDUNDANT_H
#define LMI_PREPARE_REDUNDANT_H

#include "src/sdp/reduction.h"

lmi_error drop_redundant(Arena *arena, bool drops_equalities, const Reduction **chain);

/* The new number of each unknown, or NO_INDEX for a dropped one. NULL unless drop_redundant made this link.
 */
const Index *unknowns_kept_by(const Reduction *link);

#endif
