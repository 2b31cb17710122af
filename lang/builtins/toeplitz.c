/* Matrices with constant diagonals or antidiagonals. */
#include "lang/builtins/toeplitz.h"

#include "lang/builtins/builtin.h"
#include "lang/values/blocks.h"
#include "lang/values/indexing.h"
#include "src/linalg/matrix/arrange.h"

static lmi_error reverse_rows(Machine *m, Value x, Value *out)
{
    Index count = value_rows(&x);
    Index *rows = NULL;
    TRY(spend(m, STEPS_OF_ARITHMETIC * (double)count));
    ALLOCATE(m->scratch, rows, count);
    for (Index k = 0; k < count; k++)
        rows[k] = count - 1 - k;
    return value_select(m, &x, &(Selection){.count = count, .items = rows},
                        &(Selection){.count = value_cols(&x)}, out);
}

/* [upper; lower], for two columns of which one may be empty. */
static lmi_error stack(Machine *m, Value upper, Value lower, Value *out)
{
    Index above = value_rows(&upper);
    Index below = value_rows(&lower);
    Tile tiles[] = {{upper, 0, 0, above, 1}, {lower, above, 0, below, 1}};
    return value_from_tiles(m, tiles, 2, above + below, 1, out);
}

lmi_error value_padded(Machine *m, Value vector, Index length, Value *out)
{
    TRY(value_as_column(m, &vector, &vector));
    return value_from_tiles(m, &(Tile){vector, 0, 0, value_rows(&vector), 1}, 1, length, 1, out);
}

/* Each column is a run of the vector of all diagonals, so the graph grows only with the order. */
static lmi_error toeplitz_of_variables(Machine *m, Value column, Value row, Value *out)
{
    Index rows = value_size(&column);
    Index cols = value_size(&row);
    Value diagonals;
    Tile *tiles = NULL;
    TRY(value_as_column(m, &column, &column));
    TRY(value_as_column(m, &row, &row));
    TRY(reverse_rows(m, row, &row));
    TRY(value_take_rows(m, row, 0, cols - 1, &row));
    TRY(stack(m, row, column, &diagonals));
    ALLOCATE(m->scratch, tiles, cols);
    for (Index col = 0; col < cols; col++) {
        tiles[col] = (Tile){.col = col, .rows = rows, .cols = 1};
        TRY(spend(m, STEPS_OF_A_FUNCTION));
        TRY(value_take_rows(m, diagonals, cols - 1 - col, rows, &tiles[col].value));
    }
    return value_from_tiles(m, tiles, cols, rows, cols, out);
}

lmi_error value_toeplitz(Machine *m, Value column, Value row, Value *out)
{
    Matrix down;
    Matrix across;
    if (value_size(&column) == 0 || value_size(&row) == 0)
        return give_filled(m, value_size(&column), value_size(&row), 0, out);
    if (column.kind == VALUE_EXPR || row.kind == VALUE_EXPR)
        return toeplitz_of_variables(m, column, row, out);
    TRY(as_matrix(m, &column, &down));
    TRY(as_matrix(m, &row, &across));
    TRY(spend(m, 2 * (steps_to_read(&down) + steps_to_read(&across))));
    TRY(matrix_toeplitz(m->scratch, &down, &across, &across));
    return give_matrix(m, &across, out);
}

static lmi_error read_sides(Call *call, Value *column, Value *row)
{
    *column = call->arguments[0];
    *row = call->arguments[call->count - 1];
    TRY(need_vector(call->machine, column));
    TRY(need_vector(call->machine, row));
    return value_as_column(call->machine, column, column);
}

/* With one argument, that is the first row, and its conjugate the rest of the first column. */
lmi_error builtin_toeplitz(Call *call)
{
    Machine *m = call->machine;
    Value column;
    Value row;
    TRY(read_sides(call, &column, &row));
    bool is_complex = row.kind == VALUE_EXPR ? row.expr->is_complex : value_is_complex(&row);
    if (call->count == 1 && is_complex && value_size(&row) > 1) {
        Value corner;
        TRY(value_take_rows(m, column, 0, 1, &corner));
        TRY(value_take_rows(m, column, 1, value_size(&row) - 1, &column));
        TRY(value_transform(m, EXPR_CONJUGATE, &column, &column));
        TRY(stack(m, corner, column, &column));
    }
    return value_toeplitz(m, column, row, call->results);
}

/* Upside down it is a Toeplitz matrix. With one argument, the last row is zero beyond the column. */
lmi_error builtin_hankel(Call *call)
{
    Machine *m = call->machine;
    Value column;
    Value row;
    TRY(read_sides(call, &column, &row));
    if (call->count == 1)
        TRY(give_filled(m, value_size(&column), 1, 0, &row));
    TRY(reverse_rows(m, column, &column));
    TRY(value_toeplitz(m, column, row, call->results));
    return reverse_rows(m, call->results[0], call->results);
}
