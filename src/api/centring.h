/* Solving a problem that has logarithms, by approximations that are centred on its solution. */
#ifndef LMI_API_CENTRING_H
#define LMI_API_CENTRING_H

#include "src/api/history.h"

/* Takes any compilation. With logarithms, `solved` is the approximation that the outcome speaks of, which
 * lives in the arena and refers to the first; otherwise it is left as it is. `history` may be NULL. */
lmi_error centring_solve(Arena *arena, const Compilation *compilation, const Options *options, double started,
                         Outcome *outcome, History *history, Compilation **solved);

#endif
