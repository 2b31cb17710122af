/* The syntax tree of a model as formulas. */
#ifndef LMI_EXPLAIN_TYPESET_H
#define LMI_EXPLAIN_TYPESET_H

#include "lang/graph/index_map.h"
#include "lang/graph/variable.h"
#include "lang/syntax/node.h"
#include "src/explain/document/document.h"

/* What the tree alone does not tell of a model's notation. */
typedef struct {
    Arena *arena;
    const Model *model; /* NULL if there is none, and then the rest is empty */
    struct NameFacts *names;
    IndexMap parameters;     /* by the address of a name's text: its number */
    IndexMap lmis;           /* by address: the relations that made an LMI */
    IndexMap vector_squares; /* by address: the uses of sum_squares on a vector */
    bool is_complex;         /* so ' conjugates */
    bool has_shown_star, has_shown_he;
    Index budget; /* of nodes, in the formula at hand */
    int depth;    /* of the term at hand */
} Typesetter;

lmi_error typesetter_start(Arena *arena, const Model *model, Typesetter *out);

/* An expression, or a relation, of that model. A very long or deep one is cut short with dots. */
const Formula *typeset(Typesetter *t, const Node *node);

/* The item of a list with its indices, and the part of a complex variable with Re or Im. */
const Formula *typeset_variable(Arena *arena, const Variable *variable);

/* Adds the variables, objective and constraints of a compiled model, as a paper would show them. */
lmi_error typeset_problem(Document *document, const Typesetter *t);

#endif
