/* Finds out whether a symmetric variable enters a cone as  K(P) = L'P R + R'P L.  Each LMI of Lyapunov's kind
 * does, in continuous time and in discrete:  2 (A'P A - P) = (A + I)'P (A - I) + (A - I)'P (A + I).
 *
 * L and R are read from the coefficients, so it does not matter how the model spelled them. */
#ifndef LMI_IPM_KYP_FACTORS_H
#define LMI_IPM_KYP_FACTORS_H

#include "src/linalg/dense.h"
#include "src/sdp/problem.h"

/* L and R have a row for each of P's, and a column for each of the cone's. `out` is left empty if the
 * variable enters in any other way. */
typedef struct {
    Dense left, right;
} Factors;

lmi_error find_factors(Arena *arena, const Problem *problem, const SymmetricVariable *variable,
                       const Cone *cone, Factors *out);

/* Sets P from the unknowns. */
void variable_expand(const SymmetricVariable *variable, const double *y, Dense p);

/* The other way: sets the variable's unknowns from P's lower triangle. */
void variable_gather(const SymmetricVariable *variable, Dense p, double *y);

/* The same two for the right sides of A(X) = b, which pair with the unknowns as R does with P in <R, P>. */
void variable_expand_rows(const SymmetricVariable *variable, const double *rows, Dense r);
void variable_gather_rows(const SymmetricVariable *variable, Dense r, double *rows);

#endif
