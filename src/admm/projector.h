/* Projects every piece of a decomposition on its cone, with the cliques spread over threads by cost. */
#ifndef LMI_ADMM_PROJECTOR_H
#define LMI_ADMM_PROJECTOR_H

#include "src/base/team.h"
#include "src/chordal/decomposition.h"

typedef struct Projector Projector;

/* About the seconds that an iteration spends on a clique, on one thread. */
double projection_cost(Index order, Index shared);

lmi_error projector_new(Arena *arena, const Decomposition *decomposition, Team *team, Projector **out);

/* A free piece is projected on the whole space for the primal side, and on zero for the dual. */
void projector_set_side(Projector *projector, Side side);

/* Allows an error of about this much, relative to a clique's norm. At first none is allowed but rounding. */
void projector_allow_error(Projector *projector, double error);

/* Both arrays hold all slots, with sqrt(2) on entries off a diagonal. A stop leaves `out` unfinished. */
lmi_error projector_run(Projector *projector, const double *in, double *out);

#endif
