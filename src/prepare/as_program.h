/* A problem that is asked on its primal side, as a program: X is the unknowns, and A(X) = b the last cone. */
#ifndef LMI_PREPARE_AS_PROGRAM_H
#define LMI_PREPARE_AS_PROGRAM_H

#include "src/sdp/reduction.h"

lmi_error primal_as_program(Arena *arena, const Reduction **chain);

#endif
