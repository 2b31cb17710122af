/* The Newton system of a problem with a Lyapunov or KYP inequality in a large symmetric variable. Conjugate
 * gradients solve it without a Schur complement. They are preconditioned by the system of that inequality
 * alone, so the other constraints cost only some more steps. */
#ifndef LMI_IPM_STRUCTURE_KYP_H
#define LMI_IPM_STRUCTURE_KYP_H

#include "src/ipm/state.h"

/* Makes it the method's system, if the problem has such an inequality and the Schur complement would be
 * dearer. */
lmi_error kyp_system_choose(Ipm *ipm);

#endif
