/* Other formulations of a program, for the rungs of the ladder. */
#ifndef LMI_SOLVE_REFORMULATE_H
#define LMI_SOLVE_REFORMULATE_H

#include "src/solve/search.h"

typedef enum {
    COORDINATES_BALANCED,
    COORDINATES_REBALANCED,  /* balanced the other way */
    COORDINATES_RESCALED,    /* diagonally, around the search's guide */
    COORDINATES_ORTHONORMAL, /* with the equalities solved */
    COORDINATES_RECENTRED    /* that, and centred on the guide */
} Coordinates;

/* `link` is the search's face or its relaxation. Coordinates that cannot be had, for want of a guide or
 * because the program is too large, give way to simpler ones. */
lmi_error reformulate(Search *search, const Reduction *link, Coordinates coordinates, bool is_quad,
                      Formulation *out);

/* Whether the dense coordinates can be had. */
bool can_recentre(const Search *search, const Reduction *link);

/* Gives the open cones of a small program an unknown for every entry, which moves the search's face. */
lmi_error make_cones_whole(Search *search);

/* In a small model whose data came rounded, leaves out the rows of LMIs that depend on others. Points are
 * checked again on the whole model, as from any face. */
lmi_error reduce_within_rounding(Search *search);

#endif
