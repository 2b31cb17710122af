/* Gain scheduling: a regulator for an inverted pendulum, designed anew for each length of its rod.
 *
 *     cc gain_schedule.c $(pkg-config --cflags --libs lmi)
 *
 * The state is the angle and its rate, and the input is the angular acceleration that a motor adds. */
#include <stdio.h>
#include <stdlib.h>

#include <lmi.h>

static const double gravity = 9.81;

static lmi_error print_gain(const lmi_result *result, double length)
{
    const lmi_value *K = NULL;
    if (lmi_result_status(result) != LMI_OPTIMAL) {
        printf("length %.2f: %s\n", length, lmi_status_name(lmi_result_status(result)));
        return LMI_OK;
    }
    lmi_error error = lmi_result_value(result, LMI_REPORTS, "K", &K);
    if (!error)
        printf("length %.2f: K = [%.2f %.2f]\n", length, K->re[0], K->re[1]);
    return error;
}

static lmi_error design(lmi_model *model, double length)
{
    const double A[] = {0, gravity / length, 1, 0}; /* by columns */
    lmi_result *result = NULL;
    lmi_error error = lmi_set_matrix(model, "A", 2, 2, A);
    if (!error)
        error = lmi_solve(model, &result);
    if (!error)
        error = print_gain(result, length);
    lmi_result_free(result);
    return error;
}

int main(void)
{
    const double B[] = {0, 1};
    lmi_model *model = lmi_model_new();
    int failed =
        lmi_open(model, "lqr") || lmi_set_option(model, "tol", "1e-8") || lmi_set_matrix(model, "B", 2, 1, B);
    for (int step = 1; step <= 4 && !failed; step++)
        failed = design(model, 0.5 * step) != LMI_OK;
    if (failed)
        (void)fputs(lmi_describe_error(model, LMI_TEXT), stderr);
    lmi_model_free(model);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
