/* What the parts of the typesetter share. Brackets follow from how a formula is shown, not from the source.
 */
#ifndef LMI_EXPLAIN_TERMS_H
#define LMI_EXPLAIN_TERMS_H

#include "lang/eval/model.h"
#include "src/explain/model/notation.h"
#include "src/explain/model/typeset.h"

typedef struct NameFacts {
    bool is_value, is_definition, is_parameter;
    bool is_size;       /* in some declaration */
    bool may_be_matrix; /* or a list */
} NameFacts;

/* How tightly a formula holds together, from the loosest. */
typedef enum {
    LEVEL_OR,
    LEVEL_AND,
    LEVEL_RELATION,
    LEVEL_RANGE,
    LEVEL_SUM,
    LEVEL_INFIX, /* a ∘ b, a ⊗ b and a / b, among which no order is agreed on */
    LEVEL_PRODUCT,
    LEVEL_RAISED,
    LEVEL_INDEXED,
    LEVEL_ATOM
} Level;

typedef struct {
    const Formula *formula;
    Level level;
    bool is_signed;  /* it begins with + or − */
    bool is_numeric; /* it begins with a digit or a fraction */
    bool is_open;    /* it ends in a ∑ or the like, which would take in a factor after it */
} MathTerm;

static inline MathTerm term_atom(const Formula *formula)
{
    return (MathTerm){.formula = formula, .level = LEVEL_ATOM};
}

/* typesetter.c */

/* NULL for one in a branch that did not run. */
const Value *parameter_value(const Typesetter *t, const Node *name);

/* False if it is not, or if that cannot be told. */
bool is_scalar(const Typesetter *t, const Node *node);

const Formula *typeset_name(const Typesetter *t, const Node *name);

/* Of a NODE_CALL: whether it picks entries, and whether it calls a built-in function. */
bool is_index(const Typesetter *t, const Node *call);
bool calls_builtin(const Typesetter *t, const Node *call);

/* operators.c */

/* Before each formula that is made of terms. */
void typesetter_refill(Typesetter *t);

MathTerm term_of(Typesetter *t, const Node *node);

/* In brackets, unless it has this level and no sign. */
MathTerm term_within(Arena *arena, MathTerm term, Level least);

MathTerm term_product(Arena *arena, MathTerm left, MathTerm right);
MathTerm term_infix(Arena *arena, MathTerm left, const char *symbol, MathTerm right);
MathTerm term_raised(Arena *arena, MathTerm base, const Formula *above);
MathTerm term_adjoint(const Typesetter *t, MathTerm base);

/* operands.c */

/* With commas between them. */
const Formula *typeset_items(Typesetter *t, Nodes items);

/* i = 1, …, N for a NODE_OVER, and else the condition. */
const Formula *typeset_clause(Typesetter *t, const Node *clause);
const Formula *typeset_generator(Typesetter *t, const Node *node);

MathTerm term_of_number(Arena *arena, const Node *node);
MathTerm term_of_index(Typesetter *t, const Node *node);
MathTerm term_of_matrix(Typesetter *t, const Node *node);

/* functions.c */

MathTerm term_of_call(Typesetter *t, const Node *call);

#endif
