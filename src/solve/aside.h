/* Solves of small relaxations of the balanced program, on the side of a search. They leave its statistics
 * alone. */
#ifndef LMI_SOLVE_ASIDE_H
#define LMI_SOLVE_ASIDE_H

#include "src/solve/search.h"

/* Gives multipliers that show the relaxation infeasible, in `scratch`; or NULL. */
lmi_error refute_aside(Arena *scratch, const Search *search, const Problem *relaxation, Method method,
                       Solution **ray);

/* The search's best ray often lies on few rows, with a faint tail that never quite settles. This solves the
 * relaxation on those rows, and replaces the ray if that gives a proof. */
lmi_error sharpen_ray(Search *search, bool *sharpened);

#endif
