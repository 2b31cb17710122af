/* Whatever presolve takes out, the point and multipliers meet the KKT conditions of the problem as given. */
#include "src/api/result.h"
#include "tests/unit/solve/solved.h"

static const struct {
    const char *name, *text;
    double optimum;
} models[] = {
    {"an empty row", "minimize x + y\n[x; 0*y] == [1; 0]\ny >= 2", 3},
    {"a repeated row", "minimize x\nx + y == 3\n2*x + 2*y == 6\ny <= 1", 2},
    {"a dependent row", "minimize x\nx + y == 3\ny + z == 2\nx - z == 1\nz >= 4", 5},
    {"unused unknowns", "minimize y\ny >= 2", 2},
    {"dependent unknowns", "minimize x + y + z\n[x + y, 1; 1, z] >= 0", 2},
    {"constant constraints", "minimize x\n2 >= 1\n[2 1; 1 2] >= 0\n[x; 3] >= [1; 2]", 1},
    {"a zero diagonal", "minimize x + y\n[0, y - 1; y - 1, x] >= 0\nx >= 2", 3},
    {"a zero diagonal beside a block", "minimize x + y + z\n[x, 1, z - 2; 1, y, 0; z - 2, 0, 0] >= 0", 4},
    {"a 1 by 1 block", "var X : psd(1)\nminimize X + x\nX + 2*x >= 2\nx >= 0", 1},
    {"a diagonal block", "minimize x + 2*y\ndiag([x - 1; 5; y - x]) >= 0", 3},
    {"a disconnected pattern",
     "minimize x + y + z\n[x 0 1 0 0; 0 y 0 0 2; 1 0 x 0 0; 0 0 0 z 0; 0 2 0 0 y] >= 0", 3},
    {"a disconnected variable", "var X : psd(5)\nminimize X(1, 3) + X(3, 5) + X(2, 4)\ndiag(X) == 1", -3},
    {"no equalities", "var X : psd(2)\nminimize trace([2 1; 1 2]*X) + 1", 1},
    {"only equalities", "minimize x + y\nx - y == 1\ny == 2", 5},
    {"b = 0", "minimize 0*x + 7\n[x 1; 1 y] >= 0\nx <= 3", 7},
    {"C = 0", "minimize x + y\n[x z; z y] >= 0", 0},
    {"mixed units", "minimize 1e3*x + 1e-2*y\n[1e3*x, 1; 1, 1e-2*y] >= 0", 2},
};

static const char *const paths[] = {"form primal", "form dual", "form primal method hsde tol 1e-7",
                                    "form dual method hsde tol 1e-7"};

REPEATED_TEST(presolve_is_undone_for_values_and_multipliers, COUNT_OF(models))
{
    for (int k = 0; k < COUNT_OF(paths); k++) {
        const lmi_result *result =
            solved(arena_format(test_arena, "var x, y, z\n%s\n", models[_i].text), paths[k]);
        const char *title = arena_format(test_arena, "%s, %s", models[_i].name, paths[k]);
        Assessment kkt;
        ck_assert_msg(lmi_result_status(result) == LMI_OPTIMAL, "%s: not optimal", title);
        ASSERT_OK(assess(test_arena, result->compilation->problem, &result->outcome.point, &kkt));
        ck_assert_msg(residuals_worst(kkt.residuals) <= 1e-6, "%s: residuals %g, %g, %g", title,
                      kkt.residuals.primal, kkt.residuals.dual, kkt.residuals.gap);
        ck_assert_double_eq_tol(kkt.objective, models[_i].optimum, 1e-5);
        ck_assert_double_eq_tol(lmi_result_objective(result), models[_i].optimum, 1e-5);
    }
}
