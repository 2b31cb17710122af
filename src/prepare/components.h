/* Presolve on the cones.
 *
 * A semidefinite cone is split into the connected components of its pattern, and its 1 by 1 components become
 * scalars. Scalars without an unknown are dropped if they hold. */
#ifndef LMI_PREPARE_COMPONENTS_H
#define LMI_PREPARE_COMPONENTS_H

#include "src/sdp/reduction.h"

/* What became of one cone. */
typedef struct {
    Index first_cone; /* in the new problem: the parts, and then the scalars */
    bool unchanged;
    Cliques parts;                /* the vertices of each semidefinite part */
    Index scalar_count, *scalars; /* the vertices, or a vector's positions, that stay as scalars */
} Components;

lmi_error split_components(Arena *arena, const Reduction **chain);

/* One for each cone before the link. NULL unless split_components made it. */
const Components *components_of(const Reduction *link);

#endif
