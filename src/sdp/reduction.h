/* One problem made from another, with the way back for solutions. Reductions are chained. */
#ifndef LMI_SDP_REDUCTION_H
#define LMI_SDP_REDUCTION_H

#include "src/sdp/solution.h"

typedef struct Reduction Reduction;

/* The result may share arrays with `solution`, and with the reduction. */
typedef lmi_error (*Undo)(Arena *arena, const Reduction *reduction, const Solution *solution, Offer offer,
                          Solution *out);

struct Reduction {
    Problem problem;
    const Reduction *origin; /* NULL at the start of a chain */
    Undo undo;
    const void *data;
    /* `undo` reads and gives the low part too. Otherwise it is linear in a ray, and is run on that part as
     * one. */
    bool is_long;
};

lmi_error reduction_start(Arena *arena, const Problem *problem, const Reduction **out);

/* Replaces *chain by a chain that ends in `problem`. */
lmi_error reduction_append(Arena *arena, const Reduction **chain, const Problem *problem, Undo undo,
                           const void *data);

/* The same for a link whose way back is long. */
lmi_error reduction_append_long(Arena *arena, const Reduction **chain, const Problem *problem, Undo undo,
                                const void *data);

/* Carries a solution of from->problem back to to->problem, an earlier link of the same chain. */
lmi_error reduction_undo(Arena *arena, const Reduction *from, const Reduction *to, const Solution *solution,
                         Offer offer, Solution *out);

#endif
