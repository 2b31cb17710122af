/* Scales a problem so that its units do not matter. One that is well scaled already is left as it is. */
#ifndef LMI_PREPARE_BALANCE_H
#define LMI_PREPARE_BALANCE_H

#include "src/sdp/reduction.h"

typedef enum {
    BALANCE_ANY_UNITS,  /* the result is the same whatever units the problem came in */
    BALANCE_GIVEN_UNITS /* it stays near those units */
} Balancing;

/* The first kind counts each coefficient alike, so many small ones, as in a sampled plant, can pull it far
 * off. These are the signs of that. The second kind leaves them zero. */
typedef struct {
    bool has_tiny_terms; /* even after the scaling */
    double distance;     /* the most that a relative margin can grow in the second kind of scaling */
} BalanceDoubt;

lmi_error balance(Arena *arena, Balancing balancing, const Reduction **chain, BalanceDoubt *doubt);

#endif
