/* Semidefinite completion of a matrix that is known on the cliques of a chordal pattern. */
#ifndef LMI_CHORDAL_COMPLETION_H
#define LMI_CHORDAL_COMPLETION_H

#include "src/sdp/solution.h"

/* Fills `full` (order × order, both triangles) from `values`, which is the block's x or its z. Known entries
 * are kept, and the smallest eigenvalue is that of the worst clique, up to rounding. Cliques may be singular.
 */
lmi_error complete_block(Arena *arena, const Block *block, const double *values, double *full);

#endif
