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
} Blend;

static inline double blend_at(Blend blend, Index slot)
{
    return blend.a * blend.first[slot] + blend.b * blend.second[slot];
}

lmi_error consensus_new(Arena *arena, const Decomposition *decomposition, Team *team, Consensus **out);

/* out = H' blend, times `factor` position by position unless that is NULL. Returns the squares of
 * blend.second. */
double consensus_sum(Consensus *consensus, Blend blend, const double *factor, double *out);

/* out = factor × H x + blend */
void consensus_spread(Consensus *consensus, double factor, const double *x, Blend blend, double *out);

#endif
