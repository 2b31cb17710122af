/* Scaling by powers of two, which rounds nothing: a diagonal congruence on each cone, and a factor on each
 * unknown, on the constants and on the objective. */
#ifndef LMI_PREPARE_SCALING_H
#define LMI_PREPARE_SCALING_H

#include "src/sdp/reduction.h"

/* A line is a vertex of a semidefinite cone, an entry of a free or nonnegative one, or a whole second-order
 * cone. An entry lies on two lines, which may be the same. `exponent` holds the base-2 logarithms of the
 * factors: of the lines, then of the unknowns, then of the constants. */
typedef struct {
    Index line_count, count;
    Index *first_line;          /* of each cone */
    Index *row_line, *col_line; /* of each entry */
    double *exponent;
    double objective;
} Scaling;

/* The scaling that changes nothing. */
lmi_error scaling_new(Arena *arena, const Problem *problem, Scaling **out);

/* Rounds the exponents, picks that of the objective, and extends the chain unless all are zero. */
lmi_error scaling_apply(Arena *arena, Scaling *scaling, const Reduction **chain);

/* Carries y forward, once the scaling is applied. */
void scale_unknowns(const Scaling *scaling, double *y);

/* NULL unless scaling_apply made this link. */
const Scaling *scaling_of(const Reduction *link);

#endif
