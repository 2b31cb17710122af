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

/* Adds to a use a variable like `form`. It has no keys until it is lowered. */
lmi_error use_add_variable(Graph *graph, Use *use, Variable form, const Expr **out);

/* values.c */

typedef lmi_error ValueRule(Arena *scratch, const Use *use, const Matrix *part, double *out);
ValueRule value_of_largest_modulus, value_of_sum_squares, value_of_norm, value_of_extreme, value_of_sqrt,
    value_of_quad_form, value_of_geomean, value_of_spectral_norm, value_of_nuclear_norm,
    value_of_extreme_eigenvalue, value_of_logdet;

/* expansions.c */

/* What a function of degree 2 squares: its argument x, or R x for a quadratic form. */
lmi_error square_root_of(Graph *graph, const Use *use, const Expr **out);

typedef lmi_error ExpansionRule(Graph *graph, Use *use);
ExpansionRule expand_modulus, expand_square, expand_sqrt, expand_extreme, expand_norm, expand_sum_squares,
    expand_geomean, expand_spectral_norm, expand_nuclear_norm, expand_extreme_eigenvalue, expand_logdet;

#endif
