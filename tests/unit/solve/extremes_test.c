/* Data near the ends of the range of a double get the right verdict, or none. */
#include <math.h>

#include "tests/unit/solve/solved.h"

static const double sizes[] = {1e150, 1e-150, 1e300, 1e-300};
static const char *const methods[] = {"ipm", "hsde", "primal", "dual", "auto"};

/* The optimum is NaN where there is none to compare. */
static void assert_right_or_undecided(const char *model, double s, lmi_status truth, double optimum)
{
    for (int k = 0; k < COUNT_OF(methods); k++) {
        lmi_result *result = solved(arena_format(test_arena, "s = %g\n%s\n", s, model),
                                    arena_format(test_arena, "max-iter 200 threads 1 method %s", methods[k]));
        lmi_status status = lmi_result_status(result);
        if (!is_verdict(status))
            continue;
        ck_assert_msg(status == truth, "%s at %g by %s: status %d", model, s, methods[k], (int)status);
        double value = json_number_value(json_object_get(json_of(result), "objective"));
        ck_assert_msg(isnan(optimum) || fabs(value / optimum - 1) < 1e-3, "%s at %g by %s: %g", model, s,
                      methods[k], value);
    }
}

REPEATED_TEST(extreme_data_give_no_false_verdict, COUNT_OF(sizes))
{
    double s = sizes[_i];
    assert_right_or_undecided("var x\nminimize x\n[x s; s x] >= 0", s, LMI_OPTIMAL, s);
    assert_right_or_undecided("var x\nminimize s*x\n[x 1; 1 x] >= 0", s, LMI_OPTIMAL, s);
    assert_right_or_undecided("var x\nminimize norm([x - s; x + s])", s, LMI_OPTIMAL, sqrt(2) * s);
    assert_right_or_undecided("var x\nvar y\nminimize x + y\n[s*x 1; 1 y/s] >= 0", s, LMI_OPTIMAL, 2);
    assert_right_or_undecided("A = s*[-1 2; 0 -3]\nvar P : symmetric(2)\nP > 0\nA'*P + P*A < 0", s,
                              LMI_FEASIBLE, NAN);
    assert_right_or_undecided("A = s*[1 2; 0 -3]\nvar P : symmetric(2)\nP > 0\nA'*P + P*A < 0", s,
                              LMI_INFEASIBLE, NAN);
}

/* The optimum is s^3. */
TEST(an_optimum_that_overflows_gives_no_verdict)
{
    const char *model = "var x\nminimize x\n[x s; s 1/s] >= 0";
    assert_right_or_undecided(model, 1e150, LMI_INACCURATE, NAN);
    assert_right_or_undecided(model, 1e300, LMI_INACCURATE, NAN);
}

/* The bounds miss each other by less than the tolerance, relative to their size. */
REPEATED_TEST(the_interior_point_method_takes_no_narrow_gap_for_feasible, 2)
{
    const char *options = _i ? "method ipm form primal" : "method ipm form dual";
    for (int digits = 7; digits <= 10; digits++) {
        const char *model = arena_format(test_arena, "var x\nx >= 1e%d + 1\nx <= 1e%d\n", digits, digits);
        ck_assert_int_ne(lmi_result_status(solved(model, options)), LMI_FEASIBLE);
    }
}
