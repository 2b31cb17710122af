/* Scales a problem so that its units do not matter. One that is well scaled already is left as it is. */
#ifndef LMI_PREPARE_BALANCE_H
#define LMI_PREPARE_BALANCE_H

#include "src/sdp/reduction.h"

/* Of the two starts: a fit that ignores the given units, and those units. */
typedef enum { BALANCE_BEST, BALANCE_OTHER } Balancing;

lmi_error balance(Arena *arena, Balancing balancing, const Reduction **chain);

#endif
