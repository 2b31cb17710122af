/* The operations of src/linalg/dense.h, on Quad. No BLAS has them. */
#ifndef LMI_QUAD_DENSE_H
#define LMI_QUAD_DENSE_H

#include "src/linalg/dense.h"
#include "src/linalg/quad/quad.h"

DEFINE_DENSE(QuadDense, quad_dense, Quad)

void quad_dense_product(double alpha, QuadDense a, QuadDense b, double beta, QuadDense c);
void quad_dense_apply(double alpha, QuadDense a, const Quad *x, double beta, Quad *y);
void quad_dense_gram(double alpha, QuadDense a, double beta, QuadDense c);
void quad_dense_triangular_left(QuadDense l, QuadDense b);
void quad_dense_solve_left(QuadDense l, QuadDense b);
void quad_dense_solve_right(QuadDense b, QuadDense l);
bool quad_dense_cholesky(QuadDense a);
void quad_dense_cholesky_solve(QuadDense l, Quad *x);
void quad_dense_cholesky_invert(QuadDense l, QuadDense out);
void quad_dense_qr(QuadDense a, Quad *work);
void quad_dense_qr_apply(QuadDense a, const Quad *work, Quad *x);
void quad_dense_mirror(QuadDense a);
void quad_dense_add_triangles(QuadDense a, double off, double on);
void quad_dense_transpose(QuadDense a, QuadDense out);

/* x = Q'x */
void quad_dense_qr_apply_transposed(QuadDense a, const Quad *work, Quad *x);

/* Cholesky's method with the largest pivot first, while that is above `least`. Returns the rank r, and lists
 * the rows in `order` as they were taken. The first r columns then hold L, and the rest of the lower triangle
 * what is left. */
Index quad_dense_pivoted_cholesky(QuadDense a, double least, Index *order);

#endif
