/* A solve that is cut short, or left to a first-order method, may reach no verdict, but never a false one. */
#include <math.h>
#include <stdlib.h>

#include "tests/unit/solve/solved.h"

/* The rest of the line that begins with `key`, or NULL. */
static const char *stated(const char *text, const char *key)
{
    const char *line = strstr(text, key);
    if (!line)
        return NULL;
    line += strlen(key);
    return arena_format(test_arena, "%.*s ", (int)strcspn(line, "\n"), line);
}

static void assert_not_false(const char *path, const lmi_result *result)
{
    const char *text = file_text(path);
    const char *objective = stated(text, "# expect objective:");
    lmi_status status = lmi_result_status(result);
    const char *word = arena_format(test_arena, " %s ", lmi_status_name(status));
    ck_assert_msg(!is_verdict(status) || strstr(stated(text, "# expect status:"), word), "%s is%s", path,
                  word);
    if (status != LMI_OPTIMAL || !objective)
        return;
    double wanted = strtod(objective, NULL);
    double tolerance = number_at(json_of(result), "solver/tolerance");
    double allowed = fmax(5 * tolerance, 1e-4) * fmax(fabs(wanted), 1e-3);
    ck_assert_msg(fabs(lmi_result_objective(result) - wanted) <= allowed, "%s: %.10g, not%s", path,
                  lmi_result_objective(result), objective);
}

static const char *const first_order[] = {"method admm max-iter 1500", "method hsde max-iter 1500"};

REPEATED_TEST(first_order_methods_give_no_false_status, COUNT_OF(first_order))
{
    static const char cases[] = "tests/cases/{solver,verdicts}/*.lmi";
    for (int k = 0; k < source_file_count(cases); k++) {
        const char *text = file_text(source_file(cases, k));
        bool holds_model = !stated(text, "# input:");
        if (holds_model && !strstr(text, "# expect status: error"))
            assert_not_false(source_file(cases, k), solved(text, first_order[_i]));
    }
}

/* Between them they pass through every stage. */
static const char *const staged[] = {
    "tests/cases/solver/within_unattained.lmi", "tests/cases/solver/solved_again.lmi",
    "tests/cases/verdicts/no_common_lyapunov.lmi", "tests/cases/verdicts/unbounded_lyapunov.lmi",
    "tests/cases/verdicts/r_infeasible_with_ray.lmi"};

static int count_down(const lmi_progress *progress, void *remaining)
{
    (void)progress;
    return --*(int *)remaining <= 0;
}

REPEATED_TEST(an_interrupt_at_any_iteration_is_obeyed, COUNT_OF(staged))
{
    const char *path = source_path(staged[_i]);
    lmi_model *model = model_of(file_text(path), "");
    int remaining = 0;
    lmi_set_progress(model, count_down, &remaining);
    for (int iterations = 1; remaining <= 0; iterations += 1 + iterations / 20) {
        remaining = iterations;
        lmi_result *result = result_of(model);
        lmi_status status = lmi_result_status(result);
        ck_assert_msg(remaining >= 0, "%s went on after iteration %d", path, iterations);
        ck_assert(status == LMI_INTERRUPTED || is_verdict(status));
        assert_not_false(path, result);
        lmi_result_free(result);
    }
}

REPEATED_TEST(a_limit_before_the_first_iteration_is_obeyed, COUNT_OF(staged))
{
    const char *text = file_text(source_path(staged[_i]));
    ck_assert_int_eq(lmi_result_status(solved(text, "time-limit 1e-9 method ipm")), LMI_TIME_LIMIT);
    ck_assert_int_eq(lmi_result_status(solved(text, "time-limit 1e-9 method admm")), LMI_TIME_LIMIT);
}

/* Where a limit falls is a matter of chance, and the answer must be true wherever that is. */
REPEATED_TEST(a_time_limit_in_any_phase_gives_no_false_status, COUNT_OF(staged))
{
    const char *path = source_path(staged[_i]);
    const char *methods[] = {"ipm", "hsde"};
    for (int k = 0; k < 40; k++) {
        double seconds = 1e-4 * pow(1.12, k);
        const char *options = arena_format(test_arena, "time-limit %g method %s", seconds, methods[k % 2]);
        assert_not_false(path, solved(file_text(path), options));
    }
}
