#include "src/linalg/sparse.h"

lmi_error sparse_new(Arena *arena, Index rows, Index cols, Index count, Sparse *out)
{
    *out = (Sparse){.rows = rows, .cols = cols};
    ALLOCATE(arena, out->start, cols + 1);
    ALLOCATE(arena, out->row, count);
    ALLOCATE(arena, out->value, count);
    return LMI_OK;
}

lmi_error sparse_transpose(Arena *arena, const Sparse *a, Sparse *out)
{
    TRY(sparse_new(arena, a->cols, a->rows, sparse_count(a), out));
    if (a->low)
        ALLOCATE(arena, out->low, sparse_count(a));
    for (Index p = 0; p < sparse_count(a); p++)
        out->start[a->row[p]]++;
    for (Index i = 0; i < a->rows; i++)
        out->start[i + 1] += out->start[i];
    for (Index j = a->cols - 1; j >= 0; j--) {
        for (Index p = a->start[j]; p < a->start[j + 1]; p++) {
            Index place = --out->start[a->row[p]];
            out->row[place] = j;
            out->value[place] = a->value[p];
            if (a->low)
                out->low[place] = a->low[p];
        }
    }
    return LMI_OK;
}

void sparse_add_product(const Sparse *a, double alpha, const double *x, double *y)
{
    for (Index j = 0; j < a->cols; j++) {
        double factor = alpha * x[j];
        for (Index p = a->start[j]; p < a->start[j + 1]; p++)
            y[a->row[p]] += factor * a->value[p];
    }
}

void sparse_add_transposed_product(const Sparse *a, double alpha, const double *y, double *x)
{
    for (Index j = 0; j < a->cols; j++) {
        double sum = 0;
        for (Index p = a->start[j]; p < a->start[j + 1]; p++)
            sum += a->value[p] * y[a->row[p]];
        x[j] += alpha * sum;
    }
}

static bool is_ascending(const Index *items, Index count)
{
    for (Index k = 1; k < count; k++)
        if (items[k - 1] > items[k])
            return false;
    return true;
}

lmi_error sparse_sort(Arena *arena, Sparse *a)
{
    Arena *scratch = NULL;
    double *by_row = NULL;
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, by_row, 2 * a->rows);
    for (Index j = 0; j < a->cols; j++) {
        Index count = a->start[j + 1] - a->start[j];
        if (is_ascending(a->row + a->start[j], count))
            continue;
        for (Index p = a->start[j]; p < a->start[j + 1]; p++) {
            by_row[2 * a->row[p]] = a->value[p];
            by_row[2 * a->row[p] + 1] = a->low ? a->low[p] : 0;
        }
        index_sort(a->row + a->start[j], count);
        for (Index p = a->start[j]; p < a->start[j + 1]; p++) {
            a->value[p] = by_row[2 * a->row[p]];
            if (a->low)
                a->low[p] = by_row[2 * a->row[p] + 1];
        }
    }
    arena_free(scratch);
    return LMI_OK;
}
