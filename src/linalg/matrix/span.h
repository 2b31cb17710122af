/* Whether vectors are combinations of others, up to rounding in their data. */
#ifndef LMI_LINALG_MATRIX_SPAN_H
#define LMI_LINALG_MATRIX_SPAN_H

#include "src/linalg/sparse.h"

/* Finds the first column of `vectors` that is no combination of the columns of `spanning`, or gives NO_INDEX.
 * Each stored entry of a vector may be off by its tolerance, and each of `spanning` by this share of itself.
 * The spanning columns may be dependent, and rows need not ascend. */
lmi_error find_outside_span(Arena *arena, const Sparse *spanning, const Sparse *vectors,
                            const double *tolerances, double share, Index *out);

#endif
