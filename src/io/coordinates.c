#include "src/io/coordinates.h"

enum { MOST_UNTOUCHED_ROWS = 1000000 };

lmi_error coordinates_new(Arena *arena, const Text *text, Index per_line, Coordinates *out)
{
    Index lines = text_count_lines(text);
    if (lines > LARGEST_COORDINATE)
        return FAIL(arena_context(arena), (Place){.file = text->name}, "the file has more than %d lines",
                    LARGEST_COORDINATE);
    out->count = 0;
    ALLOCATE(arena, out->items, per_line * lines);
    return LMI_OK;
}

lmi_error coordinates_sort(Arena *arena, Coordinates *list, Index order)
{
    Arena *scratch = NULL;
    Index *next_in_row = NULL;
    Index *next_in_col = NULL;
    Coordinate *by_row = NULL;
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, next_in_row, order + 1);
    ALLOCATE(scratch, next_in_col, order + 1);
    ALLOCATE(scratch, by_row, list->count);

    for (Index k = 0; k < list->count; k++) {
        next_in_row[list->items[k].row]++;
        next_in_col[list->items[k].col]++;
    }
    index_accumulate(next_in_row, order);
    index_accumulate(next_in_col, order);
    for (Index k = 0; k < list->count; k++)
        by_row[next_in_row[list->items[k].row]++] = list->items[k];
    for (Index k = 0; k < list->count; k++)
        list->items[next_in_col[by_row[k].col]++] = by_row[k];
    arena_free(scratch);
    return LMI_OK;
}

bool coordinates_too_few(const Coordinates *list, Index order)
{
    return order > 2 * list->count + MOST_UNTOUCHED_ROWS;
}
