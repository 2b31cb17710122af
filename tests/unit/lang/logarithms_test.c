/* Each function with a logarithm in it, at arguments from 1e-12 to 1e12. All answers are closed forms in a.
 */
#include <math.h>

#include "src/base/random.h"
#include "src/lmi.h"
#include "tests/unit/harness.h"

enum { DRAWS = 5 };

static const struct {
    const char *model, *optimum;
} OPTIMA[] = {
    {"var x\nmaximize log(x)\nx <= a", "log(a)"},
    {"var x\nmaximize log(x) - x/a", "log(a) - 1"},
    {"var x\nminimize x\nlog(x) >= log(a)", "a"},
    {"var x\nminimize exp(x)\nx >= log(a)", "a"},
    {"var x\nmaximize x\nexp(x) <= a", "log(a)"},
    {"var x : vector(3)\nmaximize sum(entr(x))\nsum(x) == 3*a", "-3*a*log(a)"},
    {"var x\nmaximize entr(x) + (log(a) + 1)*x", "a"},
    {"var p, q\nminimize rel_entr(p, q) + q/a\np == 1", "1 - log(a)"},
    {"var x : vector(2)\nminimize log_sum_exp(x)\nsum(x) == 2*log(a)", "log(2*a)"},
    {"var X : symmetric(2)\nmaximize logdet(X) - a*trace([2 1; 1 3]*X)", "-log(5*a^2) - 2"},
    {"var X : symmetric(3)\nmaximize quantum_entr(X)\ntrace(X) == 3*a", "-3*a*log(a)"},
    {"var x : vector(2)\nmaximize sum(log(x)) - [a, 1/a]*x", "-2"},
};

static const struct {
    const char *model;
    lmi_status status;
} VERDICTS[] = {
    {"var x\nlog(x) >= log(a) + 1e-5\nx <= a", LMI_INFEASIBLE},
    {"var x\nlog(x) >= log(a) - 1e-5\nx <= a", LMI_FEASIBLE},
    {"var x\nexp(x) < 1.00001*a\nx > log(a)", LMI_FEASIBLE},
    {"var x\nexp(x) < 0.99999*a\nx > log(a)", LMI_INFEASIBLE},
};

/* The first two draws are the ends of the range. */
static lmi_result *solve(lmi_model *model, Random *random, int draw, const char *text, const char *optimum)
{
    lmi_result *result = NULL;
    double exponent = draw < 2 ? 24 * draw - 12 : 24 * random_uniform(random) - 12;
    text = arena_format(test_arena, "a = %.17g\n%s\nreport right = %s\n", pow(10, exponent), text, optimum);
    ASSERT_OK(lmi_open_text(model, "logarithms", text));
    ck_assert_msg(lmi_solve(model, &result) == LMI_OK, "%s", text);
    return result;
}

REPEATED_TEST(optima_are_right_at_every_size, (int)(sizeof OPTIMA / sizeof *OPTIMA))
{
    Random random = {(uint64_t)_i + 1};
    for (int draw = 0; draw < DRAWS; draw++) {
        lmi_model *model = lmi_model_new();
        lmi_result *result = solve(model, &random, draw, OPTIMA[_i].model, OPTIMA[_i].optimum);
        const lmi_value *right = NULL;
        ck_assert_int_eq(lmi_result_status(result), LMI_OPTIMAL);
        ASSERT_OK(lmi_result_value(result, LMI_REPORTS, "right", &right));
        double size = fabs(right->re[0]);
        ck_assert_double_eq_tol(lmi_result_objective(result), right->re[0], 1e-5 * size);
        ck_assert(!(lmi_result_lower_bound(result) > right->re[0] + 1e-12 * size));
        ck_assert(!(lmi_result_upper_bound(result) < right->re[0] - 1e-12 * size));
        lmi_model_free(model);
    }
}

REPEATED_TEST(narrow_verdicts_are_right_at_every_size, (int)(sizeof VERDICTS / sizeof *VERDICTS))
{
    Random random = {(uint64_t)_i + 1};
    for (int draw = 0; draw < DRAWS; draw++) {
        lmi_model *model = lmi_model_new();
        ck_assert_int_eq(lmi_result_status(solve(model, &random, draw, VERDICTS[_i].model, "0")),
                         VERDICTS[_i].status);
        lmi_model_free(model);
    }
}
