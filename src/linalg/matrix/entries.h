/* Reading a matrix's entries, whichever way it is stored. */
#ifndef LMI_LINALG_MATRIX_ENTRIES_H
#define LMI_LINALG_MATRIX_ENTRIES_H

#include "src/linalg/matrix/matrix.h"
#include "src/linalg/matrix/scalar.h"

static inline Index matrix_size(const Matrix *m)
{
    return m->rows * m->cols;
}

/* Where a column begins among the stored entries. It ends where the next begins. */
static inline Index matrix_column_start(const Matrix *m, Index col)
{
    return m->start ? m->start[col] : col * m->rows;
}

static inline Index matrix_stored(const Matrix *m)
{
    return matrix_column_start(m, m->cols);
}

static inline Index matrix_stored_row(const Matrix *m, Index place, Index col)
{
    return m->start ? m->row[place] : place - col * m->rows;
}

static inline Scalar matrix_stored_value(const Matrix *m, Index place)
{
    return scalar_of(m->re[place], m->im ? m->im[place] : 0);
}

typedef struct {
    const Matrix *matrix;
    Index next, col, end_col, row;
    Scalar value;
} Cursor;

static inline Cursor cursor_over(const Matrix *m, Index first_col, Index end_col)
{
    return (Cursor){m, matrix_column_start(m, first_col), first_col, end_col, 0, 0};
}

static inline bool cursor_advance(Cursor *cursor)
{
    const Matrix *m = cursor->matrix;
    for (; cursor->col < cursor->end_col; cursor->col++) {
        Index end = matrix_column_start(m, cursor->col + 1);
        while (cursor->next < end) {
            Index place = cursor->next++;
            cursor->value = matrix_stored_value(m, place);
            cursor->row = matrix_stored_row(m, place, cursor->col);
            if (cursor->value != 0)
                return true;
        }
    }
    return false;
}

/* These loops give entry.row, entry.col and entry.value, by columns. */
#define FOR_NONZEROS(entry, m) for (Cursor entry = cursor_over(m, 0, (m)->cols); cursor_advance(&(entry));)
#define FOR_COLUMN(entry, m, col) \
    for (Cursor entry = cursor_over(m, col, (col) + 1); cursor_advance(&(entry));)

Scalar matrix_at(const Matrix *m, Index row, Index col);

/* Entry number `position`, counting down the columns. */
Scalar matrix_entry(const Matrix *m, Index position);

Index matrix_nonzeros(const Matrix *m);
double matrix_largest_entry(const Matrix *m); /* in modulus; NaN if an entry is */
bool matrix_is_finite(const Matrix *m);
bool matrix_find_nan(const Matrix *m, Index *row, Index *col);
bool matrix_is_diagonal(const Matrix *m);
bool matrices_are_equal(const Matrix *a, const Matrix *b);

/* Finds an entry of a square matrix that is not its mirror's conjugate. The tolerance is relative to the two
 * entries or to their diagonal entries, so a diagonal congruence does not change the answer. */
bool matrix_find_asymmetry(const Matrix *m, double tolerance, Index *row, Index *col);
bool matrix_is_hermitian(const Matrix *m, double tolerance);

#endif
