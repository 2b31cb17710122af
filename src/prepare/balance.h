/* Scales a problem so that its units do not matter. One that is well scaled already is left as it is. */
#ifndef LMI_PREPARE_BALANCE_H
#define LMI_PREPARE_BALANCE_H

#include "src/sdp/reduction.h"

lmi_error balance(Arena *arena, const Reduction **chain);

#endif
