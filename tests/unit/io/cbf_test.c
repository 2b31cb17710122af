#include <math.h>
#include <stdio.h>

#include "src/api/file_point.h"
#include "src/io/problem_file.h"
#include "tests/unit/solve/solved.h"

#define MIN "VER\n3\nOBJSENSE\nMIN\n"
#define MAX "VER\n3\nOBJSENSE\nMAX\n"

static const lmi_result *solve_file(const char *path)
{
    return result_of(model_in(path, ""));
}

static const struct {
    const char *text;
    lmi_status status;
    double value;
} problems[] = {
    /* x0 - x1 + x2 + 5, with x0 <= 0, x1 >= 0, x2 = 0, and a free row */
    {MAX
     "CON\n1 1\nF 1\nVAR\n3 3\nL- 1\nL+ 1\nL= 1\nOBJACOORD\n3\n0 1\n1 -1\n2 1\nOBJBCOORD\n5\nBCOORD\n1\n0 -9",
     LMI_OPTIMAL, 5},
    /* p + 4q with 2pq >= 3^2, as variables and as rows */
    {MIN "VAR\n3 1\nQR 3\nCON\n1 1\nL= 1\nOBJACOORD\n2\n0 1\n1 4\nACOORD\n1\n0 2 1\nBCOORD\n1\n0 -3\n",
     LMI_OPTIMAL, 6 * M_SQRT2},
    {MIN "VAR\n2 1\nF 2\nCON\n3 1\nQR 3\nOBJACOORD\n2\n0 1\n1 4\nACOORD\n2\n0 0 1\n1 1 1\nBCOORD\n1\n2 3\n",
     LMI_OPTIMAL, 6 * M_SQRT2},
    /* x with (x + 1, x - 1) in QR, and with x - 2 in Q */
    {MIN "VAR\n1 1\nF 1\nCON\n2 1\nQR 2\nOBJACOORD\n1\n0 1\nACOORD\n2\n0 0 1\n1 0 1\nBCOORD\n2\n0 1\n1 -1\n",
     LMI_OPTIMAL, 1},
    {MIN "VAR\n1 1\nF 1\nINT\n0\nCON\n1 1\nQ 1\nOBJACOORD\n1\n0 1\nACOORD\n1\n0 0 1\nBCOORD\n1\n0 -2\n",
     LMI_OPTIMAL, 2},
    /* The largest eigenvalue of [0 3; 3 0], from either side and either triangle */
    {MAX "PSDVAR\n1\n2\nCON\n1 1\nL- 1\nOBJFCOORD\n1\n0 0 1 3\nFCOORD\n2\n0 0 0 0 1\n0 0 1 1 1\nBCOORD\n1\n0 "
         "-1\n",
     LMI_OPTIMAL, 3},
    {MIN "VAR\n1 1\nF 1\nPSDCON\n1\n2\nOBJACOORD\n1\n0 1\n# t I - M\nHCOORD\n2\n0 0 0 0 1\n0 0 1 1 "
         "1\nDCOORD\n1\n0 1 0 -3\n",
     LMI_OPTIMAL, 3},
    {MIN "OBJBCOORD\n-2.5\n", LMI_OPTIMAL, -2.5},
    {MIN "VAR\n1 1\nF 1\nOBJACOORD\n1\n0 1\n", LMI_UNBOUNDED, NAN},
    {MAX "PSDVAR\n1\n3\nOBJFCOORD\n1\n0 0 0 1\n", LMI_UNBOUNDED, NAN},
    {MIN "VAR\n1 1\nF 1\nPSDCON\n1\n2\nOBJACOORD\n1\n0 -1\nHCOORD\n1\n0 0 0 0 1\nDCOORD\n1\n0 1 1 1\n",
     LMI_UNBOUNDED, NAN},
    {MIN "PSDVAR\n1\n3\nCON\n1 1\nL= 1\nFCOORD\n1\n0 0 1 1 1\nBCOORD\n1\n0 1\n", LMI_INFEASIBLE, NAN},
    {MAX "VAR\n1 1\nF 1\nPSDCON\n1\n2\nHCOORD\n1\n0 0 1 0 1\nDCOORD\n2\n0 0 0 -1\n0 1 1 1\n", LMI_INFEASIBLE,
     NAN},
};

REPEATED_TEST(a_file_has_its_own_verdict_and_value, COUNT_OF(problems))
{
    const lmi_result *result = solve_file(scratch_text("p.cbf", problems[_i].text));
    ck_assert_str_eq(lmi_status_name(lmi_result_status(result)), lmi_status_name(problems[_i].status));
    if (problems[_i].status == LMI_OPTIMAL)
        ck_assert_double_eq_tol(lmi_result_objective(result), problems[_i].value, 1e-5);
    ck_assert((result->conflict_count > 0) == (problems[_i].status == LMI_INFEASIBLE));
}

/* Minimizes the sum of 2 X(i + 1, i) over X of order n with a unit diagonal, which is -2(n - 1), plus the
 * least t with t I >= the adjacency matrix of a path of order k, which is 2 cos(pi/(k + 1)). */
static const char *two_paths(int n, int k)
{
    const char *path = scratch_path("p.cbf");
    FILE *file = fopen(path, "w");
    (void)fprintf(file, MIN "PSDVAR\n1\n%d\nVAR\n1 1\nF 1\nPSDCON\n1\n%d\nCON\n%d 1\nL= %d\n", n, k, n, n);
    (void)fprintf(file, "OBJACOORD\n1\n0 1\nOBJFCOORD\n%d\n", n - 1);
    for (int i = 1; i < n; i++)
        (void)fprintf(file, "0 %d %d 1\n", i, i - 1);
    (void)fprintf(file, "FCOORD\n%d\n", n);
    for (int i = 0; i < n; i++)
        (void)fprintf(file, "%d 0 %d %d 1\n", i, i, i);
    (void)fprintf(file, "BCOORD\n%d\n", n);
    for (int i = 0; i < n; i++)
        (void)fprintf(file, "%d -1\n", i);
    (void)fprintf(file, "HCOORD\n%d\n", k);
    for (int i = 0; i < k; i++)
        (void)fprintf(file, "0 0 %d %d 1\n", i, i);
    (void)fprintf(file, "DCOORD\n%d\n", k - 1);
    for (int i = 1; i < k; i++)
        (void)fprintf(file, "0 %d %d -1\n", i, i - 1);
    ck_assert_int_eq(fclose(file), 0);
    return path;
}

static const struct {
    int variable, constraint;
    Side side;
} orders[] = {{300, 3, SIDE_PRIMAL}, {3, 300, SIDE_DUAL}, {300, 200, SIDE_PRIMAL}, {200, 300, SIDE_DUAL}};

REPEATED_TEST(sparse_blocks_of_both_kinds_stay_sparse, COUNT_OF(orders))
{
    int n = orders[_i].variable;
    int k = orders[_i].constraint;
    const lmi_result *result = solve_file(two_paths(n, k));
    const Problem *standard = result->compilation->problem;
    ck_assert_int_eq(standard->asked, orders[_i].side);
    ck_assert_int_lt(problem_entries(standard), 20L * (n + k));
    ck_assert_int_eq(lmi_result_status(result), LMI_OPTIMAL);
    ck_assert_double_eq_tol(lmi_result_objective(result), 2 * cos(M_PI / (k + 1)) - 2 * (n - 1), 1e-3);

    Dataset values;
    ASSERT_OK(result_file_point(test_arena, result, INDEX_MAX, &values, &(Dataset){0}));
    ck_assert_double_eq_tol(datum_real_scalar(dataset_find(&values, "x")), 2 * cos(M_PI / (k + 1)), 1e-3);
    ck_assert_double_eq_tol(dataset_find(&values, "X")->items[0].matrix.re[2], 1, 1e-3); /* by completion */
}

#define HEAD MIN "PSDVAR\n1\n2\nVAR\n2 1\nF 2\nPSDCON\n1\n2\nCON\n1 1\nL+ 1\n" /* 16 lines */

static const struct {
    const char *text;
    Index line;
    const char *message;
} faults[] = {
    {"", 1, "truncated"},
    {"1\n1\n2\n", 1, "must start with VER"},
    {"VER\n5\n", 2, "version"},
    {"VER\n1\nOBJBCOORD\n1\n", 1, "OBJSENSE is missing"},
    {"VER\n1\nOBJSENSE\nmax\n", 4, "MIN or MAX"},
    {MIN "VAR\n3 1\nF 2\n", 6, "3 scalars, but its cones have 2"},
    {MIN "VAR\n3 2\nF 3\nCON\n", 8, "announces 2 lines, but has only 1"},
    {MIN "VAR\n1 1\nQR 1\n", 7, "size"},
    {MIN "VAR\n4 1\nEXP 4\n", 7, "the size 3, not 4"},
    {MIN "CON\n2 1\nEXP* 2\n", 7, "the size 3, not 2"},
    {MIN "VAR\n3 1\n@0:POW 3\n", 7, "power cones"},
    {MIN "VAR\n3 1\nSVECPSD 3\n", 7, "SVECPSD"},
    {MIN "POWCONES\n1 2\n", 5, "power cones (POWCONES)"},
    {MIN "PSDVAR\n1\n500000000\nOBJBCOORD\n1\n", 6, "only 1 entries"},
    {MIN "PSDCON\n500000000\n2\n", 7, "truncated"},
    {MIN "OBJACOORD\n1\n0 1\n", 7, "no VAR"},
    {MIN "OBJBCOORD\n1\nVAR\n1 1\nF 1\n", 7, "must come before OBJBCOORD"},
    {MIN, 4, "before the first variables"},
    {HEAD "INT\n1\n0\n", 17, "integer variables (INT)"},
    {HEAD "PSDVARRANK1\n1\n0\n", 17, "rank-one"},
    {HEAD "PSDCONRANK1\n1\n0\n", 17, "PSDCONRANK1"},

    {HEAD "QCOORD\n", 17, "no keyword"},
    {HEAD "VAR\n1 1\nF 1\n", 17, "twice, first on line 8"},
    {HEAD "ACOORD\n2000000000\n0 0 1\n", 19, "after 1 of the 2000000000"},
    {HEAD "ACOORD\n1\n0 0 1\n0 1 1\n", 20, "more lines than it announces"},
    {HEAD "ACOORD\n1\n0 2 1\n", 19, "variable is out of range"},
    {HEAD "ACOORD\n1\n1 0 1\n", 19, "constraint is out of range"},
    {HEAD "ACOORD\n1\n0 0 1 1\n", 19, "too many"},
    {HEAD "ACOORD\n1\n0 0", 19, "truncated"},
    {HEAD "ACOORD\n1\n0 0 1,5\n", 19, "1,5"},
    {HEAD "ACOORD\n1\n0 0 NaN\n", 19, "finite"},
    {HEAD "OBJFCOORD\n1\n0 1 0 1e308\n", 19, "too large"},
    {HEAD "HCOORD\n1\n0 0 2 0 1\n", 19, "row is out of range"},
    {HEAD "ACOORD\n2\n0 1 1\n0 1 1\n", 20, "twice, first on line 19"},
    {HEAD "OBJACOORD\n2\n1 1\n1 2\n", 20, "twice"},
    {HEAD "FCOORD\n2\n0 0 1 0 1\n0 0 0 1 1\n", 20, "both triangles"},
    {HEAD "DCOORD\n2\n0 1 0 0\n0 0 1 0\n", 20, "both triangles"},
};

REPEATED_TEST(a_fault_is_named_at_its_line, COUNT_OF(faults))
{
    Problem p;
    ck_assert_int_eq(read_problem(test_arena, scratch_text("p.cbf", faults[_i].text), &p), LMI_BAD_INPUT);
    ASSERT_CONTAINS(test_diagnostic()->message, faults[_i].message);
    ck_assert_int_eq(test_diagnostic()->line, faults[_i].line);
}
