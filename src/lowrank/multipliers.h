/* The method of multipliers, for problems with other constraints than small spheres, and for those on which
 * sweeps have stalled. It goes on from the iterate's V, if there is one. */
#ifndef LMI_LOWRANK_MULTIPLIERS_H
#define LMI_LOWRANK_MULTIPLIERS_H

#include "src/lowrank/iterate.h"

typedef struct Multipliers Multipliers;

/* As in lowrank.h. */
lmi_error multipliers_new(Iterate *it, Multipliers **out);
lmi_error multipliers_run(Multipliers *solver);
lmi_error multipliers_finish(Multipliers *solver);

#endif
