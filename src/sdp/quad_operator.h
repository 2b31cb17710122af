/* A problem's operator in double-double, on all the digits of its data. */
#ifndef LMI_SDP_QUAD_OPERATOR_H
#define LMI_SDP_QUAD_OPERATOR_H

#include "src/linalg/quad/quad.h"
#include "src/sdp/problem.h"

/* The twins of the functions in problem.h. */
void quad_problem_apply(const Problem *problem, const Quad *x, Quad *out);
void quad_problem_add_adjoint(const Problem *problem, double alpha, const Quad *y, Quad *z);
void quad_problem_slack(const Problem *problem, Quad tau, const Quad *y, Quad *z);
Quad quad_problem_dot(const Problem *problem, const Quad *a, const Quad *b);

/* The slack of y + y_low, as doubles and what they leave over. `y_low` may be NULL. */
void problem_long_slack(const Problem *problem, double tau, const double *y, const double *y_low, double *z,
                        double *z_low);

/* Likewise A(x) - tau b, <C, x> and b'y. The low part of x or y may be NULL. */
void problem_long_excess(const Problem *problem, double tau, const double *x, const double *x_low,
                         double *out, double *out_low);
Quad problem_long_cost(const Problem *problem, const double *x, const double *x_low);
Quad problem_long_gain(const Problem *problem, const double *y, const double *y_low);

#endif
