/* L S L' of a sparse symmetric matrix, where S is a diagonal of signs, on CHOLMOD's supernodes. CHOLMOD
 * itself factors an indefinite matrix only column by column, which is ten times as slow. There is no
 * pivoting. */
#ifndef LMI_LINALG_SUPERNODAL_H
#define LMI_LINALG_SUPERNODAL_H

#include "src/linalg/sparse.h"

/* Supernode k has the columns from first_column[k], and the ascending rows from row[first_row[k]], which
 * begin with those columns. Its dense block begins at first_value[k]. */
typedef struct {
    Index count;
    const Index *first_column, *first_row, *first_value, *row;
} Panels;

typedef struct Supernodal Supernodal;

lmi_error supernodal_new(Arena *arena, Panels panels, Supernodal **out);

/* `lower` is in the order of elimination. Fails on a pivot that is zero. */
lmi_error supernodal_factor(Supernodal *factor, const Sparse *lower, bool *factored);
void supernodal_solve(Supernodal *factor, double *x);

#endif
