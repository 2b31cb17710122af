#ifndef LMI_CLI_COMMANDS_H
#define LMI_CLI_COMMANDS_H

#include "src/cli/arguments.h"

typedef enum { EXIT_DONE, EXIT_NO_SOLUTION, EXIT_BAD_INPUT, EXIT_UNDECIDED } ExitCode;

typedef enum { OUTPUT_NEVER, OUTPUT_OPTIONAL, OUTPUT_REQUIRED } OutputUse;

typedef struct {
    const char *name, *operands, *help;
    OutputUse output;
    /* Runs on a model that is open and set. For EXIT_BAD_INPUT the model holds the error. */
    ExitCode (*run)(lmi_model *model, const Arguments *arguments);
} Command;

extern const Command commands[];
extern const size_t command_count;

#endif
