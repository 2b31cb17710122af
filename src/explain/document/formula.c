#include "src/explain/document/formula.h"

#include <string.h>

#include "src/base/utf8.h"

enum { LONGEST_LEAF = 500 };

const char *cut_short(Arena *arena, const char *text, int most)
{
    if (!text || strnlen(text, (size_t)most + 1) <= (size_t)most)
        return text;
    while (most > 0 && utf8_continues(text[most]))
        most--;
    return arena_format(arena, "%.*s…", most, text);
}

static const Formula *leaf(Arena *arena, FormulaKind kind, const char *text)
{
    text = cut_short(arena, text, LONGEST_LEAF);
    return text ? arena_duplicate(arena, &(Formula){.kind = kind, .text = text}, 1, sizeof(Formula)) : NULL;
}

const Formula *formula_name(Arena *arena, const char *name)
{
    return leaf(arena, FORMULA_NAME, name);
}

const Formula *formula_word(Arena *arena, const char *word)
{
    return leaf(arena, FORMULA_WORD, word);
}

const Formula *formula_symbol(Arena *arena, const char *symbol)
{
    return leaf(arena, FORMULA_SYMBOL, symbol);
}

const Formula *formula_number(Arena *arena, double value, int digits)
{
    return leaf(arena, FORMULA_NUMBER, arena_format(arena, "%.*g", digits, value + 0.0));
}

static const Formula *branch(Arena *arena, Formula form, const Formula *const *items)
{
    for (Index k = 0; k < form.count; k++)
        if (!items[k])
            return NULL;
    form.items = arena_duplicate(arena, items, form.count, sizeof(const Formula *));
    return form.items ? arena_duplicate(arena, &form, 1, sizeof form) : NULL;
}

const Formula *formula_of(Arena *arena, FormulaKind kind, const Formula *const *items, Index count)
{
    return branch(arena, (Formula){.kind = kind, .count = count}, items);
}

const Formula *formula_grid(Arena *arena, const Formula *const *items, Index rows, Index cols)
{
    return branch(arena, (Formula){.kind = FORMULA_GRID, .count = rows * cols, .cols = cols}, items);
}

const Formula *formula_fenced(Arena *arena, const char *open, const Formula *inside, const char *close)
{
    return branch(arena, (Formula){.kind = FORMULA_FENCED, .text = open, .close = close, .count = 1},
                  &inside);
}

static const Formula nothing = {.kind = FORMULA_ROW};

const Formula *formula_subscript(Arena *arena, const Formula *base, const Formula *below)
{
    return FORMULA_LIST(arena, FORMULA_SCRIPTS, base, below, &nothing);
}

const Formula *formula_superscript(Arena *arena, const Formula *base, const Formula *above)
{
    if (base && base->kind == FORMULA_SCRIPTS && base->items[2] == &nothing)
        return FORMULA_LIST(arena, FORMULA_SCRIPTS, base->items[0], base->items[1], above);
    return FORMULA_LIST(arena, FORMULA_SCRIPTS, base, &nothing, above);
}
