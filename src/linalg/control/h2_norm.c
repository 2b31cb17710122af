/* The H2 norm is |C L|, where L L' is the controllability Gramian. Hammarling's method finds L itself, column
 * by column from the Schur form. Going through trace(C L L' C') would lose twice as many digits where a large
 * gain in C cancels. */
#include <cblas.h>
#include <float.h>

#include "src/linalg/control/balance.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/schur.h"

/* In the basis of the Schur form. Each step takes away the last state, and leaves in `b` the input matrix
 * whose Gramian is the rest. */
typedef struct {
    Panel t, b;
    bool is_discrete;
    Scalar *column;    /* of L */
    Scalar *direction; /* w: the last row of B, over the last entry of that column */
    Scalar *drive;     /* B w' */
} Recursion;

/* y = M x, for the leading rows and columns of M. */
static void apply(const Panel *m, int rows, int cols, const Scalar *x, Scalar *y)
{
    for (int i = 0; i < rows; i++)
        y[i] = 0;
    for (int j = 0; j < cols; j++)
        cblas_zaxpy(rows, &x[j], panel_column(m, j), 1, y, 1);
}

static void find_column(Recursion *r, int k, double last)
{
    Scalar pole = conj(panel_at(&r->t, k, k));
    Scalar factor = r->is_discrete ? pole : 1;
    for (int j = 0; j < r->b.cols; j++)
        r->direction[j] = conj(panel_at(&r->b, k, j)) / last;
    apply(&r->b, k, r->b.cols, r->direction, r->drive);
    for (int i = 0; i < k; i++)
        r->column[i] = -r->drive[i] - factor * last * panel_at(&r->t, i, k);
    panel_solve_shifted(&r->t, k, factor, r->is_discrete ? -1 : pole, r->column);
    r->column[k] = last;
}

/* B -= y w. In continuous time y is the column; in discrete time it comes from a reflection of [T column, B].
 */
static void deflate(Recursion *r, int k)
{
    Scalar *y = r->column;
    if (r->is_discrete) {
        Scalar pole = panel_at(&r->t, k, k);
        Scalar phase = cexp(scalar_of(0, -carg(pole)));
        cblas_ztrmv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, k + 1, r->t.data, r->t.rows, y, 1);
        for (int i = 0; i < k; i++)
            y[i] = phase * y[i] + r->drive[i] / (1 + cabs(pole));
    }
    for (int j = 0; j < r->b.cols; j++)
        cblas_zaxpy(k, &(Scalar){-conj(r->direction[j])}, y, 1, panel_column(&r->b, j), 1);
}

static lmi_error find_columns(const Context *context, Recursion *r, Panel *l, bool *found)
{
    for (int k = r->t.rows - 1; k >= 0 && *found; k--) {
        TRY(context_check(context));
        Scalar pole = panel_at(&r->t, k, k);
        double decay = r->is_discrete ? (1 - cabs(pole)) * (1 + cabs(pole)) : -2 * creal(pole);
        double input = cblas_dznrm2(r->b.cols, panel_column(&r->b, 0) + k, r->b.rows);
        *found = decay > 0;
        if (!*found || input < DBL_MIN / DBL_EPSILON)
            continue;
        find_column(r, k, input / sqrt(decay));
        cblas_zcopy(k + 1, r->column, 1, panel_column(l, k), 1);
        deflate(r, k);
    }
    return LMI_OK;
}

/* [Re L, Im L] has the same Gramian, since that is real. */
static lmi_error split_parts(Arena *arena, const Matrix *l, Matrix *out)
{
    TRY(matrix_new(arena, l->rows, (l->im ? 2 : 1) * l->cols, false, out));
    FOR_NONZEROS (entry, l) {
        out->re[entry.row + entry.col * l->rows] = creal(entry.value);
        if (l->im)
            out->re[entry.row + (l->cols + entry.col) * l->rows] = cimag(entry.value);
    }
    return matrix_settle(arena, out);
}

lmi_error system_gramian_factor(Arena *arena, const System *s, Matrix *out, bool *found)
{
    Recursion r = {.is_discrete = s->is_discrete};
    Panel u;
    Panel l;
    Matrix basis;
    Matrix part;
    *found = true;
    if (matrix_size(&s->b) == 0)
        return matrix_filled(arena, s->a.rows, 0, 0, out);
    TRY(panel_schur(arena, &s->a, &u, &r.t, found));
    TRY(panel_to_matrix(arena, &u, &basis));
    TRY(matrix_transpose(arena, &basis, true, &part));
    TRY(matrix_multiply(arena, &part, &s->b, &part));
    TRY(panel_from_matrix(arena, &part, true, &r.b));
    TRY(panel_new(arena, s->a.rows, s->a.rows, true, &l));
    ALLOCATE(arena, r.column, s->a.rows);
    ALLOCATE(arena, r.direction, s->b.cols);
    ALLOCATE(arena, r.drive, s->a.rows);
    TRY(find_columns(arena_context(arena), &r, &l, found));
    TRY(panel_to_matrix(arena, &l, &part));
    TRY(matrix_multiply(arena, &basis, &part, &part));
    return split_parts(arena, &part, out);
}

/* Each hidden state leaves a column that is a rounding error of the one before, down to 1e-300. Such entries
 * add nothing to a norm, and mislead the scaling of a problem that holds them. */
static lmi_error drop_traces(Arena *arena, const double *terms, Matrix *m)
{
    Assembly kept;
    TRY(assembly_start(arena, m->rows, m->cols, matrix_stored(m), &kept));
    FOR_NONZEROS (entry, m)
        if (!(cabs(entry.value) < DBL_EPSILON * DBL_EPSILON * terms[entry.row]))
            TRY(assembly_add(&kept, entry.row, entry.col, entry.value));
    return assembly_finish(&kept, m);
}

lmi_error system_output_factor(Arena *arena, const System *system, Matrix *out, double **terms, bool *found)
{
    System s;
    double *states = NULL;
    TRY(balance_system(arena, system, &s));
    TRY(system_gramian_factor(arena, &s, out, found));
    TRY(row_sizes(arena, out, &states));
    ALLOCATE(arena, *terms, s.c.rows);
    FOR_NONZEROS (entry, &s.c)
        (*terms)[entry.row] = fmax((*terms)[entry.row], cabs(entry.value) * states[entry.col]);
    TRY(matrix_multiply(arena, &s.c, out, out));
    return drop_traces(arena, *terms, out);
}

static lmi_error norm_through_states(Arena *arena, const System *system, double *norm)
{
    Matrix factor;
    double *terms = NULL;
    bool found = false;
    TRY(system_output_factor(arena, system, &factor, &terms, &found));
    *norm = found ? 0 : INFINITY;
    FOR_NONZEROS (entry, &factor)
        *norm = hypot(*norm, creal(entry.value));
    return LMI_OK;
}

lmi_error system_h2_norm(Arena *arena, const System *system, double *norm)
{
    Arena *scratch = NULL;
    Matrix poles;
    bool stable = false;
    TRY(arena_child(arena, &scratch));
    TRY(system_is_stable(scratch, &system->a, system->is_discrete, &poles, &stable));
    *norm = stable ? 0 : INFINITY;
    if (stable && matrix_size(&system->b) > 0 && matrix_size(&system->c) > 0)
        TRY(norm_through_states(scratch, system, norm));
    FOR_NONZEROS (entry, &system->d)
        *norm = system->is_discrete ? hypot(*norm, creal(entry.value)) : INFINITY;
    arena_free(scratch);
    return LMI_OK;
}
