#include "tests/unit/solve/solved.h"

#include <stdio.h>

static void free_model(void *model)
{
    lmi_model_free(model);
}

static void require(lmi_model *model, lmi_error error)
{
    ck_assert_msg(error == LMI_OK, "%.1500s", lmi_describe_error(model, LMI_TEXT));
}

static lmi_model *model_with(const char *options)
{
    lmi_model *model = lmi_model_new();
    ASSERT_OK(arena_defer(test_arena, free_model, model));
    char *words = arena_format(test_arena, "threads 1 %s", options);
    while (words && *words) {
        const char *name = strsep(&words, " ");
        require(model, lmi_set_option(model, name, strsep(&words, " ")));
    }
    return model;
}

lmi_model *model_of(const char *text, const char *options)
{
    lmi_model *model = model_with(options);
    require(model, lmi_open_text(model, "test.lmi", text));
    return model;
}

lmi_model *model_in(const char *path, const char *options)
{
    lmi_model *model = model_with(options);
    require(model, lmi_open(model, path));
    return model;
}

lmi_result *result_of(lmi_model *model)
{
    lmi_result *result = NULL;
    require(model, lmi_solve(model, &result));
    return result;
}

lmi_result *solved(const char *text, const char *options)
{
    return result_of(model_of(text, options));
}

json_t *json_of(const lmi_result *result)
{
    const char *text = NULL;
    ASSERT_OK(lmi_result_describe(result, LMI_JSON, &text));
    return parse_object(text);
}

bool is_verdict(lmi_status status)
{
    return status == LMI_OPTIMAL || status == LMI_FEASIBLE || status == LMI_INFEASIBLE ||
           status == LMI_UNBOUNDED;
}

const char *matrix_text(int rows, int cols, const double *values)
{
    enum { ROOM_FOR_A_NUMBER = 28 };
    char *text = test_allocate(rows * cols + 1, ROOM_FOR_A_NUMBER);
    char *end = text;
    *end++ = '[';
    for (int k = 0; k < rows * cols; k++)
        end += snprintf(end, ROOM_FOR_A_NUMBER, "%.17g%c", values[k], (k + 1) % cols ? ',' : ';');
    end[-1] = ']';
    return text;
}
