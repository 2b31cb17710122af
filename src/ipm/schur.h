/* The Newton system  [M F; F' 0] [dy; dx] = [p; q],  where M = A H A* is the Schur complement and F holds the
 * free columns of A. M is a sum of elements, which are dense symmetric matrices on some of the constraints:
 * one for each semidefinite cone, and one for each bundle of dyads (dyads.h). */
#ifndef LMI_IPM_SCHUR_H
#define LMI_IPM_SCHUR_H

#include "src/ipm/precision.h"

typedef struct {
    Index count;
    const Index *constraint; /* in any order */
    Index *place;            /* for a sparse M: where its lower triangle's entries go, packed by columns */
} Element;

typedef struct Schur Schur;
typedef struct Dyad Dyad;

/* Each semidefinite cone has an element in `elements`, which has an item for every cone.
 * Chooses between a dense and a sparse M. */
lmi_error schur_new(Arena *arena, const Problem *problem, Element *elements, Schur **out);
double schur_factor_seconds(const Schur *schur);
double schur_bytes(const Schur *schur);
lmi_error schur_allocate(Schur *schur);

void schur_clear(Schur *schur);

/* Only a dense M can be added to as a matrix. An entry off the diagonal goes to either triangle. */
bool schur_is_sparse(const Schur *schur);
Dense schur_matrix(const Schur *schur);

/* Adds entries j >= i of an element's column i. Different columns of one element may be added at once. */
void schur_add_column(Schur *schur, const Element *element, Index i, const Real *column);

/* Those of a cone of vectors, whose weights are to be set before each factorization. */
Dyad *schur_dyads(Schur *schur, const Cone *cone);

/* Shifts the diagonal as little as it must. */
lmi_error schur_factor(Schur *schur, bool *factored);

/* In place of all that, factors M = R'R by a QR factorization of R, which loses half as many digits.
 * The caller fills the first `rows` rows of the zeroed matrix that it is given. */
double schur_root_flops(const Schur *schur, Index rows); /* infinite if R would be too large */
lmi_error schur_begin_root(Schur *schur, Index rows, Dense *root);
lmi_error schur_factor_root(Schur *schur, bool *factored);

/* On entry dy holds p, and the free entries of dx hold q. No other entry of dx is touched. */
lmi_error schur_solve(Schur *schur, Real *dy, Real *dx);

/* R dy for the last solve after schur_factor_root, by way of Q. Multiplying by R itself would cancel. */
const Real *schur_root_image(Schur *schur);

#endif
