/* Mathematics as a tree, apart from how it is typeset. NULL stands for a lack of memory, and passes through
 * every function here. Texts are not copied, and are never markup: each medium escapes them. */
#ifndef LMI_EXPLAIN_FORMULA_H
#define LMI_EXPLAIN_FORMULA_H

#include "src/base/arena.h"

typedef enum {
    FORMULA_NAME,     /* text; a medium shows "gamma" as the Greek letter */
    FORMULA_WORD,     /* text, upright: "trace", "subject to" */
    FORMULA_NUMBER,   /* text, as "1.5e-3" */
    FORMULA_SYMBOL,   /* text, one character such as ⪰, +, ∈, ∑, ⋆ or ℝ */
    FORMULA_ROW,      /* items side by side; two factors in a row are a product */
    FORMULA_SCRIPTS,  /* items: the base, the subscript and the superscript; an empty row for none */
    FORMULA_FRACTION, /* items: above and below */
    FORMULA_ROOT,     /* one item */
    FORMULA_FENCED,   /* one item between `text` and `close`, either of which may be "" */
    FORMULA_GRID      /* items by rows, `cols` to a row, without fences */
} FormulaKind;

typedef struct Formula {
    FormulaKind kind;
    const char *text, *close;
    Index count, cols;
    const struct Formula **items;
} Formula;

const Formula *formula_name(Arena *arena, const char *name);
const Formula *formula_word(Arena *arena, const char *word);
const Formula *formula_symbol(Arena *arena, const char *symbol);
const Formula *formula_number(Arena *arena, double value, int digits);

/* Copies the array. */
const Formula *formula_of(Arena *arena, FormulaKind kind, const Formula *const *items, Index count);
const Formula *formula_grid(Arena *arena, const Formula *const *items, Index rows, Index cols);
const Formula *formula_fenced(Arena *arena, const char *open, const Formula *inside, const char *close);
const Formula *formula_subscript(Arena *arena, const Formula *base, const Formula *below);
const Formula *formula_superscript(Arena *arena, const Formula *base, const Formula *above);

#define FORMULA_LIST(arena, kind, ...)                        \
    formula_of(arena, kind, (const Formula *[]){__VA_ARGS__}, \
               (Index)(sizeof((const Formula *[]){__VA_ARGS__}) / sizeof(const Formula *)))
#define ROW(arena, ...) FORMULA_LIST(arena, FORMULA_ROW, __VA_ARGS__)

/* A text of more than `most` bytes ends in dots. NULL for NULL, or if there is no memory. */
const char *cut_short(Arena *arena, const char *text, int most);

#endif
