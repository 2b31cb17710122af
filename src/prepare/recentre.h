/* New coordinates for a small program, in which a given point is the centre: each cone's slack there is the
 * identity, and the unknowns' matrices are orthonormal. This removes bad conditioning that no diagonal
 * scaling reaches, such as that of a plant in companion form. The equalities are solved first. All of it is
 * done in double-double, since its sums cancel by as much as the program is ill conditioned. */
#ifndef LMI_PREPARE_RECENTRE_H
#define LMI_PREPARE_RECENTRE_H

#include "src/judge/slack.h"
#include "src/sdp/reduction.h"

/* The new program is dense, so this grows fast. */
double recentre_seconds(const Problem *program);

typedef struct {
    const Slack *slacks; /* of each cone at the centre; NULL to leave the cones as they are */

    double rounding; /* of the data, below which equalities count as dependent */
} Centre;

/* The program must have no open cone. */
lmi_error recentre(Arena *arena, Centre centre, const Reduction **chain);

#endif
