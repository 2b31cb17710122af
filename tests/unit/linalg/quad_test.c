/* The double-double kernels, against plain loops in the compiler's own quadruple precision. */
#include <math.h>

#include "src/base/random.h"
#include "src/linalg/quad/dense.h"
#include "src/linalg/quad/vector.h"
#include "tests/support/files.h"
#include "tests/unit/harness.h"

/* Around the widths of the vector registers and of the tiles. */
static const Index orders[] = {1, 2, 3, 4, 5, 7, 8, 9, 17, 33, 70};

static QuadDense random_matrix(Random *random, Index rows, Index cols)
{
    QuadDense a = quad_dense_view(rows, cols, test_allocate(rows * cols, sizeof(Quad)));
    for (Index p = 0; p < rows * cols; p++)
        a.at[p] = (Quad)random_normal(random) + 0x1p-55 * (Quad)random_normal(random);
    return a;
}

static Quad row_by_row(QuadDense a, Index i, QuadDense b, Index j, Index count)
{
    Quad sum = 0;
    for (Index k = 0; k < count; k++)
        sum += a.at[i + k * a.stride] * b.at[j + k * b.stride];
    return sum;
}

static void assert_near(Quad value, Quad wanted, Index n)
{
    ck_assert_double_le(fabs((double)(value - wanted)), 1e-30 * (double)(n * n));
}

REPEATED_TEST(a_product_has_thirty_digits, COUNT_OF(orders))
{
    Index n = orders[_i];
    Random random = {(uint64_t)n};
    QuadDense a = random_matrix(&random, n, n + 2);
    QuadDense b = random_matrix(&random, n + 1, n + 2);
    QuadDense transposed = random_matrix(&random, n + 2, n + 1);
    QuadDense c = random_matrix(&random, n, n + 1);
    quad_dense_transpose(b, transposed);
    quad_dense_product(1, a, transposed, 0, c);
    for (Index i = 0; i < n; i++)
        for (Index j = 0; j <= n; j++)
            assert_near(c.at[i + j * n], row_by_row(a, i, b, j, n + 2), n + 2);
}

REPEATED_TEST(a_cholesky_factor_gives_its_matrix_back, COUNT_OF(orders))
{
    Index n = orders[_i];
    Random random = {(uint64_t)n};
    QuadDense root = random_matrix(&random, n, 2 * n);
    QuadDense l = random_matrix(&random, n, n);
    for (Index i = 0; i < n; i++)
        for (Index j = 0; j < n; j++)
            l.at[i + j * n] = row_by_row(root, i, root, j, 2 * n);
    ck_assert(quad_dense_cholesky(l));
    for (Index i = 0; i < n; i++)
        for (Index j = 0; j <= i; j++)
            assert_near(row_by_row(l, i, l, j, j + 1), row_by_row(root, i, root, j, 2 * n), 2 * n);
}

TEST(cholesky_sees_a_sign_that_double_cannot)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        Quad a[] = {1, 1, 1, 1 + (Quad)(sign * 1e-25)};
        ck_assert(quad_dense_cholesky(quad_dense_square(2, a)) == (sign > 0));
    }
}

REPEATED_TEST(q_takes_each_column_to_that_of_r, COUNT_OF(orders))
{
    Index n = orders[_i];
    Index rows = n + 5;
    Random random = {(uint64_t)n};
    Random same = random;
    QuadDense a = random_matrix(&random, rows, n);
    QuadDense qr = random_matrix(&same, rows, n);
    Quad *reflectors = test_allocate(n, sizeof(Quad));
    quad_dense_qr(qr, reflectors);
    for (Index j = 0; j < n; j++) {
        quad_dense_qr_apply_transposed(qr, reflectors, a.at + j * rows);
        for (Index i = 0; i < rows; i++)
            assert_near(a.at[i + j * rows], i <= j ? qr.at[i + j * rows] : 0, rows);
    }
}
