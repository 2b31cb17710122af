/* Scales a program so that a point of it has about unit size: the diagonal of each cone, each unknown, and
 * the value. */
#ifndef LMI_PREPARE_RESCALE_H
#define LMI_PREPARE_RESCALE_H

#include "src/sdp/reduction.h"

lmi_error rescale_around(Arena *arena, const double *y, const Reduction **chain);

#endif
