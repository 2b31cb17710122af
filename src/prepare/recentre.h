/* New coordinates for a small program, in which a given point is the centre: each semidefinite cone's slack
 * there is the identity, and the unknowns' matrices are orthonormal. This removes bad conditioning that no
 * diagonal scaling reaches, such as that of a plant in companion form. */
#ifndef LMI_PREPARE_RECENTRE_H
#define LMI_PREPARE_RECENTRE_H

#include "src/sdp/reduction.h"

/* The new program is dense, so only a small one qualifies. */
bool can_recentre(const Problem *program);

/* The program should be scaled around y already. It must have no open cone. */
lmi_error recentre(Arena *arena, const double *y, const Reduction **chain);

#endif
