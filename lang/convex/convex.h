/* Convex and concave functions, applied to values that hold variables. Whether a use keeps the model convex
 * is decided in lowering, from its coefficients. */
#ifndef LMI_LANG_CONVEX_CONVEX_H
#define LMI_LANG_CONVEX_CONVEX_H

#include "lang/builtins/builtin.h"
#include "lang/convex/functions.h"

/* calls.c */

lmi_error convex_apply(Machine *m, FunctionKind kind, const Value *x, Value *out);

/* x .^ exponent, for an x with variables. */
lmi_error convex_power(Machine *m, const Value *x, const Value *exponent, Value *out);

/* quadratic.c */

/* x' Q x for a column x with variables. `shown` names Q in errors. */
lmi_error convex_quadratic(Machine *m, const Expr *x, const Matrix *q, const char *shown, Value *out);

/* likeness.c */

/* Either may be NULL. */
bool same_expr(Machine *m, const Expr *a, const Expr *b);

/* squares.c */

/* a*b or a.*b where both hold variables. It must be written as x'*x, x'*Q*x or x.*x, with any constant
 * factors. */
lmi_error convex_product(Machine *m, const Value *a, const Value *b, bool is_entrywise, Value *out);

/* dot(a, b) where both hold variables: dot(X, X), or dot(x, Q*x) of columns. */
lmi_error convex_inner_product(Machine *m, const Value *a, const Value *b, Value *out);

#endif
