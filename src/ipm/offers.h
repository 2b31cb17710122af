/* What the interior-point method remembers of its iterates. */
#ifndef LMI_IPM_OFFERS_H
#define LMI_IPM_OFFERS_H

#include "src/ipm/state.h"

typedef struct {
    double point, ray, embedding; /* the least errors so far: as a point, as a ray, and in the embedding */
    double first_mu, marked_mu;   /* the second is that of the last clear fall */
    double latest;                /* the last iterate's error as a point */
    Need need;
    Index idle;        /* iterations since one of the errors fell */
    bool has_restored; /* `restored` holds a feasible iterate that has not been offered */
    Solution best, current, restored;
} History;

lmi_error history_new(Ipm *ipm, History *history);

/* At the first iterate. */
void history_begin(const Ipm *ipm, History *history);

/* Notes the iterate's errors, and offers it as a point or a ray if it may be one. */
lmi_error history_review(Ipm *ipm, History *history, Monitor *monitor);

/* Offers the best point. */
lmi_error history_finish(History *history, Monitor *monitor);

#endif
