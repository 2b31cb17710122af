/* The loops of src/linalg/vector.h, on Quad. */
#ifndef LMI_QUAD_VECTOR_H
#define LMI_QUAD_VECTOR_H

#include "src/base/index.h"
#include "src/linalg/quad/quad.h"

Quad quad_vector_dot(Index count, const Quad *a, const Quad *b);
Quad quad_vector_norm(Index count, const Quad *a);
double quad_vector_largest(Index count, const Quad *a); /* in magnitude */
bool quad_vector_is_finite(Index count, const Quad *a); /* as doubles */
void quad_vector_zero(Index count, Quad *y);
void quad_vector_copy(Index count, const Quad *x, Quad *y);
void quad_vector_scale(Index count, Quad alpha, Quad *y);
void quad_vector_add(Index count, Quad alpha, const Quad *x, Quad *y); /* y += alpha x */

/* From and to the two parts of quad_at. */
void quad_vector_join(Index count, const double *high, const double *low, Quad *out);
void quad_vector_split(Index count, const Quad *a, double *high, double *low);

#endif
