/* The constant matrices that multiply variables in an LMI, and how they stand there. */
#ifndef LMI_LANG_GRAPH_FACTORS_H
#define LMI_LANG_GRAPH_FACTORS_H

#include "lang/graph/expr.h"

enum { MOST_FACTORS = 24 };

typedef struct {
    const Expr *product; /* a left or right one */

    /* It stands as A does in discrete time: off the diagonal blocks, or on both sides as in A'*P*A. */
    bool is_discrete;
} Factor;

typedef struct {
    Factor items[MOST_FACTORS];
    Index count;
} Factors;

/* Finds those nearest to the top of the graph, through sums, transposes, blocks and products. */
void find_factors(const Expr *lmi, Factors *out);

#endif
