/* lmikit: linear matrix inequalities, from a model to a checked answer. */
#ifndef LMI_H
#define LMI_H

#include <stdint.h>

/* What a call that can fail returns. `infeasible` is a result, not an error. */
typedef enum {
    LMI_OK,
    LMI_BAD_INPUT, /* a faulty model, file or option */
    LMI_NO_MEMORY
} lmi_error;

typedef enum {
    LMI_OPTIMAL,
    LMI_FEASIBLE,
    LMI_INFEASIBLE,
    LMI_UNBOUNDED,
    LMI_INACCURATE,
    LMI_ITERATION_LIMIT,
    LMI_TIME_LIMIT,
    LMI_INTERRUPTED
} lmi_status;

typedef struct {
    const char *method; /* the method that is running */
    const char *stage;  /* "margin" while it looks for a strictly feasible point, else "solve" */
    int64_t iteration;
    double seconds;
    double objective;
    double primal, dual, gap; /* the method's running estimates of the three residuals */
} lmi_progress;

/* Called between iterations. Returning nonzero stops the solve as `interrupted`. */
typedef int (*lmi_progress_callback)(const lmi_progress *progress, void *user);

#endif
