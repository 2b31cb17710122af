#include "src/linalg/modes.h"

#include <lapacke.h>
#include <math.h>

#include "src/linalg/vector.h"

enum { WORK_FOR_A_ROW = 96 };

lmi_error real_modes(Arena *arena, Dense a, double *re, double *im, Dense s, double *condition)
{
    int n = (int)a.rows;
    Arena *scratch = NULL;
    Dense copy = dense_square(n, NULL);
    double *vectors = NULL;
    double *work = NULL;
    int *pivots = NULL;
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, copy.at, a.rows * a.rows);
    ALLOCATE(scratch, vectors, a.rows * a.rows);
    ALLOCATE(scratch, work, WORK_FOR_A_ROW * a.rows);
    ALLOCATE(scratch, pivots, n);
    dense_copy(a, copy);
    for (Index k = 0; k < a.rows * a.rows; k++)
        s.at[k] = k % (n + 1) == 0;
    bool is_found = vector_is_finite(a.rows * a.rows, copy.at) &&
                    LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'V', n, copy.at, n, re, im, NULL, 1, vectors, n,
                                       work, WORK_FOR_A_ROW * n) == 0 &&
                    LAPACKE_dgesv_work(LAPACK_COL_MAJOR, n, n, vectors, n, pivots, s.at, n) == 0;
    /* The eigenvectors have length 1. */
    *condition = is_found ? vector_norm(a.rows * a.rows, s.at) / sqrt(n) : INFINITY;
    arena_free(scratch);
    return LMI_OK;
}
