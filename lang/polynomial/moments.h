/* The multipliers of a certificate's equations. Where the relaxation is exact they are the moments of a
 * measure on the points at which the claim is active. */
#ifndef LMI_LANG_POLYNOMIAL_MOMENTS_H
#define LMI_LANG_POLYNOMIAL_MOMENTS_H

#include "lang/answer/point.h"
#include "lang/polynomial/relaxed.h"

typedef struct {
    Ring *ring;
    const Claim *claim;
    const Certificate *certificate;
    double *values; /* by equation */
} Moments;

lmi_error moments_read(Arena *arena, const Point *point, const Claim *claim, Moments *out);

/* What dual(label) gives: for `is sos` the moment matrix, and for `for all` the mass of the measure. */

lmi_error claim_multiplier(Arena *arena, const Point *point, const Claim *claim, Matrix *out);

/* Of any constraint. */
void multiplier_shape(const Model *model, Index constraint, Index *rows, Index *cols);

/* The elements of all Gram matrices of an `is sos`, by row and then as monomials(x, d) lists them. */
lmi_error certificate_basis(Arena *arena, const Ring *ring, const Certificate *certificate, Element **out,
                            Index *count);

/* atoms.c */

/* The points of a measure with these moments, as columns, if it has few (Henrion and Lasserre, 2005).
 * Otherwise they are only guesses. The first is the mean. */
lmi_error find_atoms(Arena *arena, const Moments *moments, double **points, Index *count);

/* A point from the normal distribution with the same first and second moments on each clique. */
lmi_error draw_point(Arena *arena, const Moments *moments, Random *random, double *u);

/* The moment of a product of two monomials and maybe an indeterminate, summed over the diagonal of F. One
 * that the certificate does not hold counts as 0. */
lmi_error moment_of(const Moments *moments, Monomial a, Monomial b, Index indeterminate, double *out);

#endif
