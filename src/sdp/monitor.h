/* What stands between a solver and its caller: limits, progress, and who receives its points.
 * A solver only offers points. It never decides a status. */
#ifndef LMI_SDP_MONITOR_H
#define LMI_SDP_MONITOR_H

#include "src/sdp/residuals.h"

/* The solution is only lent. Setting `accepted` ends the solve. */
typedef lmi_error (*Receiver)(void *data, const Solution *solution, Offer offer, bool *accepted);

typedef struct {
    Context *context;
    double started, deadline;
    Index iterations, iteration_limit;
    lmi_progress progress;

    double tolerance;  /* points are worth offering once the solver's own residuals are below it */
    bool eager;        /* they are worth offering whatever their residuals */
    bool wants_centre; /* until it is cleared, early iterates whose y is feasible are offered too */
    Receiver receive;
    /* The widest gap that the receiver accepts around this value of the user's objective, in its units. */
    double (*allowance)(void *data, double objective);
    void *receiver_data;

    bool accepted;
    lmi_status stop; /* the limit that was met; LMI_INACCURATE while none was */
} Monitor;

/* Whether to go on: no point was accepted, and no limit is met. */
bool monitor_continues(Monitor *monitor);

/* Counts an iteration, and shows the solver's latest estimates. */
void monitor_count(Monitor *monitor, Residuals estimates, double objective);

/* Takes LMI_STOPPED as the limit that was met, and passes other errors on. */
lmi_error monitor_absorb_stop(Monitor *monitor, lmi_error error);

/* The receiver is never stopped, so that the best point can still be offered after a stop. */
lmi_error monitor_offer(Monitor *monitor, const Solution *solution, Offer offer);

#endif
