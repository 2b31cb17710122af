#include "src/linalg/control/response.h"

#include <lapacke.h>

#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/panel.h"
#include "src/linalg/matrix/spectrum.h"
#include "src/linalg/vector.h"

/* An eigenvalue whose real part is at most this share of its imaginary part may be on the axis. A false
 * crossing costs only one more gain, so the share is generous. */
#define NEAR_AXIS 0.1

/* M \ B with a step of refinement, which makes its error that of rounding each entry of M. Unlike
 * matrix_solve it goes on however ill-conditioned M is, as it is at a sharp resonance. */
static lmi_error solve_refined(Arena *arena, const Matrix *m, const Matrix *b, Matrix *out)
{
    Panel factors;
    int *pivots = NULL;
    Matrix x;
    TRY(panel_from_matrix(arena, m, true, &factors));
    ALLOCATE(arena, pivots, m->rows);
    TRY(matrix_filled(arena, b->rows, b->cols, 0, &x));
    int n = factors.rows;
    LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, n, n, factors.data, n, pivots);
    for (int pass = 0; pass < 2; pass++) {
        Matrix step = *b;
        Panel side;
        TRY(matrix_add_product(arena, -1, m, &x, &step));
        TRY(panel_from_matrix(arena, &step, true, &side));
        LAPACKE_zgetrs_work(LAPACK_COL_MAJOR, 'N', n, side.cols, factors.data, n, pivots, side.data, n);
        TRY(panel_to_matrix(arena, &side, &step));
        TRY(matrix_zip(arena, &x, &step, scalar_add, &x));
    }
    *out = x;
    return LMI_OK;
}

/* A - s I or A - z I. The nearer of 1 and -1 is taken from A first, so that no digit of z is lost to it. */
static lmi_error shift_to_frequency(Arena *arena, const System *system, double frequency, Matrix *out)
{
    if (!system->is_discrete)
        return matrix_shift(arena, &system->a, scalar_of(0, -frequency), out);
    double end = frequency <= 1 ? 1 : -1;
    double v = frequency <= 1 ? frequency : 1 / frequency;
    TRY(matrix_shift(arena, &system->a, -end, out));
    return matrix_shift(arena, out, scalar_of(end * v, -1) * (2 * v / (1 + v * v)), out);
}

lmi_error response_matrix(Arena *arena, const System *system, double frequency, Matrix *out)
{
    Matrix states;
    *out = system->d;
    if (system->a.rows == 0 || (!system->is_discrete && isinf(frequency)))
        return LMI_OK;
    TRY(shift_to_frequency(arena, system, frequency, &states));
    TRY(solve_refined(arena, &states, &system->b, &states));
    return matrix_add_product(arena, -1, &system->c, &states, out);
}

lmi_error response_gain(Arena *arena, const System *system, double frequency, double *gain)
{
    Arena *scratch = NULL;
    Matrix transfer;
    Svd svd;
    TRY(arena_child(arena, &scratch));
    TRY(response_matrix(scratch, system, frequency, &transfer));
    TRY(matrix_svd(scratch, &transfer, SVD_VALUES, &svd));
    *gain = creal(matrix_entry(&svd.values, 0));
    arena_free(scratch);
    return LMI_OK;
}

/* Replaces G(s) by G(point + 1/s): with M = inv(A - point I), that is (M, M B, -C M, D - C M B). */
static lmi_error invert_about(Arena *arena, double point, System *s)
{
    Matrix identity;
    TRY(matrix_identity(arena, s->a.rows, s->a.rows, &identity));
    TRY(matrix_shift(arena, &s->a, -point, &s->a));
    TRY(solve_refined(arena, &s->a, &identity, &s->a));
    TRY(matrix_multiply(arena, &s->a, &s->b, &s->b));
    TRY(matrix_scale(arena, &s->c, -1, &s->c));
    TRY(matrix_add_product(arena, 1, &s->c, &s->b, &s->d));
    return matrix_multiply(arena, &s->c, &s->a, &s->c);
}

lmi_error response_make_continuous(Arena *arena, bool reversed, System *s)
{
    if (!s->is_discrete)
        return reversed ? invert_about(arena, 0, s) : LMI_OK;
    /* z = end + 1/p, with p = end (s - 1) / 2. */
    double end = reversed ? 1 : -1;
    s->is_discrete = false;
    TRY(invert_about(arena, end, s));
    TRY(matrix_scale(arena, &s->a, 2 * end, &s->a));
    TRY(matrix_shift(arena, &s->a, 1, &s->a));
    return matrix_scale(arena, &s->b, 2 * end, &s->b);
}

/* [upper, 0; 0, lower], or else [0, upper; lower, 0]. */
static lmi_error join(Arena *arena, const Matrix *upper, const Matrix *lower, bool on_diagonal, Matrix *out)
{
    Assembly assembly;
    TRY(assembly_start(arena, upper->rows + lower->rows, upper->cols + lower->cols,
                       matrix_stored(upper) + matrix_stored(lower), &assembly));
    TRY(assembly_place(&assembly, upper, 0, on_diagonal ? 0 : lower->cols));
    TRY(assembly_place(&assembly, lower, upper->rows, on_diagonal ? upper->cols : 0));
    return assembly_finish(&assembly, out);
}

/* [upper, 0; 0, factor lower'] */
static lmi_error join_transpose(Arena *arena, const Matrix *upper, double factor, const Matrix *lower,
                                Matrix *out)
{
    Matrix transposed;
    TRY(matrix_transpose(arena, lower, false, &transposed));
    TRY(matrix_scale(arena, &transposed, factor, &transposed));
    return join(arena, upper, &transposed, true, out);
}

/* H = [A 0; 0 -A'] - [B 0; 0 -C'] inv([D -I; -I D']) [C 0; 0 B'], for the system divided by the level. It has
 * the eigenvalue iv just where a singular value is 1 (Boyd, Balakrishnan and Kabamba). */
static lmi_error hamiltonian(Arena *arena, System s, double level, Matrix *out)
{
    double input = matrix_largest_entry(&s.b);
    double output = matrix_largest_entry(&s.c);
    double share = input > 0 && output > 0 ? sqrt(output) / sqrt(input) : 1;
    TRY(matrix_scale(arena, &s.b, share / sqrt(level), &s.b));
    TRY(matrix_scale(arena, &s.c, 1 / share / sqrt(level), &s.c));
    TRY(matrix_scale(arena, &s.d, 1 / level, &s.d));
    Matrix inputs;
    Matrix outputs;
    Matrix loop;
    Matrix identities[2];
    TRY(matrix_identity(arena, s.d.rows, s.d.rows, &identities[0]));
    TRY(matrix_identity(arena, s.d.cols, s.d.cols, &identities[1]));
    TRY(join(arena, &identities[0], &identities[1], false, identities));
    TRY(join_transpose(arena, &s.d, 1, &s.d, &loop));
    TRY(matrix_zip(arena, &loop, identities, scalar_subtract, &loop));
    TRY(join_transpose(arena, &s.a, -1, &s.a, out));
    TRY(join_transpose(arena, &s.b, -1, &s.c, &inputs));
    TRY(join_transpose(arena, &s.c, 1, &s.b, &outputs));
    TRY(solve_refined(arena, &loop, &outputs, &outputs));
    return matrix_add_product(arena, -1, &inputs, &outputs, out);
}

lmi_error response_crossings(Arena *arena, const System *system, double level, bool from_below,
                             double **frequencies, Index *count)
{
    Arena *scratch = NULL;
    System s = *system;
    Matrix h;
    Matrix values;
    ALLOCATE(arena, *frequencies, 2 * s.a.rows);
    TRY(arena_child(arena, &scratch));
    TRY(response_make_continuous(scratch, from_below, &s));
    TRY(hamiltonian(scratch, s, level, &h));
    TRY(matrix_eigen(scratch, &h, &values, NULL));
    *count = 0;
    FOR_NONZEROS (entry, &values) {
        double frequency = cimag(entry.value);
        if (fabs(creal(entry.value)) <= NEAR_AXIS * frequency)
            (*frequencies)[(*count)++] = from_below ? 1 / frequency : frequency;
    }
    vector_sort(*count, *frequencies);
    arena_free(scratch);
    return LMI_OK;
}
