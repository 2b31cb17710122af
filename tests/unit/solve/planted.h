/* Random problems that are built around a chosen optimum. */
#ifndef LMI_TESTS_PLANTED_H
#define LMI_TESTS_PLANTED_H

#include "src/base/random.h"
#include "src/solve/solve.h"

typedef struct {
    Problem problem;
    double optimum;
} Planted;

/* A cone of each kind, and a semidefinite one of this order with a sparse pattern that is not chordal.
 * The last `repeats` constraints are combinations of the others. */
Planted planted_problem(Random *random, Index order, Index constraints, Index repeats);

/* Options from pairs of words, as in "method", "dual", NULL. */
Options options_of(const char *name, ...);

#endif
