/* What operations on values work with, and how they ask for an operand of one kind or another. */
#ifndef LMI_LANG_VALUES_MACHINE_H
#define LMI_LANG_VALUES_MACHINE_H

#include "lang/syntax/fault.h"
#include "lang/values/costs.h"
#include "lang/values/value.h"
#include "src/base/random.h"

/* The point at which reports are evaluated. */
typedef struct {
    lmi_error (*value)(void *user, Arena *arena, const Expr *expr, Matrix *out);
    lmi_error (*multiplier)(void *user, Arena *arena, Index constraint, Matrix *out);
    void *user;

    /* A V with few columns for which V V' is `expr` wherever the model touches it, if that is a semidefinite
     * variable. */
    lmi_error (*factor)(void *user, Arena *arena, const Expr *expr, Matrix *out, bool *has_factor);
} Resolver;

typedef struct {
    Arena *scratch; /* for results, which last until the end of the statement or of the pass */
    Graph *graph;   /* its node is the operation at hand */
    Faults faults;
    const Resolver *resolver; /* NULL outside reports */
    Random random;
    const char *note; /* on a value of the statement or report at hand, in the graph's arena; or NULL */
    bool is_octave;   /* in a .m script: a 0 in a block matrix is 1×1, and empty matrices follow Octave */
} Machine;

/* An error at the operation at hand, or at one of its operands. */
#define REFUSE(m, ...) FAULT(&(m)->faults, (m)->graph->node, __VA_ARGS__)
#define REFUSE_VALUE(m, value, ...) \
    FAULT(&(m)->faults, (value)->node ? (value)->node : (m)->graph->node, __VA_ARGS__)

/* "P*B", "3×1", and "P*B (3×1)". */
Phrase name_of(const Machine *m, const Value *value);
Phrase shape_of(const Value *value);
Phrase describe(const Machine *m, const Value *value);

/* Its name, in brackets if that is a sum. */
Phrase name_as_factor(const Machine *m, const Value *value);

static inline lmi_error spend(Machine *m, double steps)
{
    return budget_spend(&m->graph->budget, m->scratch, steps);
}

/* For a matrix that has just been made. */
static inline lmi_error give_matrix(Machine *m, const Matrix *matrix, Value *out)
{
    TRY(spend(m, steps_to_make(matrix)));
    return value_from_matrix(m->scratch, matrix, out);
}

lmi_error give_filled(Machine *m, Index rows, Index cols, Scalar entry, Value *out);
lmi_error give_expr(Machine *m, Expr form, Value *out);

/* A number, matrix or expression. The first also takes a multiple of I. */
lmi_error need_arithmetic(Machine *m, const Value *value);
lmi_error need_sized(Machine *m, const Value *value);
lmi_error need_square(Machine *m, const Value *value);
lmi_error need_vector(Machine *m, const Value *value);
lmi_error need_real_constant(Machine *m, const Value *value);

/* In a report, replaces an expression by its value at the point. Anywhere, a polynomial whose indeterminates
 * have cancelled becomes an ordinary value. */
lmi_error resolve(Machine *m, Value *value);

/* Resolves it, and refuses a polynomial. */
lmi_error need_no_indeterminate(Machine *m, Value *value);

/* Gives a multiple of I its size. */
lmi_error size_identity(Machine *m, Value *value, Index order);

/* These take constants, and in reports also expressions. */
lmi_error as_matrix(Machine *m, const Value *value, Matrix *out);
lmi_error as_known_matrix(Machine *m, const Value *value, Matrix *out); /* without NaN */
lmi_error as_real(Machine *m, const Value *value, double *out);         /* not NaN */
lmi_error as_whole(Machine *m, const Value *value, Index *out);
lmi_error as_size(Machine *m, const Value *value, Index *out);
lmi_error as_truth(Machine *m, const Value *value, bool *out);

lmi_error as_text(Machine *m, const Value *value, const char **out);

/* A finite constant, or its plain transpose, in storage that lasts as long as the graph. */
lmi_error as_coefficient(Machine *m, const Value *value, bool transposed, const Matrix **out);
lmi_error as_expr(Machine *m, const Value *value, const Expr **out);

#endif
