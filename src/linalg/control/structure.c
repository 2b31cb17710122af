#include <string.h>

#include "src/base/random.h"
#include "src/base/sort.h"
#include "src/linalg/control/reduction.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"

static lmi_error keep_states(Arena *arena, const Selection *states, System *s)
{
    TRY(matrix_select(arena, &s->a, states, states, &s->a));
    TRY(matrix_select(arena, &s->b, states, &(Selection){.count = s->b.cols}, &s->b));
    return matrix_select(arena, &s->c, &(Selection){.count = s->c.rows}, states, &s->c);
}

static lmi_error keep_driven(Arena *arena, System *s)
{
    bool *is_driven = NULL;
    Index *states = NULL;
    Index count = 0;
    ALLOCATE(arena, is_driven, s->a.rows);
    ALLOCATE(arena, states, s->a.rows);
    for (Index next = NO_INDEX; next < count; next++) {
        Cursor entry = next == NO_INDEX ? cursor_over(&s->b, 0, s->b.cols)
                                        : cursor_over(&s->a, states[next], states[next] + 1);
        while (cursor_advance(&entry)) {
            if (!is_driven[entry.row])
                states[count++] = entry.row;
            is_driven[entry.row] = true;
        }
    }
    index_sort(states, count);
    return count == s->a.rows ? LMI_OK : keep_states(arena, &(Selection){.count = count, .items = states}, s);
}

lmi_error system_prune(Arena *arena, const System *system, System *out)
{
    *out = *system;
    for (int side = 0; side < 2; side++) {
        TRY(keep_driven(arena, out));
        TRY(system_transpose(arena, out, out));
    }
    return LMI_OK;
}

/* Where the diagonal block of each state begins. No loop of A joins two blocks. */
static lmi_error find_blocks(Arena *arena, const Matrix *a, Index **out)
{
    Index *below = NULL;
    Index *beside = NULL;
    ALLOCATE(arena, below, a->rows);
    ALLOCATE(arena, beside, a->rows);
    ALLOCATE(arena, *out, a->rows);
    FOR_NONZEROS (entry, a) {
        below[entry.col] = index_max(below[entry.col], entry.row);
        beside[entry.row] = index_max(beside[entry.row], entry.col);
    }
    for (Index k = 1; k < a->rows; k++) {
        (*out)[k] = below[k - 1] < k || beside[k - 1] < k ? k : (*out)[k - 1];
        below[k] = index_max(below[k], below[k - 1]);
        beside[k] = index_max(beside[k], beside[k - 1]);
    }
    return LMI_OK;
}

typedef struct {
    uint64_t colour;
    Index state;
} Coloured;

static int compare_colours(const void *left, const void *right)
{
    const Coloured *a = left;
    const Coloured *b = right;
    if (a->colour != b->colour)
        return a->colour < b->colour ? -1 : 1;
    return (a->state < b->state) - (a->state > b->state);
}

static uint64_t mix_entry(uint64_t colour, Scalar entry)
{
    double value = creal(entry);
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return random_mix(random_mix(colour) + bits);
}

/* Colour refinement, with 64-bit hashes for colours. Two states keep one colour if they have the same place
 * in their blocks, and the same entries join them to the inputs and to states of one colour. Each is given
 * the last state of its colour. */
static lmi_error find_copies(Arena *arena, const System *s, Index *original, Index *count)
{
    Index n = s->a.rows;
    Index *block = NULL;
    uint64_t *colours = NULL;
    Coloured *next = NULL;
    TRY(find_blocks(arena, &s->a, &block));
    ALLOCATE(arena, colours, n);
    ALLOCATE(arena, next, n);
    for (Index k = 0; k < n; k++)
        colours[k] = random_mix((uint64_t)(k - block[k] + 1));
    FOR_NONZEROS (entry, &s->b)
        colours[entry.row] += mix_entry((uint64_t)entry.col, entry.value);
    *count = 0;
    for (Index before = NO_INDEX; before < *count && *count < n;) {
        TRY(context_check(arena_context(arena)));
        for (Index k = 0; k < n; k++)
            next[k] = (Coloured){random_mix(colours[k]), k};
        FOR_NONZEROS (entry, &s->a)
            next[entry.row].colour +=
                mix_entry(colours[entry.col] + (block[entry.col] == block[entry.row]), entry.value);
        TRY(sort_items(arena, next, n, sizeof *next, compare_colours));
        before = *count;
        *count = 0;
        for (Index k = 0; k < n; k++) {
            bool is_new = k == 0 || next[k].colour != next[k - 1].colour;
            *count += is_new;
            colours[next[k].state] = next[k].colour;
            original[next[k].state] = is_new ? next[k].state : original[next[k - 1].state];
        }
    }
    return LMI_OK;
}

/* Copies are equal at all times, so their columns of A and C add up. */
static lmi_error lump_driven(Arena *arena, System *s)
{
    Index n = s->a.rows;
    Index *original = NULL;
    Index count = 0;
    Assembly assembly;
    Matrix spread;
    ALLOCATE(arena, original, n);
    TRY(find_copies(arena, s, original, &count));
    if (count == n)
        return LMI_OK;
    TRY(assembly_start(arena, n, n, n, &assembly));
    count = 0;
    for (Index k = 0; k < n; k++) {
        TRY(assembly_add(&assembly, k, original[k], 1));
        if (original[k] == k)
            original[count++] = k;
    }
    TRY(assembly_finish(&assembly, &spread));
    TRY(matrix_multiply(arena, &s->a, &spread, &s->a));
    TRY(matrix_multiply(arena, &s->c, &spread, &s->c));
    return keep_states(arena, &(Selection){.count = count, .items = original}, s);
}

lmi_error system_lump(Arena *arena, const System *system, System *out)
{
    *out = *system;
    for (int side = 0; side < 2; side++) {
        TRY(lump_driven(arena, out));
        TRY(system_transpose(arena, out, out));
    }
    return LMI_OK;
}
