/* Walking the graph entry by entry. Each operation has two rules, in the table of operations.c:
 *
 *  - its terms: one entry as a combination of its operands' entries. Read forwards (forward.h) that gives its
 *    value, and read backwards (adjoint.h) its adjoint;
 *  - its pattern: which entries can be other than zero, from the patterns of its operands. */
#ifndef LMI_LANG_GRAPH_WALK_H
#define LMI_LANG_GRAPH_WALK_H

#include "lang/graph/expr.h"

/* factor × operand(row, col), or × its conjugate. */
typedef struct {
    const Expr *operand;
    Index row, col;
    Scalar factor;
    bool conjugated;
} Term;

/* Holds all entries that can be other than zero, and maybe more. */
typedef struct {
    Index count;
    const Index *places; /* row + col*rows, ascending; NULL if it holds every entry */
} Pattern;

static inline Index pattern_place(const Pattern *pattern, Index k)
{
    return pattern->places ? pattern->places[k] : k;
}

typedef struct SumIndex SumIndex;

/* What has been worked out about one operation. */
typedef struct {
    bool has_pattern;
    Pattern pattern;
    Pattern transposed; /* has places once it is known */
    const SumIndex *sum_index;
} Facts;

/* Starts as {arena}, and keeps what it learns there. */
typedef struct {
    Arena *arena;
    Term *terms; /* a stack */
    Index term_count, term_room;
    Facts **facts; /* by id */
    Index fact_room;
    Budget budget;
} Walk;

static inline lmi_error walk_spend(Walk *walk, double steps)
{
    return budget_spend(&walk->budget, walk->arena, steps);
}

lmi_error walk_facts(Walk *walk, const Expr *expr, Facts **out);

/* Pushes the terms of one entry of an operation other than a constant or variable. */
lmi_error walk_terms(Walk *walk, const Expr *expr, Index row, Index col);

lmi_error walk_pattern(Walk *walk, const Expr *expr, Pattern *out);
lmi_error walk_transposed_pattern(Walk *walk, const Expr *expr, Pattern *out);

#endif
