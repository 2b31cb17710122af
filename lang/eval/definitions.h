/* A `def`, and its uses.
 *
 * A def keeps a binding for each name that its body mentions. A use puts those in place of the present
 * bindings, and then puts the old ones back. So the body never sees the names of whoever uses it. */
#ifndef LMI_LANG_EVAL_DEFINITIONS_H
#define LMI_LANG_EVAL_DEFINITIONS_H

#include "lang/eval/evaluator.h"

typedef struct {
    Index symbol;
    Binding binding;      /* with which the body starts */
    bool is_declared;     /* as an argument, a variable, a loop index, or one of several results */
    bool is_set_whole;    /* by name = ... */
    bool is_called;       /* as name(...) */
    const Node *assigned; /* where it is assigned to, whole or in part; or NULL */
    Index reads;
} Mention;

struct Definition {
    const Node *node, *name;
    Mention *mentions; /* its arguments come first */
    Index count;
    Index result;            /* which of the results of `def [V, D] = ...` it is, from 0 */
    const Definition *rival; /* another imported def of the same name, or NULL */
    bool returns;            /* it is a block with a `return` */
};

static inline bool mention_is_local(const Mention *mention)
{
    return mention->is_declared || mention->assigned;
}

/* NULL for a block, and for an `is sos` or a `for all`. */
static inline const Node *definition_expression(const Definition *definition)
{
    const Node *body = definition->node->right;
    return body->kind == NODE_BLOCK || body->third ? NULL : body->right;
}

static inline bool definition_has_value(const Definition *definition)
{
    return definition->returns || definition_expression(definition);
}

/* definitions.c */

/* The def lives in `lasting`. */
lmi_error run_definition(Evaluator *e, Arena *lasting, const Node *node);

/* Gives a name that is now bound for good to the earlier defs that did not know it. */
void announce_name(Evaluator *e, Index symbol);

/* frames.c */

/* The def that a name or a call stands for, or NULL. */
const Definition *used_definition(const Evaluator *e, const Node *node);

lmi_error check_use(Evaluator *e, const Definition *definition, const Node *use);

/* Evaluates the arguments of `use`, and runs the body among the def's names. Its scratch arena is then
 * freed. */
lmi_error run_use(Evaluator *e, const Definition *definition, const Node *use, LoopBody body, void *user);

/* The same, with each argument NaN. */
lmi_error run_without_arguments(Evaluator *e, const Definition *definition, const Node *use, LoopBody body,
                                void *user);

lmi_error run_return(Evaluator *e, const Node *node);

/* Of a use of a def that has a value. The second is to it as evaluate_lmi_side is to evaluate. */
lmi_error evaluate_use(Evaluator *e, const Node *use, Index wanted, Value *results);
lmi_error evaluate_use_as_lmi_side(Evaluator *e, const Node *use, Value *out);

#endif
