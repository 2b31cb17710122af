#include "lang/values/draft.h"

#include "lang/graph/keys.h"
#include "src/linalg/matrix/storage.h"

static Index edit_key(Index row, Index col)
{
    return col << 32 | row;
}

lmi_error draft_new(Arena *arena, const Value *base, Draft **out)
{
    ALLOCATE(arena, *out, 1);
    **out = (Draft){.arena = arena, .rows = value_rows(base), .cols = value_cols(base), .base = *base};
    return LMI_OK;
}

lmi_error draft_zeros(Arena *arena, Index rows, Index cols, Draft **out)
{
    Matrix nothing;
    Value base;
    TRY(matrix_new(arena, 0, 0, false, &nothing));
    TRY(value_from_matrix(arena, &nothing, &base));
    TRY(draft_new(arena, &base, out));
    (*out)->rows = rows;
    (*out)->cols = cols;
    return LMI_OK;
}

static Cell base_cell(const Draft *draft, Index row, Index col)
{
    bool is_inside = row < value_rows(&draft->base) && col < value_cols(&draft->base);
    return is_inside ? value_cell(&draft->base, row, col) : (Cell){0};
}

Cell draft_get(const Draft *draft, Index row, Index col)
{
    Index k = index_map_find(&draft->edit_at, edit_key(row, col));
    return k == NO_INDEX ? base_cell(draft, row, col) : draft->edits[k].cell;
}

static bool is_zero(Cell cell)
{
    return !cell.piece.operand && cell.number == 0;
}

lmi_error draft_set(Draft *draft, Index row, Index col, Cell cell)
{
    draft->whole.kind = VALUE_NONE;
    Index k = index_map_find(&draft->edit_at, edit_key(row, col));
    if (k == NO_INDEX) {
        if (is_zero(cell) && is_zero(base_cell(draft, row, col)))
            return LMI_OK;
        RESERVE(draft->arena, draft->edits, draft->room, draft->count + 1);
        k = draft->count++;
        TRY(index_map_add(draft->arena, &draft->edit_at, edit_key(row, col), k));
    }
    draft->edits[k] = (Edit){row, col, cell};
    return LMI_OK;
}

static lmi_error finish_constant(Machine *m, Draft *draft)
{
    Matrix base;
    Matrix whole;
    Assembly assembly;
    TRY(as_matrix(m, &draft->base, &base));
    TRY(assembly_start(draft->whole_arena, draft->rows, draft->cols, matrix_stored(&base) + draft->count,
                       &assembly));
    FOR_NONZEROS (entry, &base)
        if (index_map_find(&draft->edit_at, edit_key(entry.row, entry.col)) == NO_INDEX)
            TRY(assembly_add(&assembly, entry.row, entry.col, entry.value));
    for (Index k = 0; k < draft->count; k++)
        TRY(assembly_add(&assembly, draft->edits[k].row, draft->edits[k].col, draft->edits[k].cell.number));
    TRY(assembly_finish(&assembly, &whole));
    return value_from_matrix(draft->whole_arena, &whole, &draft->whole);
}

static lmi_error cell_to_piece(Machine *m, Cell cell, Piece *out)
{
    *out = cell.piece;
    Value number = value_number(cell.number);
    return cell.number == 0 ? LMI_OK : as_expr(m, &number, &out->operand);
}

static lmi_error finish_expr(Machine *m, Draft *draft)
{
    Index *places = NULL;
    Piece *pieces = NULL;
    Index count = draft->count;
    ALLOCATE(m->graph->arena, places, count);
    ALLOCATE(m->graph->arena, pieces, count);
    for (Index k = 0; k < count; k++)
        places[k] = draft->edits[k].row + draft->edits[k].col * draft->rows;
    TRY(keys_sort(m->scratch, places, &count));
    for (Index k = 0; k < count; k++)
        TRY(cell_to_piece(m, draft_get(draft, places[k] % draft->rows, places[k] / draft->rows), &pieces[k]));
    Expr form = {.kind = EXPR_PATCH, .rows = draft->rows, .cols = draft->cols};
    form.count = count;
    form.pieces = pieces;
    form.places = places;
    TRY(as_expr(m, &draft->base, &form.operand));
    return give_expr(m, form, &draft->whole);
}

static bool holds_variables(const Draft *draft)
{
    for (Index k = 0; k < draft->count; k++)
        if (draft->edits[k].cell.piece.operand)
            return true;
    return draft->base.kind == VALUE_EXPR;
}

lmi_error value_finish(Machine *m, Value *value)
{
    if (value->kind != VALUE_DRAFT)
        return LMI_OK;
    Draft *draft = value->draft;
    if (draft->whole.kind == VALUE_NONE) {
        TRY(spend(m, 150 * (double)draft->count + 2 * steps_to_read_value(&draft->base)));
        arena_free(draft->whole_arena);
        TRY(arena_child(draft->arena, &draft->whole_arena));
        TRY(holds_variables(draft) ? finish_expr(m, draft) : finish_constant(m, draft));
    }
    draft->whole.node = value->node;
    draft->whole.is_mask = value->is_mask;
    *value = draft->whole;
    return LMI_OK;
}
