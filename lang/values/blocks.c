#include "lang/values/blocks.h"

#include "lang/system/lti.h"
#include "lang/values/operators.h"
#include "src/linalg/matrix/arrange.h"

static lmi_error assemble_constant(Machine *m, const Tile *tiles, Index count, Index rows, Index cols,
                                   Value *out)
{
    Index expected = 0;
    for (Index k = 0; k < count; k++)
        expected += tiles[k].value.kind == VALUE_MATRIX ? matrix_stored(&tiles[k].value.constant->matrix) : 1;
    Assembly assembly;
    Matrix matrix;
    bool is_mask = count > 0;
    TRY(assembly_start(m->scratch, rows, cols, expected, &assembly));
    for (const Tile *tile = tiles; tile < tiles + count; tile++) {
        is_mask &= tile->value.is_mask;
        if (tile->value.kind == VALUE_MATRIX) {
            TRY(spend(m, steps_to_move(&tile->value.constant->matrix)));
            TRY(assembly_place(&assembly, &tile->value.constant->matrix, tile->row, tile->col));
        } else {
            TRY(assembly_add(&assembly, tile->row, tile->col, tile->value.number));
        }
    }
    TRY(assembly_finish(&assembly, &matrix));
    TRY(give_matrix(m, &matrix, out));
    out->is_mask = is_mask;
    return LMI_OK;
}

static lmi_error assemble_expr(Machine *m, const Tile *tiles, Index count, Index rows, Index cols, Value *out)
{
    if (count == 1 && tiles->rows == rows && tiles->cols == cols) {
        *out = tiles->value;
        return LMI_OK;
    }
    Piece *pieces = NULL;
    Index used = 0;
    ALLOCATE(m->scratch, pieces, count);
    for (const Tile *tile = tiles; tile < tiles + count; tile++) {
        if (value_is_zero(&tile->value) || value_size(&tile->value) == 0)
            continue;
        Piece *piece = &pieces[used++];
        *piece = (Piece){NULL, tile->row, tile->col};
        TRY(as_expr(m, &tile->value, &piece->operand));
    }
    *out = value_expr(NULL);
    return graph_blocks(m->graph, pieces, used, rows, cols, &out->expr);
}

lmi_error value_from_tiles(Machine *m, Tile *tiles, Index count, Index rows, Index cols, Value *out)
{
    bool has_variables = false;
    bool has_system = false;
    TRY(matrix_check_shape(m->scratch, rows, cols));
    for (Tile *tile = tiles; tile < tiles + count; tile++) {
        if (tile->value.times_identity)
            TRY(size_identity(m, &tile->value, tile->rows));
        has_variables |= tile->value.kind == VALUE_EXPR;
        has_system |= tile->value.kind == VALUE_SYSTEM;
    }
    if (has_system)
        return system_from_tiles(m, tiles, count, rows, cols, out);
    return (has_variables ? assemble_expr : assemble_constant)(m, tiles, count, rows, cols, out);
}

static Index tile_count(const Tiling *tiling)
{
    return tiling->start[tiling->row_count];
}

/* The number of tiles in every row, or NO_INDEX if rows differ. */
static Index grid_width(const Tiling *tiling)
{
    Index width = tiling->row_count > 0 ? tiling->start[1] : 0;
    for (Index k = 0; k < tiling->row_count; k++)
        if (tiling->start[k + 1] - tiling->start[k] != width)
            return NO_INDEX;
    return width;
}

static lmi_error mirror_stars(Machine *m, Tiling *tiling)
{
    Index order = tiling->row_count;
    bool is_square = grid_width(tiling) == order;
    for (Index k = 0; k < tile_count(tiling); k++) {
        Value *star = &tiling->tiles[k].value;
        if (star->kind != VALUE_STAR) {
            TRY(star->kind == VALUE_SYSTEM ? LMI_OK : need_arithmetic(m, star));
            continue;
        }
        if (!is_square)
            return REFUSE_VALUE(m, star, STAR_NEEDS_SQUARE_GRID);
        const Value *mirror = &tiling->tiles[k % order * order + k / order].value;
        if (mirror->kind == VALUE_STAR)
            return REFUSE_VALUE(m, star, STAR_FACES_STAR, k % order + 1, k / order + 1);
        const Node *node = star->node;
        TRY(value_unary(m, OP_TRANSPOSE, mirror, star));
        star->node = node;
        tiling->has_square_diagonal = true;
    }
    return LMI_OK;
}

static bool is_open(const Machine *m, const Value *value)
{
    return value->times_identity || (value_is_zero(value) && !m->is_octave);
}

static void note_sizes(const Machine *m, Tiling *tiling)
{
    for (Tile *tile = tiling->tiles; tile < tiling->tiles + tile_count(tiling); tile++) {
        tile->rows = is_open(m, &tile->value) ? NO_INDEX : value_rows(&tile->value);
        tile->cols = is_open(m, &tile->value) ? NO_INDEX : value_cols(&tile->value);
    }
}

static bool has_entries(const Tiling *tiling)
{
    for (Index k = 0; k < tile_count(tiling); k++)
        if (value_size(&tiling->tiles[k].value) > 0)
            return true;
    return false;
}

/* Where all tiles are empty, those such as 0×3 still say something of the shape. */
static void drop_empty_tiles(Tiling *tiling)
{
    bool drops_all = has_entries(tiling);
    Index kept = 0;
    Index kept_rows = 0;
    for (Index row = 0, k = 0; row < tiling->row_count; row++) {
        for (Index end = tiling->start[row + 1]; k < end; k++) {
            const Value *value = &tiling->tiles[k].value;
            if (value_size(value) > 0 || (!drops_all && value_rows(value) + value_cols(value) > 0))
                tiling->tiles[kept++] = tiling->tiles[k];
        }
        if (kept > tiling->start[kept_rows])
            tiling->start[++kept_rows] = kept;
    }
    tiling->row_count = kept_rows;
}

/* Two tiles that should have had the same height or width. */
typedef struct {
    const Tile *first, *second;
    bool is_height;
} Clash;

static lmi_error refuse_clash(Machine *m, const Clash *clash)
{
    const Value *a = &clash->first->value;
    const Value *b = &clash->second->value;
    const Value *scalar = value_is_scalar(a) ? a : b;
    Phrase hint = value_is_scalar(scalar) && !m->is_octave
                      ? phrase(HINT_TIMES_IDENTITY, name_as_factor(m, scalar).text)
                      : (Phrase){{0}};
    return REFUSE_VALUE(m, b, BLOCKS_CLASH, describe(m, a).text, describe(m, b).text,
                        clash->is_height ? "row" : "column", clash->is_height ? "height" : "width",
                        hint.text);
}

/* The common height of `count` tiles, `step` apart, or their common width; NO_INDEX if all are open. */
static Index common_side(const Tile *tiles, Index count, Index step, bool is_height, Clash *clash)
{
    const Tile *first = NULL;
    Index side = NO_INDEX;
    for (Index k = 0; k < count; k++) {
        const Tile *tile = &tiles[k * step];
        Index own = is_height ? tile->rows : tile->cols;
        if (own != NO_INDEX && side == NO_INDEX) {
            first = tile;
            side = own;
        } else if (own != NO_INDEX && own != side && !clash->first) {
            *clash = (Clash){first, tile, is_height};
        }
    }
    return side;
}

typedef struct {
    Tiling *tiling;
    Index width;
    Index *heights, *widths;
} Grid;

static bool share(Index *a, Index *b)
{
    if ((*a == NO_INDEX) == (*b == NO_INDEX))
        return false;
    *a = *b = index_max(*a, *b);
    return true;
}

/* An I is square, and so may be the diagonal's blocks. */
static lmi_error spread_sizes(Machine *m, Grid *grid)
{
    const Tiling *tiling = grid->tiling;
    bool has_square_diagonal = tiling->has_square_diagonal && tiling->row_count == grid->width;
    for (bool changed = true; changed;) {
        TRY(spend(m, 5 * (double)tile_count(tiling)));
        changed = false;
        for (Index k = 0; k < tile_count(tiling); k++) {
            Index row = k / grid->width;
            Index col = k % grid->width;
            if (tiling->tiles[k].value.times_identity || (has_square_diagonal && row == col))
                changed |= share(&grid->heights[row], &grid->widths[col]);
        }
    }
    return LMI_OK;
}

/* A zero that was computed, not written, is 1×1 if nothing says otherwise, and may so give an I its size. */
static void size_computed_zeros(Grid *grid)
{
    for (Index k = 0; k < tile_count(grid->tiling); k++) {
        const Value *value = &grid->tiling->tiles[k].value;
        bool is_written = value->node && (value->node->kind == NODE_NUMBER || value->node->kind == NODE_STAR);
        if (value_is_zero(value) && !value->times_identity && !is_written) {
            Index one = 1;
            share(&grid->heights[k / grid->width], &one);
            one = 1;
            share(&grid->widths[k % grid->width], &one);
        }
    }
}

static lmi_error size_grid_tiles(Machine *m, const Grid *grid)
{
    for (Index k = 0; k < tile_count(grid->tiling); k++) {
        Tile *tile = &grid->tiling->tiles[k];
        Index rows = grid->heights[k / grid->width];
        Index cols = grid->widths[k % grid->width];
        if (tile->value.times_identity && rows == NO_INDEX)
            return REFUSE_VALUE(m, &tile->value, IDENTITY_WITHOUT_SIZE);
        if (tile->value.times_identity && rows != cols)
            return REFUSE_VALUE(m, &tile->value, IDENTITY_NOT_SQUARE, rows, cols);
        tile->rows = rows == NO_INDEX ? 1 : rows;
        tile->cols = cols == NO_INDEX ? 1 : cols;
    }
    return LMI_OK;
}

/* Sizes tiles by their block rows and columns, unless that leads to a clash. */
static lmi_error size_as_grid(Machine *m, Tiling *tiling, Clash *clash)
{
    Grid grid = {tiling, grid_width(tiling), NULL, NULL};
    ALLOCATE(m->scratch, grid.heights, tiling->row_count);
    ALLOCATE(m->scratch, grid.widths, grid.width);
    for (Index row = 0; row < tiling->row_count; row++)
        grid.heights[row] = common_side(tiling->tiles + row * grid.width, grid.width, 1, true, clash);
    for (Index col = 0; col < grid.width; col++)
        grid.widths[col] = common_side(tiling->tiles + col, tiling->row_count, grid.width, false, clash);
    if (clash->first)
        return LMI_OK;
    TRY(spread_sizes(m, &grid));
    for (Index k = 0; tiling->orders && tiling->row_count == 2 && grid.width == 2 && k < 2; k++)
        share(&grid.heights[k], &(Index){tiling->orders[k]});
    TRY(spread_sizes(m, &grid));
    size_computed_zeros(&grid);
    TRY(spread_sizes(m, &grid));
    return size_grid_tiles(m, &grid);
}

/* The width of a row's sized tiles, and how many are still open. */
static Index row_width(const Tiling *tiling, Index row, Index *open)
{
    Index width = 0;
    *open = 0;
    for (Index k = tiling->start[row]; k < tiling->start[row + 1]; k++) {
        *open += tiling->tiles[k].cols == NO_INDEX;
        width += index_max(tiling->tiles[k].cols, 0);
    }
    return width;
}

static lmi_error size_row_heights(Machine *m, Tiling *tiling, Index row)
{
    Tile *tiles = tiling->tiles + tiling->start[row];
    Index count = tiling->start[row + 1] - tiling->start[row];
    Clash clash = {0};
    Index height = common_side(tiles, count, 1, true, &clash);
    if (clash.first)
        return refuse_clash(m, &clash);
    for (Tile *tile = tiles; tile < tiles + count; tile++) {
        if (tile->value.times_identity && height == NO_INDEX && count > 1)
            return REFUSE_VALUE(m, &tile->value, IDENTITY_WITHOUT_SIZE);
        tile->rows = height;
        if (tile->value.times_identity)
            tile->cols = height;
    }
    return LMI_OK;
}

/* A row's only open tile takes the width that is left. */
static lmi_error size_row_widths(Machine *m, Tiling *tiling, Index row, Index total)
{
    Index open = 0;
    Index left = total - row_width(tiling, row, &open);
    for (Tile *tile = tiling->tiles + tiling->start[row]; tile < tiling->tiles + tiling->start[row + 1];
         tile++) {
        if (tile->cols == NO_INDEX && tile->value.times_identity && total == NO_INDEX)
            return REFUSE_VALUE(m, &tile->value, IDENTITY_WITHOUT_SIZE);
        if (tile->cols == NO_INDEX)
            tile->cols = open == 1 && left > 0 ? left : 1;
        if (tile->rows == NO_INDEX)
            tile->rows = tile->value.times_identity ? tile->cols : 1;
    }
    return LMI_OK;
}

/* As in MATLAB, rows may be parted in different ways. */
static lmi_error size_by_rows(Machine *m, Tiling *tiling)
{
    Index total = NO_INDEX;
    for (Index row = 0; row < tiling->row_count; row++) {
        Index open = 0;
        TRY(size_row_heights(m, tiling, row));
        Index width = row_width(tiling, row, &open);
        if (open == 0 && total == NO_INDEX)
            total = width;
    }
    for (Index row = 0; row < tiling->row_count; row++)
        TRY(size_row_widths(m, tiling, row, total));
    return LMI_OK;
}

static lmi_error place_tiles(Machine *m, Tiling *tiling, const Clash *clash, Value *out)
{
    Index rows = 0;
    Index cols = 0;
    for (Index row = 0; row < tiling->row_count; row++) {
        Tile *first = tiling->tiles + tiling->start[row];
        Index width = 0;
        for (Tile *tile = first; tile < tiling->tiles + tiling->start[row + 1]; tile++) {
            tile->row = rows;
            tile->col = width;
            width += tile->cols;
        }
        if (row > 0 && width != cols)
            return clash->first ? refuse_clash(m, clash)
                                : REFUSE_VALUE(m, &first->value, ROWS_CLASH, row + 1, width, cols);
        rows += first->rows;
        cols = width;
    }
    return value_from_tiles(m, tiling->tiles, tile_count(tiling), rows, cols, out);
}

lmi_error value_concatenate(Machine *m, Tiling *tiling, Value *out)
{
    bool may_be_mask = true;
    for (Index k = 0; m->is_octave && k < tile_count(tiling); k++)
        may_be_mask &= tiling->tiles[k].value.is_mask;
    TRY(spend(m, 100 + 50 * (double)tile_count(tiling)));
    TRY(mirror_stars(m, tiling));
    note_sizes(m, tiling);
    if (tiling->row_count < 2 || grid_width(tiling) < 2)
        drop_empty_tiles(tiling);
    Clash clash = {0};
    bool is_grid = grid_width(tiling) > 0;
    if (is_grid)
        TRY(size_as_grid(m, tiling, &clash));
    if (!is_grid || clash.first) {
        Index before = tile_count(tiling);
        drop_empty_tiles(tiling);
        if (tile_count(tiling) < before)
            clash = (Clash){0};
        TRY(size_by_rows(m, tiling));
    }
    TRY(place_tiles(m, tiling, &clash, out));
    out->is_mask &= may_be_mask;
    return LMI_OK;
}
