/* BLAS and LAPACK on real matrices stored by columns. Symmetric and triangular ones use the lower triangle.
 */
#ifndef LMI_LINALG_DENSE_H
#define LMI_LINALG_DENSE_H

#include <stdbool.h>

#include "src/base/arena.h"
#include "src/base/index.h"

/* A view: entry (i, j) is at[i + j*stride]. A transposed view is read as the transpose of that. */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define DEFINE_DENSE(View, prefix, Number)                                                 \
    typedef struct {                                                                       \
        Index rows, cols, stride;                                                          \
        Number *at;                                                                        \
        bool transposed;                                                                   \
    } View;                                                                                \
    static inline View prefix##_view(Index rows, Index cols, Number *at)                   \
    {                                                                                      \
        return (View){rows, cols, index_max(rows, 1), at, false};                          \
    }                                                                                      \
    static inline View prefix##_square(Index order, Number *at)                            \
    {                                                                                      \
        return prefix##_view(order, order, at);                                            \
    }                                                                                      \
    static inline View prefix##_part(View a, Index row, Index col, Index rows, Index cols) \
    {                                                                                      \
        return (View){rows, cols, a.stride, a.at + row + col * a.stride, false};           \
    }                                                                                      \
    static inline View prefix##_transposed(View a)                                         \
    {                                                                                      \
        a.transposed = !a.transposed;                                                      \
        return a;                                                                          \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

DEFINE_DENSE(Dense, dense, double)

static inline lmi_error dense_new(Arena *arena, Index rows, Index cols, Dense *out)
{
    *out = dense_view(rows, cols, NULL);
    ALLOCATE(arena, out->at, rows * cols);
    return LMI_OK;
}

/* C = alpha A B + beta C */
void dense_product(double alpha, Dense a, Dense b, double beta, Dense c);

/* y = alpha A x + beta y */
void dense_apply(double alpha, Dense a, const double *x, double beta, double *y);

/* y = A x, for a symmetric A */
void dense_apply_symmetric(Dense a, const double *x, double *y);

/* C = alpha A A' + beta C, in C's lower triangle */
void dense_gram(double alpha, Dense a, double beta, Dense c);

/* B = L B, B = B L, B = inv(L) B and B = B inv(L). L may be a transposed view. */
void dense_triangular_left(Dense l, Dense b);
void dense_triangular_right(Dense b, Dense l);
void dense_solve_left(Dense l, Dense b);
void dense_solve_right(Dense b, Dense l);

/* Overwrites A with L, where A = L L'. False if A is not positive definite, or not finite. */
bool dense_cholesky(Dense a);

/* x = inv(L L') x */
void dense_cholesky_solve(Dense l, double *x);

/* Sets the lower triangle of `out` to that of inv(L L'). */
void dense_cholesky_invert(Dense l, Dense out);

/* Overwrites the upper triangle of a tall A with R, where A = Q R. */
void dense_qr(Dense a, double *work);
Index dense_qr_work_size(Index cols);

/* x = Q x, with `a` and `work` as dense_qr left them. */
void dense_qr_apply(Dense a, double *work, double *x);

/* The first a.cols entries of x become the d that minimizes |A d - x|, with `a` and `work` as dense_qr left
 * them. */
void dense_qr_solve(Dense a, double *work, double *x);

/* Sets the square `q` to all of Q, with `a` as dense_qr left it and room in `work` for that of q. */
void dense_qr_form(Dense a, double *work, Dense q);

void dense_copy(Dense a, Dense out);

/* Copies the lower triangle to the upper; for a transposed view, the upper to the lower. */
void dense_mirror(Dense a);

/* Sets both A(i, j) and A(j, i) to `off` times their sum, and multiplies the diagonal by `on`. */
void dense_add_triangles(Dense a, double off, double on);

void dense_transpose(Dense a, Dense out);

#endif
