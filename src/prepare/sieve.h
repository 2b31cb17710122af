/* Rays that the signs of the coefficients show, without a solve: facial reduction of the diagonal kind
 * (Permenter and Parrilo, 2018; Zhu, Pataki and Tran-Dinh, 2019). */
#ifndef LMI_PREPARE_SIEVE_H
#define LMI_PREPARE_SIEVE_H

#include "src/sdp/solution.h"

/* Gives a ray of that side, or NULL. A ray of X proves the program infeasible, or else has a part in some row
 * of a matrix. The judge has yet to examine it. */
lmi_error sieve(Arena *arena, const Problem *program, Side side, Solution **ray);

/* A ray of X on the scalar inequalities that come in opposite pairs, or NULL. Files write equalities so. */
lmi_error sieve_pairs(Arena *arena, const Problem *program, Solution **ray);

#endif
