/* The way back from a face. Adding a multiple of the face's ray changes no equation and no value, and brings
 * the side that was relaxed back into its cones. */
#ifndef LMI_SOLVE_LIFT_H
#define LMI_SOLVE_LIFT_H

#include "src/sdp/reduction.h"

/* Carries one side of a solution back along a chain, as reduction_undo does. A point y comes back inside its
 * cones if it can. Multipliers need not exist off their face, and come back only nearly semidefinite. */
lmi_error lift(Arena *arena, const Reduction *from, const Reduction *to, Side side, Offer offer,
               const Solution *solution, Solution *out);

#endif
