/* A hash table from one index to another. All zeros is an empty table. */
#ifndef LMI_LANG_GRAPH_INDEX_MAP_H
#define LMI_LANG_GRAPH_INDEX_MAP_H

#include "src/base/arena.h"

typedef struct {
    Index key_plus_one, value;
} MapEntry;

typedef struct {
    MapEntry *entries;
    Index count;
    int bits;     /* there are 2^bits entries */
    Arena *arena; /* of the entries alone, so that growing frees the old ones */
} IndexMap;

static inline Index address_key(const void *address)
{
    return (Index)(uintptr_t)address;
}

static inline MapEntry *index_map_probe(const IndexMap *map, Index key)
{
    uint64_t mask = ((uint64_t)1 << map->bits) - 1;
    uint64_t hash = (uint64_t)key * 0x9E3779B97F4A7C15U;
    uint64_t place = ((hash ^ hash >> 32) * 0x9E3779B97F4A7C15U) >> (64 - map->bits);
    while (map->entries[place].key_plus_one != 0 && map->entries[place].key_plus_one != key + 1)
        place = (place + 1) & mask;
    return &map->entries[place];
}

/* Keys are not negative. Gives NO_INDEX for one that is absent. */
static inline Index index_map_find(const IndexMap *map, Index key)
{
    if (map->count == 0)
        return NO_INDEX;
    const MapEntry *entry = index_map_probe(map, key);
    return entry->key_plus_one == 0 ? NO_INDEX : entry->value;
}

/* Adds a key that is absent. */
lmi_error index_map_add(Arena *arena, IndexMap *map, Index key, Index value);

#endif
