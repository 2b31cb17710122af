/* Functions that only move entries about, and so apply to variables. */
#include <stdlib.h>

#include "lang/builtins/builtin.h"
#include "lang/values/blocks.h"
#include "src/linalg/matrix/arrange.h"

/* The second argument, if any: a diagonal, counted upwards from the main one. */
static lmi_error read_offset(Call *call, Index *offset)
{
    *offset = 0;
    TRY(need_sized(call->machine, call->arguments));
    if (call->count > 1)
        TRY(as_whole(call->machine, &call->arguments[1], offset));
    return LMI_OK;
}

lmi_error builtin_diag(Call *call)
{
    Machine *m = call->machine;
    const Value *x = call->arguments;
    Index offset = 0;
    TRY(read_offset(call, &offset));
    if (x->kind != VALUE_EXPR) {
        Matrix matrix;
        TRY(as_matrix(m, x, &matrix));
        TRY(spend(m, 10 * (double)index_max(matrix.rows, matrix.cols)));
        TRY((value_is_vector(x) ? matrix_from_diagonal : matrix_diagonal_of)(m->scratch, &matrix, offset,
                                                                             &matrix));
        return call_gives_matrix(call, &matrix);
    }
    Expr form = {.kind = EXPR_DIAGONAL_OF, .cols = 1, .operand = x->expr, .lowest = offset};
    form.rows = diagonal_length(value_rows(x), value_cols(x), offset);
    if (value_is_vector(x)) {
        form.kind = EXPR_FROM_DIAGONAL;
        form.rows = form.cols = value_size(x) + labs(offset);
        TRY(matrix_check_shape(m->scratch, form.rows, form.cols));
    }
    return give_expr(m, form, call->results);
}

static lmi_error give_band(Call *call, Index lowest, Index highest)
{
    const Value *x = call->arguments;
    if (x->kind == VALUE_EXPR) {
        Expr form = {.kind = EXPR_BAND, .rows = value_rows(x), .cols = value_cols(x), .operand = x->expr};
        form.lowest = index_max(lowest, -form.rows);
        form.highest = index_min(highest, form.cols);
        return give_expr(call->machine, form, call->results);
    }
    Matrix matrix;
    TRY(call_matrix(call, 0, &matrix));
    TRY(matrix_band(call->machine->scratch, &matrix, lowest, highest, &matrix));
    return call_gives_matrix(call, &matrix);
}

lmi_error builtin_tril(Call *call)
{
    Index offset = 0;
    TRY(read_offset(call, &offset));
    return give_band(call, -INDEX_MAX, offset);
}

lmi_error builtin_triu(Call *call)
{
    Index offset = 0;
    TRY(read_offset(call, &offset));
    return give_band(call, offset, INDEX_MAX);
}

lmi_error builtin_repmat(Call *call)
{
    Index rows = 0;
    Index cols = 0;
    Value ones;
    TRY(call_shape(call, 1, &rows, &cols));
    TRY(give_filled(call->machine, rows, cols, 1, &ones));
    return value_kron(call->machine, ones, call->arguments[0], call->results);
}

lmi_error builtin_blkdiag(Call *call)
{
    Tile *tiles = NULL;
    Index rows = 0;
    Index cols = 0;
    ALLOCATE(call->machine->scratch, tiles, call->count);
    for (Index k = 0; k < call->count; k++) {
        const Value *block = &call->arguments[k];
        TRY(block->kind == VALUE_SYSTEM && !block->times_identity ? LMI_OK
                                                                  : need_sized(call->machine, block));
        tiles[k] = (Tile){*block, rows, cols, value_rows(block), value_cols(block)};
        rows += tiles[k].rows;
        cols += tiles[k].cols;
    }
    return value_from_tiles(call->machine, tiles, call->count, rows, cols, call->results);
}

static lmi_error concatenate(Call *call, Index row_count)
{
    Tiling tiling = {.row_count = row_count};
    ALLOCATE(call->machine->scratch, tiling.tiles, call->count);
    ALLOCATE(call->machine->scratch, tiling.start, row_count + 1);
    for (Index k = 0; k < call->count; k++)
        tiling.tiles[k].value = call->arguments[k];
    for (Index row = 1; row <= row_count; row++)
        tiling.start[row] = row * (call->count / row_count);
    return value_concatenate(call->machine, &tiling, call->results);
}

lmi_error builtin_horzcat(Call *call)
{
    return concatenate(call, 1);
}

lmi_error builtin_vertcat(Call *call)
{
    return concatenate(call, call->count);
}

lmi_error builtin_vec(Call *call)
{
    TRY(need_sized(call->machine, call->arguments));
    return value_as_column(call->machine, call->arguments, call->results);
}

/* In reshape(X, [], n), the [] is whatever fits. */
static lmi_error fill_open_side(Call *call, Value *open, const Value *other)
{
    if (open->kind != VALUE_MATRIX || value_size(open) > 0)
        return LMI_OK;
    Index side = 0;
    TRY(as_size(call->machine, other, &side));
    Index fitting = value_size(call->arguments) / index_max(side, 1);
    *open = value_number((double)fitting);
    return LMI_OK;
}

lmi_error builtin_reshape(Call *call)
{
    Machine *m = call->machine;
    Value *x = call->arguments;
    Index rows = 0;
    Index cols = 0;
    TRY(need_sized(m, x));
    if (call->count == 3) {
        TRY(fill_open_side(call, &x[1], &x[2]));
        TRY(fill_open_side(call, &x[2], &x[1]));
    }
    TRY(call_shape(call, 1, &rows, &cols));
    if (rows * cols != value_size(x))
        return REFUSE(m, CANNOT_RESHAPE, describe(m, x).text, rows, cols);
    return value_reshape(m, x, rows, cols, call->results);
}
