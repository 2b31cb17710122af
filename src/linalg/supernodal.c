/* Each supernode gathers the updates of the earlier ones that reach it (Ng and Peyton, 1993). */
#include "src/linalg/supernodal.h"

#include <math.h>

#include "src/linalg/dense.h"
#include "src/linalg/vector.h"

enum { NARROW = 8, UPDATE_WIDTH = 128 };

struct Supernodal {
    const Context *context;
    Panels panels;
    double *values, *signs;
    Index *owner;       /* of each column */
    Index *place;       /* of each row, in the supernode at hand */
    Index *head, *next; /* lists of the supernodes that are due to update each one */
    Index *done;        /* the rows of each supernode that have been dealt with */
    double *signed_rows, *update;

    /* Columns of narrow supernodes, spread over the rows of the one at hand, that await one product. */
    double *batch, batch_signs[UPDATE_WIDTH];
    Index batch_count;
};

static Dense block_of(const Supernodal *f, Index k)
{
    const Panels *p = &f->panels;
    return dense_view(p->first_row[k + 1] - p->first_row[k], p->first_column[k + 1] - p->first_column[k],
                      f->values + p->first_value[k]);
}

lmi_error supernodal_new(Arena *arena, Panels panels, Supernodal **out)
{
    Index n = panels.first_column[panels.count];
    Index tallest = 0;
    Supernodal *f = NULL;
    ALLOCATE(arena, f, 1);
    *f = (Supernodal){.context = arena_context(arena), .panels = panels};
    ALLOCATE(arena, f->values, panels.first_value[panels.count]);
    ALLOCATE(arena, f->signs, n);
    ALLOCATE(arena, f->owner, n);
    ALLOCATE(arena, f->place, n);
    ALLOCATE(arena, f->head, panels.count);
    ALLOCATE(arena, f->next, panels.count);
    ALLOCATE(arena, f->done, panels.count);
    for (Index k = 0; k < panels.count; k++) {
        tallest = index_max(tallest, block_of(f, k).rows);
        for (Index j = panels.first_column[k]; j < panels.first_column[k + 1]; j++)
            f->owner[j] = k;
    }
    ALLOCATE(arena, f->signed_rows, tallest * UPDATE_WIDTH);
    ALLOCATE(arena, f->update, tallest * UPDATE_WIDTH);
    ALLOCATE(arena, f->batch, tallest * UPDATE_WIDTH);
    *out = f;
    return LMI_OK;
}

/* out = alpha A S A1' + beta out, where A1 is the first rows of A, as many as `out` has columns. */
static void multiply_signed(const Supernodal *f, double alpha, Dense a, const double *signs, double beta,
                            Dense out)
{
    Dense top = dense_view(out.cols, a.cols, f->signed_rows);
    for (Index j = 0; j < a.cols; j++)
        for (Index i = 0; i < top.rows; i++)
            top.at[i + j * top.stride] = signs[j] * a.at[i + j * a.stride];
    dense_product(alpha, a, dense_transposed(top), beta, out);
}

/* The columns of a tall block, by halves. */
static bool factor_block(const Supernodal *f, Dense a, double *signs)
{
    if (a.cols > NARROW) {
        Index half = a.cols / 2;
        if (!factor_block(f, dense_part(a, 0, 0, a.rows, half), signs))
            return false;
        for (Index j = half; j < a.cols; j += UPDATE_WIDTH)
            multiply_signed(f, -1, dense_part(a, j, 0, a.rows - j, half), signs, 1,
                            dense_part(a, j, j, a.rows - j, index_min(UPDATE_WIDTH, a.cols - j)));
        return factor_block(f, dense_part(a, half, half, a.rows - half, a.cols - half), signs + half);
    }
    for (Index j = 0; j < a.cols; j++) {
        double *column = a.at + j + j * a.stride;
        for (Index k = 0; k < j; k++)
            vector_add(a.rows - j, -signs[k] * a.at[j + k * a.stride], a.at + j + k * a.stride, column);
        if (!isnormal(*column))
            return false;
        signs[j] = copysign(1, *column);
        vector_scale(a.rows - j, signs[j] / sqrt(fabs(*column)), column);
    }
    return true;
}

/* Puts a supernode on the list of the next one that it updates. */
static void pass_on(Supernodal *f, Index k)
{
    if (f->done[k] == block_of(f, k).rows)
        return;
    Index target = f->owner[f->panels.row[f->panels.first_row[k] + f->done[k]]];
    f->next[k] = f->head[target];
    f->head[target] = k;
}

static void subtract_batch(Supernodal *f, Dense target)
{
    if (f->batch_count > 0)
        multiply_signed(f, -1, dense_view(target.rows, f->batch_count, f->batch), f->batch_signs, 1, target);
    f->batch_count = 0;
}

/* Thousands of narrow supernodes below a dense border would each cost a whole pass over it. */
static void add_to_batch(Supernodal *f, Index from, Dense target)
{
    const Panels *p = &f->panels;
    Dense source = block_of(f, from);
    const Index *rows = p->row + p->first_row[from];
    for (Index j = 0; j < source.cols; j++) {
        const double *own = source.at + j * source.stride;
        double *column = f->batch + f->batch_count * target.rows;
        if (vector_largest(source.rows - f->done[from], own + f->done[from]) == 0)
            continue;
        vector_zero(target.rows, column);
        for (Index i = f->done[from]; i < source.rows; i++)
            column[f->place[rows[i]]] = own[i];
        f->batch_signs[f->batch_count++] = f->signs[p->first_column[from] + j];
        if (f->batch_count == UPDATE_WIDTH)
            subtract_batch(f, target);
    }
}

static void subtract_update(Supernodal *f, Index from, Index k)
{
    const Panels *p = &f->panels;
    Dense source = block_of(f, from);
    Dense target = block_of(f, k);
    const Index *rows = p->row + p->first_row[from];
    Index end = index_lower_bound(rows, source.rows, p->first_column[k + 1]);
    bool is_batched = source.cols <= NARROW && target.cols > NARROW &&
                      2 * (end - f->done[from]) > target.cols &&
                      2 * (source.rows - f->done[from]) > target.rows;
    if (is_batched)
        add_to_batch(f, from, target);
    for (Index first = f->done[from]; first < end && !is_batched; first += UPDATE_WIDTH) {
        Dense update = dense_view(source.rows - first, index_min(UPDATE_WIDTH, end - first), f->update);
        multiply_signed(f, 1, dense_part(source, first, 0, update.rows, source.cols),
                        f->signs + p->first_column[from], 0, update);
        for (Index j = 0; j < update.cols; j++) {
            double *column = target.at + f->place[rows[first + j]] * target.stride;
            for (Index i = j; i < update.rows; i++)
                column[f->place[rows[first + i]]] -= update.at[i + j * update.stride];
        }
    }
    f->done[from] = end;
    pass_on(f, from);
}

lmi_error supernodal_factor(Supernodal *f, const Sparse *lower, bool *factored)
{
    const Panels *p = &f->panels;
    *factored = true;
    for (Index k = 0; k < p->count; k++)
        f->head[k] = NO_INDEX;
    for (Index k = 0; k < p->count && *factored; k++) {
        Dense block = block_of(f, k);
        TRY(context_check(f->context));
        vector_zero(block.rows * block.cols, block.at);
        for (Index i = 0; i < block.rows; i++)
            f->place[p->row[p->first_row[k] + i]] = i;
        for (Index j = 0, column = p->first_column[k]; j < block.cols; j++, column++)
            for (Index q = lower->start[column]; q < lower->start[column + 1]; q++)
                block.at[f->place[lower->row[q]] + j * block.stride] = lower->value[q];
        for (Index from = f->head[k], next = NO_INDEX; from != NO_INDEX; from = next) {
            next = f->next[from];
            subtract_update(f, from, k);
        }
        subtract_batch(f, block);
        *factored = factor_block(f, block, f->signs + p->first_column[k]);
        f->done[k] = block.cols;
        pass_on(f, k);
    }
    return LMI_OK;
}

void supernodal_solve(Supernodal *f, double *x)
{
    const Panels *p = &f->panels;
    double *own = f->update;
    for (Index step = 0; step < 2 * p->count; step++) {
        bool is_forward = step < p->count;
        Index k = is_forward ? step : 2 * p->count - 1 - step;
        Dense block = block_of(f, k);
        const Index *rows = p->row + p->first_row[k];
        for (Index i = 0; i < block.rows; i++)
            own[i] = x[rows[i]];
        for (Index j = 0; j < block.cols && is_forward; j++) {
            const double *column = block.at + j + j * block.stride;
            own[j] /= *column;
            vector_add(block.rows - j - 1, -own[j], column + 1, own + j + 1);
            own[j] *= f->signs[rows[j]];
        }
        for (Index j = block.cols - 1; j >= 0 && !is_forward; j--) {
            const double *column = block.at + j + j * block.stride;
            own[j] = (own[j] - vector_dot(block.rows - j - 1, column + 1, own + j + 1)) / *column;
        }
        for (Index i = 0; i < (is_forward ? block.rows : block.cols); i++)
            x[rows[i]] = own[i];
    }
}
