/* Z is feasible once V is stationary, whatever the constraints still miss. Moving V onto them costs only
 * about the square of that, so it can end a solve many rounds before the multipliers would. */
#ifndef LMI_LOWRANK_REPAIR_H
#define LMI_LOWRANK_REPAIR_H

#include "src/lowrank/lagrangian.h"
#include "src/lowrank/offer.h"

/* Offers the iterate's y with such a V, and then puts the iterate back. */
lmi_error offer_repaired(Lagrangian *l, PairState *state);

#endif
