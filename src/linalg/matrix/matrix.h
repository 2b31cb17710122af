/* A real or complex matrix, dense or sparse: what files hold and what models compute with. */
#ifndef LMI_LINALG_MATRIX_MATRIX_H
#define LMI_LINALG_MATRIX_MATRIX_H

#include "src/base/arena.h"

/* Dense (start is NULL): re[i + j*rows]. Sparse: column j is row[p], re[p] for start[j] <= p < start[j + 1],
 * with rows ascending. `im` is laid out as `re`, and is NULL for a real matrix. */
typedef struct {
    Index rows, cols;
    Index *start, *row;
    double *re, *im;
} Matrix;

#endif
