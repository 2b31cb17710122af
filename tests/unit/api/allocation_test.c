/* Fails allocation 1, then 2, and so on, until a run completes. LeakSanitizer sees what a failure leaves. */
#include <stdlib.h>

#include "src/api/handle.h"
#include "tests/support/files.h"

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
    /* It is solved again before it is called infeasible, and then its conflict is shrunk. */
    {"tests/cases/solver/opposed_lmis.lmi", NULL, NULL, "dual", "ipm", "100"},
};

static void *allocate_until_spent(size_t size, void *remaining)
{
    return atomic_fetch_sub((atomic_long *)remaining, 1) == 0 ? NULL : calloc(1, size);
}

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

static lmi_error use_everything(lmi_model *model, const Scenario *scenario)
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
    return lmi_result_save(result, scratch_path("r.sol"));
}

REPEATED_TEST(every_allocation_may_fail, COUNT_OF(scenarios))
{
    bool failed = true;
    for (long successes = 0; failed; successes++) {
        atomic_long remaining = successes;
        lmi_model *model = lmi_model_new();
        model->context.allocate = allocate_until_spent;
        model->context.allocate_user = &remaining;
        lmi_error error = use_everything(model, &scenarios[_i]);
        failed = remaining < 0;
        ck_assert_msg(error == (failed ? LMI_NO_MEMORY : LMI_OK), "%s gave %d after %ld allocations: %s",
                      scenarios[_i].input, (int)error, successes, model->context.diagnostic.message);
        if (failed)
            ASSERT_CONTAINS(lmi_describe_error(model, LMI_TEXT), "out of memory");
        lmi_model_free(model);
    }
    ck_assert_int_eq(scratch_file_count(), 3);
}
