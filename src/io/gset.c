/* Gset graphs: a line `n m`, then m lines `i j weight`, with vertices counted from 1. */
#include "src/io/coordinates.h"
#include "src/io/cursor.h"
#include "src/io/dataset.h"

typedef struct {
    Cursor cursor;
    Index vertices, edges, header_line;
    Coordinates entries; /* both triangles */
} Gset;

static lmi_error read_header(Gset *file)
{
    Cursor *cursor = &file->cursor;
    cursor_find_field(cursor);
    file->header_line = cursor->line;
    TRY(cursor_integer(cursor, "the number of vertices", 1, LARGEST_COORDINATE, &file->vertices));
    TRY(cursor_integer(cursor, "the number of edges", 0, LARGEST_COORDINATE, &file->edges));
    if (cursor_has_field(cursor))
        return CURSOR_FAIL(cursor, "a Gset graph starts with just two numbers, of vertices and of edges");
    return LMI_OK;
}

static lmi_error read_edge(Gset *file)
{
    Cursor *cursor = &file->cursor;
    Index i = 0;
    Index j = 0;
    double weight = 0;
    TRY(cursor_integer(cursor, "the first vertex", 1, file->vertices, &i));
    TRY(cursor_integer(cursor, "the second vertex", 1, file->vertices, &j));
    TRY(cursor_number(cursor, "the weight", &weight));
    if (cursor_has_field(cursor))
        return CURSOR_FAIL(cursor, "an edge has three fields: two vertices and a weight");

    Coordinates *entries = &file->entries;
    int32_t line = (int32_t)cursor->line;
    entries->items[entries->count++] = (Coordinate){(int32_t)i - 1, (int32_t)j - 1, 0, line, weight};
    entries->items[entries->count++] = (Coordinate){(int32_t)j - 1, (int32_t)i - 1, 0, line, weight};
    return LMI_OK;
}

static lmi_error read_edges(Gset *file)
{
    Cursor *cursor = &file->cursor;
    for (Index k = 0; k < file->edges; k++) {
        if (!cursor_find_field(cursor))
            return CURSOR_FAIL(cursor, "the file is truncated: it has %ld of the %ld edges in its header", k,
                               file->edges);
        TRY(read_edge(file));
    }
    if (cursor_find_field(cursor))
        return CURSOR_FAIL(cursor, "there are more edges than the %ld in the header", file->edges);
    if (coordinates_too_few(&file->entries, file->vertices)) {
        cursor_go_to_line(cursor, file->header_line);
        return CURSOR_FAIL(cursor, "the header claims %ld vertices for only %ld edges", file->vertices,
                           file->edges);
    }
    return LMI_OK;
}

static lmi_error check_repeat(Cursor *cursor, const Coordinate *first, const Coordinate *again)
{
    if (first->value == again->value)
        return LMI_OK;
    cursor_go_to_line(cursor, again->line);
    return CURSOR_FAIL(cursor, "edge (%d, %d) is given twice with different weights, first on line %d",
                       again->col + 1, again->row + 1, first->line);
}

static lmi_error append_column(Cursor *cursor, Coordinates column, Index col, Matrix *out)
{
    Index count = out->start[col];
    for (Index k = 0; k < column.count; k++) {
        const Coordinate *entry = &column.items[k];
        if (k > 0 && entry[-1].row == entry->row) {
            TRY(check_repeat(cursor, entry - 1, entry));
        } else if (entry->value != 0) {
            out->row[count] = entry->row;
            out->re[count++] = entry->value;
        }
    }
    out->start[col + 1] = count;
    return LMI_OK;
}

static lmi_error build_matrix(Arena *arena, Arena *scratch, Gset *file, Matrix *out)
{
    Columns columns;
    *out = (Matrix){.rows = file->vertices, .cols = file->vertices};
    ALLOCATE(arena, out->start, out->cols + 1);
    ALLOCATE(arena, out->row, file->entries.count);
    ALLOCATE(arena, out->re, file->entries.count);
    TRY(columns_start(scratch, &file->entries, file->vertices, &columns));
    for (Index col = 0; col < out->cols; col++)
        TRY(append_column(&file->cursor, columns_take(&columns, col), col, out));
    return LMI_OK;
}

static lmi_error read_gset(Arena *arena, Gset *file)
{
    TRY(read_header(file));
    TRY(coordinates_new(arena, file->cursor.text, 3, 2, &file->entries));
    return read_edges(file);
}

lmi_error graph_read(Arena *arena, const char *path, Matrix *out)
{
    Arena *scratch = NULL;
    Text text;
    Gset file = {0};
    TRY(arena_child(arena, &scratch));
    TRY(text_read(scratch, path, &text));
    cursor_start(&file.cursor, arena_context(arena), &text, "", "#%");
    lmi_error error = read_gset(scratch, &file);
    if (error == LMI_BAD_INPUT)
        diagnostic_add_line(&arena_context(arena)->diagnostic,
                            "note: a graph is read as Gset text: a line `n m`, then m lines `i j weight`");
    TRY(error);
    TRY(build_matrix(arena, scratch, &file, out));
    arena_free(scratch);
    return LMI_OK;
}
