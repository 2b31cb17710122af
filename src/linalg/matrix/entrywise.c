#include "src/linalg/matrix/arithmetic.h"

lmi_error matrix_map(Arena *arena, const Matrix *m, UnaryFunction f, Matrix *out)
{
    Assembly result;
    bool keeps_zeros = f(0) == 0;
    TRY(assembly_start(arena, m->rows, m->cols, keeps_zeros ? matrix_stored(m) : matrix_size(m), &result));
    if (keeps_zeros) {
        FOR_NONZEROS (entry, m)
            TRY(assembly_add(&result, entry.row, entry.col, f(entry.value)));
    } else {
        for (Index col = 0; col < m->cols; col++)
            for (Index row = 0; row < m->rows; row++)
                TRY(assembly_add(&result, row, col, f(matrix_at(m, row, col))));
    }
    return assembly_finish(&result, out);
}

typedef struct {
    const Matrix *a, *b;
    BinaryFunction f;
    Index rows, cols;
} Zip;

static Scalar spread_at(const Matrix *m, Index row, Index col)
{
    return matrix_at(m, m->rows == 1 ? 0 : row, m->cols == 1 ? 0 : col);
}

static lmi_error zip_entry(const Zip *zip, Assembly *result, Index row, Index col)
{
    return assembly_add(result, row, col, zip->f(spread_at(zip->a, row, col), spread_at(zip->b, row, col)));
}

static bool is_sparse_and_whole(const Zip *zip, const Matrix *m)
{
    return m->start && m->rows == zip->rows && m->cols == zip->cols;
}

/* Whether the result is zero wherever this operand is. */
static bool masks(const Zip *zip, const Matrix *m, const Matrix *other)
{
    if (!is_sparse_and_whole(zip, m) || (other->start && zip->f(0, 0) != 0))
        return false;
    for (Index place = 0; place < matrix_stored(other); place++) {
        Scalar value = matrix_stored_value(other, place);
        if ((m == zip->a ? zip->f(0, value) : zip->f(value, 0)) != 0)
            return false;
    }
    return true;
}

/* Where `first` or `second`, which may be NULL, is not zero. */
static lmi_error zip_sparse(Arena *arena, const Zip *zip, const Matrix *first, const Matrix *second,
                            Matrix *out)
{
    Assembly result;
    Index expected = matrix_stored(first) + (second ? matrix_stored(second) : 0);
    TRY(assembly_start(arena, zip->rows, zip->cols, expected, &result));
    FOR_NONZEROS (entry, first)
        TRY(zip_entry(zip, &result, entry.row, entry.col));
    if (second)
        FOR_NONZEROS (entry, second)
            if (matrix_at(first, entry.row, entry.col) == 0)
                TRY(zip_entry(zip, &result, entry.row, entry.col));
    return assembly_finish(&result, out);
}

lmi_error matrix_zip(Arena *arena, const Matrix *a, const Matrix *b, BinaryFunction f, Matrix *out)
{
    Zip zip = {a, b, f, a->rows == 1 ? b->rows : a->rows, a->cols == 1 ? b->cols : a->cols};
    if (is_sparse_and_whole(&zip, a) && is_sparse_and_whole(&zip, b) && f(0, 0) == 0)
        return zip_sparse(arena, &zip, a, b, out);
    if (masks(&zip, a, b))
        return zip_sparse(arena, &zip, a, NULL, out);
    if (masks(&zip, b, a))
        return zip_sparse(arena, &zip, b, NULL, out);

    Assembly result;
    TRY(assembly_start(arena, zip.rows, zip.cols, zip.rows * zip.cols, &result));
    for (Index col = 0; col < zip.cols; col++)
        for (Index row = 0; row < zip.rows; row++)
            TRY(zip_entry(&zip, &result, row, col));
    return assembly_finish(&result, out);
}

lmi_error matrix_scale(Arena *arena, const Matrix *m, Scalar factor, Matrix *out)
{
    double re = creal(factor);
    double im = cimag(factor);
    Matrix scalar = {.rows = 1, .cols = 1, .re = &re, .im = &im};
    return matrix_zip(arena, m, &scalar, scalar_multiply, out);
}
