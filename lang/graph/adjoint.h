/* The coefficients of one entry, pulled back through the graph to the variables. Only the entries that it
 * depends on are visited, each once, however often the graph shares them. */
#ifndef LMI_LANG_GRAPH_ADJOINT_H
#define LMI_LANG_GRAPH_ADJOINT_H

#include "lang/graph/index_map.h"
#include "lang/graph/walk.h"
#include "src/linalg/quad/double_double.h"

enum { ADJOINT_LANES = 4, CONSTANT_SLOT = 0 };

/* What multiplies one unknown in each of a few entries, which are pulled side by side to be compared. */
typedef struct {
    Index slot;
    double sum[ADJOINT_LANES];
    double low[ADJOINT_LANES];  /* the rounding errors of the sum and of its terms */
    double size[ADJOINT_LANES]; /* the sum of the terms' absolute values */
} Tally;

/* An unknown that some pull has met. */
typedef struct {
    Index key;
    Index tally; /* its place among the tallies, if the tally there agrees */
    const Variable *variable;
    bool is_used; /* for the caller */
} Slot;

typedef struct {
    const Expr *expr;
    Index id, row, col;
    Scalar weight, low; /* the second is the rounding error of the first */
} Demand;

/* Unknowns that stand in for an operation: for this one itself, or for a sum that it extends. */
typedef struct {
    const Expr *state, *defined;
} Sharing;

typedef struct {
    Walk *walk;
    Sharing *sharing; /* by id, for the first `sharing_count`; a pull ends at their states */
    Index sharing_count;
    Tally *tallies; /* the first is that of the constant term */
    Slot *slots;
    Demand *heap;
    Index tally_count, tally_room, slot_count, slot_room, heap_count, heap_room;
    int *slot_of_low_key; /* 0 for none; most models have only such keys, and so need no hashing */
    Index low_key_room;
    IndexMap slot_of_key;
} Adjoint;

lmi_error adjoint_start(Walk *walk, Adjoint *adjoint);

/* Empties all lanes. */
void adjoint_clear(Adjoint *adjoint);

/* Adds Re(weight × expr(row, col)) to a lane. */
lmi_error adjoint_pull(Adjoint *adjoint, int lane, const Expr *expr, Index row, Index col, Scalar weight);

/* The same for all entries at once, with weights that do not cancel. */
lmi_error adjoint_pull_all(Adjoint *adjoint, int lane, const Expr *expr);

lmi_error adjoint_slot(Adjoint *adjoint, const Variable *variable, Index key, Index *slot);

/* With about 32 digits, since a verdict can hang on those that a double loses. */
static inline DoubleDouble tally_long_value(const Tally *tally, int lane)
{
    if (fabs(tally->sum[lane]) < CANCELLATION * tally->size[lane])
        return (DoubleDouble){0, 0};
    return isnormal(tally->low[lane]) ? two_sum(tally->sum[lane], tally->low[lane])
                                      : (DoubleDouble){tally->sum[lane], 0};
}

static inline double tally_value(const Tally *tally, int lane)
{
    return tally_long_value(tally, lane).high;
}

#endif
