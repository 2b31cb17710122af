/* Ctrl-C and other signals. */
#ifndef LMI_CLI_SIGNALS_H
#define LMI_CLI_SIGNALS_H

#include <stdbool.h>

#include "src/lmi.h"

/* Ctrl-C asks the model to stop, and another a moment later ends the process. NULL makes it do nothing. */
void interrupt_direct_to(lmi_model *model);

/* SIGTERM and SIGHUP ask the model to stop too, so that it can remove what it was writing. They then end the
 * process at termination_resume. */
void termination_direct_to(lmi_model *model);
void termination_resume(void);

/* A reader of standard output that has gone, as head(1) does, must not prevent saving. */
void broken_pipe_postpone(bool postpones);

#endif
