/* Sparse factorizations, against a planted solution. */
#include "src/linalg/cholesky.h"

#include <math.h>

#include "src/base/random.h"
#include "tests/unit/harness.h"

enum { ORDER = 400 };

/* A band, whose diagonal dominates and has a random sign in each row. A wide one gets supernodes. */
REPEATED_TEST(a_quasi_definite_system_is_solved, 3)
{
    Index width = (Index[]){2, 60, 250}[_i];
    Random random = {(uint64_t)_i + 1};
    Sparse lower;
    Cholesky *factor = NULL;
    bool factored = false;
    double x[ORDER] = {0};
    ASSERT_OK(sparse_new(test_arena, ORDER, ORDER, ORDER * width, &lower));
    for (Index j = 0, p = 0; j < ORDER; j++) {
        for (Index i = j; i < index_min(j + width, ORDER); i++, p++) {
            double value = random_uniform(&random) - 0.5;
            lower.row[p] = i;
            lower.value[p] = i == j ? copysign((double)width, value) : value;
            x[i] += lower.value[p] * (double)j;
            x[j] += i == j ? 0 : lower.value[p] * (double)i;
        }
        lower.start[j + 1] = p;
    }
    ASSERT_OK(cholesky_analyze(test_arena, &lower, FACTOR_QUASI_DEFINITE, &factor));
    ASSERT_OK(cholesky_factor(factor, &lower, 0, &factored));
    ck_assert(factored);
    ASSERT_OK(cholesky_solve(factor, x));
    for (Index i = 0; i < ORDER; i++)
        ck_assert_double_eq_tol(x[i], (double)i, 1e-10);
}
