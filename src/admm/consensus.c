#include "src/admm/consensus.h"

#include "src/linalg/vector.h"

enum { RANGE = 4096, SLOT_RUN = 8192, SLOTS_WORTH_THREADS = 16384 };

typedef struct {
    int32_t slot, position;
} Link;

struct Consensus {
    const Decomposition *d;
    Team *team;
    Index range_count;
    Index *first_link; /* of each range of positions, whose links are in the order of their slots */
    Link *links;
    double *squares; /* of each range */

    VectorSum addends;
    double factor;
    const double *x;
    double *out;
};

lmi_error consensus_new(Arena *arena, const Decomposition *decomposition, Team *team, Consensus **out)
{
    const Decomposition *d = decomposition;
    Consensus *c = NULL;
    Index *next = NULL;
    ALLOCATE(arena, c, 1);
    *c = (Consensus){.d = d, .team = d->slot_count >= SLOTS_WORTH_THREADS ? team : NULL};
    c->range_count = (d->position_count + RANGE - 1) / RANGE;
    ALLOCATE(arena, c->first_link, c->range_count + 1);
    ALLOCATE(arena, c->links, d->slot_count);
    ALLOCATE(arena, c->squares, c->range_count);
    for (Index s = 0; s < d->slot_count; s++)
        c->first_link[d->position_of_slot[s] / RANGE]++;
    index_accumulate(c->first_link, c->range_count);
    DUPLICATE(arena, next, c->first_link, c->range_count);
    for (Index s = 0; s < d->slot_count; s++)
        c->links[next[d->position_of_slot[s] / RANGE]++] = (Link){(int32_t)s, d->position_of_slot[s]};
    *out = c;
    return LMI_OK;
}

VECTORIZED static void sum_range(void *data, Index range, Index member)
{
    (void)member;
    const Consensus *c = data;
    VectorSum addends = c->addends;
    double *out = c->out;
    const double *factor = c->x;
    Index first = range * RANGE;
    Index end = index_min(first + RANGE, c->d->position_count);
    double squares = 0;
    vector_zero(end - first, out + first);
    for (const Link *link = c->links + c->first_link[range]; link < c->links + c->first_link[range + 1];
         link++) {
        double second = addends.second[link->slot];
        out[link->position] += addends.a * addends.first[link->slot] + addends.b * second;
        squares += second * second;
    }
    c->squares[range] = squares;
    if (!factor)
        return;
#pragma omp simd
    for (Index p = first; p < end; p++)
        out[p] *= factor[p];
}

double consensus_sum(Consensus *consensus, VectorSum addends, const double *factor, double *out)
{
    double squares = 0;
    consensus->addends = addends;
    consensus->x = factor;
    consensus->out = out;
    team_run(consensus->team, consensus->range_count, sum_range, consensus);
    for (Index range = 0; range < consensus->range_count; range++)
        squares += consensus->squares[range];
    return squares;
}

VECTORIZED static void spread_run(void *data, Index run, Index member)
{
    (void)member;
    const Consensus *c = data;
    const int32_t *position = c->d->position_of_slot;
    const double *x = c->x;
    double *out = c->out;
    VectorSum addends = c->addends;
    double factor = c->factor;
    Index end = index_min((run + 1) * SLOT_RUN, c->d->slot_count);
#pragma omp simd
    for (Index s = run * SLOT_RUN; s < end; s++)
        out[s] = factor * x[position[s]] + addends.a * addends.first[s] + addends.b * addends.second[s];
}

void consensus_spread(Consensus *consensus, double factor, const double *x, VectorSum addends, double *out)
{
    consensus->factor = factor;
    consensus->x = x;
    consensus->addends = addends;
    consensus->out = out;
    team_run(consensus->team, (consensus->d->slot_count + SLOT_RUN - 1) / SLOT_RUN, spread_run, consensus);
}
