/* A point (X, y, Z) of a Problem. */
#ifndef LMI_SDP_SOLUTION_H
#define LMI_SDP_SOLUTION_H

#include "src/sdp/block.h"

typedef struct {
    double *y;
    Block *blocks; /* one for each cone */
} Solution;

/* The point X = 0, y = 0, Z = 0. */
lmi_error solution_zero(Arena *arena, const Problem *problem, Solution *out);

/* A copy that shares nothing with the original. */
lmi_error solution_copy(Arena *arena, const Problem *problem, const Solution *solution, Solution *out);

/* The largest size of an entry of y or X. */
double solution_largest(const Problem *problem, const Solution *solution);

/* X on the problem's own entries. */
void solution_gather_x(const Problem *problem, const Solution *solution, double *x);

/* Sets Z = C - A*(y). An open cone moves to its own chordal pattern, where all of Z is known. */
lmi_error solution_set_slack(Arena *arena, const Problem *problem, Solution *solution);

/* The same for a ray: Z = -A*(y). */
lmi_error solution_set_ray_slack(Arena *arena, const Problem *problem, Solution *ray);

#endif
