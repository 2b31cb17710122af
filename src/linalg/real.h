/* For code that is written once and compiled twice: in double, and with QUAD_PRECISION in Quad. It uses Real,
 * and the names of the operations on doubles, which then stand for their twins. */
#ifndef LMI_LINALG_REAL_H
#define LMI_LINALG_REAL_H

#include "src/linalg/boundary.h"
#include "src/linalg/quad/dense.h"
#include "src/linalg/quad/vector.h"
#include "src/linalg/sparse.h"
#include "src/linalg/vector.h"

#ifndef QUAD_PRECISION

typedef double Real;
#define REAL_EPSILON DBL_EPSILON
#define real_sqrt sqrt

/* Of an array that may come with what its doubles leave over. */
#define real_at(high, low, i) ((high)[i])

#else

typedef Quad Real;
#define REAL_EPSILON QUAD_EPSILON
#define real_sqrt quad_sqrt
#define real_at quad_at

#define Dense QuadDense
#define dense_add_triangles quad_dense_add_triangles
#define dense_apply quad_dense_apply
#define dense_cholesky quad_dense_cholesky
#define dense_cholesky_invert quad_dense_cholesky_invert
#define dense_cholesky_solve quad_dense_cholesky_solve
#define dense_gram quad_dense_gram
#define dense_mirror quad_dense_mirror
#define dense_part quad_dense_part
#define dense_product quad_dense_product
#define dense_qr quad_dense_qr
#define dense_qr_apply quad_dense_qr_apply
#define dense_solve_left quad_dense_solve_left
#define dense_solve_right quad_dense_solve_right
#define dense_square quad_dense_square
#define dense_transpose quad_dense_transpose
#define dense_transposed quad_dense_transposed
#define dense_triangular_left quad_dense_triangular_left
#define dense_view quad_dense_view
#define step_to_boundary quad_step_to_boundary
#define vector_add quad_vector_add
#define vector_copy quad_vector_copy
#define vector_dot quad_vector_dot
#define vector_is_finite quad_vector_is_finite
#define vector_largest quad_vector_largest
#define vector_norm quad_vector_norm
#define vector_scale quad_vector_scale
#define vector_zero quad_vector_zero

#endif

static inline Real sparse_value(const Sparse *a, Index p)
{
    return real_at(a->value, a->low, p);
}

/* For sizes and estimates, which need no more than a double. */
static inline double magnitude(Real a)
{
    return fabs((double)a);
}

#endif
