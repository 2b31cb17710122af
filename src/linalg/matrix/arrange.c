#include "src/linalg/matrix/arrange.h"

#include <stdlib.h>

enum { COLUMNS_AT_ONCE = 32 };

/* Entry by entry, each write to a large result would miss the cache. */
static lmi_error transpose_dense(const Matrix *m, bool conjugate, Assembly *result)
{
    for (Index first = 0; first < m->cols; first += COLUMNS_AT_ONCE) {
        Index end = index_min(first + COLUMNS_AT_ONCE, m->cols);
        for (Index row = 0; row < m->rows; row++) {
            for (Index col = first; col < end; col++) {
                Scalar value = matrix_stored_value(m, row + col * m->rows);
                TRY(assembly_add(result, col, row, conjugate ? conj(value) : value));
            }
        }
    }
    return LMI_OK;
}

lmi_error matrix_transpose(Arena *arena, const Matrix *m, bool conjugate, Matrix *out)
{
    Assembly result;
    TRY(assembly_start(arena, m->cols, m->rows, matrix_stored(m), &result));
    if (!m->start)
        TRY(transpose_dense(m, conjugate, &result));
    else
        FOR_NONZEROS (entry, m)
            TRY(assembly_add(&result, entry.col, entry.row, conjugate ? conj(entry.value) : entry.value));
    return assembly_finish(&result, out);
}

lmi_error matrix_reshape(Arena *arena, const Matrix *m, Index rows, Index cols, Matrix *out)
{
    if (!m->start) {
        *out = (Matrix){.rows = rows, .cols = cols, .re = m->re, .im = m->im};
        return LMI_OK;
    }
    Assembly result;
    TRY(assembly_start(arena, rows, cols, matrix_stored(m), &result));
    FOR_NONZEROS (entry, m) {
        Index position = entry.row + entry.col * m->rows;
        TRY(assembly_add(&result, position % rows, position / rows, entry.value));
    }
    return assembly_finish(&result, out);
}

/* Goes through the wanted rows or through the stored ones, whichever are fewer. */
static lmi_error select_column(Assembly *result, const Matrix *m, const Finder *rows, Index from, Index to)
{
    if (rows->selection.count <= matrix_column_start(m, from + 1) - matrix_column_start(m, from)) {
        for (Index row = 0; row < rows->selection.count; row++)
            TRY(assembly_add(result, row, to, matrix_at(m, selection_at(&rows->selection, row), from)));
        return LMI_OK;
    }
    FOR_COLUMN (entry, m, from)
        FOR_PLACES (row, rows, entry.row)
            TRY(assembly_add(result, row, to, entry.value));
    return LMI_OK;
}

lmi_error matrix_select(Arena *arena, const Matrix *m, const Selection *rows, const Selection *cols,
                        Matrix *out)
{
    Assembly result;
    Finder finder;
    TRY(assembly_start(arena, rows->count, cols->count, m->start ? 0 : rows->count * cols->count, &result));
    TRY(finder_new(arena, rows, &finder));
    for (Index col = 0; col < cols->count; col++)
        TRY(select_column(&result, m, &finder, selection_at(cols, col), col));
    return assembly_finish(&result, out);
}

lmi_error matrix_band(Arena *arena, const Matrix *m, Index lowest, Index highest, Matrix *out)
{
    Assembly result;
    TRY(assembly_start(arena, m->rows, m->cols, matrix_stored(m), &result));
    FOR_NONZEROS (entry, m)
        if (entry.col - entry.row >= lowest && entry.col - entry.row <= highest)
            TRY(assembly_add(&result, entry.row, entry.col, entry.value));
    return assembly_finish(&result, out);
}

lmi_error matrix_diagonal_of(Arena *arena, const Matrix *m, Index offset, Matrix *out)
{
    Assembly result;
    Index length = diagonal_length(m->rows, m->cols, offset);
    TRY(assembly_start(arena, length, 1, length, &result));
    for (Index k = 0; k < length; k++)
        TRY(assembly_add(&result, k, 0, matrix_at(m, k - index_min(offset, 0), k + index_max(offset, 0))));
    return assembly_finish(&result, out);
}

lmi_error matrix_from_diagonal(Arena *arena, const Matrix *vector, Index offset, Matrix *out)
{
    Assembly result;
    Index order = matrix_size(vector) + labs(offset);
    TRY(assembly_start(arena, order, order, matrix_stored(vector), &result));
    FOR_NONZEROS (entry, vector) {
        Index k = entry.row + entry.col;
        TRY(assembly_add(&result, k - index_min(offset, 0), k + index_max(offset, 0), entry.value));
    }
    return assembly_finish(&result, out);
}

static lmi_error fill_diagonal(Assembly *assembly, Index offset, Scalar value)
{
    Index length = diagonal_length(assembly->result.rows, assembly->result.cols, offset);
    for (Index k = 0; k < length; k++)
        TRY(assembly_add(assembly, k - index_min(offset, 0), k + index_max(offset, 0), value));
    return LMI_OK;
}

lmi_error matrix_toeplitz(Arena *arena, const Matrix *column, const Matrix *row, Matrix *out)
{
    Assembly result;
    Index rows = matrix_size(column);
    Index cols = matrix_size(row);
    Index expected = (matrix_nonzeros(column) + matrix_nonzeros(row)) * index_min(rows, cols);
    TRY(assembly_start(arena, rows, cols, expected, &result));
    FOR_NONZEROS (entry, column)
        TRY(fill_diagonal(&result, -(entry.row + entry.col), entry.value));
    FOR_NONZEROS (entry, row)
        if (entry.row + entry.col > 0)
            TRY(fill_diagonal(&result, entry.row + entry.col, entry.value));
    return assembly_finish(&result, out);
}

lmi_error assembly_place(Assembly *assembly, const Matrix *block, Index row, Index col)
{
    FOR_NONZEROS (entry, block)
        TRY(assembly_add(assembly, row + entry.row, col + entry.col, entry.value));
    return LMI_OK;
}

lmi_error matrix_of_blocks(Arena *arena, const MatrixBlock *blocks, Index count, Index rows, Index cols,
                           Matrix *out)
{
    Assembly assembly;
    Index expected = 0;
    for (Index k = 0; k < count; k++)
        expected += matrix_stored(blocks[k].matrix);
    TRY(assembly_start(arena, rows, cols, expected, &assembly));
    for (Index k = 0; k < count; k++)
        TRY(assembly_place(&assembly, blocks[k].matrix, blocks[k].row, blocks[k].col));
    return assembly_finish(&assembly, out);
}
