#include "src/linalg/tall/adjacency.h"

#include <math.h>

lmi_error adjacency_new(Arena *arena, Index order, Index count, const Index *head, const Index *tail,
                        Adjacency *out)
{
    Index *next = NULL;
    if (order > INT32_MAX)
        return LMI_NO_MEMORY;
    ALLOCATE(arena, next, order + 2);
    *out = (Adjacency){.order = order, .start = next++};
    for (Index e = 0; e < count; e++) {
        if (head[e] != tail[e]) {
            next[head[e]]++;
            next[tail[e]]++;
        }
    }
    Index total = index_accumulate(next, order);
    ALLOCATE(arena, out->col, total + LOOK_AHEAD);
    ALLOCATE(arena, out->source, total);
    for (Index e = 0; e < count; e++) {
        Index ends[] = {head[e], tail[e]};
        for (int k = 0; k < 2 && ends[0] != ends[1]; k++) {
            out->col[next[ends[k]]] = (int32_t)ends[1 - k];
            out->source[next[ends[k]]++] = e;
        }
    }
    return LMI_OK;
}

lmi_error adjacency_add_values(Arena *arena, Adjacency *a)
{
    ALLOCATE(arena, a->value, adjacency_count(a));
    ALLOCATE(arena, a->diagonal, a->order);
    return LMI_OK;
}

enum { UNSEEN, HUB, QUEUED, VISITED };

/* Each level separates those before it from those after it. So do the ends of its edges that close a cycle,
 * once the trees are taken away. Returns the largest such separator. */
static Index search_from(const Adjacency *a, Index root, unsigned char *state, Index *listed, Index *count)
{
    Index widest = 0;
    Index next = *count;
    listed[(*count)++] = root;
    while (next < *count) {
        Index level = *count - next;
        Index cycles = 0;
        for (Index end = *count; next < end; next++) {
            Index i = listed[next];
            state[i] = VISITED;
            for (Index p = a->start[i]; p < a->start[i + 1]; p++) {
                cycles += state[a->col[p]] == QUEUED;
                if (state[a->col[p]] == UNSEEN) {
                    state[a->col[p]] = QUEUED;
                    listed[(*count)++] = a->col[p];
                }
            }
        }
        widest = index_max(widest, index_min(level, cycles));
    }
    return widest;
}

/* A hub would put all rows in one level, but adds only itself to a clique. */
lmi_error adjacency_levels(Arena *arena, const Adjacency *a, Index *listed, Index *separator)
{
    Arena *scratch = NULL;
    unsigned char *state = NULL;
    Index count = 0;
    Index hubs = 0;
    double longest = 10 * sqrt((double)a->order);
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, state, a->order);
    for (Index i = 0; i < a->order; i++) {
        if ((double)adjacency_degree(a, i) > longest) {
            state[i] = HUB;
            listed[a->order - ++hubs] = i;
        }
    }
    *separator = hubs;
    for (Index i = 0; i < a->order; i++)
        if (state[i] == UNSEEN)
            *separator = index_max(*separator, hubs + search_from(a, i, state, listed, &count));
    arena_free(scratch);
    return LMI_OK;
}
