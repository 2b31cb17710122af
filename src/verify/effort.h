/* The limits on the work and memory of one proof. Past them, it is LMI_BAD_INPUT. */
#ifndef LMI_VERIFY_EFFORT_H
#define LMI_VERIFY_EFFORT_H

#include "src/base/arena.h"

typedef struct {
    Context *context;
    long bytes_before; /* that the context held at the start */
    double operations;
    bool is_exhausted;
} Effort;

Effort effort_start(Context *context);

/* Counts work, and looks for a request to stop. */
lmi_error effort_spend(Effort *effort, double operations);

/* The same, for a matrix of boxes that is about to be allocated and filled. */
lmi_error effort_hold(Effort *effort, Index entries);

#endif
