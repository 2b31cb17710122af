/* The maps H and H' between a decomposition's positions and its slots, shared among threads.
 * The work is cut at fixed places, so no result depends on their number. */
#ifndef LMI_ADMM_CONSENSUS_H
#define LMI_ADMM_CONSENSUS_H

#include "src/base/team.h"
#include "src/chordal/decomposition.h"

typedef struct Consensus Consensus;

/* A vector on the slots:  a × first + b × second. */
typedef struct {
    double a;
    const double *first;
    double b;
    const double *second;
} VectorSum;

static inline double sum_at(VectorSum addends, Index slot)
{
    return addends.a * addends.first[slot] + addends.b * addends.second[slot];
}

lmi_error consensus_new(Arena *arena, const Decomposition *decomposition, Team *team, Consensus **out);

/* out = H' addends, times `factor` position by position unless that is NULL. Returns the squares of
 * addends.second. */
double consensus_sum(Consensus *consensus, VectorSum addends, const double *factor, double *out);

/* out = factor × H x + addends */
void consensus_spread(Consensus *consensus, double factor, const double *x, VectorSum addends, double *out);

#endif
