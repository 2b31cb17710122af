#include <float.h>
#include <math.h>

#include "src/api/handle.h"
#include "src/api/present/json.h"
#include "tests/unit/solve/solved.h"

#define ASSERT_CALL(model, call) ck_assert_msg((call) == LMI_OK, "%s", lmi_describe_error(model, LMI_TEXT))

static lmi_model *open_model(const char *name, const char *text)
{
    lmi_model *model = model_of(text, "tol 1e-7");
    ASSERT_CALL(model, lmi_open_text(model, name, text));
    return model;
}

static const char root_model[] = "param a = 4\nvar t\nminimize t\nroot: [t, a; a, t*a] >= 0\n";

TEST(a_result_outlives_changes_to_its_model)
{
    lmi_model *model = open_model("m", root_model);
    lmi_result *first = result_of(model);
    ASSERT_CALL(model, lmi_set_expression(model, "a", "9"));
    lmi_result *second = result_of(model);
    ck_assert_double_eq_tol(lmi_result_objective(second), 3, 1e-5);
    lmi_result_free(second);
    ASSERT_CALL(model, lmi_open_text(model, "other", "var x\n"));
    ck_assert_double_eq_tol(number_at(json_of(first), "variables/t"), 2, 1e-5);
    ASSERT_CALL(model, lmi_result_save(first, scratch_path("r.sol")));
}

TEST(json_gives_each_kind_of_value_its_form)
{
    json_t *result = json_of(result_of(open_model("caf\xE9 \"1\".lmi", "var t\nlow: t >= 1\n"
                                                                       "report wide = [1 2 3; 4 5 6]\n"
                                                                       "report column = [7; 8]\n"
                                                                       "report complex = 1 - 2i\n"
                                                                       "report list = {1, [2 3]}\n"
                                                                       "report endless = inf\n")));
    ck_assert_str_eq(text_at(result, "status"), "feasible");
    ck_assert(json_is_null(value_at(result, "objective")));
    ck_assert_double_eq(number_at(result, "reports/wide/1/0"), 4);
    ck_assert_double_eq(number_at(result, "reports/column/1/0"), 8);
    ck_assert_double_eq(number_at(result, "reports/complex/im"), -2);
    ck_assert_double_eq(number_at(result, "reports/list/1/0/1"), 3);
    ck_assert(json_is_null(value_at(result, "reports/endless")));
    ck_assert_str_eq(text_at(result, "constraints/0/file"), "café \"1\".lmi");
    ck_assert_str_eq(text_at(result, "constraints/0/label"), "low");
    ck_assert_double_eq_tol(number_at(result, "constraints/0/margin"), number_at(result, "variables/t") - 1,
                            1e-6);
}

TEST(any_bytes_become_text)
{
    json_t *text = json_of_text("γ \xC0\xAF \xED\xA0\x80 \xE2\x82");
    ck_assert_str_eq(json_string_value(text), "γ À¯ í\xC2\xA0€ â‚");
    json_decref(text);
}

static int stop_at_once(const lmi_progress *progress, void *calls)
{
    *(int *)calls += progress->method != NULL;
    return 1;
}

TEST(a_stop_ends_one_solve)
{
    lmi_model *model = open_model("m", root_model);
    int calls = 0;
    lmi_request_stop(model);
    ck_assert_int_eq(lmi_result_status(result_of(model)), LMI_INTERRUPTED);
    ck_assert_int_eq(lmi_result_status(result_of(model)), LMI_OPTIMAL);
    lmi_set_progress(model, stop_at_once, &calls);
    ck_assert_int_eq(lmi_result_status(result_of(model)), LMI_INTERRUPTED);
    ck_assert_int_gt(calls, 0);
}

TEST(a_stop_ends_a_compilation)
{
    lmi_model *model = open_model("m", "var t\nt >= sum(k for k in 1:9e6)\nt >= unknown\n");
    const char *listing = NULL;
    lmi_request_stop(model);
    ck_assert_int_eq(lmi_check(model, LMI_TEXT, &listing), LMI_STOPPED);
    lmi_request_stop(model);
    lmi_result *result = result_of(model);
    ck_assert_str_eq(text_at(json_of(result), "status"), "interrupted");
    ck_assert(isnan(lmi_result_objective(result)) && lmi_result_is_empty(result));
    ck_assert_int_eq(lmi_result_describe(result, LMI_TEXT, &listing), LMI_OK);
    ASSERT_CONTAINS(listing, "before there was a point");
    ck_assert_int_eq(lmi_result_save(result, scratch_path("r.sol")), LMI_BAD_INPUT);
}

TEST(a_started_time_limit_stops_all_up_to_the_next_solve)
{
    lmi_model *model = open_model("m", root_model);
    const char *file = scratch_text("a.json", "{\"a\": 9}");
    const char *listing = NULL;
    ASSERT_CALL(model, lmi_set_option(model, "time-limit", "1e-9"));
    ASSERT_CALL(model, lmi_set_data(model, NULL, file, NULL));
    ASSERT_CALL(model, lmi_check(model, LMI_TEXT, &listing));
    lmi_start_time_limit(model);
    ck_assert_int_eq(lmi_set_data(model, NULL, file, NULL), LMI_STOPPED);
    ck_assert_int_eq(lmi_check(model, LMI_TEXT, &listing), LMI_STOPPED);
    lmi_result *result = result_of(model);
    ck_assert(lmi_result_status(result) == LMI_TIME_LIMIT && lmi_result_is_empty(result));
    ASSERT_CALL(model, lmi_check(model, LMI_TEXT, &listing));
    ASSERT_CALL(model, lmi_set_option(model, "time-limit", "1e9"));
    ck_assert_double_eq_tol(lmi_result_objective(result_of(model)), 3, 1e-5);
}

typedef struct {
    lmi_model *model;
    int64_t iteration;
} Press;

static int press_at_iteration(const lmi_progress *progress, void *user)
{
    const Press *press = user;
    if (progress->iteration == press->iteration)
        lmi_request_stop(press->model);
    return 0;
}

TEST(a_stop_in_the_last_iteration_of_a_solve_still_ends_a_sweep)
{
    lmi_model *model = open_model("m", root_model);
    lmi_sweep *sweep = NULL;
    ASSERT_CALL(model, lmi_set_option(model, "method", "ipm"));
    Press press = {model, lmi_result_statistics(result_of(model)).iterations};
    model = press.model = open_model("m", root_model);
    ASSERT_CALL(model, lmi_set_option(model, "method", "ipm"));
    lmi_set_progress(model, press_at_iteration, &press);
    ASSERT_CALL(model, lmi_solve_sweep(model, "a", "[4 9 16]", &sweep));
    ck_assert_int_eq(lmi_result_status(lmi_sweep_result(sweep, 0)), LMI_OPTIMAL);
    ck_assert_int_eq(lmi_result_status(lmi_sweep_result(sweep, 1)), LMI_INTERRUPTED);
    ck_assert_ptr_null(lmi_sweep_result(sweep, 2));
    lmi_set_progress(model, NULL, NULL);
    ck_assert_int_eq(lmi_result_status(result_of(model)), LMI_OPTIMAL);
}

static int remove_file(const lmi_progress *progress, void *path)
{
    (void)progress;
    (void)remove(path);
    return 0;
}

/* Any compilation after the first iteration would miss the file. */
TEST(a_sweep_compiles_each_value_once_and_before_it_solves)
{
    const char *path = scratch_text("c.json", "{\"c\": 4}");
    lmi_model *model = open_model(scratch_path("m.lmi"), "param a\nvar t\nminimize t\n"
                                                         "[t, a; a, load(\"c.json\", \"c\")] >= 0\n");
    lmi_sweep *sweep = NULL;
    lmi_set_progress(model, remove_file, arena_format(test_arena, "%s", path));
    ASSERT_CALL(model, lmi_solve_sweep(model, "a", "[2 6]", &sweep));
    ck_assert_int_eq(scratch_file_count(), 0);
    ck_assert_double_eq_tol(lmi_result_objective(lmi_sweep_result(sweep, 1)), 9, 1e-4);
}

static long bytes_of_sweep(lmi_model *model, const char *values, lmi_sweep **sweep)
{
    long before = model->context.held_bytes;
    ASSERT_CALL(model, lmi_solve_sweep_for(model, "a", values, LMI_TEXT, "s.csv", sweep));
    return model->context.held_bytes - before;
}

TEST(a_sweep_for_a_table_keeps_little_else)
{
    lmi_model *model = open_model("m", root_model);
    lmi_sweep *sweep = NULL;
    const char *text = NULL;
    bytes_of_sweep(model, "1", &sweep);
    ck_assert_int_lt(bytes_of_sweep(model, "(1:100).^2", &sweep), 100L * 1500);
    ck_assert(lmi_sweep_count(sweep) == 100 && lmi_sweep_status(sweep, 99) == LMI_OPTIMAL);
    ck_assert_ptr_null(lmi_sweep_result(sweep, 0));
    ASSERT_CALL(model, lmi_sweep_describe(sweep, LMI_TEXT, &text));
    ASSERT_CONTAINS(text, "10000  optimal");
    ck_assert_int_eq(lmi_sweep_describe(sweep, LMI_JSON, &text), LMI_BAD_INPUT);
}

TEST(a_sweep_saves_the_same_whether_or_not_it_keeps_its_results)
{
    lmi_model *model = open_model("m", root_model);
    lmi_sweep *sweeps[2] = {NULL, NULL};
    ASSERT_CALL(model, lmi_solve_sweep(model, "a", "[4 9]", &sweeps[0]));
    ASSERT_CALL(model, lmi_solve_sweep_for(model, "a", "[4 9]", LMI_JSON, "s.mat", &sweeps[1]));
    for (int k = 0; k < 2; k++) {
        Dataset saved;
        const char *text = NULL;
        ASSERT_CALL(model, lmi_sweep_describe(sweeps[k], LMI_JSON, &text));
        ASSERT_CONTAINS(text, "\"sweep\": {\"a\": 9.0}}]");
        ASSERT_CALL(model, lmi_sweep_save(sweeps[k], scratch_path("s.mat")));
        ASSERT_OK(dataset_read(test_arena, scratch_path("s.mat"), &saved));
        ck_assert_int_eq(dataset_find(&saved, "results")->count, 2);
        ck_assert_int_eq(dataset_find(&saved, "objective")->matrix.cols, 2);
    }
}

TEST(a_stopped_save_does_not_stop_the_next_solve)
{
    static const char *const names[] = {"r.json", "r.mat", "r.sol"};
    lmi_model *model = open_model("m", root_model);
    for (int k = 0; k < COUNT_OF(names); k++) {
        lmi_result *result = result_of(model);
        ck_assert_int_eq(lmi_result_status(result), LMI_OPTIMAL);
        lmi_request_stop(model);
        ck_assert_int_ne(lmi_result_save(result, scratch_path(names[k])), LMI_OK);
    }
    ck_assert_int_eq(scratch_file_count(), 0);
}

/* An allocator that lets a deadline, if there is one, pass. */
static void *allocate_late(size_t size, void *user)
{
    Context *context = user;
    context->deadline = fmin(context->deadline, DBL_MIN);
    return calloc(1, size);
}

TEST(a_started_time_limit_that_runs_out_stops_saving)
{
    static const char *const names[] = {"r.json", "r.mat", "r.sol"};
    lmi_model *model = open_model("m", root_model);
    ASSERT_CALL(model, lmi_set_option(model, "time-limit", "1e9"));
    lmi_result *unstarted = result_of(model);
    lmi_start_time_limit(model);
    lmi_result *started = result_of(model);
    model->context.allocate = allocate_late;
    model->context.allocate_user = &model->context;
    for (int k = 0; k < COUNT_OF(names); k++) {
        ck_assert_int_eq(lmi_result_save(started, scratch_path(names[k])), LMI_BAD_INPUT);
        ASSERT_CONTAINS(lmi_describe_error(model, LMI_TEXT), "the time limit was reached");
        ck_assert_int_eq(scratch_file_count(), k);
        ASSERT_CALL(model, lmi_result_save(unstarted, scratch_path(names[k])));
    }
}

TEST(a_certificate_has_the_shapes_of_its_constraints_and_ignores_the_objective)
{
    json_t *result = json_of(result_of(open_model("m", "var X : psd(2)\nmaximize X(1, 2)\nX == -I\n")));
    ck_assert_double_eq(number_at(result, "conflict/0/line"), 1);
    ck_assert_double_gt(
        number_at(result, "conflict/0/multiplier/0/0") + number_at(result, "conflict/0/multiplier/1/1"), 0);
    ck_assert_double_eq_tol(number_at(result, "conflict/1/multiplier/0/0"),
                            -number_at(result, "conflict/0/multiplier/0/0"), 1e-6);
    ck_assert_double_eq_tol(number_at(result, "conflict/1/multiplier/1/1"),
                            -number_at(result, "conflict/0/multiplier/1/1"), 1e-6);
}

TEST(a_model_is_usable_after_an_error)
{
    lmi_model *model = open_model("m", root_model);
    lmi_result *result = NULL;
    ck_assert_int_eq(lmi_set_data(model, "a", source_path("tests/cases/files/mat_missing_name.mat"), "Q"),
                     LMI_BAD_INPUT);
    ASSERT_CONTAINS(lmi_describe_error(model, LMI_TEXT), "has no Q; it holds A, Bdist");
    ASSERT_CALL(model, lmi_open_text(model, "broken", "var t\nt >= \n"));
    ck_assert_int_eq(lmi_solve(model, &result), LMI_BAD_INPUT);
    ck_assert_str_eq(text_at(parse_object(lmi_describe_error(model, LMI_JSON)), "file"), "broken");
    ASSERT_CALL(model, lmi_open_text(model, "m", root_model));
    ck_assert_double_eq_tol(lmi_result_objective(result_of(model)), 2, 1e-5);
}
