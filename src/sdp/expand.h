/* From unexpanded products to their coefficients. Cones, entries and unknowns stay as they are, so a solution
 * of either problem is one of the other. */
#ifndef LMI_SDP_EXPAND_H
#define LMI_SDP_EXPAND_H

#include "src/sdp/reduction.h"
#include "src/sdp/unexpanded.h"

/* Predicted. It is 0 if there is nothing to expand, and infinite if the coefficients would not fit in memory.
 */
double expansion_seconds(const Problem *problem);

/* It is an error if they would not fit. */
lmi_error problem_expand(Arena *arena, Problem *problem);

/* Expands each link of the chain where it stands. The arena must last as long as the chain. */
lmi_error chain_expand(Arena *arena, const Reduction *chain);

/* As problem_expand, but gives each entry only a few coefficients, of V's diagonal. They show its units. */
lmi_error problem_sample(Arena *arena, Problem *problem);

#endif
