#ifndef LMI_CLI_COMMANDS_H
#define LMI_CLI_COMMANDS_H

#include "src/cli/arguments.h"

typedef enum { EXIT_DONE, EXIT_NO_SOLUTION, EXIT_BAD_INPUT, EXIT_UNDECIDED } ExitCode;

#define TAKES(flag) (1U << FLAG_##flag)

typedef struct {
    const char *name, *operands, *help;
    bool opens_input;
    unsigned takes, needs; /* of the flags in Arguments.given */
    /* Runs on a model that is open and set, if the command opens one. For EXIT_BAD_INPUT the model holds the
     * error. */
    ExitCode (*run)(lmi_model *model, const Arguments *arguments);
} Command;

/* The errno of a write to standard output that failed, or 0. */
extern int output_fault;

extern const Command commands[];
extern const size_t command_count;

#endif
