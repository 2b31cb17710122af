/* The convex and concave functions of variables. */
#ifndef LMI_LANG_CONVEX_FUNCTIONS_H
#define LMI_LANG_CONVEX_FUNCTIONS_H

#include "lang/graph/use.h"

typedef enum {
    FUNCTION_ABS,
    FUNCTION_SQUARE,
    FUNCTION_SQRT,
    FUNCTION_MAX,
    FUNCTION_MIN,
    FUNCTION_NORM_1, /* the moduli that a 1-norm, or a matrix's inf-norm, adds up */
    FUNCTION_NORM_2,
    FUNCTION_NORM_INF,
    FUNCTION_SUM_SQUARES,
    FUNCTION_QUAD_FORM,
    FUNCTION_GEOMEAN,
    FUNCTION_SPECTRAL_NORM,
    FUNCTION_NUCLEAR_NORM,
    FUNCTION_LAMBDA_MAX,
    FUNCTION_LAMBDA_MIN,
    FUNCTION_LOGDET,      /* its unknown stands for det^(1/n), though its value is the logarithm */
    FUNCTION_LOGDET_MEAN, /* the weighted geometric mean of several such unknowns */
    FUNCTION_KINDS
} FunctionKind;

const ConvexFunction *convex_function(FunctionKind kind);

static inline bool use_is(const Use *use, FunctionKind kind)
{
    return use->function == convex_function(kind);
}

/* Adds a use at the graph's present node. Of `form`, it needs the function and the argument. */
lmi_error use_new(Graph *graph, const Faults *faults, Use form, Use **out);

/* The same for OF_MATRIX, with the rows, columns and structure of the result. */
lmi_error use_new_shaped(Graph *graph, const Faults *faults, Use form, Variable result, Use **out);

/* Adds to a use a variable like `form`. It has no keys until it is lowered. */
lmi_error use_add_variable(Graph *graph, Use *use, Variable form, const Expr **out);

/* logarithm.c */

/* A row whose sum is logdet(X). Only lowering makes it, so it is never read. */
extern const ConvexFunction LOG_PIVOTS;

#define QUADRATURE_RULE                                                                                    \
    "No LMI says t <= log(x), so the logarithm is approximated: a few 2×2 LMIs take square roots, and a " \
    "few more sum a quadrature. That is centred on the solution, where the true function is checked."

/* values.c */

/* Defines a rule that cannot fail, from a function of the use and the part. */
#define PLAIN_RULE(linkage, name, formula)                                                  \
    linkage lmi_error name(Arena *scratch, const Use *use, const Matrix *part, double *out) \
    {                                                                                       \
        (void)scratch;                                                                      \
        (void)use;                                                                          \
        (void)part;                                                                         \
        *out = formula;                                                                     \
        return LMI_OK;                                                                      \
    }

typedef lmi_error ValueRule(Arena *scratch, const Use *use, const Matrix *part, double *out);
ValueRule value_of_largest_modulus, value_of_sum_squares, value_of_norm, value_of_extreme, value_of_sqrt,
    value_of_quad_form, value_of_geomean, value_of_spectral_norm, value_of_nuclear_norm,
    value_of_extreme_eigenvalue, value_of_logdet, no_value;

/* expansions.c */

lmi_error use_add_constraint(Graph *graph, Use *use, AddedConstraint constraint);

/* y .* log(x ./ y) + sign × r .>= 0, where NULL stands for 1. */
lmi_error use_add_logarithm(Graph *graph, Use *use, const Expr *x, const Expr *y, double sign, const Expr *r);

/* [a, x; x', b] >= 0 */
lmi_error use_add_block_lmi(Graph *graph, Use *use, const Expr *a, const Expr *x, const Expr *b);

/* A column whose product can be anything up to the determinant of the argument. */
lmi_error use_add_pivots(Graph *graph, Use *use, const Expr **pivots);

/* A symmetric variable, or a Hermitian one if the argument is complex. */
lmi_error use_add_hermitian(Graph *graph, Use *use, const char *name, Index order, const Expr **out,
                            const Expr **trace);

lmi_error graph_times_identity(Graph *graph, const Expr *t, Index order, const Expr **out);
lmi_error graph_rows(Graph *graph, const Expr *x, Index first, Index count, const Expr **out);

/* [real(F), -imag(F); imag(F), real(F)], which keeps products, inverses and definiteness. */
lmi_error embed_complex(Graph *graph, const Expr *f, const Expr **out);

/* What a function of degree 2 squares: its argument x, or R x for a quadratic form. */
lmi_error square_root_of(Graph *graph, const Use *use, const Expr **out);

typedef lmi_error ExpansionRule(Graph *graph, Use *use);
ExpansionRule expand_modulus, expand_square, expand_sqrt, expand_extreme, expand_norm, expand_sum_squares,
    expand_geomean, expand_spectral_norm, expand_nuclear_norm, expand_extreme_eigenvalue, expand_logdet;

#endif
