/* Block matrices. */
#ifndef LMI_LANG_VALUES_BLOCKS_H
#define LMI_LANG_VALUES_BLOCKS_H

#include "lang/values/machine.h"

typedef struct {
    Value value;
    Index row, col;   /* where it begins */
    Index rows, cols; /* NO_INDEX while open */
} Tile;

/* Tiles as they are written: row k is tiles[start[k]..start[k + 1]). Only their values need be set. */
typedef struct {
    Tile *tiles;
    Index *start;
    Index row_count;
    bool has_square_diagonal; /* as in an LMI */
    const Index *orders; /* of the two diagonal blocks of a 2×2 tiling, if nothing else tells; or NULL */
} Tiling;

/* Gives stars their values, and I and 0 their sizes. It changes the tiling. */
lmi_error value_concatenate(Machine *m, Tiling *tiling, Value *out);

/* Tiles of known place and size, by row and then by column, with zeros between them. */
lmi_error value_from_tiles(Machine *m, Tile *tiles, Index count, Index rows, Index cols, Value *out);

#endif
