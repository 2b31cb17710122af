/* K(P) in the coordinates of the KYP lemma, with a block-diagonal state matrix:
 *
 *     K(P) = T' [A'Q + Q A, Q B; B'Q, 0] T,    P = S'Q S.
 *
 * A has a 1 by 1 block for each real pole, and [a b; -b a] for each pair a +- bi. */
#ifndef LMI_IPM_STRUCTURE_MODAL_H
#define LMI_IPM_STRUCTURE_MODAL_H

#include "src/ipm/structure/factors.h"

typedef struct {
    Index states, inputs;
    double *re, *im; /* of each pole; a pair has b, and then -b */
    Dense b, t, s;
    const bool *is_state; /* of each of the cone's rows; NULL if all count as states */
    bool is_stable;
} Modal;

/* Leaves `out` without states if K has no such form, or only one that would lose too many digits. A is the
 * matrix that the rows marked as states give, if they are enough. */
lmi_error modal_form(Arena *arena, Factors factors, const bool *is_state, Modal *out);

/* Copies a matrix with a column for each of the cone's rows, with zeros for those that are no states. */
void keep_states(const bool *is_state, Dense all, Dense out);

/* 1 or 2: the size of the block that begins at this pole. */
static inline Index modal_width(const Modal *modal, Index j)
{
    return modal->im[j] != 0 ? 2 : 1;
}

/* Solves A X + X A' = Q for the columns of block j of X, in place. `sign` is -1 for A'X + X A = Q. */
void modal_solve_columns(const Modal *modal, double sign, Index j, double *first, double *second);

/* The same for all of X. */
void modal_lyapunov(const Modal *modal, double sign, Dense x);

#endif
