/* The cones of a program that can serve as variables of the primal form, such as X >= 0, X >= t I and x >= 1.
 *
 * Each entry of such a cone has a pivot: an unknown that the entry determines, because it stands in no other
 * entry of any such cone. An open cone is always one, and its entries without a pivot get an equality each.
 */
#ifndef LMI_PREPARE_PIVOTS_H
#define LMI_PREPARE_PIVOTS_H

#include "src/sdp/problem.h"

typedef struct {
    bool *is_variable; /* of each cone */
    Index *pivot;      /* of each entry of those: where the pivot stands in A's arrays, or NO_INDEX */
    bool *is_pivot;    /* of each unknown */
} Pivots;

lmi_error find_pivots(Arena *arena, const Problem *program, Pivots *out);

#endif
