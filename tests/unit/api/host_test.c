/* What a host may get wrong, or have set otherwise. */
#include <fenv.h>
#include <math.h>

#include "src/lmi.h"
#include "tests/support/files.h"

static const char root_model[] =
    "param a1 = 4\nvar t\nminimize t\n[t, a1; a1, t*a1] >= 0\nreport tenth = 1/10\n";

static lmi_model *root(void)
{
    lmi_model *model = lmi_model_new();
    ck_assert_int_eq(lmi_open_text(model, "root", root_model), LMI_OK);
    return model;
}

#define ASSERT_REFUSED(model, call, argument)                                       \
    do {                                                                            \
        ck_assert_int_eq(call, LMI_BAD_INPUT);                                      \
        ASSERT_CONTAINS(lmi_describe_error(model, LMI_TEXT), argument "` is NULL"); \
    } while (0)

TEST(a_null_input_is_refused_by_name)
{
    lmi_model *model = root();
    ASSERT_REFUSED(model, lmi_open(model, NULL), "input");
    ASSERT_REFUSED(model, lmi_open_text(model, NULL, "var x"), "name");
    ASSERT_REFUSED(model, lmi_open_text(model, "m", NULL), "text");
    ASSERT_REFUSED(model, lmi_open_problem(model, NULL), "problem");
    ASSERT_REFUSED(model, lmi_set_matrix(model, NULL, 0, 0, NULL), "parameter");
    ASSERT_REFUSED(model, lmi_set_expression(model, "a1", NULL), "expression");
    ASSERT_REFUSED(model, lmi_set_data(model, "a1", NULL, NULL), "path");
    ASSERT_REFUSED(model, lmi_set_data(model, NULL, "d.json", "other"), "parameter");
    ASSERT_REFUSED(model, lmi_set_option(model, NULL, "1"), "name");
    ASSERT_REFUSED(model, lmi_set_graph(model, NULL, "g.txt"), "parameter");
    ASSERT_REFUSED(model, lmi_set_error(model, NULL), "message");
    ck_assert_int_eq(lmi_set_option(model, "tol", NULL), LMI_BAD_INPUT);
    lmi_model_free(model);
}

TEST(a_null_output_is_refused_by_name)
{
    lmi_model *model = root();
    lmi_result *result = NULL;
    lmi_sweep *sweep = NULL;
    const char *text = NULL;
    ASSERT_REFUSED(model, lmi_solve(model, NULL), "result");
    ASSERT_REFUSED(model, lmi_check(model, LMI_TEXT, NULL), "listing");
    ASSERT_REFUSED(model, lmi_check_point(model, "p.json", LMI_TEXT, &text, NULL), "holds");
    ASSERT_REFUSED(model, lmi_export(model, NULL, LMI_TEXT, &text), "path");
    ASSERT_REFUSED(model, lmi_solve_sweep(model, "a1", NULL, &sweep), "values");
    ck_assert_int_eq(lmi_solve(model, &result), LMI_OK);
    ASSERT_REFUSED(model, lmi_result_value(result, LMI_VARIABLES, "t", NULL), "value");
    ASSERT_REFUSED(model, lmi_result_describe(result, LMI_TEXT, NULL), "description");
    ASSERT_REFUSED(model, lmi_result_save(result, NULL), "path");
    lmi_model_free(model);
}

TEST(what_a_failed_call_leaves_may_be_passed_on)
{
    lmi_result *result = NULL;
    const lmi_value *value = NULL;
    const char *text = NULL;
    lmi_request_stop(NULL);
    ck_assert_int_eq(lmi_open(NULL, "lyapunov"), LMI_NO_MEMORY);
    ck_assert_int_eq(lmi_solve(NULL, &result), LMI_NO_MEMORY);
    ck_assert_int_eq(lmi_result_status(result), LMI_INACCURATE);
    ck_assert(lmi_result_is_empty(result) && !lmi_result_verified(result));
    ck_assert(isnan(lmi_result_objective(result)) && isnan(lmi_result_statistics(result).gap));
    ck_assert(!lmi_result_name(result, LMI_VARIABLES, 0) && !lmi_sweep_result(NULL, 0));
    ck_assert_int_eq(lmi_result_value(result, LMI_VARIABLES, "P", &value), LMI_BAD_INPUT);
    ck_assert_int_eq(lmi_result_describe(result, LMI_TEXT, &text), LMI_BAD_INPUT);
    ck_assert_int_eq(lmi_sweep_save(NULL, "r.csv"), LMI_BAD_INPUT);
}

/* The double nearest to 1/10 lies above it. */
TEST(the_hosts_rounding_and_traps_have_no_effect_and_are_kept)
{
    lmi_model *model = root();
    lmi_result *result = NULL;
    const lmi_value *tenth = NULL;
    fenv_t before;
    fegetenv(&before);
    fesetround(FE_DOWNWARD);
    int traps = feenableexcept(FE_INVALID | FE_DIVBYZERO) == -1 ? 0 : FE_INVALID | FE_DIVBYZERO;
    bool failed = lmi_solve(model, &result) || lmi_result_value(result, LMI_REPORTS, "tenth", &tenth);
    bool is_kept = fegetround() == FE_DOWNWARD && fegetexcept() == traps;
    fesetenv(&before);
    ck_assert(!failed && is_kept);
    ck_assert_double_eq(tenth->re[0], 0.1);
    lmi_model_free(model);
}

TEST(a_value_replaces_an_expression_under_any_spelling)
{
    lmi_model *model = root();
    lmi_result *result = NULL;
    ck_assert(!lmi_set_expression(model, "a₁", "9") && !lmi_set_matrix(model, "a1", 1, 1, &(double){25}));
    ck_assert_int_eq(lmi_solve(model, &result), LMI_OK);
    ck_assert_double_eq_tol(lmi_result_objective(result), 5, 1e-4);
    lmi_model_free(model);
}

TEST(an_error_shows_control_characters_as_text)
{
    lmi_model *model = root();
    const char *listing = NULL;
    ck_assert_int_eq(lmi_set_data(model, NULL, "a\nb\033[2J\xC2\x9B\xFFγ.json", NULL), LMI_BAD_INPUT);
    ASSERT_CONTAINS(lmi_describe_error(model, LMI_TEXT), "a\\nb\\x1B[2J\\xC2\\x9B\\xFFγ.json");
    ck_assert(!lmi_open_text(model, "a\rb", "var x\nx >= y") && lmi_check(model, LMI_TEXT, &listing));
    ASSERT_CONTAINS(lmi_describe_error(model, LMI_TEXT), "a\\rb:2:6: error");
    ASSERT_CONTAINS(lmi_describe_error(model, LMI_JSON), "\"file\": \"a\\rb\"");
    ck_assert(!lmi_open_text(model, "a\tb", "var x\nx >= 0") && !lmi_check(model, LMI_TEXT, &listing));
    ASSERT_CONTAINS(listing, "a\\tb: feasibility");
    lmi_model_free(model);
}

TEST(each_listed_option_can_be_set)
{
    lmi_model *model = root();
    ck_assert(lmi_option_at(0) && !lmi_option_at(-1));
    for (int64_t k = 0; lmi_option_at(k); k++) {
        const lmi_option *option = lmi_option_at(k);
        const char *last_word = option->argument ? strrchr(option->argument, '|') : "|on";
        const char *number = strcmp(option->name, "tol") == 0 ? "0.1" : "2";
        ck_assert_int_eq(lmi_set_option(model, option->name, last_word ? last_word + 1 : number), LMI_OK);
    }
    lmi_model_free(model);
}
