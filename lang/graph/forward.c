#include "lang/graph/forward.h"

#include <string.h>

#include "lang/graph/use_values.h"
#include "src/base/random.h"
#include "src/linalg/matrix/storage.h"

/* Past this many, remembered entries are forgotten before the next one is asked for. */
enum { MOST_REMEMBERED = 1 << 19, FIRST_MEMORY = 64 };

/* An entry that took fewer terms than this, at all depths, is quicker to work out again than to look up. */
enum { TERMS_WORTH_REMEMBERING = 32 };

/* An entry whose terms, first..end on the walk's stack, are being added up. */
typedef struct {
    const Expr *expr;
    Index place;
    Index first, next, end;
    Index work; /* terms taken so far, and those beneath them that are not remembered */
    Scalar sum;
    double largest, squares; /* the size is largest × sqrt(squares), which cannot overflow */
} Frame;

typedef struct {
    const Expr *expr;
    Index place;
    Reading reading;
} Remembered;

struct Forward {
    Walk walk;
    UnknownReader read;
    void *user;
    UseValues uses;
    Frame *frames;
    Index depth, frame_room;
    Arena *memory_arena;
    Remembered *memory; /* a hash table */
    Index remembered, memory_room;
};

static Remembered *recall(const Forward *forward, const Expr *expr, Index place)
{
    uint64_t hash = random_mix((uint64_t)expr->id << 40 ^ (uint64_t)place);
    for (;; hash++) {
        Remembered *entry = &forward->memory[hash & (uint64_t)(forward->memory_room - 1)];
        if (!entry->expr || (entry->expr == expr && entry->place == place))
            return entry;
    }
}

static lmi_error resize_memory(Forward *forward, Index room)
{
    Arena *old_arena = forward->memory_arena;
    const Remembered *old = forward->memory;
    Index old_room = forward->memory_room;
    TRY(arena_child(forward->walk.arena, &forward->memory_arena));
    ALLOCATE(forward->memory_arena, forward->memory, room);
    forward->memory_room = room;
    for (Index k = 0; k < old_room; k++)
        if (old[k].expr)
            *recall(forward, old[k].expr, old[k].place) = old[k];
    arena_free(old_arena);
    return LMI_OK;
}

lmi_error forward_new(Arena *arena, UnknownReader read, void *user, Forward **out)
{
    ALLOCATE(arena, *out, 1);
    **out = (Forward){.walk.arena = arena, .read = read, .user = user};
    (*out)->uses = (UseValues){.forward = *out, .walk = &(*out)->walk};
    return resize_memory(*out, FIRST_MEMORY);
}

static lmi_error remember(Forward *forward, const Frame *frame, Reading reading)
{
    if (2 * ++forward->remembered > forward->memory_room)
        TRY(resize_memory(forward, 2 * forward->memory_room));
    *recall(forward, frame->expr, frame->place) = (Remembered){frame->expr, frame->place, reading};
    return LMI_OK;
}

static lmi_error read_leaf(const Forward *forward, const Term *term, Reading *out)
{
    const Expr *leaf = term->operand;
    Scalar value = 0;
    if (expr_use(leaf)) {
        *out = use_values_entry(&forward->uses, expr_use(leaf), term->row + term->col * leaf->rows);
        return LMI_OK;
    }
    if (leaf->kind == EXPR_CONSTANT) {
        value = matrix_at(leaf->matrix, term->row, term->col);
    } else {
        double sign = 1;
        double unknown = 0;
        Index key = variable_key(leaf->variable, term->row, term->col, &sign);
        if (key != NO_INDEX)
            TRY(forward->read(forward->user, leaf->variable, key, &unknown));
        value = sign * unknown;
    }
    *out = (Reading){value, scalar_size(value)};
    return LMI_OK;
}

/* Reads a term's entry if that takes no work, and else opens a frame for it. */
static lmi_error read_or_open(Forward *forward, Term term, Reading *out, bool *is_read)
{
    *is_read = true;
    if (term.operand->kind <= EXPR_VARIABLE)
        return read_leaf(forward, &term, out);
    Index place = term.row + term.col * term.operand->rows;
    const Remembered *known = recall(forward, term.operand, place);
    if (known->expr) {
        *out = known->reading;
        return LMI_OK;
    }
    *is_read = false;
    Walk *walk = &forward->walk;
    Index first = walk->term_count;
    TRY(walk_terms(walk, term.operand, term.row, term.col));
    RESERVE(walk->arena, forward->frames, forward->frame_room, forward->depth + 1);
    forward->frames[forward->depth++] =
        (Frame){.expr = term.operand, .place = place, .first = first, .next = first, .end = walk->term_count};
    return LMI_OK;
}

static void take_term(Forward *forward, Reading reading)
{
    Frame *frame = &forward->frames[forward->depth - 1];
    const Term *term = &forward->walk.terms[frame->next++];
    frame->work++;
    frame->sum += scalar_multiply(term->factor, term->conjugated ? conj(reading.value) : reading.value);
    double size = scalar_size(term->factor) * reading.size;
    if (size > frame->largest) {
        double ratio = frame->largest / size;
        frame->squares = 1 + frame->squares * ratio * ratio;
        frame->largest = size;
    } else if (size > 0) {
        double ratio = size / frame->largest;
        frame->squares += ratio * ratio;
    }
}

static lmi_error close_frame(Forward *forward, Reading *out)
{
    const Frame *frame = &forward->frames[--forward->depth];
    *out = (Reading){frame->sum, frame->largest * sqrt(frame->squares)};
    forward->walk.term_count = frame->first;
    if (forward->depth == 0)
        return LMI_OK;
    if (frame->work >= TERMS_WORTH_REMEMBERING)
        return remember(forward, frame, *out);
    forward->frames[forward->depth - 1].work += frame->work;
    return LMI_OK;
}

lmi_error forward_entry(Forward *forward, const Expr *expr, Index row, Index col, Reading *out)
{
    TRY(walk_spend(&forward->walk, 30));
    if (expr->is_curved)
        TRY(use_values_prepare(&forward->uses, expr));
    if (forward->remembered > MOST_REMEMBERED) {
        memset(forward->memory, 0, (size_t)forward->memory_room * sizeof *forward->memory);
        forward->remembered = 0;
    }
    forward->depth = 0;
    forward->walk.term_count = 0;
    bool is_read = false;
    TRY(read_or_open(forward, (Term){expr, row, col, 1, false}, out, &is_read));
    while (forward->depth > 0) {
        const Frame *frame = &forward->frames[forward->depth - 1];
        is_read = true;
        if (frame->next < frame->end)
            TRY(read_or_open(forward, forward->walk.terms[frame->next], out, &is_read));
        else
            TRY(close_frame(forward, out));
        if (is_read && forward->depth > 0)
            take_term(forward, *out);
    }
    return LMI_OK;
}

lmi_error forward_shortfall(Forward *forward, const Use *use, double *out)
{
    TRY(use_values_prepare(&forward->uses, use->result));
    *out = forward->uses.values[use->number].shortfall;
    return LMI_OK;
}

lmi_error forward_matrix(Arena *arena, Forward *forward, const Expr *expr, Matrix *out)
{
    Pattern pattern;
    Assembly result;
    TRY(walk_pattern(&forward->walk, expr, &pattern));
    TRY(assembly_start(arena, expr->rows, expr->cols, pattern.count, &result));
    for (Index k = 0; k < pattern.count; k++) {
        Index row = pattern_place(&pattern, k) % expr->rows;
        Index col = pattern_place(&pattern, k) / expr->rows;
        Reading reading = {0};
        TRY(forward_entry(forward, expr, row, col, &reading));
        TRY(assembly_add(&result, row, col, reading.value));
    }
    return assembly_finish(&result, out);
}
