/* Finds out whether a matrix variable enters a cone as  K(V) = L'V R + R'V'L.  Those of control do, in
 * continuous time and in discrete:  2 (A'P A - P) = (A + I)'P (A - I) + (A - I)'P (A + I).
 *
 * L and R are read from the coefficients, so it does not matter how the model spelled them. */
#ifndef LMI_IPM_STRUCTURE_FACTORS_H
#define LMI_IPM_STRUCTURE_FACTORS_H

#include "src/sdp/variable.h"

/* L has a row for each of V's, and R one for each of its columns. Both have a column for each of the cone's.
 */
typedef struct {
    Dense left, right;
    bool is_congruence; /* V is symmetric, and R is a multiple of L */
} Factors;

/* `out` is left empty if the variable enters in any other way. */
lmi_error find_factors(Arena *arena, const Problem *problem, const MatrixVariable *variable, const Cone *cone,
                       Factors *out);

/* For a variable that needs more than one product, as X does in [X, A X; X A', X]. They come from the cone's
 * unexpanded terms, of which those that share a side are joined. `count` is 0 if that gives too many. */
enum { MOST_PRODUCTS = 4 };
lmi_error factors_of_terms(Arena *arena, const Problem *problem, const MatrixVariable *variable,
                           const Cone *cone, Factors out[MOST_PRODUCTS], Index *count);

#endif
