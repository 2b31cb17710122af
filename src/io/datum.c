#include "src/io/datum.h"

#include <string.h>

#include "src/linalg/matrix/storage.h"

lmi_error datum_copy(Arena *arena, const Datum *datum, Datum *out)
{
    *out = *datum;
    if (datum->text)
        DUPLICATE(arena, out->text, datum->text, (Index)strlen(datum->text) + 1);
    if (datum->kind != DATUM_LIST)
        return datum->kind == DATUM_MATRIX && datum->matrix.re
                   ? matrix_copy(arena, &datum->matrix, &out->matrix)
                   : LMI_OK;
    if (datum->is_system && datum->matrix.re)
        TRY(matrix_copy(arena, &datum->matrix, &out->matrix));
    ALLOCATE(arena, out->items, datum->count);
    for (Index k = 0; k < datum->count; k++)
        TRY(datum_copy(arena, &datum->items[k], &out->items[k]));
    return LMI_OK;
}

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
