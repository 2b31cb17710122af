/* What the command does to keep -o from destroying a file. */
#ifndef LMI_CLI_SAVING_H
#define LMI_CLI_SAVING_H

#include "src/cli/arguments.h"

/* Refuses an output that is the input, or a file of --data or --graph, under any name. The settings must not
 * have been applied yet, since that cuts their text. */
lmi_error saving_spare_inputs(lmi_model *model, const Arguments *arguments);

/* Whether to save a result, if there is a path. One that is interrupted or empty replaces no file, and a note
 * says so. If it is to be saved, a signal to end the process waits from now on until the draft is gone. */
bool saving_begins(lmi_model *model, const char *path, lmi_status status, bool is_empty);

#endif
