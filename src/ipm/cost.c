/* The time of an iteration, predicted from sizes alone. */
#include "src/ipm/ipm.h"

/* What a tie adds beyond its two cliques, by its fill. */
#define TIE_SECONDS 1e-6

double ipm_block_seconds(Index order, double constraints, bool sparse)
{
    double n = (double)order;
    double matrices = 5e-6 + n * n * (6e-8 + (sparse ? 3e-10 : 1.3e-10) * n);
    return matrices +
           constraints * constraints * (sparse ? 8e-9 + 6e-12 * constraints : 6e-9 + 6e-12 * constraints);
}

/* The problem's own constraints are taken to be about one for each vertex. */
double ipm_clique_cost(Index order, Index ties)
{
    return ipm_block_seconds(order, (double)(ties + order), true) + TIE_SECONDS * (double)ties;
}
