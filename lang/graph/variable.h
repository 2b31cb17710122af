/* A matrix of unknowns. Each of its free entries has a key that is unique in the model. */
#ifndef LMI_LANG_GRAPH_VARIABLE_H
#define LMI_LANG_GRAPH_VARIABLE_H

#include "src/linalg/matrix/entries.h"

typedef enum { STRUCTURE_GENERAL, STRUCTURE_SYMMETRIC, STRUCTURE_DIAGONAL, STRUCTURE_SKEW } Structure;

typedef struct Use Use;

typedef struct {
    const char *name; /* of the whole list, if it is in one */
    Structure structure;
    Index rows, cols;
    const Matrix *mask;      /* the variable is zero where this is; or NULL */
    Index first_key;         /* entry (row, col) has the key first_key + row + col*rows */
    Index cone;              /* the constraint that says that the whole is semidefinite, or NO_INDEX */
    const char *title;       /* which item and part it is, as "imag(P{2})" */
    const struct Node *node; /* where it is declared */
    const struct Pass *pass; /* the loops and calls that made it, or NULL */
    Use *use;                /* the convex or concave function whose result it is, or NULL */

    /* Only for a leaf that stands for the real or the imaginary part of a polynomial
     * (lang/polynomial/values.h). Its name is that of an indeterminate in it. */
    const struct Polynomial *polynomial;
    bool is_imaginary;

    /* Only in a proof, where a leaf may stand for an operation that the graph lacks. */
    const struct Step *step;
    bool is_constant; /* that operation holds no unknown */
} Variable;

/* Entry (row, col) is sign × the unknown with this key. Gives NO_INDEX for an entry that is zero. */
static inline Index variable_key(const Variable *variable, Index row, Index col, double *sign)
{
    Structure structure = variable->structure;
    *sign = structure == STRUCTURE_SKEW && row < col ? -1 : 1;
    if (structure == (row == col ? STRUCTURE_SKEW : STRUCTURE_DIAGONAL))
        return NO_INDEX;
    if (variable->mask && matrix_at(variable->mask, row, col) == 0)
        return NO_INDEX;
    if (structure != STRUCTURE_GENERAL && row < col)
        return variable->first_key + col + row * variable->rows;
    return variable->first_key + row + col * variable->rows;
}

#endif
