#include "src/io/datum.h"

lmi_error datum_start_list(Arena *arena, Index count, Datum *out)
{
    *out = (Datum){.kind = DATUM_LIST, .count = count};
    ALLOCATE(arena, out->items, count);
    return LMI_OK;
}

static bool is_table(Index rows, Index count)
{
    return rows > 1 && count > rows;
}

lmi_error datum_start_cells(Arena *arena, Index rows, Index count, Datum *out)
{
    if (!is_table(rows, count))
        return datum_start_list(arena, count, out);
    TRY(datum_start_list(arena, rows, out));
    for (Index row = 0; row < rows; row++)
        TRY(datum_start_list(arena, count / rows, &out->items[row]));
    return LMI_OK;
}

Datum *datum_cell(const Datum *cells, Index rows, Index count, Index k)
{
    return is_table(rows, count) ? &cells->items[k % rows].items[k / rows] : &cells->items[k];
}
