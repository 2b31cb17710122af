/* What tidy.c records of each cone, for tidy_undo.c. */
#ifndef LMI_PREPARE_TIDY_PARTS_H
#define LMI_PREPARE_TIDY_PARTS_H

#include "src/sdp/reduction.h"

typedef struct {
    /* In the new problem. The parts come first, then the scalars, then the forced entries. */
    Index first_cone;
    bool unchanged;
    Cliques parts;                /* the vertices of each semidefinite part */
    Index scalar_count, *scalars; /* the vertices, or a vector's positions, that stay as scalars */
    Index forced_count, *forced;  /* the old entries that became equalities */
    bool *is_zero;                /* for each vertex, whether it forces its row */
} Tidied;

lmi_error tidy_undo(Arena *arena, const Reduction *reduction, const Solution *solution, Offer offer,
                    Solution *out);

#endif
