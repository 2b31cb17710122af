#include "lang/graph/index_map.h"

enum { FIRST_BITS = 4, ENTRIES_BETWEEN_CHECKS = 1 << 18 };

static lmi_error grow(Arena *arena, IndexMap *map)
{
    IndexMap larger = {.count = map->count, .bits = map->entries ? map->bits + 1 : FIRST_BITS};
    TRY(arena_child(arena, &larger.arena));
    ALLOCATE(larger.arena, larger.entries, 1L << larger.bits);
    for (Index k = 0; map->entries && k < 1L << map->bits; k++) {
        if ((k + 1) % ENTRIES_BETWEEN_CHECKS == 0)
            TRY(context_check(arena_context(arena)));
        if (map->entries[k].key_plus_one != 0)
            *index_map_probe(&larger, map->entries[k].key_plus_one - 1) = map->entries[k];
    }
    arena_free(map->arena);
    *map = larger;
    return LMI_OK;
}

lmi_error index_map_add(Arena *arena, IndexMap *map, Index key, Index value)
{
    if (!map->entries || 2 * map->count >= 1L << map->bits)
        TRY(grow(arena, map));
    *index_map_probe(map, key) = (MapEntry){key + 1, value};
    map->count++;
    return LMI_OK;
}
