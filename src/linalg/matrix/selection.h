/* Some rows, or some columns, counted from 0. They may repeat. */
#ifndef LMI_LINALG_MATRIX_SELECTION_H
#define LMI_LINALG_MATRIX_SELECTION_H

#include "src/base/arena.h"

typedef struct {
    Index count;
    Index first;        /* of a run without gaps, */
    const Index *items; /* unless they are listed here */
} Selection;

static inline Index selection_at(const Selection *selection, Index k)
{
    return selection->items ? selection->items[k] : selection->first + k;
}

/* Finds the places at which a selection holds an item. */
typedef struct {
    Selection selection;
    Index *keys; /* item << 32 | place, ascending */
} Finder;

lmi_error finder_new(Arena *arena, const Selection *selection, Finder *out);

/* The first place after `after` that holds the item, or NO_INDEX. Begin with after = NO_INDEX. */
Index finder_next(const Finder *finder, Index item, Index after);

#define FOR_PLACES(place, finder, item)                                          \
    for (Index place = finder_next(finder, item, NO_INDEX); (place) != NO_INDEX; \
         (place) = finder_next(finder, item, place))

#endif
