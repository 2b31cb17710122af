/* A linear time-invariant system as a value. It may be affine in the variables:
 *
 *     G = M₁₁ + M₁₂ blkdiag(X₁, X₂, ...) M₂₁,
 *
 * where the X are expressions, and M is one constant system with M₂₂ = 0. So each part has its states once,
 * and at a point G is the system that the same arithmetic on numbers would have given. */
#ifndef LMI_LANG_SYSTEM_LTI_H
#define LMI_LANG_SYSTEM_LTI_H

#include "lang/values/blocks.h"
#include "src/linalg/control/transfer.h"

/* Of discrete time, as in Octave. It goes with any other period, and alone it counts as 1. */
#define UNKNOWN_PERIOD (-1.0)

struct Lti {
    Transfer transfer; /* M */
    Index rows, cols;  /* of M₁₁ */
    const Expr **gains;
    Index gain_count;
    double period; /* 0 in continuous time, and for a plain gain */
    bool is_lasting;
    const Node *node; /* where it was last written, for messages */
};

static inline bool lti_is_scalar(const Lti *g)
{
    return g->rows == 1 && g->cols == 1;
}

/* Of one that has gains. */
static inline const char *lti_variable(const Lti *g)
{
    return g->gains[0]->variable->name;
}

/* lti.c */

Lti lti_of_transfer(const Transfer *transfer, double period);
Phrase lti_name(const Machine *m, const Lti *g);
Phrase lti_describe(const Machine *m, const Lti *g);

/* A number, a matrix or an expression is a gain. A multiple of I is a scalar. */
lmi_error as_lti(Machine *m, const Value *value, Lti *out);
lmi_error lti_of_gain(Machine *m, const Matrix *gain, Lti *out);
lmi_error lti_zero(Machine *m, Index rows, Index cols, Lti *out);
lmi_error lti_identity(Machine *m, Index order, Lti *out);
lmi_error give_lti(Machine *m, const Lti *g, Value *out);
lmi_error lti_copy(Machine *m, Arena *arena, Lti **g);

/* An error for a system of so many states, or so high a power of s, that no method here could use it. */
lmi_error need_modest_order(Machine *m, Index order, Index degree);

/* `what` names the operation. */
lmi_error need_constant_lti(Machine *m, const Lti *g, const char *what);
lmi_error need_proper(Machine *m, const Lti *g);

/* Gives both the same period, or an error. */
lmi_error share_period(Machine *m, Lti *g, Lti *h);

/* The matrices of a proper, constant system, as ssdata gives them. */
lmi_error lti_realization(Machine *m, const Lti *g, System *out);

/* interconnection.c */

typedef struct {
    Lti part;
    Index row, col;
} LtiBlock;

/* The sum of at least one block, each at its place. */
lmi_error lti_assemble(Machine *m, LtiBlock *blocks, Index count, Index rows, Index cols, Lti *out);

/* So many copies on the diagonal. */
lmi_error lti_repeat(Machine *m, const Lti *g, Index count, Lti *out);

/* Of operands whose shapes agree, or of which one is a scalar. */
lmi_error lti_multiply(Machine *m, Lti g, Lti h, Lti *out);
lmi_error lti_transpose(Machine *m, const Lti *g, Lti *out);

/* Without the states that are not joined to those inputs and outputs. */
lmi_error lti_select(Machine *m, const Lti *g, const Selection *rows, const Selection *cols, Lti *out);

/* An error if the loop has no solution, or if a variable is in it. */
lmi_error lti_close_loop(Machine *m, const Lti *g, const Wiring *wiring, Lti *out);

/* In a report, puts in the variables' values. */
lmi_error lti_resolve(Machine *m, Lti *g);

/* operators.c: as in lang/values, where an operand is a system. */

lmi_error system_binary(Machine *m, Operator op, const Value *a, const Value *b, Value *out);
lmi_error system_unary(Machine *m, Operator op, const Value *a, Value *out);
lmi_error system_repeat(Machine *m, Index count, Value *value); /* on the diagonal */
lmi_error system_from_tiles(Machine *m, const Tile *tiles, Index count, Index rows, Index cols, Value *out);

/* dependence.c */

typedef struct {
    /* The effect of the weakest combination of unknowns that has one, as a share of its terms. */
    double least;
    double constant_size;
    double unmatched; /* the share of the constant that no combination cancels */
    bool is_clear;    /* rounding neither hides an effect nor spoils one */
} Dependence;

/* Measures weights × F, where each row of F is a rounded sum of terms of the given size. If that is clear, it
 * makes the weights ignore exactly those combinations of their unknowns that the product ignores up to
 * rounding. */
lmi_error settle_dependence(Machine *m, const Matrix *f, const double *row_terms, Value *weights,
                            Dependence *out);

/* basis.c */

/* G = weights × basis, with every variable in the weights. */
typedef struct {
    Value weights;
    Transfer basis;
} Combination;

/* Of a system with variables. The first `rows` outputs of the basis are its constant part. */
lmi_error lti_combination(Machine *m, const Lti *g, Combination *out);

#endif
