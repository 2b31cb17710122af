/* What stands behind an lmi_sweep. */
#ifndef LMI_API_SWEEP_H
#define LMI_API_SWEEP_H

#include "src/api/sweep_row.h"

struct lmi_sweep {
    lmi_model *model;
    Arena *arena;
    const char *parameter;
    Input input;  /* gives it the present value */
    Datum values; /* a list */
    Index count;  /* of rows; fewer than values if the sweep was stopped */
    SweepRow *rows;
    unsigned parts;       /* that the rows have */
    lmi_result **results; /* NULL if they are not kept */

    /* Of the first solve. */
    bool verifies;
    Index note_count;
    const char **notes; /* on the model */
};

#endif
