/* An explanation can be stopped anywhere, and a deep or tangled model does not make it run away. */
#include <stdlib.h>
#include <string.h>

#include "src/api/handle.h"
#include "src/base/page.h"
#include "tests/unit/solve/solved.h"

static const char MODEL[] = "param n = 12\nW = toeplitz([0, 1, zeros(1, n - 3), 1])\nvar X : psd(n)\n"
                            "maximize dot(W, X) - abs(X(1, 2))\nfor k in 1:n\nunit: X(k, k) == 1\nend\n";

/* Allocations stand in for the clock. */
typedef struct {
    lmi_model *model;
    long due, made;
    bool is_deadline; /* or else a request */
} Stopper;

static void *allocate_and_stop(size_t size, void *user)
{
    Stopper *stopper = user;
    Context *context = &stopper->model->context;
    bool is_due = ++stopper->made >= stopper->due && stopper->due > 0;
    if (is_due && !stopper->is_deadline)
        lmi_request_stop(stopper->model);
    else if (is_due && context->deadline > 0)
        context->deadline = 1e-9;
    return calloc(1, size);
}

static lmi_error explain_until(Stopper *stopper, const lmi_result *result, lmi_explanation kind,
                               const char **text)
{
    lmi_model *model = stopper->model;
    stopper->made = 0;
    model->context.allocate = allocate_and_stop;
    model->context.allocate_user = stopper;
    lmi_error error = lmi_explain(model, result, kind, NULL, LMI_TEXT, text);
    model->context.allocate = NULL;
    lmi_cancel_stop(model);
    return error;
}

enum { STOPS = 60 };

REPEATED_TEST(a_stop_soon_ends_an_explanation, 4)
{
    lmi_explanation kind = _i & 1 ? LMI_EXPLAIN_DUAL : LMI_EXPLAIN_HTML;
    Stopper stopper = {model_of(MODEL, "time-limit 1e6"), .is_deadline = _i & 2};
    const char *text = NULL;
    ASSERT_OK(explain_until(&stopper, NULL, kind, &text));
    ASSERT_OK(explain_until(&stopper, NULL, kind, &text));
    const char *whole = arena_format(test_arena, "%s", text);
    long all = stopper.made;
    for (stopper.due = 1; stopper.due < all; stopper.due += 1 + all / STOPS) {
        lmi_error error = explain_until(&stopper, NULL, kind, &text);
        ck_assert_msg(error == LMI_STOPPED || (error == LMI_OK && strcmp(text, whole) == 0),
                      "error %d at %ld", (int)error, stopper.due);
        ck_assert_int_lt(stopper.made - stopper.due, all / 4);
    }
}

TEST(the_time_limit_does_not_lose_a_solve)
{
    Stopper stopper = {model_of(MODEL, "time-limit 1e6"), .is_deadline = true};
    const lmi_result *result = result_of(stopper.model);
    const char *text = NULL;
    long parts_cut = 0;
    ASSERT_OK(explain_until(&stopper, result, LMI_EXPLAIN_TEXT, &text));
    ck_assert_ptr_null(strstr(text, "No time was left"));
    long all = stopper.made;
    for (stopper.due = 1; stopper.due < all; stopper.due += 1 + all / STOPS) {
        ASSERT_OK(explain_until(&stopper, result, LMI_EXPLAIN_TEXT, &text));
        ck_assert(strstr(text, "The status is optimal"));
        parts_cut += strstr(text, "No time was left for this part.") != NULL;
    }
    ck_assert_int_gt(parts_cut, 0);
}

TEST(a_time_limit_that_is_used_up_leaves_nothing_to_explain)
{
    lmi_model *model = model_of(MODEL, "time-limit 1e-9");
    const char *text = NULL;
    ck_assert_int_eq(lmi_explain(model, NULL, LMI_EXPLAIN_TEXT, NULL, LMI_TEXT, &text), LMI_STOPPED);
    ASSERT_OK(lmi_explain(model, result_of(model), LMI_EXPLAIN_TEXT, NULL, LMI_TEXT, &text));
    ASSERT_CONTAINS(text, "The status is time_limit.");
}

/* The middle is repeated. In it, @ is the number of the repeat and $ the one before. Each has the value 1. */
static const struct {
    int repeats;
    const char *before, *middle, *after;
} TANGLES[] = {
    {60, "def f0(a) = a\n", "def f@(a) = f$(a) + f$(a)\n", "c = 1 || f60(1)\nx >= c"},
    {60, "M = x*eye(2)\nA = eye(2)\n", "M = (A*M + M*A)/2\n", "x >= 1\nM(1, 1) >= 0"},
    {60, "M = x*eye(2)\nN = M\n", "K = M/2 + N/2\nN = M\nM = K\n", "M >= I"},
    {20000, "e = x\n", "e = -e\n", "e >= 1"},
    {980, "", "- ", "x >= 1"},
    {3000, "for j in 1:1\nif j == 0\n", "elseif j == -@\nx >= 2\n", "else\nx >= 1\nend\nend"},
    {3000, "0", " <= x + @", "\nx >= 1"},
    {3000, "", "var u@\n", "u3000 >= 1\nx >= u3000"},
    {50, "", "def f$(a) = f@(a)\n", "def f50(a) = a\nx >= f0(1)"},
    {30000, "var u", "u", "\nx >= 1"},
    {3000, "def f(a) = a\n", "e@ = f(x)\n", "e3000 >= 1"},
};

static const char *tangle(int which)
{
    Page page = {.arena = test_arena};
    const char *text = NULL;
    page_print(&page, "var x\nminimize x\n%s", TANGLES[which].before);
    for (int k = 1; k <= TANGLES[which].repeats; k++) {
        for (const char *at = TANGLES[which].middle; *at; at++) {
            if (*at == '@' || *at == '$')
                page_print(&page, "%d", k - (*at == '$'));
            else
                page_append(&page, at, 1);
        }
    }
    page_print(&page, "%s", TANGLES[which].after);
    ASSERT_OK(page_finish(&page, &text));
    return text;
}

REPEATED_TEST(a_tangled_model_has_a_short_explanation_and_a_true_dual, COUNT_OF(TANGLES))
{
    lmi_model *model = model_of(tangle(_i), "");
    const char *text = NULL;
    ASSERT_OK(lmi_explain(model, NULL, LMI_EXPLAIN_TEXT, NULL, LMI_TEXT, &text));
    ck_assert_uint_lt(strlen(text), 20000);
    ASSERT_OK(lmi_explain(model, NULL, LMI_EXPLAIN_DUAL, NULL, LMI_TEXT, &text));
    ck_assert_double_eq_tol(lmi_result_objective(solved(text, "")), 1, 1e-5);
}

/* Each pass moves the variable on by one name, so no short search sees it arrive. */
TEST(a_variable_that_travels_through_a_loop_stays_out_of_the_constants)
{
    const char *names = "c30 = 0\n";
    const char *body = "c30 = x\n";
    const char *text = NULL;
    for (int k = 29; k >= 0; k--) {
        names = arena_format(test_arena, "c%d = 0\n%s", k, names);
        body = arena_format(test_arena, "c%d = c%d\n%s", k, k + 1, body);
    }
    const char *model =
        arena_format(test_arena, "var x\nminimize x\n%sfor j in 1:31\n%send\nc0 >= 2", names, body);
    ASSERT_OK(lmi_explain(model_of(model, ""), NULL, LMI_EXPLAIN_DUAL, NULL, LMI_TEXT, &text));
    ck_assert_double_eq_tol(lmi_result_objective(solved(text, "")), 2, 1e-5);
}

TEST(a_dual_of_too_many_numbers_is_explained_but_not_written)
{
    lmi_model *model = model_of("param A = ones(1500)\nvar x\nminimize abs(x - A(1, 1))", "");
    const char *text = NULL;
    ck_assert_int_eq(lmi_explain(model, NULL, LMI_EXPLAIN_DUAL, NULL, LMI_TEXT, &text), LMI_BAD_INPUT);
    ASSERT_CONTAINS(lmi_describe_error(model, LMI_TEXT), "more than 2000000 numbers");
    ASSERT_OK(lmi_explain(model, NULL, LMI_EXPLAIN_TEXT, NULL, LMI_TEXT, &text));
    ASSERT_CONTAINS(text, "the convex functions");
}
