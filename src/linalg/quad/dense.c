/* One kernel multiplies matrices, with a row in each vector lane. The triangular operations halve their
 * matrices until nearly all their work is such products. */
#include "src/linalg/quad/dense.h"

#include "src/linalg/quad/double_double.h"
#include "src/linalg/quad/vector.h"
#include "src/linalg/vector.h"

enum { LANES = 8, STRIPS = 4, DEPTH = 48, SMALL = 8 };

/* Entry (i, j) is at[i*down + j*across]. Steps may be negative, which turns an upper triangle into a lower.
 */
typedef struct {
    Index rows, cols, down, across;
    Quad *at;
} View;

static View view_of(QuadDense a)
{
    return a.transposed ? (View){a.cols, a.rows, a.stride, 1, a.at}
                        : (View){a.rows, a.cols, 1, a.stride, a.at};
}

static View transposed(View a)
{
    return (View){a.cols, a.rows, a.across, a.down, a.at};
}

ALWAYS_INLINE Quad *entry(View a, Index i, Index j)
{
    return a.at + i * a.down + j * a.across;
}

static View part(View a, Index row, Index col, Index rows, Index cols)
{
    return (View){rows, cols, a.down, a.across, entry(a, row, col)};
}

static View upside_down(View a)
{
    return (View){a.rows, a.cols, -a.down, a.across, entry(a, a.rows - 1, 0)};
}

typedef struct {
    double high[LANES], low[LANES];
} Lanes;

/* Of at most STRIPS × LANES rows and DEPTH columns. */
ALWAYS_INLINE void pack(View a, Lanes (*strips)[DEPTH])
{
    for (Index i = 0; i < (a.rows + LANES - 1) / LANES * LANES; i++) {
        for (Index k = 0; k < a.cols; k++) {
            DoubleDouble value = i < a.rows ? dd_of(*entry(a, i, k)) : (DoubleDouble){0, 0};
            strips[i / LANES][k].high[i % LANES] = value.high;
            strips[i / LANES][k].low[i % LANES] = value.low;
        }
    }
}

ALWAYS_INLINE Lanes multiply_strip(const Lanes *strip, const DoubleDouble *column, Index depth)
{
    Lanes sum = {{0}, {0}};
    for (Index k = 0; k < depth; k++) {
#pragma omp simd
        for (int i = 0; i < LANES; i++) {
            DoubleDouble next = dd_accumulate((DoubleDouble){sum.high[i], sum.low[i]},
                                              (DoubleDouble){strip[k].high[i], strip[k].low[i]}, column[k]);
            sum.high[i] = next.high;
            sum.low[i] = next.low;
        }
    }
    return sum;
}

/* C += alpha A B, for an A that `pack` takes, at the places with i + below >= j. */
VECTORIZED static void add_tile(double alpha, View a, View b, View c, Index below)
{
    Lanes strips[STRIPS][DEPTH];
    DoubleDouble column[DEPTH];
    pack(a, strips);
    for (Index j = 0; j < c.cols && j - below < c.rows; j++) {
        for (Index k = 0; k < a.cols; k++)
            column[k] = dd_of(*entry(b, k, j));
        for (Index top = 0; top < c.rows; top += LANES) {
            Lanes sum = multiply_strip(strips[top / LANES], column, a.cols);
            for (Index i = index_max(top, j - below); i < index_min(top + LANES, c.rows); i++) {
                DoubleDouble product = two_sum(sum.high[i - top], sum.low[i - top]);
                Quad *target = entry(c, i, j);
                *target = quad_of(dd_add_product(dd_of(*target), (DoubleDouble){alpha, 0}, product));
            }
        }
    }
}

static void add_product(double alpha, View a, View b, View c, bool lower_only)
{
    for (Index top = 0; top < c.rows; top += STRIPS * LANES) {
        Index rows = index_min(STRIPS * LANES, c.rows - top);
        for (Index left = 0; left < a.cols; left += DEPTH) {
            Index depth = index_min(DEPTH, a.cols - left);
            add_tile(alpha, part(a, top, left, rows, depth), part(b, left, 0, depth, c.cols),
                     part(c, top, 0, rows, c.cols), lower_only ? top : c.cols);
        }
    }
}

static void scale(double beta, QuadDense c, bool lower_only)
{
    for (Index j = 0; j < c.cols && beta != 1; j++) {
        Index first = lower_only ? j : 0;
        if (beta == 0)
            quad_vector_zero(c.rows - first, c.at + first + j * c.stride);
        else
            quad_vector_scale(c.rows - first, beta, c.at + first + j * c.stride);
    }
}

void quad_dense_product(double alpha, QuadDense a, QuadDense b, double beta, QuadDense c)
{
    scale(beta, c, false);
    add_product(alpha, view_of(a), view_of(b), view_of(c), false);
}

void quad_dense_apply(double alpha, QuadDense a, const Quad *x, double beta, Quad *y)
{
    View read = view_of(a);
    quad_dense_product(alpha, a, quad_dense_view(read.cols, 1, (Quad *)x), beta,
                       quad_dense_view(read.rows, 1, y));
}

void quad_dense_gram(double alpha, QuadDense a, double beta, QuadDense c)
{
    scale(beta, c, true);
    add_product(alpha, view_of(a), transposed(view_of(a)), view_of(c), true);
}

/* B = inv(L) B or B = L B, for an L of at most SMALL rows. */
VECTORIZED static void apply_small(View l, bool inverts, View b)
{
    DoubleDouble factor[SMALL][SMALL];
    DoubleDouble x[SMALL];
    for (Index i = 0; i < l.rows; i++) {
        for (Index k = 0; k < i; k++)
            factor[i][k] = dd_of(inverts ? -*entry(l, i, k) : *entry(l, i, k));
        factor[i][i] = dd_of(inverts ? 1 / *entry(l, i, i) : *entry(l, i, i));
    }
    for (Index j = 0; j < b.cols; j++) {
        for (Index i = 0; i < l.rows; i++) {
            x[i] = dd_of(*entry(b, i, j));
            DoubleDouble sum = inverts ? x[i] : dd_product(factor[i][i], x[i]);
            for (Index k = 0; k < i; k++)
                sum = dd_accumulate(sum, factor[i][k], x[k]);
            sum = dd_normalized(sum);
            if (inverts)
                x[i] = sum = dd_product(factor[i][i], sum);
            *entry(b, i, j) = quad_of(sum);
        }
    }
}

static Index first_half(Index order)
{
    return (order / 2 + SMALL - 1) / SMALL * SMALL;
}

static void apply_lower(View l, bool inverts, View b)
{
    if (l.rows <= SMALL) {
        apply_small(l, inverts, b);
        return;
    }
    Index half = first_half(l.rows);
    Index rest = l.rows - half;
    View top = part(b, 0, 0, half, b.cols);
    View bottom = part(b, half, 0, rest, b.cols);
    View first = part(l, 0, 0, half, half);
    View last = part(l, half, half, rest, rest);
    apply_lower(inverts ? first : last, inverts, inverts ? top : bottom);
    add_product(inverts ? -1 : 1, part(l, half, 0, rest, half), top, bottom, false);
    apply_lower(inverts ? last : first, inverts, inverts ? bottom : top);
}

static void apply_triangle(QuadDense l, bool inverts, View b)
{
    if (l.rows == 0)
        return;
    if (l.transposed)
        apply_lower(transposed(upside_down(transposed(upside_down(view_of(l))))), inverts, upside_down(b));
    else
        apply_lower(view_of(l), inverts, b);
}

void quad_dense_triangular_left(QuadDense l, QuadDense b)
{
    apply_triangle(l, false, view_of(b));
}

void quad_dense_solve_left(QuadDense l, QuadDense b)
{
    apply_triangle(l, true, view_of(b));
}

void quad_dense_solve_right(QuadDense b, QuadDense l)
{
    l.transposed = !l.transposed;
    apply_triangle(l, true, transposed(view_of(b)));
}

/* Turns the first column into that of L, and leaves the Schur complement in the rest of the triangle. */
static void eliminate_first(QuadDense a)
{
    Quad root = quad_sqrt(a.at[0]);
    quad_vector_scale(a.rows - 1, 1 / root, a.at + 1);
    a.at[0] = root;
    for (Index j = 1; j < a.rows; j++)
        quad_vector_add(a.rows - j, -a.at[j], a.at + j, a.at + j + j * a.stride);
}

bool quad_dense_cholesky(QuadDense a)
{
    if (a.rows > SMALL) {
        Index half = first_half(a.rows);
        QuadDense first = quad_dense_part(a, 0, 0, half, half);
        QuadDense below = quad_dense_part(a, half, 0, a.rows - half, half);
        QuadDense last = quad_dense_part(a, half, half, below.rows, below.rows);
        if (!quad_dense_cholesky(first))
            return false;
        quad_dense_solve_right(below, quad_dense_transposed(first));
        quad_dense_gram(-1, below, 1, last);
        return quad_dense_cholesky(last);
    }
    for (Index k = 0; k < a.rows; k++) {
        QuadDense rest = quad_dense_part(a, k, k, a.rows - k, a.rows - k);
        if (!isnormal((double)rest.at[0]) || rest.at[0] < 0)
            return false;
        eliminate_first(rest);
    }
    return true;
}

static void swap(Quad *a, Quad *b)
{
    Quad first = *a;
    *a = *b;
    *b = first;
}

/* Exchanges rows and columns k < p of a lower triangle. */
static void exchange(View a, Index k, Index p)
{
    swap(entry(a, k, k), entry(a, p, p));
    for (Index i = 0; i < a.rows; i++)
        if (i != k && i != p)
            swap(entry(a, index_max(i, k), index_min(i, k)), entry(a, index_max(i, p), index_min(i, p)));
}

Index quad_dense_pivoted_cholesky(QuadDense a, double least, Index *order)
{
    View view = view_of(a);
    for (Index k = 0; k < a.rows; k++)
        order[k] = k;
    for (Index k = 0; k < a.rows; k++) {
        Index best = k;
        for (Index i = k + 1; i < a.rows; i++)
            best = *entry(view, i, i) > *entry(view, best, best) ? i : best;
        if (!(*entry(view, best, best) > least))
            return k;
        Index taken = order[best];
        order[best] = order[k];
        order[k] = taken;
        exchange(view, k, best);
        eliminate_first(quad_dense_part(a, k, k, a.rows - k, a.rows - k));
    }
    return a.rows;
}

void quad_dense_cholesky_solve(QuadDense l, Quad *x)
{
    quad_dense_solve_left(l, quad_dense_view(l.rows, 1, x));
    quad_dense_solve_left(quad_dense_transposed(l), quad_dense_view(l.rows, 1, x));
}

void quad_dense_cholesky_invert(QuadDense l, QuadDense out)
{
    scale(0, out, false);
    for (Index i = 0; i < l.rows; i++)
        out.at[i + i * out.stride] = 1;
    quad_dense_solve_left(l, out);
    quad_dense_solve_left(quad_dense_transposed(l), out);
}
