#include "src/cli/commands.h"

#include <stdio.h>

#include "src/cli/terminal.h"

static ExitCode exit_code_of(lmi_status status)
{
    if (status == LMI_OPTIMAL || status == LMI_FEASIBLE)
        return EXIT_DONE;
    return status == LMI_INFEASIBLE || status == LMI_UNBOUNDED ? EXIT_NO_SOLUTION : EXIT_UNDECIDED;
}

static lmi_error solve_with_progress(lmi_model *model, lmi_result **result)
{
    ProgressLine line;
    progress_attach(model, &line);
    lmi_error error = lmi_solve(model, result);
    progress_erase(model, &line);
    return error;
}

static lmi_error print_result(const lmi_result *result, lmi_format format)
{
    const char *text = NULL;
    lmi_error error = lmi_result_describe(result, format, &text);
    if (!error)
        (void)fputs(text, stdout);
    (void)fflush(stdout);
    return error;
}

/* A person sees the result even if saving it then fails. A script gets one object: the result or the error.
 */
static ExitCode run_solve(lmi_model *model, const Arguments *arguments)
{
    lmi_result *result = NULL;
    const char *path = arguments->output;
    if (path && lmi_check_save(model, path))
        return EXIT_BAD_INPUT;
    interrupt_direct_to(model);
    if (solve_with_progress(model, &result))
        return EXIT_BAD_INPUT;
    if (arguments->format == LMI_TEXT && print_result(result, LMI_TEXT))
        return EXIT_BAD_INPUT;
    if (path && lmi_result_save(result, path))
        return EXIT_BAD_INPUT;
    if (arguments->format == LMI_JSON && print_result(result, LMI_JSON))
        return EXIT_BAD_INPUT;
    return exit_code_of(lmi_result_status(result));
}

static ExitCode run_check(lmi_model *model, const Arguments *arguments)
{
    const char *listing = NULL;
    if (lmi_check(model, arguments->format, &listing))
        return EXIT_BAD_INPUT;
    (void)fputs(listing, stdout);
    return EXIT_DONE;
}

static ExitCode run_export(lmi_model *model, const Arguments *arguments)
{
    const char *account = NULL;
    interrupt_direct_to(model);
    if (lmi_export(model, arguments->output, arguments->format, &account))
        return EXIT_BAD_INPUT;
    (void)fputs(account, stdout);
    return EXIT_DONE;
}

const Command commands[] = {
    {"solve", "INPUT", "Solve, and print the verdict and the values.", OUTPUT_OPTIONAL, run_solve},
    {"check", "INPUT", "Compile, and list the parameters, variables and constraints.", OUTPUT_NEVER,
     run_check},
    {"export", "INPUT -o FILE", "Write the standard form for another solver.", OUTPUT_REQUIRED, run_export},
};

const size_t command_count = sizeof commands / sizeof *commands;
