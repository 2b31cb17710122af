/* The search for a feasible point, or for a ray that shows that there is none. */
#ifndef LMI_SOLVE_FEASIBILITY_H
#define LMI_SOLVE_FEASIBILITY_H

#include "src/solve/search.h"

typedef struct {
    bool is_affordable;
    bool needs_structure; /* there is no point yet, and only the structure could give a start */
    const double *centre; /* the presolved program's unknowns at the point that was found, or NULL */
    Certified face;       /* if one was wanted */
} Feasibility;

/* Solves the margin problem, with a margin in every cone. With `wants_face` it goes on until it has an
 * interior point, or a ray that exposes a face. */
lmi_error seek_interior(Search *search, const Formulation *f, bool wants_face, Feasibility *out);

/* The same; and if that decides nothing, again with a margin in the strict cones only. */
lmi_error seek_feasible(Search *search, const Formulation *f, Feasibility *out);

lmi_error consider_zero(Arena *scratch, Search *search);

/* Tries the point whose slack is nearest to a large multiple of the identity, which costs no solve. */
lmi_error guess_feasible(Arena *scratch, Search *search, const Formulation *f);

#endif
