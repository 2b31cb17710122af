/* The Newton system of a problem whose variables are mostly in products: a dense Schur complement, assembled
 * from Kronecker products in the bases of a frame. */
#ifndef LMI_IPM_STRUCTURE_ASSEMBLED_H
#define LMI_IPM_STRUCTURE_ASSEMBLED_H

#include "src/ipm/state.h"

/* Makes it the method's system, if the problem is of that kind. */
lmi_error assembled_system_choose(Ipm *ipm, bool *is_chosen);

#endif
