/* The Newton system of a problem whose variables are mostly in products, by conjugate gradients at n^3 for
 * each step. In the bases of a frame, the diagonal of M is a fair preconditioner. */
#ifndef LMI_IPM_STRUCTURE_DIAGONAL_H
#define LMI_IPM_STRUCTURE_DIAGONAL_H

#include "src/ipm/structure/survey.h"

/* Makes it the method's system, if the Schur complement would be dearer. */
lmi_error diagonal_system_choose(Ipm *ipm, const Survey *survey);

#endif
