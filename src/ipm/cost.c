/* The time of an iteration, predicted from sizes alone. */
#include "src/ipm/ipm.h"

/* What a tie adds to its parent, by meeting those of its siblings. */
#define TIE_SECONDS 1e-5

double ipm_block_seconds(Index order, double constraints, bool sparse)
{
    double n = (double)order;
    double matrices = 5e-6 + n * n * (6e-8 + (sparse ? 3e-10 : 1.3e-10) * n);
    return matrices +
           constraints * constraints * (sparse ? 2.5e-8 + 1.5e-11 * constraints : 6e-9 + 6e-12 * constraints);
}

/* A clique has about as many ties to its children as to its parent. */
double ipm_clique_cost(Index order, Index shared)
{
    return ipm_block_seconds(order, 2 * (double)triangle_count(shared), true) +
           TIE_SECONDS * (double)triangle_count(shared);
}
