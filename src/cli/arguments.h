/* The words of the command line, sorted into a command, its input and flags. */
#ifndef LMI_CLI_ARGUMENTS_H
#define LMI_CLI_ARGUMENTS_H

#include <stdbool.h>
#include <stddef.h>

#include "src/cli/flags.h"
#include "src/lmi.h"

typedef struct {
    Flag flag;
    char *value; /* NULL for a switch */
} Setting;

typedef struct {
    const char *command, *input;
    char *given[FLAG_OPTION]; /* the value of each flag that belongs to a command, its word if it has none, or
                                 NULL */
    lmi_format format;
    bool help, version;
    size_t setting_count;
    Setting *settings; /* of parameters and options, in the order given; the caller frees it */
} Arguments;

/* The file that the command writes, or NULL. */
static inline const char *output_path(const Arguments *arguments)
{
    return arguments->given[arguments->given[FLAG_HTML] ? FLAG_HTML : FLAG_OUTPUT];
}

/* Faults are recorded in the model. The format is set even then. */
lmi_error arguments_parse(lmi_model *model, int count, char **words, Arguments *out);

/* Records a fault of usage in the model, and returns LMI_BAD_INPUT. */
lmi_error usage_error(lmi_model *model, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
