/* The Newton system of a problem with a Lyapunov or KYP inequality in a large symmetric variable. Conjugate
 * gradients solve it without a Schur complement. They are preconditioned by the system of that inequality
 * alone, so the other constraints cost only some more steps. It exists only in double. */
#ifndef LMI_IPM_KYP_KYP_H
#define LMI_IPM_KYP_KYP_H

#include "src/ipm/state.h"

#ifndef QUAD_PRECISION

/* Leaves `out` NULL if the problem has no such inequality, or if the Schur complement would be cheaper. */
lmi_error kyp_new(Arena *arena, Ipm *ipm, Kyp **out);
IpmCost kyp_cost(const Kyp *kyp);
lmi_error kyp_allocate(Kyp *kyp);

/* For a stable system, sets y to the solution of Lyapunov's equation with this size, and `slack` to a Z
 * beside it that is definite in the inequality. The other constraints on P then weigh no more than the
 * inequality, as the preconditioner assumes. Returns the size of that Z, or 0 if there is none. */
double kyp_start(Kyp *kyp, double size, double *slack);

lmi_error kyp_factor(Kyp *kyp, bool *factored);

/* Overwrites p by about inv(M) p. The error e has e'M e below `energy`, unless the steps give out. */
lmi_error kyp_solve(Kyp *kyp, double energy, double *dy);

/* Whether they have given out since the last factorization. */
bool kyp_has_stalled(const Kyp *kyp);

/* Adds to dX what makes up this error in A(dX), and leaves dy and dZ alone. It overwrites the error. */
lmi_error kyp_restore(Kyp *kyp, double *error);

#else

#define kyp_cost(kyp) ((IpmCost){0})
#define kyp_allocate(kyp) LMI_OK
#define kyp_start(kyp, size, slack) 0
#define kyp_factor(kyp, factored) LMI_OK
#define kyp_solve(kyp, energy, dy) ((void)(energy), (lmi_error)LMI_OK)
#define kyp_has_stalled(kyp) false
#define kyp_restore(kyp, error) LMI_OK

#endif

#endif
