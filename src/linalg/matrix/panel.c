#include "src/linalg/matrix/panel.h"

lmi_error panel_new(Arena *arena, Index rows, Index cols, bool is_complex, Panel *out)
{
    Matrix room;
    TRY(matrix_new(arena, is_complex ? 2 * rows : rows, cols, false, &room));
    *out = (Panel){(int)rows, (int)cols, is_complex, room.re};
    return LMI_OK;
}

lmi_error panel_from_matrix(Arena *arena, const Matrix *m, bool is_complex, Panel *out)
{
    TRY(panel_new(arena, m->rows, m->cols, is_complex, out));
    FOR_NONZEROS (entry, m)
        panel_set(out, entry.row, entry.col, entry.value);
    return LMI_OK;
}

lmi_error panel_to_matrix(Arena *arena, const Panel *panel, Matrix *out)
{
    Assembly result;
    TRY(assembly_start(arena, panel->rows, panel->cols, (Index)panel->rows * panel->cols, &result));
    for (Index col = 0; col < panel->cols; col++)
        for (Index row = 0; row < panel->rows; row++)
            TRY(assembly_add(&result, row, col, panel_at(panel, row, col)));
    return assembly_finish(&result, out);
}

lmi_error panel_workspace(Arena *arena, const Panel *query, Panel *out)
{
    return panel_new(arena, index_max((Index)creal(panel_at(query, 0, 0)), 1), 1, query->is_complex, out);
}
