/* The parts of the section on a solve, in their order. */
#ifndef LMI_EXPLAIN_SOLVE_PARTS_H
#define LMI_EXPLAIN_SOLVE_PARTS_H

#include "src/explain/solve/activity.h"

/* What the multipliers have to do with the point. */
typedef enum {
    PAIRING_NONE,   /* nothing: there is no objective, or no optimum */
    PAIRING_APART,  /* they are the optimum's, and the point is one `within` reach of it */
    PAIRING_OPTIMAL /* they are its own */
} Pairing;

Pairing pairing_of(const Subject *subject, const Solved *solved);

/* As many digits of the objective as the tolerance gives meaning to. */
int objective_digits(const Outcome *outcome);

void tell_verdict(Document *document, const Subject *subject, const Solved *solved);
lmi_error tell_progress(Document *document, const Solved *solved);
lmi_error tell_certificate(Document *document, const Pairs *pairs);
void tell_direction(Document *document, const Pairs *pairs);

/* `activities` is NULL with PAIRING_NONE. */
lmi_error tell_margins(Document *document, const Pairs *pairs, const Activity *activities);
lmi_error tell_spectra(Document *document, const Pairs *pairs, const Activity *activities);
void tell_gap(Document *document); /* in their place, for an optimum on a face */
lmi_error tell_multipliers(Document *document, const Pairs *pairs, const Activity *activities);
lmi_error tell_complementarity(Document *document, const Pairs *pairs, const Activity *activities);

#endif
