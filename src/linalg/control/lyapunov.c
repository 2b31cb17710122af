/* The method of Bartels and Stewart on the complex Schur form of the balanced A, with iterative refinement.
 */
#include "src/linalg/control/lyapunov.h"

#include <cblas.h>
#include <float.h>

#include "src/linalg/control/balance.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/schur.h"
#include "src/linalg/matrix/spectrum.h"

enum { MOST_REFINEMENTS = 6 };
#define SETTLED 1e-14

typedef struct {
    Matrix a, q;
    bool is_discrete;
    Panel u, t;
} Equation;

lmi_error lyapunov_residual(Arena *arena, const Matrix *a, const Matrix *q, bool is_discrete, const Matrix *x,
                            Matrix *out)
{
    Matrix adjoint;
    Matrix sum;
    TRY(matrix_transpose(arena, a, true, &adjoint));
    TRY(matrix_multiply(arena, a, x, &sum));
    if (is_discrete) {
        TRY(matrix_multiply(arena, &sum, &adjoint, &sum));
        TRY(matrix_zip(arena, &sum, x, scalar_subtract, &sum));
    } else {
        TRY(matrix_add_product(arena, 1, x, &adjoint, &sum));
    }
    return matrix_zip(arena, &sum, q, scalar_add, out);
}

/* Whether two eigenvalues are mirror images in the boundary of stability, up to rounding. */
static bool is_singular(const Equation *e)
{
    for (Index j = 0; j < e->t.cols; j++) {
        for (Index i = 0; i <= j; i++) {
            Scalar first = panel_at(&e->t, i, i);
            Scalar second = conj(panel_at(&e->t, j, j));
            double gap = e->is_discrete ? cabs(first * second - 1) : cabs(first + second);
            if (gap <= 16 * DBL_EPSILON * (e->is_discrete ? 1 : cabs(first)))
                return true;
        }
    }
    return false;
}

/* Overwrites C with the Y of T Y + Y T' = C, or of T Y T' - Y = C, from the last column to the first. */
static lmi_error substitute(const Context *context, const Equation *e, Panel *c, Scalar *known)
{
    int n = c->rows;
    for (int j = n - 1; j >= 0; j--) {
        TRY(context_check(context));
        Scalar *y = panel_column(c, j);
        Scalar pole = conj(panel_at(&e->t, j, j));
        for (int i = 0; i < n; i++)
            known[i] = 0;
        for (int k = j + 1; k < n; k++)
            cblas_zaxpy(n, &(Scalar){conj(panel_at(&e->t, j, k))}, panel_column(c, k), 1, known, 1);
        if (e->is_discrete)
            cblas_ztrmv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, n, e->t.data, n, known, 1);
        for (int i = 0; i < n; i++)
            y[i] -= known[i];
        panel_solve_shifted(&e->t, n, e->is_discrete ? pole : 1, e->is_discrete ? -1 : pole, y);
    }
    return LMI_OK;
}

static void multiply(Scalar factor, const Panel *a, CBLAS_TRANSPOSE a_form, const Panel *b,
                     CBLAS_TRANSPOSE b_form, Panel *out)
{
    int n = a->rows;
    cblas_zgemm(CblasColMajor, a_form, b_form, n, n, n, &factor, a->data, n, b->data, n, &(Scalar){0},
                out->data, n);
}

/* The solution for `residual` in place of Q. */
static lmi_error find_step(Arena *arena, const Equation *e, const Matrix *residual, Matrix *step)
{
    Panel c;
    Panel work;
    TRY(panel_from_matrix(arena, residual, true, &c));
    TRY(panel_new(arena, c.rows, c.rows, true, &work));
    multiply(-1, &e->u, CblasConjTrans, &c, CblasNoTrans, &work);
    multiply(1, &work, CblasNoTrans, &e->u, CblasNoTrans, &c);
    TRY(substitute(arena_context(arena), e, &c, work.data));
    multiply(1, &e->u, CblasNoTrans, &c, CblasNoTrans, &work);
    multiply(1, &work, CblasNoTrans, &e->u, CblasConjTrans, &c);
    TRY(panel_to_matrix(arena, &c, step));
    return e->a.im || e->q.im ? LMI_OK : matrix_map(arena, step, scalar_real, step);
}

static lmi_error improve(Arena *arena, const Equation *e, Matrix *x, double *change)
{
    Arena *scratch = NULL;
    Matrix step;
    TRY(arena_child(arena, &scratch));
    TRY(lyapunov_residual(scratch, &e->a, &e->q, e->is_discrete, x, &step));
    TRY(find_step(scratch, e, &step, &step));
    double size = matrix_largest_entry(&step);
    TRY(matrix_zip(scratch, x, &step, scalar_add, &step));
    TRY(matrix_copy(arena, &step, x));
    *change = size == 0 ? 0 : size / matrix_largest_entry(x);
    arena_free(scratch);
    return LMI_OK;
}

static lmi_error solve_balanced(Arena *arena, Equation *e, Matrix *x, double *doubt)
{
    bool converged = false;
    TRY(panel_schur(arena, &e->a, &e->u, &e->t, &converged));
    if (!converged || is_singular(e))
        return LMI_OK;
    double before = INFINITY;
    for (int k = 0; k <= MOST_REFINEMENTS; k++) {
        TRY(improve(arena, e, x, doubt));
        if (!(*doubt > SETTLED && *doubt < before / 4))
            break;
        before = *doubt;
    }
    if (isnan(*doubt))
        *doubt = INFINITY;
    return LMI_OK;
}

lmi_error lyapunov_solve(Arena *arena, const Matrix *a, const Matrix *q, bool is_discrete, Matrix *x,
                         double *doubt)
{
    Arena *scratch = NULL;
    Equation equation = {.is_discrete = is_discrete};
    Units units;
    Matrix solution;
    *doubt = a->rows > 0 ? INFINITY : 0;
    TRY(arena_child(arena, &scratch));
    TRY(balance_dynamics(scratch, a, &units, &equation.a));
    TRY(scale_sides(scratch, units.inverse, q, units.inverse, &equation.q));
    TRY(matrix_filled(scratch, a->rows, a->rows, 0, &solution));
    if (a->rows > 0)
        TRY(solve_balanced(scratch, &equation, &solution, doubt));
    if (matrix_is_hermitian(q, HERMITIAN_ROUNDING))
        TRY(matrix_hermitian_part(scratch, &solution, &solution));
    TRY(scale_sides(arena, units.size, &solution, units.size, x));
    arena_free(scratch);
    return LMI_OK;
}
