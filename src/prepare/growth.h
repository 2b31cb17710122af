/* maximize log(x) is unbounded, though no ray raises its value at a steady rate. It is enough that some ray
 * raises the argument of a logarithm in the objective, and does not lower the rest of the objective. */
#ifndef LMI_PREPARE_GROWTH_H
#define LMI_PREPARE_GROWTH_H

#include "src/sdp/logarithms.h"

/* Whether the objective has such a logarithm. */
lmi_error find_gains(Arena *arena, const Problem *exact, const LogTerm *terms, Index count, bool *has_any);

/* From an inner approximation of `exact`, a program that maximizes the sum of those arguments while the rest
 * stays above some level. If that is unbounded, so is `exact`.
 */
lmi_error growth_problem(Arena *arena, const Problem *exact, const LogTerm *terms, Index count,
                         const Problem *inner, const double *point, Problem *out);

#endif
