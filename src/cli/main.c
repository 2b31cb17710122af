#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/cli/commands.h"
#include "src/cli/heap.h"
#include "src/cli/help.h"
#include "src/cli/saving.h"
#include "src/cli/settings.h"
#include "src/cli/signals.h"

static const Command *find_command(const char *name)
{
    for (size_t k = 0; name && k < command_count; k++)
        if (strcmp(commands[k].name, name) == 0)
            return &commands[k];
    return NULL;
}

static lmi_error prepare(lmi_model *model, const Command *command, const Arguments *arguments)
{
    if (command->opens_input && !arguments->input)
        return usage_error(model, "the input is missing: lmi %s %s", command->name, command->operands);
    if (!command->opens_input && arguments->setting_count > 0)
        return usage_error(model, "lmi %s takes no %s", command->name, arguments->settings->flag.spelling);
    for (FlagKind kind = 0; kind < FLAG_OPTION; kind++) {
        if (!arguments->given[kind] && (command->needs >> kind & 1))
            return usage_error(model, "%s is missing: lmi %s %s", flag_name(kind), command->name,
                               command->operands);
        if (arguments->given[kind] && !(command->takes >> kind & 1))
            return usage_error(model, "lmi %s takes no %s", command->name, flag_name(kind));
    }
    if (saving_spare_inputs(model, arguments))
        return LMI_BAD_INPUT;
    return command->opens_input ? settings_apply(model, arguments) : LMI_OK;
}

static ExitCode run(lmi_model *model, const Arguments *arguments)
{
    const Command *command = find_command(arguments->command);
    if (arguments->help || (arguments->command && strcmp(arguments->command, "help") == 0)) {
        help_print();
        return EXIT_DONE;
    }
    if (arguments->version) {
        printf("lmi (lmikit) %s\n", lmi_version());
        return EXIT_DONE;
    }
    if (!arguments->command)
        usage_error(model, "the command is missing: try lmi solve INPUT, or see lmi --help");
    else if (!command)
        usage_error(model, "there is no command \"%s\": try lmi solve INPUT, or see lmi --help",
                    arguments->command);
    else if (!prepare(model, command, arguments))
        return command->run(model, arguments);
    return EXIT_BAD_INPUT;
}

/* A NULL model stands for a lack of memory. */
static void print_error(lmi_model *model, lmi_format format)
{
    (void)fputs(lmi_describe_error(model, LMI_TEXT), stderr);
    if (format == LMI_JSON)
        (void)fputs(lmi_describe_error(model, LMI_JSON), stdout);
}

int main(int count, char **words)
{
    heap_prepare();
    (void)signal(SIGXFSZ, SIG_IGN); /* a limit on file size then fails the write, as a full disk does */
    lmi_model *model = lmi_model_new();
    Arguments arguments;
    lmi_error error = arguments_parse(model, count - 1, words + 1, &arguments);
    ExitCode code = error ? EXIT_BAD_INPUT : run(model, &arguments);
    if (code == EXIT_BAD_INPUT)
        print_error(error == LMI_NO_MEMORY ? NULL : model, arguments.format);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        (void)fprintf(stderr, "lmi: error: cannot write to standard output: %s\n",
                      strerror(output_fault ? output_fault : errno));
        code = EXIT_BAD_INPUT;
    }
    interrupt_direct_to(NULL);
    free(arguments.settings);
    lmi_model_free(model);
    termination_resume();
    return (int)code;
}
