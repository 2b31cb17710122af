/* Fails each allocation in turn while a model is compiled, solved by each method, and saved. */

#include "tests/support/files.h"
#include "tests/support/shortage.h"

typedef struct {
    const char *input, *data, *graph; /* under the source tree; the graph is for W */
    const char *form, *method, *iterations;
} Scenario;

static const Scenario scenarios[] = {
    {"tests/cases/files/sdpa_gzip.dat-s.gz", NULL, NULL, "auto", "auto", "12"},
    {"models/maxcut.lmi", NULL, "tests/cases/files/graph_gset.txt", "primal", "primal", "12"},
    {"models/lyapunov.lmi", "tests/cases/files/mat_missing_name.mat", NULL, "dual", "dual", "12"},
    {"models/hinf_norm.lmi", NULL, NULL, "auto", "auto", "12"},
    {"tests/cases/solver/large_penalty.lmi", NULL, NULL, "primal", "ipm", "30"},
    {"tests/cases/solver/small_cost_coupled.lmi", NULL, NULL, "dual", "hsde", "100"},
    {"tests/cases/solver/constant_lmi_barely_false.lmi", NULL, NULL, "auto", "auto", "12"},
    {"tests/cases/solver/within_attained.lmi", NULL, NULL, "dual", "ipm", "30"},
    {"tests/cases/polynomials/line_on_circle.lmi", NULL, NULL, "auto", "auto", "40"},
    {"tests/cases/systems/every_part.lmi", "tests/cases/systems/param_from_structs.json", NULL, "auto",
     "auto", "3"},
    /* It is solved again before it is called infeasible, and then its conflict is shrunk. */
    {"tests/cases/solver/opposed_lmis.lmi", NULL, NULL, "dual", "ipm", "100"},
};

static lmi_error set_up(lmi_model *model, const Scenario *scenario)
{
    TRY(lmi_set_option(model, "form", scenario->form));
    TRY(lmi_set_option(model, "method", scenario->method));
    TRY(lmi_set_option(model, "max-iter", scenario->iterations));
    TRY(lmi_set_option(model, "threads", "1"));
    TRY(lmi_open(model, source_path(scenario->input)));
    if (scenario->data)
        TRY(lmi_set_data(model, NULL, source_path(scenario->data), NULL));
    return scenario->graph ? lmi_set_graph(model, "W", source_path(scenario->graph)) : LMI_OK;
}

static lmi_error use_everything(lmi_model *model, const void *scenario)
{
    const char *text = NULL;
    lmi_result *result = NULL;
    TRY(set_up(model, scenario));
    TRY(lmi_check(model, LMI_TEXT, &text));
    TRY(lmi_export(model, scratch_path("p.dat-s"), LMI_JSON, &text));
    TRY(lmi_solve(model, &result));
    TRY(lmi_result_describe(result, LMI_TEXT, &text));
    TRY(lmi_result_describe(result, LMI_JSON, &text));
    TRY(lmi_result_save(result, scratch_path("r.json")));
    TRY(lmi_result_save(result, scratch_path("r.mat")));
    return lmi_result_save(result, scratch_path("r.sol"));
}

REPEATED_TEST(every_allocation_may_fail, COUNT_OF(scenarios))
{
    fail_each_allocation_of_model(use_everything, &scenarios[_i]);
    ck_assert_int_eq(scratch_file_count(), 4);
}

static lmi_error give_files(lmi_model *model, const void *unused)
{
    (void)unused;
    TRY(lmi_set_data(model, "A", source_path("tests/cases/files/csv_bom_and_empty_rows.csv"), NULL));
    return lmi_open(model, source_path("tests/cases/files/sedumi_all_cones.mat"));
}

TEST(every_allocation_for_one_parameter_or_a_problem_may_fail)
{
    fail_each_allocation_of_model(give_files, NULL);
}

static const char *const methods[] = {"ipm", "hsde", "primal", "dual"};
static const char *const forms[] = {"primal", "dual"};
static const char root_model[] = "param c = 1\nvar x\nmaximize x\n[c x; x 1] >= 0\nreport square = x^2\n";

static lmi_error open_small(lmi_model *model, const char *text, const char *iterations)
{
    TRY(lmi_set_option(model, "max-iter", iterations));
    TRY(lmi_set_option(model, "threads", "1"));
    return lmi_open_text(model, "m.lmi", text);
}

static lmi_error solve_by_method(lmi_model *model, const void *number)
{
    int k = *(const int *)number;
    lmi_result *result = NULL;
    TRY(lmi_set_option(model, "method", methods[k / COUNT_OF(forms)]));
    TRY(lmi_set_option(model, "form", forms[k % COUNT_OF(forms)]));
    TRY(open_small(model, root_model, "12"));
    return lmi_solve(model, &result);
}

REPEATED_TEST(every_allocation_of_each_method_and_form_may_fail, COUNT_OF(methods) * COUNT_OF(forms))
{
    fail_each_allocation_of_model(solve_by_method, &_i);
}

static const char *const small_models[] = {
    "var p\nvar a\nmaximize a by bisection in [0, 4]\np > 0\n(a - 1)*p < 0\n",
    "var X : symmetric(2)\nvar y : matrix(2, 1)\nmaximize logdet(X)\nlambda_max(X) + norm(y) <= 2\n"
    "sum_squares(y) + nuclear_norm(X) <= 3\ngeomean(y) >= 0.1\n",
};

static lmi_error solve_small(lmi_model *model, const void *text)
{
    lmi_result *result = NULL;
    TRY(open_small(model, text, "12"));
    return lmi_solve(model, &result);
}

REPEATED_TEST(every_allocation_of_a_bisection_or_of_convex_functions_may_fail, COUNT_OF(small_models))
{
    fail_each_allocation_of_model(solve_small, small_models[_i]);
}

static lmi_error sweep_or_check(lmi_model *model, const void *point)
{
    lmi_sweep *sweep = NULL;
    const char *text = NULL;
    int holds = 0;
    TRY(open_small(model, root_model, "3"));
    if (point)
        return lmi_check_point(model, point, LMI_TEXT, &text, &holds);
    TRY(lmi_solve_sweep(model, "c", "[1 4]", &sweep));
    return lmi_sweep_describe(sweep, LMI_TEXT, &text);
}

REPEATED_TEST(every_allocation_of_a_sweep_or_of_checking_a_point_may_fail, 2)
{
    fail_each_allocation_of_model(sweep_or_check, _i ? scratch_text("point.json", "{\"x\": 0.5}") : NULL);
}
