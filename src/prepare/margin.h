/* The margin problem, which decides whether a program's strict cones can hold:
 *
 *     maximize t  with  tau C_k - A_k*(u) >= t I  in the strict cones, and >= 0 in the others,
 *                       t <= tau <= 1,  -1 <= u_j <= 1.
 *
 * If t > 0, then y = u / tau is strictly feasible. If not, the multipliers show it. Without constants there
 * is no tau. Its first cones and unknowns are the program's own. */
#ifndef LMI_PREPARE_MARGIN_H
#define LMI_PREPARE_MARGIN_H

#include "src/sdp/solution.h"

lmi_error margin_problem(Arena *arena, const Problem *program, Problem *out);

/* Sets the program's y from the margin problem's, and returns the margin t / tau that it claims. */
double margin_point(const Problem *program, const Problem *margin, const double *unknowns, double *y);

#endif
