/* A `for all` at one point of its set, which is an ordinary constraint. */
#ifndef LMI_LANG_POLYNOMIAL_SAMPLES_H
#define LMI_LANG_POLYNOMIAL_SAMPLES_H

#include "lang/polynomial/relaxed.h"

typedef struct {
    DoubleDouble *x;
    double *direction; /* NULL, or the point is at infinity, on the line from x that way */
    Index constraint;  /* in the latest copy of the model; 0 if it has no part in that */
} Sample;

/* Whether all points far enough along the line are in the set. */
lmi_error line_ends_in_set(Machine *m, const Claim *claim, const Sample *line, bool *holds);

lmi_error add_sample(Relaxer *r, const Claim *claim, Sample *sample);

#endif
