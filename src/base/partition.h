/* Disjoint sets, as a forest in which leader[i] == i marks a set's representative. */
#ifndef LMI_BASE_PARTITION_H
#define LMI_BASE_PARTITION_H

#include "src/base/arena.h"

static inline lmi_error partition_new(Arena *arena, Index count, Index **leader)
{
    ALLOCATE(arena, *leader, count);
    for (Index i = 0; i < count; i++)
        (*leader)[i] = i;
    return LMI_OK;
}

static inline Index partition_find(Index *leader, Index i)
{
    while (leader[i] != i) {
        leader[i] = leader[leader[i]];
        i = leader[i];
    }
    return i;
}

#endif
