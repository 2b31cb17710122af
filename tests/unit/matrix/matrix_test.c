/* Constant matrices, real and complex, dense and sparse, against definitions and closed forms. */
#include "src/base/random.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/factor.h"
#include "src/linalg/matrix/functions.h"
#include "src/linalg/matrix/spectrum.h"
#include "tests/unit/harness.h"

enum { SPARSE = 1, COMPLEX = 2, KINDS = 4 };

static Matrix random_matrix(Random *random, Index rows, Index cols, int kind)
{
    Assembly assembly;
    Matrix result = {0};
    Index count = kind & SPARSE ? rows + cols : 3 * rows * cols;
    ASSERT_OK(assembly_start(test_arena, rows, cols, count, &assembly));
    for (Index k = 0; k < count; k++) {
        Index row = random_below(random, rows);
        Index col = random_below(random, cols);
        double re = random_normal(random);
        ASSERT_OK(
            assembly_add(&assembly, row, col, scalar_of(re, kind & COMPLEX ? random_normal(random) : 0)));
    }
    ASSERT_OK(assembly_finish(&assembly, &result));
    ck_assert(!result.start == !(kind & SPARSE) && !result.im == !(kind & COMPLEX));
    return result;
}

/* The largest entry of A B - C, by the definition of the product. */
static double product_error(const Matrix *a, const Matrix *b, const Matrix *c)
{
    double largest = 0;
    ck_assert(a->cols == b->rows && c->rows == a->rows && c->cols == b->cols && matrix_is_finite(c));
    for (Index row = 0; row < c->rows; row++) {
        for (Index col = 0; col < c->cols; col++) {
            Scalar sum = 0;
            for (Index k = 0; k < a->cols; k++)
                sum += matrix_at(a, row, k) * matrix_at(b, k, col);
            double error = cabs(sum - matrix_at(c, row, col));
            largest = isnan(error) ? INFINITY : fmax(largest, error);
        }
    }
    return largest;
}

REPEATED_TEST(products_and_sums_follow_their_definitions, KINDS *KINDS)
{
    Random random = {(uint64_t)_i};
    Matrix a = random_matrix(&random, 13, 17, _i / KINDS);
    Matrix b = random_matrix(&random, 17, 13, _i % KINDS);
    Matrix product;
    Matrix adjoint;
    Matrix difference;
    Matrix kron;
    ASSERT_OK(matrix_multiply(test_arena, &a, &b, &product));
    ck_assert_double_lt(product_error(&a, &b, &product), 1e-12);
    ASSERT_OK(matrix_transpose(test_arena, &b, true, &adjoint));
    ASSERT_OK(matrix_zip(test_arena, &a, &adjoint, scalar_subtract, &difference));
    ASSERT_OK(matrix_zip(test_arena, &a, &adjoint, scalar_multiply, &product));
    ASSERT_OK(matrix_kron(test_arena, &a, &b, &kron));
    for (Index k = 0; k < matrix_size(&a); k++) {
        Index row = k % 13;
        Index col = k / 13;
        Scalar left = matrix_at(&a, row, col);
        Scalar right = matrix_at(&b, col, row);
        ck_assert(matrix_at(&difference, row, col) == left - conj(right));
        ck_assert(cabs(matrix_at(&product, row, col) - left * conj(right)) < 1e-13);
        ck_assert(cabs(matrix_at(&kron, row * 17 + col, col * 13 + row) - left * right) < 1e-13);
    }
}

REPEATED_TEST(a_selection_may_repeat_and_reorder, KINDS)
{
    Random random = {(uint64_t)_i};
    Matrix a = random_matrix(&random, 20, 20, _i);
    Index items[30];
    for (int k = 0; k < 30; k++)
        items[k] = random_below(&random, 20);
    Matrix part;
    ASSERT_OK(matrix_select(test_arena, &a, &(Selection){30, 0, items}, &(Selection){12, 5, NULL}, &part));
    for (Index k = 0; k < matrix_size(&part); k++)
        ck_assert(matrix_entry(&part, k) == matrix_at(&a, items[k % 30], 5 + k / 30));
}

REPEATED_TEST(factorizations_give_back_the_matrix, 2)
{
    Random random = {7};
    Matrix a = random_matrix(&random, 9, 9, _i * COMPLEX);
    Matrix b = random_matrix(&random, 9, 4, COMPLEX);
    Matrix x;
    Matrix adjoint;
    Matrix gram;
    bool singular = true;
    bool definite = false;
    ASSERT_OK(matrix_solve(test_arena, &a, &b, &x, &singular));
    ck_assert(!singular && product_error(&a, &x, &b) < 1e-11);
    ASSERT_OK(matrix_square_root(test_arena, &a, &x));
    ck_assert_double_lt(product_error(&x, &x, &a), 1e-11);
    ASSERT_OK(matrix_transpose(test_arena, &a, true, &adjoint));
    ASSERT_OK(matrix_multiply(test_arena, &adjoint, &a, &gram));
    ASSERT_OK(matrix_cholesky(test_arena, &gram, &x, &definite));
    ASSERT_OK(matrix_transpose(test_arena, &x, true, &adjoint));
    ck_assert(definite && product_error(&adjoint, &x, &gram) < 1e-11);
}

/* A V = V diag(values) */
static void assert_scales_columns(const Matrix *a, const Matrix *v, const Matrix *u, const Matrix *values)
{
    Matrix scaled;
    ASSERT_OK(matrix_transpose(test_arena, values, false, &scaled));
    ASSERT_OK(matrix_zip(test_arena, u, &scaled, scalar_multiply, &scaled));
    ck_assert_int_gt(matrix_nonzeros(&scaled), 0);
    ck_assert_double_lt(product_error(a, v, &scaled), 1e-11);
}

REPEATED_TEST(eigenvectors_and_singular_vectors_satisfy_their_equations, 4)
{
    Random random = {11};
    Matrix a = random_matrix(&random, 8, 8, _i & COMPLEX);
    Matrix values;
    Matrix vectors;
    if (_i % 2 == 1) {
        ASSERT_OK(matrix_transpose(test_arena, &a, true, &vectors));
        ASSERT_OK(matrix_zip(test_arena, &a, &vectors, scalar_add, &a));
    }
    ASSERT_OK(matrix_eigen(test_arena, &a, &values, &vectors));
    assert_scales_columns(&a, &vectors, &vectors, &values);
    Scalar determinant = 0;
    ASSERT_OK(matrix_determinant(test_arena, &a, &determinant));
    for (Index k = 0; k < 8; k++)
        determinant /= matrix_entry(&values, k);
    ck_assert_double_lt(cabs(determinant - 1), 1e-10);

    Svd svd;
    a = random_matrix(&random, _i % 2 ? 5 : 9, 7, _i & COMPLEX);
    ASSERT_OK(matrix_svd(test_arena, &a, SVD_THIN, &svd));
    assert_scales_columns(&a, &svd.v, &svd.u, &svd.values);
}

TEST(the_exponential_of_an_oscillator_is_a_rotation_in_any_units)
{
    const double unit = 1e9;
    Matrix a = {.rows = 2, .cols = 2, .re = (double[]){0, -50 / unit, 50 * unit, 0}};
    Matrix e;
    ASSERT_OK(matrix_exponential(test_arena, &a, &e));
    ck_assert_double_eq_tol(creal(matrix_at(&e, 0, 0)), cos(50), 1e-12);
    ck_assert_double_eq_tol(creal(matrix_at(&e, 1, 0)) * unit, -sin(50), 1e-12);
}

TEST(singularity_does_not_depend_on_units)
{
    Matrix scaled = {.rows = 2, .cols = 2, .re = (double[]){2e20, 1, 1, 1e-20}};
    Matrix dependent = {.rows = 2, .cols = 2, .re = (double[]){0.1, 0.3, 0.7, 2.1}};
    Matrix inverse;
    bool singular = true;
    ASSERT_OK(matrix_inverse(test_arena, &scaled, &inverse, &singular));
    ck_assert(!singular && cabs(matrix_at(&inverse, 0, 1) + 1) < 1e-14);
    ASSERT_OK(matrix_inverse(test_arena, &dependent, &inverse, &singular));
    ck_assert(singular);
}

TEST(what_is_not_finite_never_reaches_lapack)
{
    Matrix a = {.rows = 3, .cols = 3, .re = (double[]){1, 0, 0, 0, INFINITY, 2, 0, 2, 1}};
    Matrix values;
    Svd svd;
    ASSERT_OK(matrix_eigen(test_arena, &a, &values, NULL));
    ASSERT_OK(matrix_svd(test_arena, &a, SVD_VALUES, &svd));
    ck_assert(isnan(values.re[0]) && isnan(svd.values.re[2]));
}
