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

/* An empty list with room for `per_line` entries for each line of the text. */
lmi_error coordinates_new(Arena *arena, const Text *text, Index per_line, Coordinates *out);

/* Sorts by column, then by row, and keeps the file's order otherwise. Both are below `order`. */
lmi_error coordinates_sort(Arena *arena, Coordinates *list, Index order);

/* Whether so few entries make it likely that a header's `order` is a fault, which would only waste memory. */
bool coordinates_too_few(const Coordinates *list, Index order);

static inline bool coordinates_coincide(const Coordinate *a, const Coordinate *b)
{
    return a->row == b->row && a->col == b->col;
}

#endif
