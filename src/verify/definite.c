#include "src/verify/definite.h"

#include "src/judge/definite.h"

Box hermitian_entry(const Box *matrix, Index order, Index row, Index col)
{
    Box entry = matrix[row + col * order];
    if (row == col)
        return (Box){.re = entry.re};
    Box twice = box_add(entry, box_conjugate(matrix[col + row * order]));
    return box_is_zero(twice) ? twice : box_multiply(twice, box_of(0.5));
}

lmi_error scale_to_unit_diagonal(Arena *arena, Effort *effort, const Box *matrix, Index order, Box **scaled,
                                 double **scales)
{
    TRY(effort_hold(effort, order * order));
    ALLOCATE(arena, *scaled, order * order);
    ALLOCATE(arena, *scales, order);
    for (Index k = 0; k < order; k++) {
        Ball diagonal = matrix[k + k * order].re;
        (*scales)[k] = ball_is_positive(diagonal) ? unit_diagonal_scale(diagonal.mid) : 1;
    }
    for (Index k = 0; k < order * order; k++)
        (*scaled)[k] =
            box_multiply(box_multiply(matrix[k], box_of((*scales)[k % order])), box_of((*scales)[k / order]));
    return LMI_OK;
}

/* The rows that need a factorization, scaled to a diagonal near 1. A complex H stands as
 * [real(H), -imag(H); imag(H), real(H)]. */
typedef struct {
    Effort *effort;
    const Box *matrix;
    Index order, count;
    Index *rows;
    double *scales;
    bool is_complex;
} Core;

/* A row with nothing off the diagonal is judged alone, so it may be exactly zero. */
static bool admit_row(Core *core, Index row, bool strict)
{
    bool is_coupled = false;
    for (Index col = 0; col < core->order; col++) {
        Box entry = hermitian_entry(core->matrix, core->order, row, col);
        is_coupled |= col != row && !box_is_zero(entry);
        core->is_complex |= !ball_is_zero(entry.im);
    }
    Ball diagonal = core->matrix[row + row * core->order].re;
    if (!(strict || is_coupled ? ball_is_positive(diagonal) : ball_is_nonnegative(diagonal)))
        return false;
    if (is_coupled) {
        core->scales[core->count] = unit_diagonal_scale(diagonal.mid);
        core->rows[core->count++] = row;
    }
    return true;
}

static Ball core_entry(const Core *core, Index row, Index col)
{
    Index n = core->count;
    Box entry = hermitian_entry(core->matrix, core->order, core->rows[row % n], core->rows[col % n]);
    Ball part = (row < n) == (col < n) ? entry.re : entry.im;
    return ball_multiply(ball_multiply(part, ball_of(core->scales[row % n])), ball_of(core->scales[col % n]));
}

/* Takes the midpoints on and below the diagonal, and adds up each row's radii. */
static bool fill_column(const Core *core, Dense b, Index col, Ball *radii)
{
    for (Index row = col; row < b.rows; row++) {
        Ball entry = core_entry(core, row, col);
        if (!ball_is_finite(entry))
            return false;
        b.at[row + col * b.rows] = entry.mid;
        radii[row] = ball_add(radii[row], ball_of(entry.radius));
        if (row != col)
            radii[col] = ball_add(radii[col], ball_of(entry.radius));
    }
    return true;
}

static lmi_error factor_core(Arena *arena, const Core *core, bool *proved)
{
    Index n = core->is_complex ? 2 * core->count : core->count;
    double *entries = NULL;
    Ball *radii = NULL;
    ALLOCATE(arena, entries, n * n);
    ALLOCATE(arena, radii, n);
    Dense b = dense_square(n, entries);
    *proved = false;
    for (Index col = 0; col < n; col++) {
        TRY(effort_spend(core->effort, (double)n));
        if (!fill_column(core, b, col, radii))
            return LMI_OK;
    }
    double *bounds = NULL;
    ALLOCATE(arena, bounds, n);
    for (Index k = 0; k < n; k++)
        bounds[k] = ball_upper(radii[k]);
    *proved = is_surely_definite(b, bounds);
    return LMI_OK;
}

lmi_error prove_definite(Arena *arena, Effort *effort, const Box *matrix, Index order, bool strict,
                         bool *proved)
{
    Arena *scratch = NULL;
    Core core = {.effort = effort, .matrix = matrix, .order = order};
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, core.rows, order);
    ALLOCATE(scratch, core.scales, order);
    bool holds = true;
    for (Index row = 0; holds && row < order; row++) {
        TRY(effort_spend(effort, (double)order));
        holds = admit_row(&core, row, strict);
    }
    if (holds && core.count > 0)
        TRY(factor_core(scratch, &core, &holds));
    arena_free(scratch);
    *proved = holds;
    return LMI_OK;
}
