/* Enclosures of the solutions of definite systems. */
#ifndef LMI_VERIFY_INVERSE_H
#define LMI_VERIFY_INVERSE_H

#include "src/verify/ball.h"
#include "src/verify/effort.h"

/* Replaces the real columns Y by inv(H) Y, for the symmetric part H of a real matrix. Unless H is sure to be
 * positive definite, they are not finite. */
lmi_error enclose_division(Arena *arena, Effort *effort, const Box *matrix, Index order, Box *columns,
                           Index count);

#endif
