#include "src/linalg/normal.h"

#include <math.h>

#include "src/linalg/cholesky.h"
#include "src/linalg/vector.h"

#define LEAST_SHIFT 1e-13
#define BORDERED_SHIFT 1e-9 /* without the border the rest may be singular, and L D L' does not pivot */

/* A row with 1 in this many of all entries is nearly full. */
enum { NEARLY_FULL = 4, FEWEST_FULL_ROWS = 24 };

struct Normal {
    Index order, border;
    double *dense;
    Cholesky *sparse;
    double *extended;
};

Index longest_sparse_column(Index order)
{
    return index_max(100, (Index)(10 * sqrt((double)order)));
}

bool column_is_dense(Index count, Index order)
{
    return count > longest_sparse_column(order);
}

/* The upper triangle keeps the matrix while the lower one is factored. Data that is not finite leaves NaNs.
 */
static lmi_error factor_dense(Arena *arena, double shift, Normal *normal)
{
    Index n = normal->order;
    Dense m = dense_square(n, normal->dense);
    double *diagonal = NULL;
    ALLOCATE(arena, diagonal, n);
    dense_mirror(m);
    for (Index i = 0; i < n; i++)
        diagonal[i] = m.at[i + i * n];
    shift = fmax(shift, LEAST_SHIFT);
    double most = fmax(shift, 1);
    while (shift <= most) {
        TRY(context_check(arena_context(arena)));
        for (Index i = 0; i < n; i++)
            m.at[i + i * n] = diagonal[i] + shift;
        if (dense_cholesky(m))
            break;
        dense_mirror(dense_transposed(m));
        shift *= 100;
    }
    return LMI_OK;
}

static lmi_error start_dense(Arena *arena, Index order, Normal **out)
{
    ALLOCATE(arena, *out, 1);
    (*out)->order = order;
    ALLOCATE(arena, (*out)->dense, order * order);
    return LMI_OK;
}

lmi_error normal_of_dense(Arena *arena, Dense b, double shift, Normal **out)
{
    TRY(start_dense(arena, b.rows, out));
    dense_gram(1, b, 0, dense_square(b.rows, (*out)->dense));
    return factor_dense(arena, shift, *out);
}

static lmi_error dense_of_sparse(Arena *arena, const Sparse *b, double shift, Normal **out)
{
    TRY(start_dense(arena, b->rows, out));
    for (Index j = 0; j < b->cols; j++) {
        TRY(context_check(arena_context(arena)));
        for (Index p = b->start[j]; p < b->start[j + 1]; p++) {
            double *column = (*out)->dense + b->row[p] * b->rows;
            for (Index q = p; q < b->start[j + 1]; q++)
                column[b->row[q]] += b->value[p] * b->value[q];
        }
    }
    return factor_dense(arena, shift, *out);
}

/* Builds the lower triangle of [S S', U; U', -I], where U holds the dense columns of B and S the others. */
typedef struct {
    Arena *arena;
    const Sparse *b;
    Sparse by_rows, lower;
    Index row_room, value_room;
    Index *border_row; /* of each column of B, or 0 if it is not dense */
    Index *cursor;     /* in each column of B, the first entry not above the current row */
    Index *marked_by;
    double *sum;

    /* Rows that are nearly full meet each other in one matrix product. `thin` is B without them. */
    Index *full_rows, *place_of_row; /* the second from 1, or 0 */
    Dense gram;
    Sparse thin;
} Assembly;

static lmi_error multiply_full_rows(Assembly *a)
{
    const Sparse *b = a->b;
    const Sparse *rows = &a->by_rows;
    Index count = 0;
    a->thin = *b;
    ALLOCATE(a->arena, a->full_rows, b->rows);
    ALLOCATE(a->arena, a->place_of_row, b->rows);
    for (Index i = 0; i < b->rows; i++)
        if (NEARLY_FULL * (rows->start[i + 1] - rows->start[i]) > b->cols)
            a->full_rows[count++] = i;
    if (count < FEWEST_FULL_ROWS)
        return LMI_OK;
    Dense full = dense_view(b->cols, count, NULL);
    Index entries = sparse_count(b);
    a->gram = dense_square(count, NULL);
    ALLOCATE(a->arena, full.at, full.rows * count);
    ALLOCATE(a->arena, a->gram.at, count * count);
    for (Index k = 0; k < count; k++) {
        Index i = a->full_rows[k];
        a->place_of_row[i] = k + 1;
        entries -= rows->start[i + 1] - rows->start[i];
        for (Index p = rows->start[i]; p < rows->start[i + 1]; p++)
            full.at[rows->row[p] + k * full.rows] = rows->value[p];
    }
    dense_gram(1, dense_transposed(full), 0, a->gram);
    TRY(sparse_new(a->arena, b->rows, b->cols, entries + 1, &a->thin));
    for (Index j = 0, next = 0; j < b->cols; a->thin.start[++j] = next) {
        for (Index p = b->start[j]; p < b->start[j + 1]; p++) {
            a->thin.row[next] = b->row[p];
            a->thin.value[next] = b->value[p];
            next += a->place_of_row[b->row[p]] == 0;
        }
    }
    return LMI_OK;
}

static Index column_count(const Sparse *b, Index j)
{
    return b->start[j + 1] - b->start[j];
}

static void accumulate(Assembly *a, Index col, Index row, double value)
{
    if (a->marked_by[row] != col + 1) {
        a->marked_by[row] = col + 1;
        a->sum[row] = 0;
        a->lower.row[a->lower.start[col + 1]++] = row;
    }
    a->sum[row] += value;
}

static lmi_error assemble_column(Assembly *a, Index i, double shift)
{
    Sparse *lower = &a->lower;
    TRY(context_check(arena_context(a->arena)));
    lower->start[i + 1] = lower->start[i];
    RESERVE(a->arena, lower->row, a->row_room, lower->start[i] + lower->rows);
    RESERVE(a->arena, lower->value, a->value_room, lower->start[i] + lower->rows);
    accumulate(a, i, i, i < a->b->rows ? shift : -1);
    Index first = i < a->b->rows ? a->by_rows.start[i] : 0;
    Index end = i < a->b->rows ? a->by_rows.start[i + 1] : 0;
    Index place = i < a->b->rows ? a->place_of_row[i] : 0;
    for (Index p = first; p < end; p++) {
        Index j = a->by_rows.row[p];
        const Sparse *others = place > 0 ? &a->thin : a->b;
        Index q = a->cursor[j]++;
        if (place > 0)
            q = others->start[j] +
                index_lower_bound(others->row + others->start[j], column_count(others, j), i);
        if (a->border_row[j] > 0)
            accumulate(a, i, a->border_row[j], a->by_rows.value[p]);
        for (; q < others->start[j + 1] && a->border_row[j] == 0; q++)
            accumulate(a, i, others->row[q], a->by_rows.value[p] * others->value[q]);
    }
    for (Index k = place - 1; place > 0 && k < a->gram.rows; k++)
        accumulate(a, i, a->full_rows[k], a->gram.at[k + (place - 1) * a->gram.rows]);
    index_sort(lower->row + lower->start[i], lower->start[i + 1] - lower->start[i]);
    for (Index p = lower->start[i]; p < lower->start[i + 1]; p++)
        lower->value[p] = a->sum[lower->row[p]];
    return LMI_OK;
}

/* Columns with more entries than `longest` go in the border. Leaves `sparse` NULL if the result would be no
 * sparser than a dense matrix. */
static lmi_error analyze(Arena *arena, Assembly *a, Index longest, Normal *normal)
{
    const Sparse *b = a->b;
    double products = 0;
    *normal = (Normal){.order = b->rows};
    ALLOCATE(a->arena, a->border_row, b->cols);
    for (Index j = 0; j < b->cols; j++) {
        Index count = column_count(b, j);
        bool is_long = count > longest && a->gram.rows == 0;
        a->border_row[j] = is_long ? b->rows + normal->border++ : 0;
        products += (double)count * (is_long ? 1 : (double)column_count(&a->thin, j));
    }
    if (normal->border > b->rows || products > 2 * (double)b->rows * (double)b->rows)
        return LMI_OK;

    Index size = normal->order + normal->border;
    a->lower = (Sparse){.rows = size, .cols = size};
    DUPLICATE(a->arena, a->cursor, b->start, b->cols);
    ALLOCATE(a->arena, a->marked_by, size);
    ALLOCATE(a->arena, a->sum, size);
    ALLOCATE(a->arena, a->lower.start, size + 1);
    for (Index i = 0; i < size; i++)
        TRY(assemble_column(a, i, normal->border > 0 ? BORDERED_SHIFT : LEAST_SHIFT));
    ALLOCATE(arena, normal->extended, size);
    return cholesky_analyze(arena, &a->lower, normal->border > 0 ? FACTOR_QUASI_DEFINITE : FACTOR_DEFINITE,
                            &normal->sparse);
}

static lmi_error factor_sparse(const Sparse *lower, double shift, Normal *normal)
{
    bool factored = false;
    shift = fmin(shift, 0.5); /* the border has -1 on its diagonal */
    while (!factored && shift < 1) {
        TRY(cholesky_factor(normal->sparse, lower, shift, &factored));
        shift = 100 * fmax(shift, LEAST_SHIFT);
    }
    if (!factored)
        normal->sparse = NULL;
    return LMI_OK;
}

/* Seconds for the factorization and some hundred solves. */
static double seconds_of(const Normal *normal)
{
    double m = (double)normal->order;
    if (!normal->sparse)
        return m * m * (m / 1e11 + 1e-7);
    return cholesky_seconds(normal->sparse) + 4e-7 * cholesky_entries(normal->sparse);
}

/* A column that many rows share fills the product in. It is tried with only the densest columns in the
 * border, and if that is slow, with all but the shortest. */
lmi_error normal_of_sparse(Arena *arena, const Sparse *b, double shift, double most_seconds, Normal **out)
{
    enum { ALWAYS_DENSE = 40, SHORT_COLUMN = 4 };
    Index m = b->rows;
    if (m <= ALWAYS_DENSE)
        return dense_of_sparse(arena, b, shift, out);
    double products = 0;
    for (Index j = 0; j < b->cols; j++)
        products +=
            (double)triangle_count(index_min(b->start[j + 1] - b->start[j], longest_sparse_column(m)));
    *out = NULL;
    if (normal_dense_seconds(0, products) > most_seconds)
        return LMI_OK;
    Assembly few = {.b = b};
    ALLOCATE(arena, *out, 1);
    TRY(arena_child(arena, &few.arena));
    TRY(sparse_transpose(few.arena, b, &few.by_rows));
    TRY(multiply_full_rows(&few));
    Assembly many = few;
    const Sparse *lower = &few.lower;
    TRY(analyze(arena, &few, longest_sparse_column(m), *out));
    if (few.gram.rows == 0 && seconds_of(*out) > 4e-6 * (double)sparse_count(b)) {
        Normal other;
        TRY(analyze(arena, &many, SHORT_COLUMN, &other));
        if (seconds_of(&other) < seconds_of(*out)) {
            **out = other;
            lower = &many.lower;
        }
    }
    bool is_sparse = seconds_of(*out) < seconds_of(&(Normal){.order = m});
    if ((is_sparse ? cholesky_seconds((*out)->sparse) : normal_dense_seconds(m, products)) > most_seconds)
        *out = NULL;
    else if (is_sparse)
        TRY(factor_sparse(lower, shift, *out));
    else
        TRY(dense_of_sparse(arena, b, shift, out));
    arena_free(few.arena);
    return LMI_OK;
}

lmi_error normal_solve(Normal *normal, double *x)
{
    if (normal->dense) {
        dense_cholesky_solve(dense_square(normal->order, normal->dense), x);
        return LMI_OK;
    }
    if (!normal->sparse) {
        vector_scale(normal->order, NAN, x);
        return LMI_OK;
    }
    vector_copy(normal->order, x, normal->extended);
    vector_zero(normal->border, normal->extended + normal->order);
    TRY(cholesky_solve(normal->sparse, normal->extended));
    vector_copy(normal->order, normal->extended, x);
    return LMI_OK;
}
