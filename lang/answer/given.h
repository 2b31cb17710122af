/* A point that the user gives by the names of its variables. */
#ifndef LMI_LANG_ANSWER_GIVEN_H
#define LMI_LANG_ANSWER_GIVEN_H

#include "lang/lang.h"

struct Forward;

typedef struct {
    double objective; /* NaN without one */
    double *margins;  /* one for each constraint; NaN if it holds a variable that is local to a def */
    bool *holds;      /* whether each is met */
} Margins;

/* A variable's value among a file's, where a saved result has it under "variables"; or NULL. */
const Datum *given_variable(const Dataset *values, const char *name);

/* The model must have been lowered. A strict inequality must hold strictly; any other constraint may miss by
 * `tolerance` times the size of its terms. */
lmi_error model_margins_at(Arena *arena, const Model *model, const char *path, const Dataset *values,
                           double tolerance, Margins *out);

/* Reads expressions at such a point. A variable that is local to a def is NaN. `misfit` names a variable
 * whose value is of its type only up to rounding, or is NULL. */
lmi_error model_forward_at(Arena *arena, const Model *model, const char *path, const Dataset *values,
                           struct Forward **out, const char **misfit);

#endif
