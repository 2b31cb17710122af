/* A matrix under assignment by part: what it was, and a hash table of the entries written since. */
#ifndef LMI_LANG_VALUES_DRAFT_H
#define LMI_LANG_VALUES_DRAFT_H

#include "lang/graph/index_map.h"
#include "lang/values/machine.h"

typedef struct {
    Index row, col;
    Cell cell;
} Edit;

struct Draft {
    Arena *arena;
    Index rows, cols; /* may be set larger: the new entries are zero */
    Value base;
    Edit *edits;
    Index count, room;
    IndexMap edit_at;
    Value whole; /* VALUE_NONE after each change */
    Arena *whole_arena;
};

/* The base, a number, matrix or expression, must last as long as the arena. */
lmi_error draft_new(Arena *arena, const Value *base, Draft **out);
lmi_error draft_zeros(Arena *arena, Index rows, Index cols, Draft **out);

Cell draft_get(const Draft *draft, Index row, Index col);
lmi_error draft_set(Draft *draft, Index row, Index col, Cell cell);

/* Turns a draft into a number, matrix or expression, which lasts until a later call for the same draft.
 * Other values are left as they are. */
lmi_error value_finish(Machine *m, Value *value);

#endif
