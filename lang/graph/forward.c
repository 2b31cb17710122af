#include "lang/graph/forward.h"

#include <string.h>

#include "lang/graph/products.h"
#include "lang/graph/rules.h"
#include "lang/graph/use_values.h"
#include "src/base/random.h"
#include "src/linalg/matrix/storage.h"

/* Past this many, remembered entries are forgotten before the next one is asked for. */
enum { MOST_REMEMBERED = 1 << 19, FIRST_MEMORY = 64 };

/* An entry that took fewer terms than this, at all depths, is quicker to work out again than to look up. */
enum { TERMS_WORTH_REMEMBERING = 32 };

/* A small sum of more addends than this is read as the sum before it and one more, which a running sum
 * shares. */
enum { FEW_ADDENDS = 8, FEW_ENTRIES = 16 };

/* An entry whose terms, first..end on the walk's stack, are being added up. */
typedef struct {
    const Expr *expr;
    Index place;
    Index first, next, end;
    Index work; /* terms taken so far, and those beneath them that are not remembered */
    Scalar sum;
    double largest, squares; /* the size is largest × sqrt(squares), which cannot overflow */
    Reading *gathered;       /* if not NULL, the terms are all entries of a product's operand, and go here */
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
    WholeProduct *products; /* by id */
    Index product_room;
    const StandIn *stand_ins;
    Index stand_in_count;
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

void forward_use_stand_ins(Forward *forward, const StandIn *items, Index count)
{
    forward->stand_ins = items;
    forward->stand_in_count = count;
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

static lmi_error push_terms(Walk *walk, const Term *term)
{
    const Expr *expr = term->operand;
    if (!expr->extends || expr->count <= FEW_ADDENDS || expr_size(expr) > FEW_ENTRIES)
        return walk_terms(walk, expr, term->row, term->col);
    const Addend *last = &expr->addends->items[expr->count - 1];
    TRY(push_term(walk, expr->extends, term->row, term->col, 1));
    TRY(push_term(walk, last->operand, term->row, term->col, last->weight));
    return walk_spend(walk, 60);
}

static lmi_error push_all_entries(Walk *walk, const Expr *expr, Frame *frame, WholeProduct *product)
{
    TRY(arena_child(walk->arena, &product->scratch));
    ALLOCATE(product->scratch, frame->gathered, expr_size(expr));
    for (Index col = 0; col < expr->cols; col++)
        for (Index row = 0; row < expr->rows; row++)
            TRY(push_term(walk, expr, row, col, 1));
    return walk_spend(walk, 15 * (double)expr_size(expr));
}

/* Reads a term's entry if that takes no work, and else opens a frame for it. */
static lmi_error read_or_open(Forward *forward, Term term, Reading *out, bool *is_read)
{
    *is_read = true;
    for (Index k = 0; k < forward->stand_in_count; k++)
        term.operand =
            term.operand == forward->stand_ins[k].expr ? forward->stand_ins[k].unknown : term.operand;
    if (term.operand->kind <= EXPR_VARIABLE)
        return read_leaf(forward, &term, out);
    Index place = term.row + term.col * term.operand->rows;
    WholeProduct *product = NULL;
    if (expr_is_product(term.operand)) {
        RESERVE(forward->walk.arena, forward->products, forward->product_room, term.operand->id + 1);
        product = &forward->products[term.operand->id];
    }
    if (product && product->values) {
        *out = (Reading){product->values[place], product->sizes[place]};
        return LMI_OK;
    }
    const Remembered *known = recall(forward, term.operand, place);
    if (known->expr) {
        *out = known->reading;
        return LMI_OK;
    }
    *is_read = false;
    Walk *walk = &forward->walk;
    Frame frame = {.expr = term.operand, .place = place, .first = walk->term_count, .next = walk->term_count};
    TRY(product && whole_product_pays(term.operand, product)
            ? push_all_entries(walk, term.operand->operand, &frame, product)
            : push_terms(walk, &term));
    frame.end = walk->term_count;
    if (product)
        product->terms += frame.end - frame.first;
    RESERVE(walk->arena, forward->frames, forward->frame_room, forward->depth + 1);
    forward->frames[forward->depth++] = frame;
    return LMI_OK;
}

static void take_term(Forward *forward, Reading reading)
{
    Frame *frame = &forward->frames[forward->depth - 1];
    if (frame->gathered) {
        frame->gathered[frame->next++ - frame->first] = reading;
        return;
    }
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

/* A frame that gathered gives no reading, so its entry is asked for again. */
static lmi_error close_frame(Forward *forward, Reading *out, bool *is_read)
{
    const Frame *frame = &forward->frames[--forward->depth];
    *out = (Reading){frame->sum, frame->largest * sqrt(frame->squares)};
    forward->walk.term_count = frame->first;
    *is_read = !frame->gathered;
    if (frame->gathered)
        return whole_product_form(forward->walk.arena, frame->expr, frame->gathered,
                                  &forward->products[frame->expr->id]);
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
    for (bool is_read = false; !is_read || forward->depth > 0;) {
        const Frame *frame = forward->depth > 0 ? &forward->frames[forward->depth - 1] : NULL;
        if (frame && frame->next == frame->end)
            TRY(close_frame(forward, out, &is_read));
        else
            TRY(read_or_open(forward,
                             frame ? forward->walk.terms[frame->next] : (Term){expr, row, col, 1, false}, out,
                             &is_read));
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
