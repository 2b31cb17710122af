/* Values into a model, and out of its result. */
#include <malloc.h>
#include <math.h>

#include "src/api/handle.h"
#include "tests/support/files.h"
#include "tests/support/shortage.h"

static const char eigenvalues[] = "param H{N} : matrix(n, n)\n"
                                  "var t\n"
                                  "minimize t\n"
                                  "for i in 1:N\n"
                                  "  bound: t*eye(n) >= H{i}\n"
                                  "end\n"
                                  "report first = H{1}\n";

static const char echo[] = "param a : scalar\nvar x\nx >= 0\nreport b = a\n";

/* [0 3i; -3i 0], with one entry in two parts, and then diag(1, 2). */
static const lmi_value items[] = {{.rows = 2,
                                   .cols = 2,
                                   .start = (const int64_t[]){0, 2, 3},
                                   .row = (const int64_t[]){1, 1, 0},
                                   .re = (const double[]){0, 0, 0},
                                   .im = (const double[]){-1, -2, 3}},
                                  {.rows = 2, .cols = 2, .re = (const double[]){1, 0, 0, 2}}};

typedef struct {
    const lmi_value *first, *sparse, *margins, *multipliers;
} Read;

static lmi_error solve_and_read(lmi_model *model, Read *out)
{
    lmi_result *result = NULL;
    TRY(lmi_set_option(model, "threads", "1"));
    TRY(lmi_open_text(model, "eigenvalues", eigenvalues));
    TRY(lmi_set_expression(model, "H", "{1}"));
    TRY(lmi_set_value(model, "H", &(lmi_value){.kind = LMI_LIST, .count = 2, .items = items}));
    TRY(lmi_solve(model, &result));
    TRY(lmi_set_expression(model, "H", "{2}"));
    TRY(lmi_open_text(model, "echo", echo));
    TRY(lmi_result_value(result, LMI_REPORTS, "first", &out->first));
    TRY(lmi_result_sparse(result, LMI_REPORTS, "first", &out->sparse));
    TRY(lmi_result_value(result, LMI_MARGINS, "bound", &out->margins));
    return lmi_result_value(result, LMI_MULTIPLIERS, "bound", &out->multipliers);
}

TEST(a_result_is_read_by_name_after_its_inputs_were_replaced)
{
    Read read;
    lmi_model *model = lmi_model_new();
    ck_assert_int_eq(solve_and_read(model, &read), LMI_OK);
    ck_assert(!read.first->start && read.first->im[1] == -3 && read.first->im[2] == 3);
    ck_assert(read.sparse->start[2] == 2 && read.sparse->row[0] == 1 && read.sparse->im[0] == -3);
    ck_assert_int_eq(read.margins->count, 2);
    ck_assert_double_eq_tol(read.margins->items[0].re[0], 0, 1e-4);
    ck_assert_double_eq_tol(read.margins->items[1].re[0], 1, 1e-4);
    ck_assert_double_eq_tol(read.multipliers->items[0].re[0], 0.5, 1e-4);
    lmi_value_free(read.first);
    lmi_model_free(model);
}

static lmi_error solve_and_discard(lmi_model *model, const void *unused)
{
    Read read;
    (void)unused;
    return solve_and_read(model, &read);
}

TEST(every_allocation_for_values_may_fail)
{
    fail_each_allocation_of_model(solve_and_discard, NULL);
}

static const struct {
    lmi_value value;
    const char *message;
} faults[] = {
    {{.rows = -1, .cols = 1}, "cannot be -1×1"},
    {{.rows = 1, .cols = 1}, "`re` is NULL"},
    {{.rows = 1, .cols = 2, .re = (const double[]){0, 0}, .im = (const double[]){0, NAN}}, "a(1, 2) is NaN"},
    {{.rows = 1, .cols = 1, .start = (const int64_t[]){1, 1}}, "start[0] must be 0"},
    {{.rows = 1, .cols = 2, .start = (const int64_t[]){0, 5, 1}}, "start[2] is less"},
    {{.rows = 1,
      .cols = 1,
      .start = (const int64_t[]){0, 1},
      .row = (const int64_t[]){1},
      .re = (const double[]){1}},
     "row[0] is 1"},
    {{.kind = LMI_LIST, .count = 1}, "not given"},
    {{.kind = LMI_STRING}, "not a matrix"},
};

static double echoed(lmi_model *model)
{
    lmi_result *result = NULL;
    const lmi_value *value = NULL;
    ck_assert(!lmi_solve(model, &result) && !lmi_result_value(result, LMI_REPORTS, "b", &value));
    double number = value->re[0];
    lmi_result_free(result);
    return number;
}

REPEATED_TEST(a_bad_value_is_refused_and_changes_nothing, COUNT_OF(faults))
{
    lmi_model *model = lmi_model_new();
    ck_assert(!lmi_open_text(model, "echo", echo) && !lmi_set_matrix(model, "a", 1, 1, &(double){7}));
    ck_assert_int_eq(lmi_set_value(model, "a", &faults[_i].value), LMI_BAD_INPUT);
    ASSERT_CONTAINS(lmi_describe_error(model, LMI_TEXT), faults[_i].message);
    ck_assert_double_eq(echoed(model), 7);
    lmi_model_free(model);
}

static size_t bytes_in_use(void)
{
    struct mallinfo2 info = mallinfo2();
    return info.uordblks + info.hblkhd;
}

TEST(the_latest_setting_wins_and_the_others_are_freed)
{
    const char *file = scratch_text("a.json", "{\"a\": -1}");
    lmi_model *model = lmi_model_new();
    size_t early = 0;
    for (int k = 0; k < 300; k++) {
        ck_assert(!lmi_open_text(model, "echo", echo) && !lmi_set_data(model, NULL, file, NULL));
        ck_assert_double_eq(echoed(model), -1);
        ck_assert(!lmi_set_expression(model, "a", "-2") && !lmi_set_data(model, "a", file, NULL));
        ck_assert_double_eq(echoed(model), -2);
        ck_assert(!lmi_set_matrix(model, "a", 1, 1, &(double){k}));
        ck_assert_double_eq(echoed(model), k);
        if (k == 50)
            early = bytes_in_use();
    }
    ck_assert_uint_le(bytes_in_use(), early + 100000);
    lmi_model_free(model);
}

/* The least trace of a semidefinite X with X(1, 2) = 3 is 6, at X = [3 3; 3 3]. */
TEST(a_standard_form_is_entered_directly)
{
    lmi_problem problem = {.A = {.rows = 1, .cols = 4, .re = (const double[]){0, 1, 0, 0}},
                           .b = {.rows = 1, .cols = 1, .re = (const double[]){3}},
                           .c = {.rows = 4, .cols = 1, .re = (const double[]){1, 0, 0, 1}},
                           .semidefinite_count = 1,
                           .semidefinite = (const int64_t[]){2}};
    lmi_model *model = lmi_model_new();
    lmi_result *result = NULL;
    const lmi_value *value = NULL;
    ck_assert(!lmi_open_problem(model, &problem) && !lmi_solve(model, &result));
    ck_assert(!lmi_result_value(result, LMI_VARIABLES, "x", &value));
    ck_assert_double_eq_tol(value->re[2], 3, 1e-4);
    ck_assert(!lmi_result_value(result, LMI_VARIABLES, "y", &value));
    ck_assert_double_eq_tol(value->re[0], 2, 1e-4);
    ck_assert_int_eq(lmi_result_value(result, LMI_REPORTS, "x", &value), LMI_BAD_INPUT);
    problem.nonnegative = 1;
    ck_assert_int_eq(lmi_open_problem(model, &problem), LMI_BAD_INPUT);
    ASSERT_CONTAINS(lmi_describe_error(model, LMI_TEXT), "x length 5");
    lmi_model_free(model);
}
