/* The one integer type for sizes and positions. */
#ifndef LMI_BASE_INDEX_H
#define LMI_BASE_INDEX_H

#include <stdint.h>

typedef long Index; /* printed with %ld; CHOLMOD's long interface takes arrays of it as they are */
_Static_assert(sizeof(Index) == 8, "lmikit needs a 64-bit long");

#define INDEX_MAX INT64_MAX
#define NO_INDEX ((Index)-1)

static inline Index index_min(Index a, Index b)
{
    return a < b ? a : b;
}

static inline Index index_max(Index a, Index b)
{
    return a > b ? a : b;
}

/* The number of entries in one triangle of a matrix, diagonal included. */
static inline Index triangle_count(Index order)
{
    return order * (order + 1) / 2;
}

/* Where entry (row, col), row >= col, stands in a lower triangle packed by columns. */
static inline Index triangle_position(Index order, Index row, Index col)
{
    return col * order - col * (col + 1) / 2 + row;
}

/* Sorts into ascending order. */
void index_sort(Index *items, Index count);

/* How many of the ascending items are below `wanted`. */
Index index_lower_bound(const Index *items, Index count, Index wanted);

/* The position of `wanted` among ascending items, or NO_INDEX. */
Index index_find(const Index *items, Index count, Index wanted);

/* Turns counts[0..count) into their starting positions counts[0..count], and returns the total. */
Index index_accumulate(Index *counts, Index count);

#endif
