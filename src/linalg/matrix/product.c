#include <cblas.h>

#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/vector.h"

/* c += sign a b, for one part (real or imaginary) of each. A missing part is zero. */
static void add_part_product(const Matrix *shape, Index inner, double sign, const double *a, const double *b,
                             double *c)
{
    int rows = (int)shape->rows;
    if (a && b && inner > 0 && matrix_size(shape) > 0)
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, rows, (int)shape->cols, (int)inner, sign, a,
                    rows, b, (int)inner, 1, c, rows);
}

static lmi_error multiply_dense(Arena *arena, const Matrix *a, const Matrix *b, Matrix *out)
{
    Matrix c;
    TRY(matrix_new(arena, a->rows, b->cols, a->im || b->im, &c));
    add_part_product(&c, a->cols, 1, a->re, b->re, c.re);
    add_part_product(&c, a->cols, -1, a->im, b->im, c.re);
    add_part_product(&c, a->cols, 1, a->re, b->im, c.im);
    add_part_product(&c, a->cols, 1, a->im, b->re, c.im);
    *out = c;
    return matrix_settle(arena, out);
}

static Index count_multiplications(const Matrix *a, const Matrix *b)
{
    Index count = 0;
    FOR_NONZEROS (entry, b)
        count += matrix_column_start(a, entry.row + 1) - matrix_column_start(a, entry.row);
    return count;
}

enum { COLUMNS_AT_ONCE = 8 };
typedef double Strip[COLUMNS_AT_ONCE];

VECTORIZED static void add_strip_product(const Matrix *a, const double *b, Index width, Strip *sums)
{
    for (Index k = 0; k < a->cols; k++) {
        Strip factors = {0};
        for (Index j = 0; j < width; j++)
            factors[j] = b[k + j * a->cols];
        for (Index p = a->start[k]; p < a->start[k + 1]; p++) {
            double *sum = sums[a->row[p]];
            double value = a->re[p];
#pragma omp simd
            for (Index j = 0; j < COLUMNS_AT_ONCE; j++)
                sum[j] += value * factors[j];
        }
    }
}

/* For a sparse A and a dense B, both real and finite. */
static lmi_error multiply_strips(Arena *arena, const Matrix *a, const Matrix *b, Matrix *out)
{
    Matrix c;
    Arena *scratch = NULL;
    Strip *sums = NULL;
    TRY(matrix_new(arena, a->rows, b->cols, false, &c));
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, sums, c.rows);
    for (Index first = 0; first < b->cols; first += COLUMNS_AT_ONCE) {
        Index width = index_min(COLUMNS_AT_ONCE, b->cols - first);
        TRY(context_check(arena_context(arena)));
        vector_zero(c.rows * COLUMNS_AT_ONCE, sums[0]);
        add_strip_product(a, b->re + first * b->rows, width, sums);
        for (Index i = 0; i < c.rows; i++)
            for (Index j = 0; j < width; j++)
                c.re[i + (first + j) * c.rows] = sums[i][j];
    }
    arena_free(scratch);
    *out = c;
    return matrix_settle(arena, out);
}

lmi_error matrix_multiply(Arena *arena, const Matrix *a, const Matrix *b, Matrix *out)
{
    if (!a->start && !b->start)
        return multiply_dense(arena, a, b, out);
    if (!b->start && !a->im && !b->im && matrix_stored(a) >= a->rows && matrix_is_finite(a) &&
        matrix_is_finite(b))
        return multiply_strips(arena, a, b, out);
    Assembly c;
    TRY(assembly_start(arena, a->rows, b->cols, count_multiplications(a, b), &c));
    FOR_NONZEROS (right, b)
        FOR_COLUMN (left, a, right.row)
            TRY(assembly_add(&c, left.row, right.col, scalar_multiply(left.value, right.value)));
    return assembly_finish(&c, out);
}

lmi_error matrix_kron(Arena *arena, const Matrix *a, const Matrix *b, Matrix *out)
{
    Assembly c;
    TRY(assembly_start(arena, a->rows * b->rows, a->cols * b->cols, matrix_nonzeros(a) * matrix_nonzeros(b),
                       &c));
    FOR_NONZEROS (outer, a)
        FOR_NONZEROS (inner, b)
            TRY(assembly_add(&c, outer.row * b->rows + inner.row, outer.col * b->cols + inner.col,
                             scalar_multiply(outer.value, inner.value)));
    return assembly_finish(&c, out);
}
