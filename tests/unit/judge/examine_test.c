#include "src/judge/examine.h"

#include <math.h>

#include "tests/support/files.h"
#include "tests/unit/lang/models.h"

/* `values` are the multipliers, entry by entry; or the unknowns. */
typedef struct {
    const char *text;
    double values[5];
    bool proves;
} Ray;

static const Ray multipliers[] = {
    {"var x\nx >= 1\nx <= 0", {1, 1}, true},         {"var x\nx >= 1\nx <= 0", {1e-30, 1e-30}, true},
    {"var x\nx >= 1\nx <= 0", {1, 1.000001}, false}, {"var x\nx >= 1\nx <= 0", {0, 0}, false},
    {"var x\nx >= 1\nx <= 0", {NAN, 1}, false},      {"var x\nx >= 1\nx <= 0", {INFINITY, INFINITY}, false},
    {"var x\nx >= 0\nx <= 1", {-1, -1}, false},      {"var x\nx >= 1\nx <= 1", {1, 1}, false},
    {"var x\nx > 0\nx <= 0", {1, 1}, true},          {"var x\nx > 0\nx <= 1e-6", {1, 1}, false},
    {"var x\n[x 1; 1 -x] >= 0", {1, -1, 1}, true},   {"var x\n[1 + x, 1; 1, 1 - x] >= 0", {1, -2, 1}, false},
};

static const Ray directions[] = {
    {"var x\nmaximize x\nx >= 1", {1}, true},
    {"var x\nmaximize x\nx >= 1", {-1}, false},
    {"var x\nmaximize x\nx >= 1", {0}, false},
    {"var x\nmaximize x\nx >= 1", {NAN}, false},
    {"var x\nmaximize x\nx <= 1", {1e-30}, false},
    {"var x, y\nmaximize x\nx == y", {1, 1}, true},
    {"var x, y\nmaximize x\nx == y", {1, 1.000001}, false},
    {"var x, y\nmaximize x\n[x y; y x] >= 0", {1, 1}, true},
    {"var x, y\nmaximize x\n[x y; y x] >= 0", {1, 1.000001}, false},
};

REPEATED_TEST(only_a_true_ray_proves_infeasibility, COUNT_OF(multipliers))
{
    const Problem *problem = lower(multipliers[_i].text).problem;
    const double *value = multipliers[_i].values;
    Solution ray;
    Finding finding;
    ASSERT_OK(solution_zero(test_arena, problem, &ray));
    for (Index k = 0; k < problem->cone_count; k++)
        for (Index p = 0; p < ray.blocks[k].count; p++)
            ray.blocks[k].x[p] = *value++;
    ASSERT_OK(examine(test_arena, problem, (Hypothesis){SIDE_PRIMAL, OFFER_RAY, true}, &ray, &finding));
    ck_assert_int_eq(finding.proves, multipliers[_i].proves);
}

REPEATED_TEST(only_a_true_ray_proves_unboundedness, COUNT_OF(directions))
{
    const Problem *problem = lower(directions[_i].text).problem;
    Solution ray;
    Finding finding;
    ASSERT_OK(solution_zero(test_arena, problem, &ray));
    for (Index j = 0; j < problem_constraints(problem); j++)
        ray.y[j] = directions[_i].values[j];
    ASSERT_OK(examine(test_arena, problem, (Hypothesis){SIDE_DUAL, OFFER_RAY, true}, &ray, &finding));
    ck_assert_int_eq(finding.proves, directions[_i].proves);
}

/* Points that a residual in the solver's own norm would let pass. */
static const Ray points[] = {
    {"var x\nx >= 1e-30", {0}, false},
    {"var x\nx >= 1e-30", {2e-30}, true},
    {"var x, y\nx <= 1e20\ny >= 1", {1e19, 0.5}, false},
    {"var x\nx > 0", {0}, false},
    {"var x, y\n[0 x; x y] >= 0\nx == 1", {1, 1e40}, false},
    {"var x, y\n[y, y + x; *, y + 2*x] >= 0\nx == 1", {1, 1e16}, false},
    {"var x, y\n[y, y + x; *, y + 2*x] >= 0", {0, 1}, true},
    {"var x, y\nx + y >= 2\nx + y <= 1", {1e20, -1e20}, false},
    {"var x, y\nx + y >= 2\nx + y <= 1", {1e40, -1e40}, false},
    {"var x, y\nx + y == 2\n2*x + 2*y == 1", {1e40, -1e40}, false},
    {"var x, y\n[x + y - 2, 0; 0, 1 - x - y] >= 0", {1e40, -1e40}, false},
    {"var x, y\nx - y == 1e-40\nx >= 1", {2, 2}, true},
    {"var X : psd(3)\nX(1, 2) == 2\nX(2, 3) == 0\ndiag(X) == 1", {1, 2, 1, 0, 1}, false},
};

REPEATED_TEST(a_point_is_measured_in_each_constraints_own_terms, COUNT_OF(points))
{
    const Problem *problem = lower(points[_i].text).problem;
    Solution point;
    Finding finding;
    ASSERT_OK(solution_zero(test_arena, problem, &point));
    for (Index j = 0; j < problem_constraints(problem); j++)
        point.y[j] = points[_i].values[j];
    ASSERT_OK(examine(test_arena, problem, (Hypothesis){SIDE_DUAL, OFFER_POINT, true}, &point, &finding));
    ck_assert_int_eq(finding.holds, points[_i].proves);
}

/* Cholesky's method in double may lose a rounding for each row of v v', and break down. */
REPEATED_TEST(a_large_matrix_of_rank_one_is_semidefinite, 8)
{
    const char *text =
        arena_format(test_arena, "v = 1 + 0.01*sin(%d*(1:250)')\nvar x\nx*(v*v') >= 0", _i + 1);
    const Problem *problem = lower(text).problem;
    Solution point;
    Finding finding;
    ASSERT_OK(solution_zero(test_arena, problem, &point));
    point.y[0] = 1;
    ASSERT_OK(examine(test_arena, problem, (Hypothesis){SIDE_DUAL, OFFER_POINT, true}, &point, &finding));
    ck_assert(finding.holds);
}
