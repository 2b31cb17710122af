/* Cuts text into rows of cells, and finds out what parts them. */
#ifndef LMI_IO_TABLE_ROWS_H
#define LMI_IO_TABLE_ROWS_H

#include "src/io/table/cell.h"
#include "src/io/table/doubt.h"
#include "src/io/text.h"

typedef struct {
    Arena *arena;
    const Text *text;
    Doubts *doubts;
    const char *next;     /* the start of the next row */
    char separator;       /* a space stands for any run of blanks */
    char grouping;        /* as for cell_read */
    bool names_separator; /* by a line such as `sep=;` */
    Index most_cells;     /* later ones are columns of text, and are left out; 0 if there are none */

    const char *start;     /* of this row */
    const char *label_end; /* no remark starts before this */
    Cell *cells;
    Index count;      /* without the empty cells at its end */
    Index full_count; /* with the columns of text */
    Index room;
    Index separators;       /* in it; a blank line has none */
    const char *open_quote; /* one that is never closed, or NULL */
} Rows;

/* Stands before the first row. The separator is that of a line such as `sep=;`, or what most rows use. */
lmi_error rows_start(Arena *arena, const Text *text, Doubts *doubts, Rows *rows);

/* A second reader at the same position, to look ahead with. */
Rows rows_ahead(const Rows *rows);

/* Passes over comment lines, and says whether a row is left. */
bool rows_remain(Rows *rows);

lmi_error rows_read(Rows *rows);

/* How many cells of this row, from `first` on, are of that kind. */
Index rows_count(const Rows *rows, Index first, CellKind kind);

/* The arguments of a "%.*s" that shows a cell. */
#define QUOTED(cell) text_excerpt_length((cell)->start, (cell)->end), (cell)->start

#define ROWS_FAIL(rows, at, ...) TEXT_FAIL(arena_context((rows)->arena), (rows)->text, at, __VA_ARGS__)

#endif
