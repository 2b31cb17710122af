/* The value of an expression at a point, entry by entry, with the operations done in the order written. */
#ifndef LMI_LANG_GRAPH_FORWARD_H
#define LMI_LANG_GRAPH_FORWARD_H

#include "lang/graph/walk.h"

typedef struct {
    Scalar value;
    double size; /* the root of the sum of the squares of all its terms: rounding is about eps times this */
} Reading;

/* Gives the unknown with a key of this variable. */
typedef lmi_error (*UnknownReader)(void *user, const Variable *variable, Index key, double *value);

/* An unknown that is read in an operation's place. */
typedef struct {
    const Expr *expr, *unknown;
} StandIn;

typedef struct Forward Forward;

lmi_error forward_new(Arena *arena, UnknownReader read, void *user, Forward **out);
void forward_use_stand_ins(Forward *forward, const StandIn *items, Index count);
lmi_error forward_entry(Forward *forward, const Expr *expr, Index row, Index col, Reading *out);
lmi_error forward_matrix(Arena *arena, Forward *forward, const Expr *expr, Matrix *out);

/* The most negative entry of an argument that the use implies to be >= 0; else 0. */
lmi_error forward_shortfall(Forward *forward, const Use *use, double *out);

#endif
