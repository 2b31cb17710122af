/* Solving a model with a `for all`, from both sides. */
#ifndef LMI_API_HIERARCHY_H
#define LMI_API_HIERARCHY_H

#include "src/api/history.h"

/* Takes any compilation. With a `for all` or logarithms, it is replaced by the copy that the outcome speaks
 * of, which lives in the arena and refers to the first. `history` may be NULL. */
lmi_error hierarchy_solve(Arena *arena, const Compilation **compilation, const Options *options,
                          double started, Outcome *outcome, History *history);

/* Another compilation of the same source, with each `for all` at the points of a copy that was found
 * infeasible, and its approximation of logarithms. For any other it is `other` itself. */
lmi_error hierarchy_match(Arena *arena, const Compilation *infeasible, const Compilation **other);

/* The copy for an export or an explanation. Its certificates have the degree that the options name, or else
 * the first. Its logarithms are centred, which takes a solve. */
lmi_error hierarchy_to_show(Arena *arena, const Options *options, const Compilation **compilation);

#endif
