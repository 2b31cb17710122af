/* Makes the values that several formats have in common, so that they all give the same. */
#ifndef LMI_IO_DATUM_H
#define LMI_IO_DATUM_H

#include "src/io/dataset.h"

/* Cells that are nested deeper are unusable. */
enum { DEEPEST_CELL = 16 };

/* What a variable of MATLAB or Octave is, if no model can use it. */
#define UNUSABLE_STRUCT "a struct; ask for one of its fields by name"
#define UNUSABLE_STRUCTS "an array of structs; save each field as a cell array, as in A = {s.A}"
#define UNUSABLE_CELLS "a cell array of too many dimensions or levels; save a list of matrices instead"
#define UNUSABLE_AXES "an array of more than three dimensions; save a cell array of matrices instead"
#define UNUSABLE_HANDLE "a function handle, not numbers"
#define UNUSABLE_TEXT "text, not numbers"
#define UNUSABLE_SIZE "an array that is too large to store"

static inline lmi_error datum_unusable(Datum *out, const char *what)
{
    *out = (Datum){.kind = DATUM_UNUSABLE, .text = what};
    return LMI_OK;
}

/* An array without entries costs a file nothing, whatever its sizes. But each loop over it takes time. */
static inline bool is_empty_yet_long(Index count, Index longest_axis)
{
    enum { LONGEST_EMPTY_AXIS = 1000000 };
    return count == 0 && longest_axis > LONGEST_EMPTY_AXIS;
}

/* Of a result's value. The copy shares no memory with it. */
lmi_error datum_copy(Arena *arena, const Datum *datum, Datum *out);

/* The items are for the caller to fill. */
lmi_error datum_start_list(Arena *arena, Index count, Datum *out);

/* For `count` cells in so many rows. A row or column of cells is a list, and a table is the list of its rows.
 */
lmi_error datum_start_cells(Arena *arena, Index rows, Index count, Datum *out);

/* The place of cell k, counted by columns, in what datum_start_cells made of the same sizes. */
Datum *datum_cell(const Datum *cells, Index rows, Index count, Index k);

#endif
