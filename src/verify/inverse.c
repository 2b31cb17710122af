/* If the eigenvalues of H are at least l > 0, any z has ‖inv(H) y - z‖ <= ‖y - H z‖ / l. That is applied to
 * S H S with a diagonal near 1, since inv(H) = S inv(S H S) S. */
#include "src/verify/inverse.h"

#include "src/linalg/matrix/factor.h"
#include "src/linalg/matrix/storage.h"
#include "src/verify/definite.h"
#include "src/verify/eigenvalues.h"

static lmi_error midpoints_of(Arena *arena, const Box *entries, Index rows, Index cols, Matrix *out)
{
    TRY(matrix_new(arena, rows, cols, false, out));
    for (Index k = 0; k < rows * cols; k++)
        out->re[k] = entries[k].re.mid;
    return LMI_OK;
}

static void scale_rows(const double *scales, Index order, Box *columns, Index count)
{
    for (Index k = 0; k < order * count; k++)
        columns[k].re = ball_multiply(columns[k].re, ball_of(scales[k % order]));
}

static Ball residual_norm(const Box *h, Index order, const Box *y, const double *z)
{
    Ball squares = {0};
    for (Index row = 0; row < order; row++) {
        Ball rest = y[row].re;
        for (Index k = 0; k < order; k++)
            rest = ball_subtract(rest, ball_multiply(h[k + row * order].re, ball_of(z[k])));
        squares = ball_add(squares, ball_multiply(rest, rest));
    }
    return ball_sqrt(squares);
}

static lmi_error divide(Arena *scratch, Effort *effort, const Box *h, Index order, Box *columns, Index count)
{
    Box *values = NULL;
    Matrix a;
    Matrix z;
    ALLOCATE(scratch, values, order);
    TRY(enclose_eigenvalues(scratch, effort, h, order, values));
    TRY(midpoints_of(scratch, h, order, order, &a));
    TRY(midpoints_of(scratch, columns, order, count, &z));
    bool may_be_singular = !ball_is_positive(values->re);
    Matrix y = z;
    if (!may_be_singular)
        TRY(matrix_solve(scratch, &a, &y, &z, &may_be_singular));
    TRY(matrix_dense_copy(scratch, may_be_singular ? &y : &z, &z));
    for (Index first = 0; first < order * count; first += order) {
        TRY(effort_spend(effort, (double)(order * order)));
        Ball error = ball_divide(residual_norm(h, order, columns + first, z.re + first), values->re);
        for (Index k = first; k < first + order; k++)
            columns[k].re = (Ball){z.re[k], may_be_singular ? INFINITY : ball_upper(error)};
    }
    return LMI_OK;
}

lmi_error enclose_division(Arena *arena, Effort *effort, const Box *matrix, Index order, Box *columns,
                           Index count)
{
    Arena *scratch = NULL;
    Box *h = NULL;
    double *scales = NULL;
    TRY(arena_child(arena, &scratch));
    TRY(scale_to_unit_diagonal(scratch, effort, matrix, order, &h, &scales));
    for (Index col = 0; col < order; col++)
        for (Index row = col + 1; row < order; row++)
            h[row + col * order] = h[col + row * order] = hermitian_entry(h, order, row, col);
    scale_rows(scales, order, columns, count);
    TRY(divide(scratch, effort, h, order, columns, count));
    scale_rows(scales, order, columns, count);
    arena_free(scratch);
    return LMI_OK;
}
