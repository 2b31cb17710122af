/* One use of a convex or concave function. In the graph it is a variable of its own, so the graph stays
 * affine. Lowering bounds that variable by the function, and lets it stand only where the bound loses
 * nothing. At a point it is read as the function's value, and never from its unknowns. */
#ifndef LMI_LANG_GRAPH_USE_H
#define LMI_LANG_GRAPH_USE_H

#include "lang/graph/walk.h"
#include "lang/syntax/fault.h"

typedef enum { CONCAVE = -1, CONVEX = 1 } Curvature;

/* Which entries of the argument make one entry of the result. */
typedef enum {
    OF_ENTRY,
    OF_COLUMN,
    OF_WHOLE,
    OF_MATRIX /* all make all; see lang/convex/matrix_valued.h */
} Extent;

/* What is known of how a function moves with its argument, and so which arguments it can take. */
typedef enum {
    RISES,           /* entry by entry; in the semidefinite order if the argument is Hermitian */
    RISES_WITH_SIZE, /* with the modulus of each entry */
    NOT_MONOTONE
} Monotony;

typedef enum { ANY_ARGUMENT, REAL_ARGUMENT, HERMITIAN_ARGUMENT } ArgumentKind;

/* Each is in lang/convex. Of OF_MATRIX, `value` gives all entries of the result. */
typedef struct {
    const char *name;
    Curvature curvature;
    Extent extent;
    Monotony monotony;
    ArgumentKind takes;
    int degree; /* 1 or 2 if it grows like that power of its argument; else 0 */
    bool is_nonnegative;
    const char *implies; /* ">= 0" or "> 0" of the argument, or NULL */
    lmi_error (*value)(Arena *scratch, const Use *use, const Matrix *part, double *out);
    lmi_error (*expand)(Graph *graph, Use *use);
    const char *rule; /* one sentence, with x or X for the argument and t for the result */
} ConvexFunction;

/* In the kinds that go entry by entry, a part with one row or column spreads over the others. */
typedef enum {
    ADDED_BOUND,   /* a .>= b */
    ADDED_MODULUS, /* a .>= abs(b) */
    ADDED_MEAN,    /* [a, c; c, b] >= 0, entry by entry */
    ADDED_NORM,    /* a >= norm(b, "fro") */
    ADDED_LMI,     /* a >= 0 */
    ADDED_STRICT_LMI,
    ADDED_LOGARITHM, /* b .* log(a ./ b) + c .>= 0 */
    ADDED_ENTROPY    /* -trace(b*logm(b)) + c >= 0 */
} AddedKind;

typedef struct {
    AddedKind kind;
    const Expr *a, *b, *c;
} AddedConstraint;

struct Use {
    const ConvexFunction *function;
    const Node *node;
    const Pass *pass;
    Index number; /* in Graph.uses; its argument holds only earlier uses */
    const Expr *argument;
    const Expr *result;   /* the variable t, named by the source text */
    Pattern entries;      /* of the result; the others are zero */
    const Matrix *form;   /* of quad_form: the semidefinite Q, */
    const Matrix *factor; /* and R with R'R = Q up to rounding */
    const Index *weights; /* of a weighted geometric mean; NULL if they are equal */
    const void *data;     /* whatever else the function's own rules need */

    /* Lowering fills in the rest, and only for a use that the objective or a constraint holds. */
    Index *imposed; /* the entries of the result that are held, ascending */
    const Expr **variables;
    AddedConstraint *constraints;
    Index imposed_count, variable_count, constraint_count;
    Index imposed_room, variable_room, constraint_room;
};

static inline const Use *expr_use(const Expr *expr)
{
    return expr->kind == EXPR_VARIABLE ? expr->variable->use : NULL;
}

#endif
