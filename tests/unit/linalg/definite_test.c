#include "src/linalg/definite.h"

#include <math.h>

#include "tests/unit/harness.h"

/* The second-difference matrix plus a shift. Its least eigenvalue is shift + 4 sin^2(pi / (2n + 2)). */
static Triangle second_differences(Index n, double shift)
{
    Index *row = test_allocate(2 * n, sizeof *row);
    Index *col = test_allocate(2 * n, sizeof *col);
    double *value = test_allocate(2 * n, sizeof *value);
    for (Index p = 0; p < 2 * n - 1; p++) {
        col[p] = p / 2;
        row[p] = (p + 1) / 2;
        value[p] = p % 2 ? -1 : 2 + shift;
    }
    return (Triangle){n, 2 * n - 1, row, col, .value = value};
}

REPEATED_TEST(the_smallest_eigenvalue_is_a_close_lower_bound, 4)
{
    Index n = _i % 2 ? 3000 : 20;
    double shift = _i / 2 ? -0.5 : 0;
    double exact = shift + 4 * pow(sin(M_PI / (double)(2 * n + 2)), 2);
    Triangle m = second_differences(n, shift);
    double found = 0;
    ASSERT_OK(triangle_smallest_eigenvalue(test_arena, &m, &found));
    ck_assert_double_le(found, exact + 1e-13);
    ck_assert_double_ge(found, exact - 0.011 * fabs(exact));
}

TEST(definiteness_does_not_depend_on_units)
{
    const Index row[] = {0, 1, 1};
    const Index col[] = {0, 0, 1};
    double smallest = 0;
    bool positive = false;
    Triangle m = {2, 3, row, col, .value = (double[]){1e20, 0.9, 1e-20}};
    ASSERT_OK(triangle_smallest_eigenvalue(test_arena, &m, &smallest));
    ck_assert_double_eq_tol(smallest, 0.19e-20, 0.01e-20);
    m.value = (double[]){1e20, 1.1, 1e-20};
    ASSERT_OK(triangle_is_strictly_positive(test_arena, &m, &positive));
    ck_assert(!positive);
    m.value = (double[]){1, NAN, 1};
    ASSERT_OK(triangle_is_strictly_positive(test_arena, &m, &positive));
    ck_assert(!positive);
}
