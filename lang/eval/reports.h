/* Reports are recorded where they are written, and evaluated once there is a point. */
#ifndef LMI_LANG_EVAL_REPORTS_H
#define LMI_LANG_EVAL_REPORTS_H

#include "lang/eval/evaluator.h"

typedef struct {
    const char *name;
    Value value; /* constant, or a list of constants; a report in a loop gives a list */
} Reported;

typedef struct {
    Reported *items;
    Index count;
    const char **notes; /* why some are NaN */
    Index note_count;
} Reports;

lmi_error reports_evaluate(Arena *arena, const Model *model, const Resolver *point, Reports *out);

/* Finds the faults that do not depend on the point, by evaluating with every unknown at NaN. */
lmi_error reports_check(Arena *arena, Model *model);

#endif
