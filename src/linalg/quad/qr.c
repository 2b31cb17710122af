/* Householder's QR factorization, stored as LAPACK stores it: reflector k is I - work[k] v v', where v is 1
 * and then the column below the diagonal. */
#include "src/linalg/quad/dense.h"
#include "src/linalg/quad/double_double.h"
#include "src/linalg/quad/vector.h"
#include "src/linalg/vector.h"

enum { LANES = 8 };

ALWAYS_INLINE DoubleDouble dot(Index count, const DoubleDouble *a, const DoubleDouble *b)
{
    double high[LANES] = {0};
    double low[LANES] = {0};
    Index i = 0;
    for (; i + LANES <= count; i += LANES) {
#pragma omp simd
        for (int k = 0; k < LANES; k++) {
            DoubleDouble next =
                dd_accumulate((DoubleDouble){high[k], low[k]}, (DoubleDouble){a[i + k].high, a[i + k].low},
                              (DoubleDouble){b[i + k].high, b[i + k].low});
            high[k] = next.high;
            low[k] = next.low;
        }
    }
    DoubleDouble sum = {0, 0};
    for (int k = 0; k < LANES && i > 0; k++)
        sum = dd_sum(sum, (DoubleDouble){high[k], low[k]});
    for (; i < count; i++)
        sum = dd_accumulate(sum, a[i], b[i]);
    return dd_normalized(sum);
}

ALWAYS_INLINE void add(Index count, DoubleDouble alpha, const DoubleDouble *x, DoubleDouble *y)
{
#pragma omp simd
    for (Index i = 0; i < count; i++) {
        DoubleDouble next =
            dd_add_product((DoubleDouble){y[i].high, y[i].low}, alpha, (DoubleDouble){x[i].high, x[i].low});
        y[i].high = next.high;
        y[i].low = next.low;
    }
}

/* Zeroes the first column of a matrix below its first entry, and returns the reflector's weight. */
VECTORIZED static Quad reflect(Index rows, Index cols, Index stride, DoubleDouble *a)
{
    while (rows > 1 && a[rows - 1].high == 0)
        rows--;
    Quad first = quad_of(a[0]);
    Quad length = quad_sqrt(quad_of(dot(rows, a, a)));
    if (rows == 1 || length == 0)
        return 0;
    Quad image = first > 0 ? -length : length;
    DoubleDouble weight = dd_of((image - first) / image);
    DoubleDouble factor = dd_of(1 / (first - image));
    for (Index i = 1; i < rows; i++)
        a[i] = dd_product(a[i], factor);
    a[0] = (DoubleDouble){1, 0};
    for (DoubleDouble *column = a + stride; column < a + cols * stride; column += stride)
        add(rows, dd_negated(dd_product(weight, dot(rows, a, column))), a, column);
    a[0] = dd_of(image);
    return quad_of(weight);
}

void quad_dense_qr(QuadDense a, Quad *work)
{
    DoubleDouble *at = (DoubleDouble *)a.at;
    for (Index j = 0; j < a.cols; j++)
        for (Index p = j * a.stride; p < j * a.stride + a.rows; p++)
            at[p] = dd_of(a.at[p]);
    for (Index k = 0; k < a.cols; k++)
        work[k] = reflect(a.rows - k, a.cols - k, a.stride, at + k + k * a.stride);
    for (Index j = 0; j < a.cols; j++)
        for (Index p = j * a.stride; p < j * a.stride + a.rows; p++)
            a.at[p] = quad_of(at[p]);
}

static void apply_reflector(QuadDense a, const Quad *work, Index k, Quad *x)
{
    const Quad *v = a.at + k + 1 + k * a.stride;
    Quad factor = -work[k] * (x[k] + quad_vector_dot(a.rows - k - 1, v, x + k + 1));
    x[k] += factor;
    quad_vector_add(a.rows - k - 1, factor, v, x + k + 1);
}

void quad_dense_qr_apply(QuadDense a, const Quad *work, Quad *x)
{
    for (Index k = a.cols - 1; k >= 0; k--)
        apply_reflector(a, work, k, x);
}

void quad_dense_qr_apply_transposed(QuadDense a, const Quad *work, Quad *x)
{
    for (Index k = 0; k < a.cols; k++)
        apply_reflector(a, work, k, x);
}
