/* Take any V, and a real diagonal D. By Ostrowski's theorem the eigenvalues of V D V' are those of D, each
 * changed by a share of at most ‖V V' - I‖. By Weyl's, those of H differ from them by at most ‖H - V D V'‖.
 * The 2-norm of a Hermitian matrix is at most its largest row sum. */
#include "src/verify/eigenvalues.h"

#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/spectrum.h"
#include "src/verify/definite.h"

typedef struct {
    const Box *matrix;
    Index order;
    Matrix values, rows; /* D, and V.' */
} Decomposition;

/* Of V V' - I, and of H - V D V'. */
typedef struct {
    Ball share, distance;
} Defects;

static lmi_error decompose(Arena *arena, Decomposition *d)
{
    Index n = d->order;
    Matrix midpoints;
    TRY(matrix_new(arena, n, n, true, &midpoints));
    for (Index k = 0; k < n * n; k++) {
        Box entry = hermitian_entry(d->matrix, n, k % n, k / n);
        midpoints.re[k] = entry.re.mid;
        midpoints.im[k] = entry.im.mid;
    }
    TRY(matrix_settle(arena, &midpoints));
    TRY(matrix_eigen(arena, &midpoints, &d->values, &d->rows));
    TRY(matrix_dense_copy(arena, &d->values, &d->values));
    return matrix_transpose(arena, &d->rows, false, &d->rows);
}

static Defects defects_at(const Decomposition *d, Index row, Index col)
{
    Box gram = box_of(row == col ? -1 : 0);
    Box rest = hermitian_entry(d->matrix, d->order, row, col);
    FOR_COLUMN (entry, &d->rows, row) {
        Box product = box_multiply(box_of(entry.value), box_of(conj(matrix_at(&d->rows, entry.row, col))));
        gram = box_add(gram, product);
        rest = box_subtract(rest, box_multiply(product, box_of(d->values.re[entry.row])));
    }
    return (Defects){box_modulus(gram), box_modulus(rest)};
}

static void add_defects(Defects *sum, Defects more)
{
    sum->share = ball_add(sum->share, more.share);
    sum->distance = ball_add(sum->distance, more.distance);
}

static lmi_error bound_defects(Arena *arena, Effort *effort, const Decomposition *d, Defects *largest)
{
    Defects *row_sums = NULL;
    ALLOCATE(arena, row_sums, d->order);
    *largest = (Defects){0};
    for (Index col = 0; col < d->order; col++) {
        TRY(context_check(effort->context));
        for (Index row = col; row < d->order; row++) {
            Defects entry = defects_at(d, row, col);
            add_defects(&row_sums[row], entry);
            if (row != col)
                add_defects(&row_sums[col], entry);
        }
        largest->share = ball_max(largest->share, row_sums[col].share);
        largest->distance = ball_max(largest->distance, row_sums[col].distance);
    }
    return LMI_OK;
}

lmi_error enclose_eigenvalues(Arena *arena, Effort *effort, const Box *matrix, Index order, Box *out)
{
    Arena *scratch = NULL;
    Decomposition d = {.matrix = matrix, .order = order};
    Defects defects;
    TRY(effort_spend(effort, pow((double)order, 3)));
    TRY(arena_child(arena, &scratch));
    TRY(decompose(scratch, &d));
    TRY(bound_defects(scratch, effort, &d, &defects));
    for (Index k = 0; k < order; k++) {
        Ball scaled = ball_multiply(ball_of(d.values.re[k]), (Ball){1, ball_upper(defects.share)});
        out[k] = (Box){.re = ball_add(scaled, (Ball){0, ball_upper(defects.distance)})};
    }
    arena_free(scratch);
    return LMI_OK;
}
