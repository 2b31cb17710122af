#include "src/linalg/matrix/entries.h"

#include "src/linalg/vector.h"

Scalar matrix_at(const Matrix *m, Index row, Index col)
{
    if (!m->start)
        return matrix_stored_value(m, row + col * m->rows);
    Index first = m->start[col];
    Index count = m->start[col + 1] - first;
    Index found = count > 0 ? index_find(m->row + first, count, row) : NO_INDEX;
    return found == NO_INDEX ? 0 : matrix_stored_value(m, first + found);
}

Scalar matrix_entry(const Matrix *m, Index position)
{
    if (!m->start)
        return matrix_stored_value(m, position);
    return matrix_at(m, position % m->rows, position / m->rows);
}

Index matrix_nonzeros(const Matrix *m)
{
    Index count = 0;
    for (Index place = 0; place < matrix_stored(m); place++)
        count += matrix_stored_value(m, place) != 0;
    return count;
}

bool matrices_are_equal(const Matrix *a, const Matrix *b)
{
    if (a->rows != b->rows || a->cols != b->cols || matrix_nonzeros(a) != matrix_nonzeros(b))
        return false;
    FOR_NONZEROS (entry, a)
        if (entry.value != matrix_at(b, entry.row, entry.col))
            return false;
    return true;
}

double matrix_largest_entry(const Matrix *m)
{
    double largest = 0;
    FOR_NONZEROS (entry, m) {
        if (scalar_is_nan(entry.value))
            return NAN;
        largest = fmax(largest, m->im ? cabs(entry.value) : fabs(creal(entry.value)));
    }
    return largest;
}

bool matrix_is_finite(const Matrix *m)
{
    return vector_is_finite(matrix_stored(m), m->re) && (!m->im || vector_is_finite(matrix_stored(m), m->im));
}

bool matrix_find_nan(const Matrix *m, Index *row, Index *col)
{
    FOR_NONZEROS (entry, m) {
        if (scalar_is_nan(entry.value)) {
            *row = entry.row;
            *col = entry.col;
            return true;
        }
    }
    return false;
}

bool matrix_is_diagonal(const Matrix *m)
{
    FOR_NONZEROS (entry, m)
        if (entry.row != entry.col)
            return false;
    return true;
}

static bool mirrors(const Matrix *m, const Cursor *entry, double tolerance)
{
    Scalar mirror = conj(matrix_at(m, entry->col, entry->row));
    if (mirror == entry->value)
        return true;
    double difference = cabs(entry->value - mirror);
    double diagonal =
        sqrt(cabs(matrix_at(m, entry->row, entry->row))) * sqrt(cabs(matrix_at(m, entry->col, entry->col)));
    return isfinite(difference) && difference <= tolerance * fmax(cabs(mirror), diagonal);
}

bool matrix_find_asymmetry(const Matrix *m, double tolerance, Index *row, Index *col)
{
    FOR_NONZEROS (entry, m) {
        if (!mirrors(m, &entry, tolerance)) {
            *row = entry.row;
            *col = entry.col;
            return true;
        }
    }
    return false;
}

bool matrix_is_hermitian(const Matrix *m, double tolerance)
{
    Index row = 0;
    Index col = 0;
    return m->rows == m->cols && !matrix_find_asymmetry(m, tolerance, &row, &col);
}
