/* Fails one allocation of an explanation at a time. */

#include "src/api/result.h"
#include "tests/support/files.h"
#include "tests/support/shortage.h"

/* An explanation allocates often, so the failures are spread evenly over it. */
enum { MOST_FAILURES = 400 };

static const struct {
    const char *input;
    lmi_explanation kind;
} scenarios[] = {
    {"models/hinf_norm.lmi", LMI_EXPLAIN_TEXT},
    {"models/maxcut.lmi", LMI_EXPLAIN_HTML},
    {"tests/cases/solver/opposed_lmis.lmi", LMI_EXPLAIN_LATEX},
    {"tests/cases/files/sdpa_gzip.dat-s.gz", LMI_EXPLAIN_HTML},
    {"models/hinf_norm.lmi", LMI_EXPLAIN_DUAL},
};

typedef struct {
    lmi_result *result;
    lmi_explanation kind;
} Request;

static lmi_error explain(const void *subject)
{
    const Request *request = subject;
    const char *reply = NULL;
    return lmi_explain(request->result->model, request->result, request->kind, NULL, LMI_TEXT, &reply);
}

REPEATED_TEST(an_explanation_survives_a_lack_of_memory, COUNT_OF(scenarios))
{
    lmi_model *model = lmi_model_new();
    Request request = {.kind = scenarios[_i].kind};
    ASSERT_OK(lmi_open(model, source_path(scenarios[_i].input)));
    ASSERT_OK(lmi_solve_with_history(model, &request.result));
    fail_some_allocations(&model->context, MOST_FAILURES, explain, &request);
    lmi_model_free(model);
}

static int count_calls(const lmi_progress *progress, void *count)
{
    (void)progress;
    ++*(Index *)count;
    return 0;
}

TEST(a_history_is_what_the_host_saw)
{
    lmi_model *model = lmi_model_new();
    lmi_result *result = NULL;
    Index calls = 0;
    lmi_set_progress(model, count_calls, &calls);
    ASSERT_OK(lmi_open(model, source_path("models/hinf_norm.lmi")));
    ASSERT_OK(lmi_solve_with_history(model, &result));
    ck_assert_int_gt(calls, 0);
    ck_assert_int_eq(result->history.count, calls);
    ASSERT_OK(lmi_solve(model, &result));
    ck_assert_int_eq(result->history.count, 0);
    lmi_model_free(model);
}
