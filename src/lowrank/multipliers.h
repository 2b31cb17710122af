/* The method of multipliers, for problems with other constraints than small spheres. */
#ifndef LMI_LOWRANK_MULTIPLIERS_H
#define LMI_LOWRANK_MULTIPLIERS_H

#include "src/lowrank/iterate.h"

typedef struct Multipliers Multipliers;

/* As in lowrank.h. */
lmi_error multipliers_new(Iterate *it, Multipliers **out);
lmi_error multipliers_run(Multipliers *solver);
lmi_error multipliers_finish(Multipliers *solver);

#endif
