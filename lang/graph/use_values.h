/* The values of convex and concave functions at a point. */
#ifndef LMI_LANG_GRAPH_USE_VALUES_H
#define LMI_LANG_GRAPH_USE_VALUES_H

#include "lang/graph/forward.h"
#include "lang/graph/use.h"

typedef struct {
    Reading *readings; /* one for each of Use.entries */
    double shortfall;  /* the most negative entry of an argument that the model needs to be >= 0; else 0 */
} UseValue;

typedef struct {
    const Expr *expr;
    Index next_operand;
} Descent;

typedef struct {
    Forward *forward;
    Walk *walk;
    UseValue *values; /* by number */
    bool *is_ready;   /* by id: every use beneath that operation has its value */
    Descent *stack;
    Index value_room, ready_room, stack_room;
} UseValues;

/* `sizes` are those of the terms of each value. */
bool is_in_domain(const ConvexFunction *function, const Matrix *values, const Matrix *sizes);

/* Works out every use that an expression holds. */
lmi_error use_values_prepare(UseValues *all, const Expr *expr);

/* Of a use that has been worked out. */
Reading use_values_entry(const UseValues *all, const Use *use, Index place);

#endif
