/* Solves the Newton system of one cone with a scaling W, in about n^3 and without its Schur complement
 * (Vandenberghe, Balakrishnan, Wallin, Hansson and Roh, 2005):
 *
 *     X = W (K(P) + sum x_i M_i) W,    K*(X) = R,    <M_i, X> + (D x)_i = r_i.
 *
 * The X with K*(X) = R are one solution of Lyapunov's equation plus the null space N of K*, which has only
 * about n times as many dimensions as there are inputs. The other unknowns x are a border. */
#ifndef LMI_IPM_STRUCTURE_NULL_SPACE_H
#define LMI_IPM_STRUCTURE_NULL_SPACE_H

#include "src/ipm/structure/modal.h"

typedef struct NullSpace NullSpace;

static inline Index null_space_dimension(const Modal *modal)
{
    return modal->states * modal->inputs + triangle_count(modal->inputs);
}

lmi_error null_space_new(Arena *arena, const Modal *modal, Index border, NullSpace **out);

/* A factorization has three parts: W, which is overwritten; each M_i, likewise; and the lower triangle of D.
 */
bool null_space_set_scaling(NullSpace *space, Dense w);
void null_space_set_border(NullSpace *space, Index i, Dense m);
bool null_space_factor(NullSpace *space, Dense d);

/* Overwrites R by P, and r by x. */
void null_space_solve(NullSpace *space, Dense r, double *x);

/* The X of the last solve. It meets its equations even where P has lost its digits. */
void null_space_multiplier(NullSpace *space, const double *x, Dense out);

#endif
