/* All memory comes from arenas, which form a tree. Freeing one frees its children and runs its cleanups.
 *
 * A function puts its results in the arena that it is given, and its scratch in a child that it frees
 * before it returns. On an error it just returns: the child goes when the parent does. An arena belongs
 * to one thread. */
#ifndef LMI_BASE_ARENA_H
#define LMI_BASE_ARENA_H

#include "src/base/context.h"

typedef struct Arena Arena;

lmi_error arena_new(Context *context, Arena **out);
lmi_error arena_child(Arena *parent, Arena **out);
void arena_free(Arena *arena); /* takes NULL too */
Context *arena_context(const Arena *arena);

/* An arena without a parent, for what is too large to copy. It lasts until all that hold it are freed. */
lmi_error arena_shared(Arena *holder, Arena **out);
lmi_error arena_hold(Arena *holder, Arena *shared);

/* Whether an allocation has failed in it or in a child, even if nobody missed the result. */
bool arena_was_starved(const Arena *arena);

/* Zeroed room for `count` items, which may be none; NULL if there is no memory. */
void *arena_allocate(Arena *arena, Index count, size_t size);

/* Moves an array of `*capacity` items to room for at least `needed`, doubling; the new part is zeroed.
 * Returns NULL, and changes nothing, if there is no memory. An array starts as NULL with capacity 0. */
void *arena_grow(Arena *arena, void *items, Index *capacity, Index needed, size_t size);

/* Calls cleanup(resource) when the arena is freed, last first; or at once, if this fails. */
lmi_error arena_defer(Arena *arena, void (*cleanup)(void *), void *resource);

/* A formatted string, or NULL if there is no memory. */
char *arena_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);

/* The macros below return LMI_NO_MEMORY from the function that uses them. */

#define ALLOCATE(arena, pointer, count)                                           \
    do {                                                                          \
        (pointer) = arena_allocate(arena, count, sizeof(__typeof__(*(pointer)))); \
        if (!(pointer))                                                           \
            return LMI_NO_MEMORY;                                                 \
    } while (0)

#define DUPLICATE(arena, pointer, source, count)                                           \
    do {                                                                                   \
        (pointer) = arena_duplicate(arena, source, count, sizeof(__typeof__(*(pointer)))); \
        if (!(pointer))                                                                    \
            return LMI_NO_MEMORY;                                                          \
    } while (0)

#define RESERVE(arena, pointer, capacity, needed)                                                          \
    do {                                                                                                   \
        if ((needed) > (capacity) || !(pointer)) {                                                         \
            void *grown = arena_grow(arena, pointer, &(capacity), needed, sizeof(__typeof__(*(pointer)))); \
            if (!grown)                                                                                    \
                return LMI_NO_MEMORY;                                                                      \
            (pointer) = grown;                                                                             \
        }                                                                                                  \
    } while (0)

/* A copy of `count` items, or NULL if there is no memory. */
void *arena_duplicate(Arena *arena, const void *items, Index count, size_t size);

#endif
