/* Preconditioned conjugate gradients for M dy = p, with several right sides for each M. */
#ifndef LMI_IPM_STRUCTURE_CONJUGATE_H
#define LMI_IPM_STRUCTURE_CONJUGATE_H

#include "src/base/arena.h"

typedef struct {
    Index order;
    Index kept;     /* how many directions each new one is made conjugate to */
    double caution; /* r'inv(M) r may be this many times what the preconditioner makes of it */
    void *data;
    void (*apply)(void *data, const double *direction, double *image);
    void (*precondition)(void *data, const double *residual, double *direction);
} Operator;

typedef struct Conjugate Conjugate;

lmi_error conjugate_new(Arena *arena, Operator op, Conjugate **out);

/* After M has changed. */
void conjugate_forget(Conjugate *conjugate);

/* It ends when the error e has e'M e below `energy`, or the residual has shrunk to this `share`. */
typedef struct {
    double energy, share;
    Index most_steps;
} Goal;

/* Overwrites p by dy. `has_stalled` is set if the steps give out. */
lmi_error conjugate_solve(Conjugate *conjugate, Goal goal, double *dy, bool *has_stalled);

/* The steps that a solve may take before a Schur complement would be cheaper. */
Index conjugate_step_limit(double step_seconds, double schur_seconds);

#endif
