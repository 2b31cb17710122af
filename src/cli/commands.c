#include "src/cli/commands.h"

#include <errno.h>
#include <stdio.h>

#include "src/cli/progress.h"
#include "src/cli/saving.h"
#include "src/cli/settings.h"
#include "src/cli/signals.h"

int output_fault;

static ExitCode exit_code_of(lmi_status status)
{
    if (status == LMI_OPTIMAL || status == LMI_FEASIBLE)
        return EXIT_DONE;
    return status == LMI_INFEASIBLE || status == LMI_UNBOUNDED ? EXIT_NO_SOLUTION : EXIT_UNDECIDED;
}

static lmi_error solve_with_progress(lmi_model *model, lmi_error (*solve)(lmi_model *, lmi_result **),
                                     lmi_result **result)
{
    ProgressLine line;
    progress_attach(model, &line);
    lmi_error error = solve(model, result);
    progress_erase(model, &line);
    return error;
}

static lmi_error print_unless(lmi_error error, const char *text)
{
    if (!error && (fputs(text, stdout) == EOF || fflush(stdout) != 0))
        output_fault = errno;
    return error;
}

static lmi_error print_result(const lmi_result *result, lmi_format format)
{
    const char *text = NULL;
    lmi_error error = lmi_result_describe(result, format, &text);
    return print_unless(error, text);
}

/* A lack of time is not the path's fault, and the solve will report it. */
static bool is_unfit_path(lmi_model *model, const char *path)
{
    lmi_error error = path ? lmi_check_save(model, path) : LMI_OK;
    return error && error != LMI_STOPPED;
}

/* A person sees the result even if saving then fails. A script gets one object: the result or the error. */
static ExitCode solve_once(lmi_model *model, const Arguments *arguments)
{
    lmi_result *result = NULL;
    const char *path = arguments->given[FLAG_OUTPUT];
    if (is_unfit_path(model, path))
        return EXIT_BAD_INPUT;
    interrupt_direct_to(model);
    if (solve_with_progress(model, lmi_solve, &result))
        return EXIT_BAD_INPUT;
    if (arguments->format == LMI_TEXT && print_result(result, LMI_TEXT))
        return EXIT_BAD_INPUT;
    if (saving_begins(model, path, lmi_result_status(result), lmi_result_is_empty(result)) &&
        lmi_result_save(result, path))
        return EXIT_BAD_INPUT;
    if (arguments->format == LMI_JSON && print_result(result, LMI_JSON))
        return EXIT_BAD_INPUT;
    return exit_code_of(lmi_result_status(result));
}

static lmi_error print_sweep(const lmi_sweep *sweep, lmi_format format)
{
    const char *text = NULL;
    lmi_error error = lmi_sweep_describe(sweep, format, &text);
    return print_unless(error, text);
}

/* The largest of its results' codes. */
static ExitCode exit_code_of_sweep(const lmi_sweep *sweep)
{
    ExitCode worst = EXIT_DONE;
    for (int64_t k = 0; k < lmi_sweep_count(sweep); k++) {
        ExitCode code = exit_code_of(lmi_sweep_status(sweep, k));
        worst = code > worst ? code : worst;
    }
    return worst;
}

static bool saving_of_sweep_begins(lmi_model *model, const char *path, const lmi_sweep *sweep)
{
    return saving_begins(model, path, lmi_sweep_status(sweep, lmi_sweep_count(sweep) - 1),
                         lmi_sweep_is_empty(sweep));
}

static lmi_error sweep_with_progress(lmi_model *model, const Arguments *arguments, lmi_sweep **sweep)
{
    ProgressLine line;
    char *setting = arguments->given[FLAG_SWEEP];
    const char *values = cut_after_name(setting);
    if (!values)
        return usage_error(model, "--sweep takes NAME=EXPR, not \"%s\"", setting);
    interrupt_direct_to(model);
    progress_attach(model, &line);
    lmi_error error =
        lmi_solve_sweep_for(model, setting, values, arguments->format, arguments->given[FLAG_OUTPUT], sweep);
    progress_erase(model, &line);
    return error;
}

static ExitCode solve_sweep(lmi_model *model, const Arguments *arguments)
{
    lmi_sweep *sweep = NULL;
    const char *path = arguments->given[FLAG_OUTPUT];
    bool failed = (path && lmi_check_sweep_save(model, path)) ||
                  sweep_with_progress(model, arguments, &sweep) ||
                  (arguments->format == LMI_TEXT && print_sweep(sweep, LMI_TEXT)) ||
                  (saving_of_sweep_begins(model, path, sweep) && lmi_sweep_save(sweep, path)) ||
                  (arguments->format == LMI_JSON && print_sweep(sweep, LMI_JSON));
    return failed ? EXIT_BAD_INPUT : exit_code_of_sweep(sweep);
}

static ExitCode run_solve(lmi_model *model, const Arguments *arguments)
{
    broken_pipe_postpone(true);
    ExitCode code = (arguments->given[FLAG_SWEEP] ? solve_sweep : solve_once)(model, arguments);
    broken_pipe_postpone(false);
    return code;
}

static ExitCode run_check(lmi_model *model, const Arguments *arguments)
{
    const char *listing = NULL;
    const char *point = arguments->given[FLAG_POINT];
    int holds = 1;
    lmi_error error = point ? lmi_check_point(model, point, arguments->format, &listing, &holds)
                            : lmi_check(model, arguments->format, &listing);
    if (print_unless(error, listing))
        return EXIT_BAD_INPUT;
    return holds ? EXIT_DONE : EXIT_NO_SOLUTION;
}

static ExitCode run_models(lmi_model *model, const Arguments *arguments)
{
    const char *listing = NULL;
    lmi_error error = lmi_describe_library(model, arguments->input, arguments->format, &listing);
    return print_unless(error, listing) ? EXIT_BAD_INPUT : EXIT_DONE;
}

static ExitCode run_export(lmi_model *model, const Arguments *arguments)
{
    const char *account = NULL;
    interrupt_direct_to(model);
    termination_direct_to(model);
    lmi_error error = (arguments->given[FLAG_DECOMPOSE] ? lmi_export_decomposed : lmi_export)(
        model, arguments->given[FLAG_OUTPUT], arguments->format, &account);
    return print_unless(error, account) ? EXIT_BAD_INPUT : EXIT_DONE;
}

static lmi_error choose_explanation(lmi_model *model, const Arguments *arguments, lmi_explanation *kind)
{
    static const FlagKind rivals[][2] = {{FLAG_HTML, FLAG_LATEX},
                                         {FLAG_HTML, FLAG_OUTPUT},
                                         {FLAG_DUAL, FLAG_HTML},
                                         {FLAG_DUAL, FLAG_LATEX},
                                         {FLAG_DUAL, FLAG_SOLVE}};
    char *const *given = arguments->given;
    for (size_t k = 0; k < sizeof rivals / sizeof *rivals; k++)
        if (given[rivals[k][0]] && given[rivals[k][1]])
            return usage_error(model, "lmi explain takes %s or %s, not both", flag_name(rivals[k][0]),
                               flag_name(rivals[k][1]));
    if (given[FLAG_DUAL])
        *kind = LMI_EXPLAIN_DUAL;
    if (given[FLAG_LATEX])
        *kind = LMI_EXPLAIN_LATEX;
    if (given[FLAG_HTML])
        *kind = LMI_EXPLAIN_HTML;
    return LMI_OK;
}

static ExitCode run_explain(lmi_model *model, const Arguments *arguments)
{
    lmi_explanation kind = LMI_EXPLAIN_TEXT;
    lmi_result *result = NULL;
    const char *reply = NULL;
    const char *path = output_path(arguments);
    if (choose_explanation(model, arguments, &kind) || (path && lmi_check_explain_path(model, path)))
        return EXIT_BAD_INPUT;
    if (arguments->given[FLAG_SOLVE]) {
        interrupt_direct_to(model);
        if (solve_with_progress(model, lmi_solve_with_history, &result))
            return EXIT_BAD_INPUT;
    }
    lmi_status status = result ? lmi_result_status(result) : LMI_FEASIBLE;
    if (path && !saving_begins(model, path, status, result && lmi_result_is_empty(result)))
        return print_result(result, arguments->format) ? EXIT_BAD_INPUT : EXIT_UNDECIDED;
    interrupt_direct_to(model);
    lmi_error error = lmi_explain(model, result, kind, path, arguments->format, &reply);
    return print_unless(error, reply) ? EXIT_BAD_INPUT : exit_code_of(status);
}

const Command commands[] = {
    {"solve", "INPUT", "Solve, and print the verdict and the values.", true, TAKES(OUTPUT) | TAKES(SWEEP), 0,
     run_solve},
    {"check", "INPUT", "Compile, and list the parameters, variables and constraints.", true, TAKES(POINT), 0,
     run_check},
    {"explain", "INPUT", "Show the way to the standard form, the dual and the sparsity.", true,
     TAKES(SOLVE) | TAKES(LATEX) | TAKES(HTML) | TAKES(DUAL) | TAKES(OUTPUT), 0, run_explain},
    {"export", "INPUT -o FILE", "Write the standard form for another solver.", true,
     TAKES(OUTPUT) | TAKES(DECOMPOSE), TAKES(OUTPUT), run_export},
    {"models", "[NAME]", "List the library of models, or print one.", false, 0, 0, run_models},
};

const size_t command_count = sizeof commands / sizeof *commands;
