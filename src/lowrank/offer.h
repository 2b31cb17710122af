/* From an iterate to a pair that meets its equations to rounding. */
#ifndef LMI_LOWRANK_OFFER_H
#define LMI_LOWRANK_OFFER_H

#include "src/lowrank/iterate.h"

/* The least primal share that outweighs the rounding of the judge's check. */
double least_primal_share(const Iterate *it);

typedef enum {
    PAIR_OFFERED,
    PAIR_TOO_FAR, /* the correction of X does not fit in its room */
    PAIR_TOO_WIDE /* the gap is more than is allowed */
} PairState;

/* X and Z must have been read, with the slacks set in X. The last pair is offered whatever its state. */
lmi_error offer_pair(Iterate *it, bool is_last, PairState *state);

#endif
