/* The method for problems whose constraints are all small spheres. */
#ifndef LMI_LOWRANK_SWEEPS_H
#define LMI_LOWRANK_SWEEPS_H

#include "src/lowrank/iterate.h"

typedef struct Sweeper Sweeper;

/* As in lowrank.h. */
lmi_error sweeper_new(Iterate *it, Sweeper **out);
lmi_error sweeper_run(Sweeper *sweeper, bool stops_if_slow);
lmi_error sweeper_finish(Sweeper *sweeper);

#endif
