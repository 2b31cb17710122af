/* Quadratic forms u'*X*u (src/sdp/problem.h). With U in V's scale, each is a row's squared length in U'V. */
#ifndef LMI_LOWRANK_FORMS_H
#define LMI_LOWRANK_FORMS_H

#include "src/lowrank/iterate.h"

/* No entry off the pattern can be corrected, so V itself is moved until each form has the value that it has
 * in `x`. The iterate's X gets the new V's entries. */
lmi_error meet_forms(Iterate *it, const double *x);

#endif
