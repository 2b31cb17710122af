/* The part of the Schur complement that comes from the inequalities of a survey, as sums of Kronecker
 * products. That takes n^4 for variables of order n, nearly all of it in matrix products. */
#ifndef LMI_IPM_STRUCTURE_KRONECKER_H
#define LMI_IPM_STRUCTURE_KRONECKER_H

#include "src/ipm/structure/frame.h"

typedef struct Kronecker Kronecker;

double kronecker_seconds(const Survey *survey);
lmi_error kronecker_new(Arena *arena, const Frame *frame, Kronecker **out);

/* Adds to either triangle of M, in the frame's bases. A stop may leave it unfinished. */
void kronecker_add(Kronecker *kronecker, Dense m);

#endif
