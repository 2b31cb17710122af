/* A matrix variable, between its unknowns and its entries. */
#ifndef LMI_SDP_VARIABLE_H
#define LMI_SDP_VARIABLE_H

#include "src/linalg/dense.h"
#include "src/sdp/problem.h"

/* Unknown k of the variable, with its entry (i, j). */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define FOR_UNKNOWNS(k, i, j, variable)                 \
    for (Index k = 0, j = 0; j < (variable)->cols; j++) \
        for (Index i = (variable)->is_symmetric ? j : 0; i < (variable)->rows; i++, k++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Takes the factors of rows and columns out of the scale, which brings the matrix to the problem's units. */
lmi_error variable_balance(Arena *arena, const MatrixVariable *given, MatrixVariable *out);

/* Sets V from the unknowns y of the whole problem. */
void variable_expand(const MatrixVariable *variable, const double *y, Dense v);

/* The other way. Of a symmetric V it reads the lower triangle. */
void variable_gather(const MatrixVariable *variable, Dense v, double *y);

/* The same two for the right sides of A(X) = b, which pair with the unknowns as R does with V in <R, V>. */
void variable_expand_rows(const MatrixVariable *variable, const double *rows, Dense r);
void variable_gather_rows(const MatrixVariable *variable, Dense r, double *rows);

/* Adds the adjoint of variable_expand, at  weight × block,  to the unknowns from entry (i, j) on. */
void variable_add_rows(const MatrixVariable *variable, Dense block, Index i, Index j, double weight,
                       double *rows);

#endif
