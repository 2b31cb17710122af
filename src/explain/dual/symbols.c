/* Making symbols, and their texts. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/page.h"
#include "src/explain/dual/algebra.h"

enum { FEWEST_DIGITS = 15, MOST_DIGITS = 17, ENTRIES_PER_LINE = 8 };

/* Each is printed, parsed and checked, which takes seconds for so many. */
enum { MOST_NUMBERS = 2000000 };

/* Walks through a symbol recurse. */
enum { MOST_HEIGHT = 5000 };

const Sym SYM_ONE = {SYM_NUMBER, LEVEL_ATOM, "1", &SYM_ONE, &SYM_ONE, .number = 1, .is_symmetric = true};
const Sym SYM_ZERO = {SYM_NUMBER, LEVEL_ATOM, "0", &SYM_ONE, &SYM_ONE, .number = 0, .is_symmetric = true};

void algebra_restart(Algebra *a, Index budget)
{
    a->refusal = NULL;
    a->budget = budget;
}

const Sym *algebra_refuse(Algebra *a, const char *what)
{
    if (!a->refusal)
        a->refusal = what;
    return &SYM_ZERO;
}

bool algebra_goes_on(Algebra *a)
{
    a->failed |= context_check(arena_context(a->arena)) != LMI_OK;
    return !a->failed;
}

bool algebra_admits_numbers(Algebra *a, Index count)
{
    a->numbers += count;
    a->failed |= a->numbers > MOST_NUMBERS;
    return !a->failed;
}

lmi_error algebra_error(const Algebra *a)
{
    TRY(context_check(arena_context(a->arena)));
    if (a->numbers > MOST_NUMBERS)
        return FAIL(
            arena_context(a->arena), NOWHERE,
            "the dual has a part with no matrix form, and writing it out would take more than %d numbers; "
            "lmi explain names that part",
            MOST_NUMBERS);
    return a->failed ? LMI_NO_MEMORY : LMI_OK;
}

bool algebra_spend(Algebra *a, Index work)
{
    a->budget -= work;
    if (a->budget < 0)
        algebra_refuse(a, "an expression of this length");
    return algebra_goes_on(a) && a->budget >= 0;
}

void *algebra_allocate(Algebra *a, Index count, size_t size)
{
    void *room = a->failed ? NULL : arena_allocate(a->arena, count, size);
    a->failed |= !room;
    return room;
}

const char *algebra_text(Algebra *a, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    Index length = vsnprintf(NULL, 0, format, values);
    va_end(values);
    char *text = length >= 0 && algebra_spend(a, length) ? algebra_allocate(a, length + 1, 1) : NULL;
    if (!text)
        return "";
    va_start(values, format);
    (void)vsnprintf(text, (size_t)length + 1, format, values);
    va_end(values);
    return text;
}

Digits shortest_text(double number)
{
    Digits shortest;
    for (int digits = FEWEST_DIGITS; digits <= MOST_DIGITS; digits++) {
        (void)snprintf(shortest.text, sizeof shortest.text, "%.*g", digits, number + 0.0);
        if (strtod(shortest.text, NULL) == number)
            break;
    }
    return shortest;
}

const char *number_text(Algebra *a, double number)
{
    return algebra_text(a, "%s", shortest_text(number).text);
}

void write_column_entry(Page *page, Index k, const char *entry)
{
    const char *separator = k % ENTRIES_PER_LINE == 0 ? "\n    " : "; ";
    page_print(page, "%s%s", k == 0 ? "[" : separator, entry);
}

const char *algebra_page_text(Algebra *a, const Page *page)
{
    a->failed |= page->failed;
    return page->text && !page->failed ? page->text : "";
}

void syms_add(Algebra *a, Syms *list, const Sym *s)
{
    const Sym **items = list->items;
    if (list->count == list->room)
        items =
            (const Sym **)arena_grow(a->arena, (void *)items, &list->room, list->count + 1, sizeof(Sym *));
    a->failed |= !items;
    if (!items)
        return;
    list->items = items;
    items[list->count++] = s;
}

const char *syms_text(Algebra *a, const Syms *list, const char *separator)
{
    Page page = {.arena = a->arena};
    for (Index k = 0; k < list->count && algebra_spend(a, (Index)strlen(list->items[k]->text)); k++)
        page_print(&page, "%s%s", k > 0 ? separator : "", list->items[k]->text);
    return algebra_page_text(a, &page);
}

const Sym **sym_items(Algebra *a, const Sym *const *items, Index count)
{
    const Sym **copy = (const Sym **)algebra_allocate(a, count, sizeof(Sym *));
    for (Index k = 0; copy && k < count; k++)
        copy[k] = items[k];
    return copy;
}

const Sym *sym_new(Algebra *a, Sym form)
{
    Sym *s = algebra_spend(a, sizeof *s) ? algebra_allocate(a, 1, sizeof *s) : NULL;
    if (!s)
        return &SYM_ZERO;
    *s = form;
    for (Index k = 0; k < s->count; k++) {
        const Sym *item = s->items[k] ? s->items[k] : &SYM_ZERO;
        s->height = (int)index_max(s->height, item->height + 1);
        s->has_variable |= item->has_variable;
        s->has_multiplier |= item->has_multiplier;
        s->is_complex |= item->is_complex && !s->is_real;
    }
    s->is_symmetric |= sym_is_scalar(s) && !s->is_complex;
    return s->height <= MOST_HEIGHT ? s : algebra_refuse(a, "an expression of this depth");
}

const Sym *sym_number(Algebra *a, double number)
{
    Sym form = SYM_ONE;
    form.number = number;
    form.text = number_text(a, number);
    form.level = number < 0 ? LEVEL_SUM : LEVEL_ATOM;
    return sym_new(a, form);
}

const Sym *sym_atom(Algebra *a, const char *text, const Sym *rows, const Sym *cols)
{
    return sym_new(a, (Sym){SYM_ATOM, LEVEL_ATOM, text, rows, .cols = cols});
}

const Sym *sym_scalar(Algebra *a, const char *text)
{
    return sym_atom(a, text, &SYM_ONE, &SYM_ONE);
}

static const Sym *filled(Algebra *a, SymKind kind, const Sym *rows, const Sym *cols)
{
    if (!rows || !cols || (sym_is_number(rows, 1) && sym_is_number(cols, 1)))
        return kind == SYM_ONES ? &SYM_ONE : &SYM_ZERO;
    const char *text =
        algebra_text(a, "%s(%s, %s)", kind == SYM_ONES ? "ones" : "zeros", rows->text, cols->text);
    return sym_new(a, (Sym){kind, LEVEL_ATOM, text, rows, cols, .is_symmetric = sym_same(rows, cols)});
}

const Sym *sym_zeros(Algebra *a, const Sym *rows, const Sym *cols)
{
    return filled(a, SYM_ZEROS, rows, cols);
}

const Sym *sym_ones(Algebra *a, const Sym *rows, const Sym *cols)
{
    return filled(a, SYM_ONES, rows, cols);
}

const Sym *sym_eye(Algebra *a, const Sym *order)
{
    if (!order)
        return algebra_refuse(a, "an I without a size");
    if (sym_is_number(order, 1))
        return &SYM_ONE;
    const char *text = algebra_text(a, "eye(%s)", order->text);
    return sym_new(a, (Sym){SYM_IDENTITY, LEVEL_ATOM, text, order, order, .is_symmetric = true});
}

const Sym *sym_identity(Algebra *a, const Sym *order)
{
    if (order && (a->lacks_identity || sym_is_number(order, 1)))
        return sym_eye(a, order);
    return sym_new(a,
                   (Sym){SYM_IDENTITY, LEVEL_ATOM, "I", order, order, .is_symmetric = true, .is_open = true});
}

const Sym *sym_unit(Algebra *a, const Sym *row, const Sym *col, const Sym *rows, const Sym *cols)
{
    if (sym_is_number(rows, 1) && sym_is_number(cols, 1))
        return &SYM_ONE;
    Sym form = {SYM_UNIT, LEVEL_ATOM, NULL, rows, cols, .count = 2, .items = SYM_ITEMS(a, row, col)};
    form.text = algebra_text(a, "sparse(%s, %s, 1, %s, %s)", row->text, col->text, rows->text, cols->text);
    form.is_symmetric = sym_same(row, col) && sym_same(rows, cols);
    return sym_new(a, form);
}

const Sym *sym_with_shape(Algebra *a, const Sym *s, const Sym *rows, const Sym *cols)
{
    if (s->kind == SYM_NUMBER || (s->rows == rows && s->cols == cols))
        return s;
    Sym form = *s;
    form.rows = rows;
    form.cols = cols;
    if (s->body)
        form.body = sym_with_shape(a, s->body, rows, cols);
    return sym_new(a, form);
}

const char *sym_text_at(Algebra *a, const Sym *s, Level level)
{
    return s->level < level ? algebra_text(a, "(%s)", s->text) : s->text;
}

bool sym_same(const Sym *s, const Sym *t)
{
    return s == t || (s && t && strcmp(s->text, t->text) == 0);
}

const Sym *sym_plainer(const Sym *s, const Sym *t)
{
    if (!s || !t)
        return s ? s : t;
    return strlen(t->text) < strlen(s->text) ? t : s;
}
