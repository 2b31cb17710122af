/* Boxes around the exact values of expressions at one point. What cannot be enclosed is LMI_BAD_INPUT, with
 * the reason as its message. */
#ifndef LMI_VERIFY_ENCLOSURE_H
#define LMI_VERIFY_ENCLOSURE_H

#include "lang/graph/index_map.h"
#include "lang/graph/use.h"
#include "src/verify/effort.h"
#include "src/verify/step.h"

/* Fills in the entries of a variable, which start as zeros. */
typedef struct {
    lmi_error (*read)(void *user, const Expr *variable, Box *entries);
    void *user;
} Reader;

/* Starts as {arena, effort, walk, reader}, and keeps every operation's value. */
typedef struct {
    Arena *arena;
    Effort *effort;
    Walk *walk; /* shared by all enclosures over one graph */
    Reader reader;
    bool is_affine;  /* it refuses whatever is not affine in the unknowns */
    bool lacks_rule; /* it met a function that is enclosed at no point */
    IndexMap place_of_id;
    const Box **values;
    const Expr **stack;
    Index count, room, stack_room;
} Enclosure;

/* Gives the entries by columns. */
lmi_error enclose(Enclosure *enclosure, const Expr *expr, const Box **out);

Box step_apply(StepKind kind, Box a, Box b);

/* functions.c */

/* It fails unless the argument is sure to lie in the function's domain, which the model implies. */
lmi_error enclose_use(Enclosure *enclosure, const Use *use, const Box *argument, Box *out);

#endif
