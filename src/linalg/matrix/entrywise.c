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

/* `m` has room for `count` values, and gets imaginary parts when it first needs them. */
static inline lmi_error put(Arena *arena, Matrix *m, Index count, Index place, Scalar value)
{
    m->re[place] = creal(value) + 0;
    if (!m->im && !scalar_is_real(value))
        ALLOCATE(arena, m->im, count);
    if (m->im)
        m->im[place] = cimag(value) + 0;
    return LMI_OK;
}

/* An operand's place in a column. One that does not lead is looked up. */
typedef struct {
    const Matrix *m;
    bool leads;
    Index place;
} Operand;

static Index next_row(const Operand *c, Index col)
{
    return c->leads && c->place < c->m->start[col + 1] ? c->m->row[c->place] : INDEX_MAX;
}

static Scalar take(Operand *c, Index row, Index col)
{
    if (!c->leads)
        return spread_at(c->m, row, col);
    return next_row(c, col) == row ? matrix_stored_value(c->m, c->place++) : 0;
}

/* Where some leading operand, which is sparse and whole, has an entry. */
static lmi_error zip_sparse(Arena *arena, const Zip *zip, bool a_leads, bool b_leads, Matrix *out)
{
    const Context *context = arena_context(arena);
    Operand a = {zip->a, a_leads, 0};
    Operand b = {zip->b, b_leads, 0};
    Index room = (a_leads ? matrix_stored(a.m) : 0) + (b_leads ? matrix_stored(b.m) : 0);
    Matrix result;
    TRY(matrix_new_sparse(arena, zip->rows, zip->cols, room, false, &result));
    for (Index col = 0, count = 0; col < zip->cols; result.start[++col] = count) {
        TRY(check_at_step(context, col + 1));
        for (Index row = 0; (row = index_min(next_row(&a, col), next_row(&b, col))) != INDEX_MAX;) {
            Scalar value = zip->f(take(&a, row, col), take(&b, row, col));
            if (value == 0)
                continue;
            result.row[count] = row;
            TRY(put(arena, &result, room, count++, value));
        }
    }
    *out = result;
    return matrix_settle(arena, out);
}

/* A column of a dense operand, which is spread if it has one row or one column. */
typedef struct {
    const double *re, *im;
    Index step;
} Column;

static Column column_of(const Matrix *m, Index col)
{
    Index first = m->cols == 1 ? 0 : col * m->rows;
    return (Column){m->re + first, m->im ? m->im + first : NULL, m->rows != 1};
}

static Scalar column_at(Column column, Index row)
{
    return scalar_of(column.re[row * column.step], column.im ? column.im[row * column.step] : 0);
}

static lmi_error zip_dense(Arena *arena, const Zip *zip, Matrix *out)
{
    const Context *context = arena_context(arena);
    Matrix result;
    TRY(matrix_new(arena, zip->rows, zip->cols, false, &result));
    for (Index col = 0, place = 0; col < zip->cols; col++) {
        Column a = column_of(zip->a, col);
        Column b = column_of(zip->b, col);
        for (Index row = 0; row < zip->rows; row++, place++) {
            TRY(check_at_step(context, place + 1));
            TRY(put(arena, &result, zip->rows * zip->cols, place,
                    zip->f(column_at(a, row), column_at(b, row))));
        }
    }
    *out = result;
    return matrix_settle(arena, out);
}

lmi_error matrix_zip(Arena *arena, const Matrix *a, const Matrix *b, BinaryFunction f, Matrix *out)
{
    Zip zip = {a, b, f, a->rows == 1 ? b->rows : a->rows, a->cols == 1 ? b->cols : a->cols};
    if (is_sparse_and_whole(&zip, a) && is_sparse_and_whole(&zip, b) && f(0, 0) == 0)
        return zip_sparse(arena, &zip, true, true, out);
    if (masks(&zip, a, b))
        return zip_sparse(arena, &zip, true, false, out);
    if (masks(&zip, b, a))
        return zip_sparse(arena, &zip, false, true, out);

    Arena *scratch = NULL;
    Matrix dense[] = {*a, *b};
    TRY(matrix_check_shape(arena, zip.rows, zip.cols));
    TRY(arena_child(arena, &scratch));
    for (int k = 0; k < 2; k++)
        if (dense[k].start)
            TRY(matrix_dense_copy(scratch, &dense[k], &dense[k]));
    TRY(zip_dense(arena, &(Zip){&dense[0], &dense[1], f, zip.rows, zip.cols}, out));
    arena_free(scratch);
    return LMI_OK;
}

lmi_error matrix_scale(Arena *arena, const Matrix *m, Scalar factor, Matrix *out)
{
    double re = creal(factor);
    double im = cimag(factor);
    Matrix scalar = {.rows = 1, .cols = 1, .re = &re, .im = &im};
    return matrix_zip(arena, m, &scalar, scalar_multiply, out);
}
