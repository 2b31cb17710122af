/* The progress line. */
#ifndef LMI_CLI_PROGRESS_H
#define LMI_CLI_PROGRESS_H

#include <stdbool.h>

#include "src/lmi.h"

typedef struct {
    double shown_at; /* the solve's seconds at the last update */
    bool visible;
} ProgressLine;

/* Keeps one line on standard error up to date during a solve, if that is a terminal. */
void progress_attach(lmi_model *model, ProgressLine *line);
void progress_erase(lmi_model *model, ProgressLine *line);

#endif
