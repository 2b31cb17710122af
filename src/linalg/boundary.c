/* The step is -1 / (the least eigenvalue of inv(L) D inv(L')). See Toh, "A note on the calculation of
 * step-lengths in interior-point methods for semidefinite programming" (2002). */
#include "src/linalg/boundary.h"

#include <math.h>

#include "src/base/random.h"
#include "src/linalg/quad/vector.h"
#include "src/linalg/vector.h"

enum { MOST_LANCZOS_STEPS = LANCZOS_ORDER - 2, FIRST_TEST = 6, TEST_EVERY = 3 };

lmi_error boundary_work_new(Arena *arena, Index order, bool is_quad, BoundaryWork *out)
{
    Index whole = is_quad ? order : LANCZOS_ORDER;
    ALLOCATE(arena, out->square, index_max(order, whole) * whole);
    ALLOCATE(arena, out->quad_square, is_quad ? order * order : 0);
    ALLOCATE(arena, out->spectrum, is_quad ? order : whole * (whole + 1));
    return eigen_new(arena, whole, &out->eigen);
}

static double exact_least(Dense l, Dense d, BoundaryWork work)
{
    Dense scaled = dense_square(l.rows, work.square);
    vector_copy(l.rows * l.rows, d.at, scaled.at);
    dense_solve_left(l, scaled);
    dense_solve_right(scaled, dense_transposed(l));
    return eigen_values(work.eigen, l.rows, scaled.at, work.spectrum) ? work.spectrum[0] : -INFINITY;
}

/* The least Ritz value, less the norm of its residual. */
static double ritz_bound(Index steps, const double *diagonal, const double *beside, BoundaryWork work,
                         double *error)
{
    double *values = work.spectrum;
    double *t = work.spectrum + LANCZOS_ORDER;
    vector_zero(steps * steps, t);
    for (Index k = 0; k < steps; k++) {
        t[k + k * steps] = diagonal[k];
        if (k + 1 < steps)
            t[k + 1 + k * steps] = beside[k];
    }
    *error = 0;
    if (!eigen_decompose(work.eigen, steps, t, values))
        return -INFINITY;
    *error = fabs(beside[steps - 1] * t[steps - 1]);
    return values[0] - *error;
}

static double estimated_least(Dense l, Dense d, double limit, BoundaryWork work)
{
    Index n = l.rows;
    Random random = {1};
    double diagonal[MOST_LANCZOS_STEPS];
    double beside[MOST_LANCZOS_STEPS];
    double *solved = work.square;
    double *basis = work.square + n;
    for (Index i = 0; i < n; i++)
        basis[i] = random_uniform(&random) - 0.5;
    vector_scale(n, 1 / vector_norm(n, basis), basis);
    for (Index k = 0;; k++) {
        double *next = basis + (k + 1) * n;
        vector_copy(n, basis + k * n, solved);
        dense_solve_left(dense_transposed(l), dense_view(n, 1, solved));
        dense_apply_symmetric(d, solved, next);
        dense_solve_left(l, dense_view(n, 1, next));
        diagonal[k] = vector_dot(n, basis + k * n, next);
        for (Index j = k; j >= 0; j--)
            vector_add(n, -vector_dot(n, basis + j * n, next), basis + j * n, next);
        beside[k] = vector_norm(n, next);

        bool last = k + 1 == MOST_LANCZOS_STEPS || !(beside[k] > 1e-10 * fabs(diagonal[k]));
        if (last || (k + 1 >= FIRST_TEST && (k + 1) % TEST_EVERY == 0)) {
            double error = 0;
            double bound = ritz_bound(k + 1, diagonal, beside, work, &error);
            if (last || error <= 0.01 * fmax(-bound, 1 / limit) || (bound - 2 * error) * limit > -1)
                return bound;
        }
        vector_scale(n, 1 / beside[k], next);
    }
}

double step_to_boundary(Dense a, Dense l, Dense d, double limit, BoundaryWork work)
{
    Index n = l.rows;
    if (n < LANCZOS_ORDER) {
        for (Index k = 0; k < n * n; k++)
            work.square[k] = a.at[k] + limit * d.at[k];
        if (dense_cholesky(dense_square(n, work.square)))
            return limit;
    }
    double least = n < LANCZOS_ORDER ? exact_least(l, d, work) : estimated_least(l, d, limit, work);
    return least * limit < -1 ? -1 / least : limit;
}

/* Once it is scaled, the direction needs no more digits than a double has. */
double quad_step_to_boundary(QuadDense a, QuadDense l, QuadDense d, double limit, BoundaryWork work)
{
    (void)a;
    QuadDense scaled = quad_dense_square(l.rows, work.quad_square);
    quad_vector_copy(l.rows * l.rows, d.at, scaled.at);
    quad_dense_solve_left(l, scaled);
    quad_dense_solve_right(scaled, quad_dense_transposed(l));
    quad_vector_split(l.rows * l.rows, scaled.at, work.square, NULL);
    double least =
        eigen_values(work.eigen, l.rows, work.square, work.spectrum) ? work.spectrum[0] : -INFINITY;
    return least * limit < -1 ? -1 / least : limit;
}
