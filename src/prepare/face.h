/* Facial reduction (Borwein and Wolkowicz, 1981). A ray of one side that has no gain is orthogonal to every
 * feasible point of the other side, and so confines that side to a face of its cones.
 *
 * With Z confined, the new program has the same feasible points: its LMIs are principal submatrices, and the
 * rest is equalities. With X confined, it is a relaxation with the same multipliers. The unknowns never
 * change. */
#ifndef LMI_PREPARE_FACE_H
#define LMI_PREPARE_FACE_H

#include "src/linalg/quad/quad.h"
#include "src/sdp/reduction.h"

/* The matrices that have the columns of N in their null space. N is the identity on the rows that are not
 * kept. A second-order cone keeps all rows, none, or one for the ray that is orthogonal to N. */
typedef struct {
    bool *is_removed; /* of each row; NULL if none is */
    Quad *null;       /* N, of order × removed; NULL if it is zero on the kept rows */
} ConeFace;

typedef struct {
    Side side; /* that is confined */
    ConeFace *cones;
    const Solution *ray; /* that exposes it; NULL where rows are simply left out */
} Face;

/* The face must last as long as the link. The way back leaves the other side outside its cones, by what only
 * a multiple of the ray can mend. */
lmi_error reduce_to_face(Arena *arena, const Face *face, const Reduction **chain);

/* NULL unless reduce_to_face made this link. */
const Face *face_of(const Reduction *link);

/* The rows of a cone that stay, ascending, and then the others. Returns how many stay. */
Index face_rows(const ConeFace *face, Index order, Index *rows);

/* The face that is orthogonal to this one, and so holds its ray. */
lmi_error face_complement(Arena *arena, const Problem *program, const Face *face, Face *out);

#endif
