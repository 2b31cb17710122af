/* The Newton system of a problem whose variables are mostly in products: a dense Schur complement, assembled
 * from Kronecker products in the bases of a frame. */
#ifndef LMI_IPM_STRUCTURE_ASSEMBLED_H
#define LMI_IPM_STRUCTURE_ASSEMBLED_H

#include "src/ipm/structure/survey.h"

/* Makes it the method's system, unless M is better sparse. */
lmi_error assembled_system_choose(Ipm *ipm, const Survey *survey);

/* About what that system takes for a few inequalities. */
double dense_schur_seconds(const Ipm *ipm);

/* For a system that does without M: goes on with M, if that is worth its cost. `survey` may be NULL. */
lmi_error give_way_to_schur(Ipm *ipm, const Survey *survey, Need need);

#endif
