/* Runs programs of the build as a user would. */
#ifndef LMI_TESTS_COMMAND_PROCESS_H
#define LMI_TESTS_COMMAND_PROCESS_H

#include <sys/types.h>

typedef struct {
    pid_t id;
    int output, errors;
} Process;

typedef struct {
    int code; /* 128 + the signal, if one ended it */
    const char *output, *errors;
} Finished;

/* Starts a program of the build folder in `folder`. The shell reads `arguments`. Its standard error goes to
 * the descriptor `errors`, or is collected if that is -1. */
Process process_start(const char *program, const char *folder, const char *arguments, int errors);
Finished process_finish(Process process);

/* Runs ./lmi to its end in the test's scratch folder. */
Finished run_lmi(const char *arguments);

#endif
