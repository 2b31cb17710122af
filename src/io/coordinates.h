/* The entries of symmetric matrices as a text file lists them, and their sorting into columns. */
#ifndef LMI_IO_COORDINATES_H
#define LMI_IO_COORDINATES_H

#include "src/io/text.h"

enum { LARGEST_COORDINATE = INT32_MAX - 1 };

/* Narrow fields, since sorting these is bound by memory traffic. */
typedef struct {
    int32_t row, col; /* from 0 */
    int32_t matrix, line;
    double value;
} Coordinate;

typedef struct {
    Index count;
    Coordinate *items;
} Coordinates;

/* An empty list with room for `per_line` entries from each line of at least `fields` fields. */
lmi_error coordinates_new(Arena *arena, const Text *text, Index fields, Index per_line, Coordinates *out);

/* Hands out a list by columns. The list stays as it is, and only one column at a time is copied. */
typedef struct {
    const Coordinates *list;
    Index *start;       /* of each column, in `members` */
    int32_t *members;   /* positions in the list */
    Index *next_in_row; /* all zeros between two calls */
    Index *rows;
    Coordinate *column;
} Columns;

/* Rows and columns are below `order`. */
lmi_error columns_start(Arena *arena, const Coordinates *list, Index order, Columns *out);

/* Sorted by row, and otherwise in the file's order. It lasts until the next call. */
Coordinates columns_take(Columns *columns, Index col);

/* Whether so few entries make it likely that a header's `order` is a fault, which would only waste memory. */
bool coordinates_too_few(const Coordinates *list, Index order);

#endif
