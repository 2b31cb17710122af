#include "src/base/arena.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "src/base/memory.h"

/* Small requests share chunks. Under AddressSanitizer each gets its own, so that overruns are seen. */
#ifdef __SANITIZE_ADDRESS__
#define SHARES_CHUNKS false
#else
#define SHARES_CHUNKS true
#endif

enum {
    SMALL_REQUEST = 2048,
    FIRST_CHUNK = 4096,
    LARGEST_CHUNK = 256 * 1024,
    PAGE = 4096,
    FEWEST_PREPARED = 16 * PAGE
};
#define HUGE_PAGE ((size_t)1 << 21)
#define WEIGHING_STEP ((long)1 << 24)
#define LARGEST_REQUEST ((size_t)1 << 46)

typedef struct Chunk {
    struct Chunk *next, *previous;
    long size;
    max_align_t bytes[];
} Chunk;

typedef struct Cleanup {
    void (*run)(void *);
    void *resource;
    struct Cleanup *next;
} Cleanup;

struct Arena {
    Context *context;
    Arena *parent, *first_child, *next_sibling, *previous_sibling;
    Chunk *chunks;
    Cleanup *cleanups;
    char *unused;
    size_t unused_size, chunk_size;
    atomic_bool was_starved;
    atomic_long holders; /* of a shared one */
};

static void *host_allocate(Context *context, size_t size)
{
    return context->allocate ? context->allocate(size, context->allocate_user) : calloc(1, size);
}

lmi_error arena_new(Context *context, Arena **out)
{
    *out = host_allocate(context, sizeof **out);
    if (!*out)
        return LMI_NO_MEMORY;
    **out = (Arena){.context = context, .chunk_size = FIRST_CHUNK};
    return LMI_OK;
}

lmi_error arena_child(Arena *parent, Arena **out)
{
    TRY(arena_new(parent->context, out));
    Arena *child = *out;
    child->parent = parent;
    child->next_sibling = parent->first_child;
    if (parent->first_child)
        parent->first_child->previous_sibling = child;
    parent->first_child = child;
    return LMI_OK;
}

static void free_chunk(Context *context, Chunk *chunk)
{
    context->held_bytes -= chunk->size;
    free(chunk);
}

static void release(Arena *arena)
{
    for (Arena *child = arena->first_child, *next = NULL; child; child = next) {
        next = child->next_sibling;
        release(child);
    }
    for (Cleanup *cleanup = arena->cleanups; cleanup; cleanup = cleanup->next)
        cleanup->run(cleanup->resource);
    for (Chunk *chunk = arena->chunks, *next = NULL; chunk; chunk = next) {
        next = chunk->next;
        free_chunk(arena->context, chunk);
    }
    free(arena);
}

void arena_free(Arena *arena)
{
    if (!arena)
        return;
    if (arena->next_sibling)
        arena->next_sibling->previous_sibling = arena->previous_sibling;
    if (arena->previous_sibling)
        arena->previous_sibling->next_sibling = arena->next_sibling;
    else if (arena->parent)
        arena->parent->first_child = arena->next_sibling;
    release(arena);
}

static void let_go(void *resource)
{
    Arena *shared = resource;
    if (--shared->holders == 0)
        release(shared);
}

lmi_error arena_hold(Arena *holder, Arena *shared)
{
    shared->holders++;
    return arena_defer(holder, let_go, shared);
}

lmi_error arena_shared(Arena *holder, Arena **out)
{
    TRY(arena_new(holder->context, out));
    return arena_hold(holder, *out);
}

Context *arena_context(const Arena *arena)
{
    return arena->context;
}

/* Touching an array for the first time costs a fault for each page, which can take longer than filling it. A
 * page that is read first costs a second one, which interrupts every other thread. */
static void prepare_pages(char *bytes, size_t size)
{
#ifdef MADV_POPULATE_WRITE
    size_t to_page = PAGE - (uintptr_t)bytes % PAGE;
    size_t skipped = HUGE_PAGE - (uintptr_t)bytes % HUGE_PAGE;
    if (size >= skipped + HUGE_PAGE)
        (void)madvise(bytes + skipped, (size - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
    else if (size >= FEWEST_PREPARED)
        (void)madvise(bytes + to_page, (size - to_page) / PAGE * PAGE, MADV_POPULATE_WRITE);
#endif
}

/* The system promises more memory than it has, and kills the process that uses it. Asking for the limit is
 * slow, so that is done only when the total passes a step that it has not passed before. */
static bool has_room(Context *context, long size)
{
    long total = context->held_bytes + size;
    if (total <= context->allowed_bytes + WEIGHING_STEP)
        return true;
    if ((double)total > memory_limit())
        return false;
    context->allowed_bytes = total;
    return true;
}

static void *starve(Arena *arena)
{
    for (; arena; arena = arena->parent)
        arena->was_starved = true;
    return NULL;
}

bool arena_was_starved(const Arena *arena)
{
    return arena->was_starved;
}

static void *add_chunk(Arena *arena, size_t size)
{
    long whole = (long)(sizeof(Chunk) + size);
    Chunk *chunk = has_room(arena->context, whole) ? host_allocate(arena->context, (size_t)whole) : NULL;
    if (!chunk)
        return starve(arena);
    chunk->size = whole;
    arena->context->held_bytes += whole;
    prepare_pages((char *)chunk->bytes, size);
    chunk->next = arena->chunks;
    if (arena->chunks)
        arena->chunks->previous = chunk;
    arena->chunks = chunk;
    return chunk->bytes;
}

static void remove_chunk(Arena *arena, void *bytes)
{
    Chunk *chunk = (Chunk *)(void *)((char *)bytes - offsetof(Chunk, bytes));
    if (chunk->next)
        chunk->next->previous = chunk->previous;
    if (chunk->previous)
        chunk->previous->next = chunk->next;
    else
        arena->chunks = chunk->next;
    free_chunk(arena->context, chunk);
}

static bool has_own_chunk(size_t size)
{
    return !SHARES_CHUNKS || size > SMALL_REQUEST;
}

void *arena_allocate(Arena *arena, Index count, size_t size)
{
    size_t bytes = 0;
    if (count < 0 || __builtin_mul_overflow((size_t)count, size, &bytes) || bytes > LARGEST_REQUEST)
        return NULL;
    if (has_own_chunk(bytes))
        return add_chunk(arena, bytes);

    bytes = (bytes + alignof(max_align_t) - 1) / alignof(max_align_t) * alignof(max_align_t);
    if (!arena->unused || bytes > arena->unused_size) {
        char *fresh = add_chunk(arena, arena->chunk_size);
        if (!fresh)
            return NULL;
        arena->unused = fresh;
        arena->unused_size = arena->chunk_size;
        if (arena->chunk_size < LARGEST_CHUNK)
            arena->chunk_size *= 2;
    }
    void *result = arena->unused;
    arena->unused += bytes;
    arena->unused_size -= bytes;
    return result;
}

void *arena_duplicate(Arena *arena, const void *items, Index count, size_t size)
{
    void *copy = arena_allocate(arena, count, size);
    if (copy && count > 0)
        memcpy(copy, items, (size_t)count * size);
    return copy;
}

void *arena_grow(Arena *arena, void *items, Index *capacity, Index needed, size_t size)
{
    Index larger = index_max(index_max(needed, 2 * *capacity), 4);
    void *moved = arena_allocate(arena, larger, size);
    if (!moved)
        return NULL;
    size_t old_bytes = (size_t)*capacity * size;
    if (items && old_bytes > 0) {
        memcpy(moved, items, old_bytes);
        if (has_own_chunk(old_bytes))
            remove_chunk(arena, items);
    }
    *capacity = larger;
    return moved;
}

lmi_error arena_defer(Arena *arena, void (*cleanup)(void *), void *resource)
{
    Cleanup *entry = arena_allocate(arena, 1, sizeof *entry);
    if (!entry) {
        cleanup(resource);
        return LMI_NO_MEMORY;
    }
    *entry = (Cleanup){cleanup, resource, arena->cleanups};
    arena->cleanups = entry;
    return LMI_OK;
}

char *arena_format(Arena *arena, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    int length = vsnprintf(NULL, 0, format, values);
    va_end(values);
    char *text = length < 0 ? NULL : arena_allocate(arena, (Index)length + 1, 1);
    if (!text)
        return NULL;
    va_start(values, format);
    (void)vsnprintf(text, (size_t)length + 1, format, values);
    va_end(values);
    return text;
}
