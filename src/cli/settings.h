#ifndef LMI_CLI_SETTINGS_H
#define LMI_CLI_SETTINGS_H

#include "src/cli/arguments.h"

/* Sets the options, opens the input, and sets its parameters. It cuts up the settings' values. If the time
 * runs out meanwhile, it is for the next call on the model to say so. */
lmi_error settings_apply(lmi_model *model, const Arguments *arguments);

/* Cuts "NAME=REST" in two and returns REST, or returns NULL if the text has no such form. */
char *cut_after_name(char *text);

#endif
