/* Uses whose value is a matrix, or which mean something only as part of a longer expression.
 *
 * inv(X), Y'*inv(X)*Y and Y'*Y are convex in the semidefinite order, so trace(W*F) of such an F is convex for
 * a semidefinite W. Lowering finds W in the coefficients, so it does not matter how the sum is spelt. det(X)
 * and Y'*inv(X) wait to be taken up by a logarithm or a product. */
#ifndef LMI_LANG_CONVEX_MATRIX_VALUED_H
#define LMI_LANG_CONVEX_MATRIX_VALUED_H

#include "lang/convex/convex.h"

/* The data of a use whose extent is OF_MATRIX. */
typedef struct {
    const char *refusal;    /* the error for where it may not stand */
    const Expr *x, *y;      /* of Y'*inv(X)*Y, made real; either may be NULL for I */
    const Expr *expression; /* the value that was given for it, which may be complex */
    const Expr *written;    /* X as it was written */
    const Expr *factor;     /* of a product with inv(X) */
    bool is_on_left, is_waiting;
} MatrixValued;

/* The use for trace(R*F*R'), or one without a function if there is none. */
lmi_error weigh_matrix_use(Graph *graph, const Use *use, const Matrix *r, Use *out);

/* X, if the expression is inv(X); else NULL. */
const Expr *inverted_matrix(const Expr *expr);

/* The same for det(X), which then no longer waits. */
const Expr *take_determinant(const Expr *expr);

lmi_error apply_inverse(Machine *m, const Value *x, Value *out);

/* Y'*Y */
lmi_error convex_gram(Machine *m, const Expr *y, Value *out);

/* Sets `is_done` if a*b is a product with inv(X) that is, or may become, Y'*inv(X)*Y. */
lmi_error multiply_by_inverse(Machine *m, const Value *a, const Value *b, Value *out, bool *is_done);

#endif
