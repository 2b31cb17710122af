/* Operations that only move entries about. */
#include "lang/graph/rules.h"
#include "src/linalg/matrix/arrange.h"

lmi_error same_pattern(Marks *marks)
{
    if (marks_expect(marks, (double)marks->operand.count))
        for (Index p = 0; p < marks->operand.count; p++)
            TRY(marks_add(marks, pattern_place(&marks->operand, p), 0));
    return LMI_OK;
}

lmi_error transpose_terms(Walk *walk, const Expr *expr, Index row, Index col)
{
    return push_term(walk, expr->operand, col, row, 1);
}

lmi_error transpose_pattern(Marks *marks)
{
    Index rows = marks->expr->operand->rows;
    if (marks_expect(marks, (double)marks->operand.count))
        for (Index p = 0; p < marks->operand.count; p++)
            TRY(marks_add(marks, pattern_place(&marks->operand, p) / rows,
                          pattern_place(&marks->operand, p) % rows));
    return LMI_OK;
}

lmi_error reshape_terms(Walk *walk, const Expr *expr, Index row, Index col)
{
    Index place = row + col * expr->rows;
    return push_term(walk, expr->operand, place % expr->operand->rows, place / expr->operand->rows, 1);
}

lmi_error select_terms(Walk *walk, const Expr *expr, Index row, Index col)
{
    const Selection *both = expr->selections;
    return push_term(walk, expr->operand, selection_at(&both[0], row), selection_at(&both[1], col), 1);
}

/* Marks an entry if the operand's pattern holds the one that it comes from. */
static lmi_error mark_if_held(Marks *marks, Index row, Index col, Index from_row, Index from_col)
{
    Index place = from_row + from_col * marks->expr->operand->rows;
    TRY(walk_spend(marks->walk, 30));
    bool held = index_find(marks->operand.places, marks->operand.count, place) != NO_INDEX;
    return held ? marks_add(marks, row, col) : LMI_OK;
}

static lmi_error mark_selected_places(Marks *marks)
{
    const Expr *expr = marks->expr;
    Finder rows;
    Finder cols;
    TRY(walk_spend(marks->walk, 20 * (double)(marks->operand.count + expr->rows + expr->cols)));
    TRY(finder_new(marks->scratch, &expr->selections[0], &rows));
    TRY(finder_new(marks->scratch, &expr->selections[1], &cols));
    for (Index p = 0; p < marks->operand.count; p++)
        FOR_PLACES (col, &cols, marks->operand.places[p] / expr->operand->rows)
            FOR_PLACES (row, &rows, marks->operand.places[p] % expr->operand->rows) {
                if (!marks_expect(marks, 1))
                    return LMI_OK;
                TRY(marks_add(marks, row, col));
            }
    return LMI_OK;
}

lmi_error select_pattern(Marks *marks)
{
    const Expr *expr = marks->expr;
    marks->is_full = !marks->operand.places;
    if (marks->is_full)
        return LMI_OK;
    if (expr_size(expr) > marks->operand.count)
        return mark_selected_places(marks);
    for (Index col = 0; col < expr->cols; col++)
        for (Index row = 0; row < expr->rows; row++)
            TRY(mark_if_held(marks, row, col, selection_at(&expr->selections[0], row),
                             selection_at(&expr->selections[1], col)));
    return LMI_OK;
}

static bool is_in_band(const Expr *expr, Index row, Index col)
{
    return col - row >= expr->lowest && col - row <= expr->highest;
}

lmi_error band_terms(Walk *walk, const Expr *expr, Index row, Index col)
{
    return is_in_band(expr, row, col) ? push_term(walk, expr->operand, row, col, 1) : LMI_OK;
}

lmi_error band_pattern(Marks *marks)
{
    const Expr *expr = marks->expr;
    if (marks->operand.places)
        return same_pattern(marks);
    Index width = index_max(expr->highest - expr->lowest + 1, 0);
    if (!marks_expect(marks, (double)width * (double)index_min(expr->rows, expr->cols)))
        return LMI_OK;
    for (Index offset = expr->lowest; offset <= expr->highest; offset++)
        for (Index k = 0; k < diagonal_length(expr->rows, expr->cols, offset); k++)
            TRY(marks_add(marks, k - index_min(offset, 0), k + index_max(offset, 0)));
    return LMI_OK;
}

lmi_error diagonal_of_terms(Walk *walk, const Expr *expr, Index row, Index col)
{
    (void)col;
    return push_term(walk, expr->operand, row - index_min(expr->lowest, 0), row + index_max(expr->lowest, 0),
                     1);
}

lmi_error diagonal_of_pattern(Marks *marks)
{
    Index offset = marks->expr->lowest;
    marks->is_full = !marks->operand.places;
    for (Index k = 0; !marks->is_full && k < marks->expr->rows; k++)
        TRY(mark_if_held(marks, k, 0, k - index_min(offset, 0), k + index_max(offset, 0)));
    return LMI_OK;
}

lmi_error from_diagonal_terms(Walk *walk, const Expr *expr, Index row, Index col)
{
    if (col - row != expr->lowest)
        return LMI_OK;
    Index k = index_min(row, col);
    return expr->operand->cols == 1 ? push_term(walk, expr->operand, k, 0, 1)
                                    : push_term(walk, expr->operand, 0, k, 1);
}

lmi_error from_diagonal_pattern(Marks *marks)
{
    Index offset = marks->expr->lowest;
    if (!marks_expect(marks, (double)marks->operand.count))
        return LMI_OK;
    for (Index p = 0; p < marks->operand.count; p++) {
        Index k = pattern_place(&marks->operand, p);
        TRY(marks_add(marks, k - index_min(offset, 0), k + index_max(offset, 0)));
    }
    return LMI_OK;
}

/* How many blocks begin no later than (row, col), going by rows. */
static Index blocks_up_to(const Expr *expr, Index row, Index col)
{
    Index low = 0;
    for (Index high = expr->count; low < high;) {
        Index middle = low + (high - low) / 2;
        const Piece *block = &expr->pieces[middle];
        if (block->row < row || (block->row == row && block->col <= col))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

lmi_error blocks_terms(Walk *walk, const Expr *expr, Index row, Index col)
{
    Index count = blocks_up_to(expr, row, expr->cols);
    if (count > 0 && expr->pieces[count - 1].col > col)
        count = blocks_up_to(expr, expr->pieces[count - 1].row, col);
    if (count == 0)
        return LMI_OK;
    const Piece *block = &expr->pieces[count - 1];
    row -= block->row;
    col -= block->col;
    bool is_inside = row < block->operand->rows && col >= 0 && col < block->operand->cols;
    return is_inside ? push_term(walk, block->operand, row, col, 1) : LMI_OK;
}

static lmi_error mark_block(Marks *marks, const Piece *block)
{
    Pattern pattern = marks_known(marks, block->operand);
    Index rows = block->operand->rows;
    if (!marks_expect(marks, (double)pattern.count))
        return LMI_OK;
    for (Index p = 0; p < pattern.count; p++) {
        Index place = pattern_place(&pattern, p);
        TRY(marks_add(marks, block->row + place % rows, block->col + place / rows));
    }
    return LMI_OK;
}

lmi_error blocks_pattern(Marks *marks)
{
    for (Index k = 0; k < marks->expr->count; k++)
        TRY(mark_block(marks, &marks->expr->pieces[k]));
    return LMI_OK;
}

lmi_error patch_terms(Walk *walk, const Expr *expr, Index row, Index col)
{
    Index k = index_find(expr->places, expr->count, row + col * expr->rows);
    Piece piece = k == NO_INDEX ? (Piece){expr->operand, row, col} : expr->pieces[k];
    bool is_zero = !piece.operand || piece.row >= piece.operand->rows || piece.col >= piece.operand->cols;
    return is_zero ? LMI_OK : push_term(walk, piece.operand, piece.row, piece.col, 1);
}

lmi_error patch_pattern(Marks *marks)
{
    const Expr *expr = marks->expr;
    TRY(mark_block(marks, &(Piece){expr->operand, 0, 0}));
    if (marks_expect(marks, (double)expr->count))
        for (Index k = 0; k < expr->count; k++)
            TRY(marks_add(marks, expr->places[k], 0));
    return LMI_OK;
}
