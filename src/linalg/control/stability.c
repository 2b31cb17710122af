#include <float.h>
#include <lapacke.h>

#include "src/linalg/control/balance.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/panel.h"
#include "src/linalg/matrix/spectrum.h"

/* A pole this near the boundary, relative to the balanced A, may be on it. */
#define NEAR_BOUNDARY 1e-12

static double rounding(const Matrix *a)
{
    return 4 * DBL_EPSILON * (double)a->rows;
}

/* Whether A - point I is singular to working precision. Its rows and columns are equilibrated first, which
 * tells a slow mode beside fast ones from an integrator blurred by rounding. */
static lmi_error is_eigenvalue(Arena *arena, const Matrix *a, Scalar point, bool *singular)
{
    Arena *scratch = NULL;
    Matrix shifted;
    Panel m;
    Panel factors;
    int *pivots = NULL;
    double *reals = NULL;
    Scalar *work = NULL;
    Index n = a->rows;
    TRY(arena_child(arena, &scratch));
    TRY(matrix_shift(scratch, a, -point, &shifted));
    TRY(panel_from_matrix(scratch, &shifted, true, &m));
    TRY(panel_new(scratch, n, n, true, &factors));
    ALLOCATE(scratch, pivots, n);
    ALLOCATE(scratch, reals, 4 * n);
    ALLOCATE(scratch, work, 2 * n);
    char scaled = 'N';
    double reciprocal_condition = 0;
    LAPACKE_zgesvx_work(LAPACK_COL_MAJOR, 'E', 'N', m.rows, 0, m.data, m.rows, factors.data, m.rows, pivots,
                        &scaled, reals, reals + n, NULL, m.rows, NULL, m.rows, &reciprocal_condition, NULL,
                        NULL, work, reals + 2 * n);
    *singular = !(reciprocal_condition > rounding(a));
    arena_free(scratch);
    return LMI_OK;
}

lmi_error system_has_pole_at(Arena *arena, const Matrix *a, Scalar point, bool *singular)
{
    Units units;
    Matrix balanced;
    TRY(balance_dynamics(arena, a, &units, &balanced));
    return is_eigenvalue(arena, &balanced, point, singular);
}

lmi_error system_poles(Arena *arena, const Matrix *a, Matrix *out)
{
    Units units;
    Matrix balanced;
    TRY(balance_dynamics(arena, a, &units, &balanced));
    return matrix_eigen(arena, &balanced, out, NULL);
}

lmi_error system_is_stable(Arena *arena, const Matrix *a, bool is_discrete, Matrix *poles, bool *stable)
{
    Units units;
    Matrix balanced;
    TRY(balance_dynamics(arena, a, &units, &balanced));
    TRY(matrix_eigen(arena, &balanced, poles, NULL));
    double near = NEAR_BOUNDARY * matrix_largest_entry(&balanced);
    *stable = true;
    for (Index k = 0; *stable && k < a->rows; k++) {
        Scalar pole = matrix_entry(poles, k);
        double margin = is_discrete ? 1 - rounding(a) - cabs(pole) : -creal(pole);
        bool on_boundary = false;
        if (margin > 0 && margin <= near && cimag(pole) >= 0) {
            Scalar nearest = is_discrete ? cexp(scalar_of(0, carg(pole))) : scalar_of(0, cimag(pole));
            TRY(is_eigenvalue(arena, &balanced, nearest, &on_boundary));
        }
        *stable = margin > 0 && !on_boundary;
    }
    return LMI_OK;
}
