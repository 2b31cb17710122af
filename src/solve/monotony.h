/* What the certificate of one step of a bisection says about other values. */
#ifndef LMI_SOLVE_MONOTONY_H
#define LMI_SOLVE_MONOTONY_H

#include "src/solve/solve.h"

/* Whether the constraints in conflict come nearer to holding in `next`, which is the program at a value
 * slightly further on. The certificate then rules out the values before it, and else those after it. */
lmi_error conflict_eases(Arena *arena, const Program *program, const Solution *certificate,
                         const Program *next, const Options *options, double started, bool *eases);

/* Whether the cones that a certificate uses are in conflict in another value's program too. */
lmi_error conflict_persists(Arena *arena, const Program *program, const Solution *certificate,
                            const Program *other, const Options *options, double started, bool *persists);

#endif
