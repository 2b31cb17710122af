/* Convex and concave functions, applied to values that hold variables. Whether a use keeps the model convex
 * is decided in lowering, from its coefficients. */
#ifndef LMI_LANG_CONVEX_CONVEX_H
#define LMI_LANG_CONVEX_CONVEX_H

#include "lang/builtins/builtin.h"
#include "lang/convex/functions.h"

/* calls.c */

/* A use of x, or of a constant x its value. Of `form` it needs the function, and any data. */
lmi_error apply_use(Machine *m, Use form, const Value *x, Value *out);

static inline lmi_error apply_function(Machine *m, const ConvexFunction *function, const Value *x, Value *out)
{
    return apply_use(m, (Use){.function = function}, x, out);
}

static inline lmi_error convex_apply(Machine *m, FunctionKind kind, const Value *x, Value *out)
{
    return apply_function(m, convex_function(kind), x, out);
}

/* A function of columns, on the first argument. The argument at `place` may say to work along the rows. */
lmi_error apply_along(Call *call, const ConvexFunction *function, Index place);

/* A row for each argument, after scalars are spread over the widest. */
lmi_error arguments_as_rows(Call *call, Value *out, const Value **widest);

/* Begins the one definition that serves a row of convex.def for both constants and variables. */
#define DEFINE_CALL(name)                \
    lmi_error builtin_##name(Call *call) \
    {                                    \
        return convex_##name(call);      \
    }                                    \
    lmi_error convex_##name(Call *call)

/* x .^ exponent, for an x with variables. */
lmi_error convex_power(Machine *m, const Value *x, const Value *exponent, Value *out);

/* logarithm.c */

lmi_error apply_logdet(Machine *m, const Value *x, Value *out);

/* quotient.c */

/* a ./ b, where b holds variables. It must be squares over a scalar, or over a b of their own shape. */
lmi_error convex_quotient(Machine *m, const Value *a, const Value *b, Value *out);

/* quadratic.c */

/* An R with sign × R'R = Q, for a Hermitian Q. The sign is 0 if there is none. */
lmi_error definite_root(Machine *m, const Matrix *q, Matrix *out, double *sign);

/* x' Q x for an x with variables. `shown` names Q in errors. */
lmi_error convex_quadratic(Machine *m, const Expr *x, const Matrix *q, const char *shown, Value *out);

/* likeness.c */

/* Either may be NULL. */
bool same_expr(Machine *m, const Expr *a, const Expr *b);

/* squares.c */

/* Whether a is written as b', or b as a'. */
bool are_adjoint(Machine *m, const Expr *a, const Expr *b);

/* Moves any scalar factor out of x. */
const Expr *without_factor(const Expr *x, Scalar *factor);

/* a*b or a.*b where both hold variables. It must be written as x'*x, x'*Q*x or x.*x, with any constant
 * factors. */
lmi_error convex_product(Machine *m, const Value *a, const Value *b, bool is_entrywise, Value *out);

/* dot(a, b) where both hold variables: dot(X, X), or dot(x, Q*x) of columns. */
lmi_error convex_inner_product(Machine *m, const Value *a, const Value *b, Value *out);

#endif
