/* A problem's cones as overlapping pieces, for the methods that keep one copy of X and one of each clique.
 *
 * Positions number the entries of all cones' chordal patterns. Slots number the entries of all pieces.
 * H maps positions to slots, and D = H'H is diagonal. */
#ifndef LMI_CHORDAL_DECOMPOSITION_H
#define LMI_CHORDAL_DECOMPOSITION_H

#include "src/chordal/tree.h"
#include "src/sdp/solution.h"

typedef struct {
    ConeKind kind;
    Index order;
    Index first; /* its slots: a vector, or a lower triangle packed by columns */
} Piece;

typedef struct {
    Solution point; /* on the chordal patterns; its blocks' values are parts of x and z */
    Index position_count;
    double *x, *z;
    Index *position_of_entry;
    double *copies; /* D */

    Index piece_count, slot_count;
    Piece *pieces;
    int32_t *position_of_slot;
} Decomposition;

/* `trees` has an item for each cone, which is read if the cone is semidefinite. */
lmi_error decompose(Arena *arena, const Problem *problem, const CliqueTree *trees, Decomposition *out);

#endif
