#ifndef LMI_CLI_SETTINGS_H
#define LMI_CLI_SETTINGS_H

#include "src/cli/arguments.h"

/* Sets the options, opens the input, and sets its parameters. It cuts up the settings' values. */
lmi_error settings_apply(lmi_model *model, const Arguments *arguments);

#endif
