/* A linear system, and the classical measures of it. Nothing here solves an LMI, so these can check one. */
#ifndef LMI_LINALG_CONTROL_SYSTEM_H
#define LMI_LINALG_CONTROL_SYSTEM_H

#include "src/linalg/matrix/storage.h"

/* x' = A x + B u, or in discrete time x(k + 1) = A x + B u; and y = C x + D u. Real and finite. */
typedef struct {
    Matrix a, b, c, d;
    bool is_discrete;
} System;

/* Gives the eigenvalues of A as well. One that only rounding parts from the boundary is not stable. */
lmi_error system_is_stable(Arena *arena, const Matrix *a, bool is_discrete, Matrix *poles, bool *stable);

/* The norms are infinite unless A is stable, also in modes that the input or the output misses. They are NaN
 * if LAPACK does not converge. The frequency is that of the peak, in radians to a unit of time or a step. */
lmi_error system_hinf_norm(Arena *arena, const System *system, double *norm, double *frequency);
lmi_error system_h2_norm(Arena *arena, const System *system, double *norm);

/* For a stable system, an L whose L L' is the controllability Gramian. There is none if rounding
 * puts a pole on the boundary. */
lmi_error system_gramian_factor(Arena *arena, const System *system, Matrix *out, bool *found);

/* C L for that L, and the largest term in each of its rows. */
lmi_error system_output_factor(Arena *arena, const System *system, Matrix *out, double **terms, bool *found);

/* Whether a point is a pole to working precision, once A is balanced. */
lmi_error system_has_pole_at(Arena *arena, const Matrix *a, Scalar point, bool *singular);

/* The eigenvalues of A, balanced first. */
lmi_error system_poles(Arena *arena, const Matrix *a, Matrix *out);

/* Replaces A and B by those of the system sampled behind a zero-order hold. */
lmi_error system_sample(Arena *arena, double period, Matrix *a, Matrix *b);

#endif
