/* Two problems that decide whether a side of a program has an interior. Each has one itself, and an optimum.
 * Their first cones and unknowns are the program's own, and their last unknown is t. */
#ifndef LMI_PREPARE_MARGIN_H
#define LMI_PREPARE_MARGIN_H

#include "src/sdp/solution.h"

/* The margin problem:
 *
 *     maximize t  with  tau C_k - A_k*(u) >= t I,   t <= tau <= 1,   -1 <= u_j <= 1.
 *
 * If t > 0, then y = u / tau is strictly feasible. If not, the multipliers show it. Without constants there
 * is no tau. Unless the margin is wanted in all cones, the closed ones get 0 in place of t. */
lmi_error margin_problem(Arena *arena, const Problem *program, bool in_all_cones, Problem *out);

/* The program's y and Z, from a solution of its margin problem. */
lmi_error margin_point(Arena *arena, const Problem *program, const Problem *margin, const Solution *solution,
                       Solution *out);

/* The same question about the multipliers:
 *
 *     maximize t  with  -A_k*(d) >= t I,   b'd >= t,   trace(-A*(d)) + b'd = 1.
 *
 * If t >= 0, then d is a ray. If not, or if no d meets the equality, the multipliers have an interior. */
lmi_error recession_problem(Arena *arena, const Problem *program, Problem *out);

#endif
