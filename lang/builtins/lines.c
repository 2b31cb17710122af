/* Functions that work down each column, or along each row. */
#include <string.h>

#include "lang/builtins/builtin.h"
#include "src/base/sort.h"
#include "src/linalg/matrix/arrange.h"

enum { RUN_OF_SUMS = 4 };

/* The first argument, turned so that its lines are columns. */
typedef struct {
    Matrix matrix;
    bool is_turned;
} Lines;

static lmi_error read_lines(Call *call, Index dimension_argument, Lines *out)
{
    Index dimension = 0;
    TRY(call_matrix(call, 0, &out->matrix));
    TRY(call_dimension(call, dimension_argument, &dimension));
    TRY(spend(call->machine, steps_to_make(&out->matrix)));
    out->is_turned = dimension == 2;
    return out->is_turned ? matrix_transpose(call->machine->scratch, &out->matrix, false, &out->matrix)
                          : LMI_OK;
}

static lmi_error give_lines(Call *call, const Lines *lines, Assembly *columns, Index result)
{
    Matrix matrix;
    TRY(assembly_finish(columns, &matrix));
    if (lines->is_turned)
        TRY(matrix_transpose(call->machine->scratch, &matrix, false, &matrix));
    return give_matrix(call->machine, &matrix, &call->results[result]);
}

/* f must give the same for one zero as for many, since a sparse line's zeros are taken at once. */
static lmi_error give_folded(Call *call, BinaryFunction f, Scalar start)
{
    Lines lines;
    Assembly row;
    TRY(read_lines(call, 1, &lines));
    const Matrix *x = &lines.matrix;
    if (call->count == 1 && x->rows == 0 && x->cols == 0)
        return call_gives_number(call, start);
    TRY(assembly_start(call->machine->scratch, 1, x->cols, x->cols, &row));
    for (Index col = 0; col < x->cols; col++) {
        Scalar result = start;
        Index zeros = x->rows;
        FOR_COLUMN (entry, x, col) {
            result = f(result, entry.value);
            zeros--;
        }
        TRY(assembly_add(&row, 0, col, zeros > 0 ? f(result, 0) : result));
    }
    return give_lines(call, &lines, &row, 0);
}

lmi_error builtin_prod(Call *call)
{
    return give_folded(call, scalar_multiply, 1);
}

static Scalar either(Scalar a, Scalar b)
{
    return scalar_is_nan(a) || scalar_is_nan(b) ? NAN : (double)(a != 0 || b != 0);
}

static Scalar both(Scalar a, Scalar b)
{
    return scalar_is_nan(a) || scalar_is_nan(b) ? NAN : (double)(a != 0 && b != 0);
}

lmi_error builtin_any(Call *call)
{
    TRY(give_folded(call, either, 0));
    call->results->is_mask = true;
    return LMI_OK;
}

lmi_error builtin_all(Call *call)
{
    TRY(give_folded(call, both, 1));
    call->results->is_mask = true;
    return LMI_OK;
}

lmi_error builtin_mean(Call *call)
{
    const Value *x = call->arguments;
    Index dimension = 0;
    TRY(need_sized(call->machine, x));
    TRY(call_dimension(call, 1, &dimension));
    Index count = dimension == 1 ? value_rows(x) : value_cols(x);
    if (count == 0)
        return REFUSE(call->machine, NOTHING_TO_COMPARE, call->builtin->name);
    TRY(builtin_sum(call));
    return value_divide(call->machine, call->results[0], value_number((double)count), call->results);
}

/* Multiplies each line of an expression by the Toeplitz matrix with this first column and row. */
static lmi_error give_filtered(Call *call, Index dimension, const Matrix *column, const Matrix *row)
{
    Machine *m = call->machine;
    Matrix matrix;
    Value filter;
    TRY(matrix_toeplitz(m->scratch, column, row, &matrix));
    if (dimension == 2)
        TRY(matrix_transpose(m->scratch, &matrix, false, &matrix));
    TRY(give_matrix(m, &matrix, &filter));
    return dimension == 1 ? value_multiply(m, filter, call->arguments[0], call->results)
                          : value_multiply(m, call->arguments[0], filter, call->results);
}

/* A Toeplitz matrix of ones, with so many in its first row, times x. */
static lmi_error add_up(Machine *m, Index rows, Index in_first_row, const Value *x, Value *out)
{
    Matrix column;
    Matrix row;
    Matrix ones;
    Value adder;
    TRY(matrix_filled(m->scratch, rows, 1, 1, &column));
    TRY(matrix_new(m->scratch, value_rows(x), 1, false, &row));
    for (Index k = 0; k < in_first_row; k++)
        row.re[k] = 1;
    TRY(matrix_toeplitz(m->scratch, &column, &row, &ones));
    TRY(give_matrix(m, &ones, &adder));
    return value_multiply(m, adder, *x, out);
}

/* Down the columns, in runs that each begin with the total so far. One large triangle of ones would hide that
 * the sums share their terms. */
static lmi_error accumulate_rows(Machine *m, const Value *x, Value *out)
{
    Index length = value_rows(x);
    Index count = (length + RUN_OF_SUMS - 1) / RUN_OF_SUMS;
    const Expr *total = NULL;
    Piece *runs = NULL;
    ALLOCATE(m->scratch, runs, count);
    for (Index k = 0; k < count; k++) {
        Selection rows = {index_min(RUN_OF_SUMS, length - k * RUN_OF_SUMS), k * RUN_OF_SUMS, NULL};
        Value run = *x;
        Value own;
        Value sums;
        TRY(graph_select(m->graph, x->expr, &rows, &(Selection){value_cols(x), 0, NULL}, &run.expr));
        TRY(add_up(m, 1, rows.count, &run, &own));
        if (total) {
            TRY(graph_blocks(m->graph, (Piece[]){{total, 0, 0}, {run.expr, 1, 0}}, 2, rows.count + 1,
                             value_cols(x), &run.expr));
            TRY(graph_sum(m->graph, total, 1, own.expr, &own.expr));
        }
        TRY(add_up(m, rows.count, total ? 2 : 1, &run, &sums));
        runs[k] = (Piece){sums.expr, rows.first, 0};
        total = own.expr;
    }
    *out = *x;
    return graph_blocks(m->graph, runs, count, length, value_cols(x), &out->expr);
}

static lmi_error accumulate_expression(Call *call)
{
    Machine *m = call->machine;
    Index dimension = 0;
    Value x = call->arguments[0];
    TRY(call_dimension(call, 1, &dimension));
    if (dimension == 2)
        TRY(value_transform(m, EXPR_TRANSPOSE, call->arguments, &x));
    TRY(accumulate_rows(m, &x, call->results));
    x = call->results[0];
    return dimension == 2 ? value_transform(m, EXPR_TRANSPOSE, &x, call->results) : LMI_OK;
}

static lmi_error give_accumulated(Call *call, BinaryFunction f, Scalar start)
{
    Lines lines;
    Assembly totals;
    TRY(read_lines(call, 1, &lines));
    const Matrix *x = &lines.matrix;
    TRY(assembly_start(call->machine->scratch, x->rows, x->cols, matrix_size(x), &totals));
    for (Index col = 0; col < x->cols; col++) {
        TRY(spend(call->machine, STEPS_OF_ARITHMETIC * (double)x->rows));
        Scalar total = start;
        for (Index row = 0; row < x->rows; row++) {
            total = f(total, matrix_at(x, row, col));
            TRY(assembly_add(&totals, row, col, total));
        }
    }
    return give_lines(call, &lines, &totals, 0);
}

lmi_error builtin_cumsum(Call *call)
{
    TRY(resolve(call->machine, call->arguments));
    TRY(need_sized(call->machine, call->arguments));
    return call->arguments->kind == VALUE_EXPR ? accumulate_expression(call)
                                               : give_accumulated(call, scalar_add, 0);
}

lmi_error builtin_cumprod(Call *call)
{
    return give_accumulated(call, scalar_multiply, 1);
}

static lmi_error difference_expression(Call *call)
{
    Index dimension = 0;
    Matrix column;
    Matrix row;
    TRY(call_dimension(call, 1, &dimension));
    Index length = dimension == 1 ? value_rows(call->arguments) : value_cols(call->arguments);
    TRY(matrix_new(call->machine->scratch, length - 1, 1, false, &column));
    TRY(matrix_new(call->machine->scratch, length, 1, false, &row));
    column.re[0] = -1;
    row.re[1] = 1;
    return give_filtered(call, dimension, &column, &row);
}

lmi_error builtin_diff(Call *call)
{
    Lines lines;
    Assembly steps;
    TRY(need_sized(call->machine, call->arguments));
    if (value_is_scalar(call->arguments))
        return give_filled(call->machine, 0, 0, 0, call->results);
    if (call->arguments->kind == VALUE_EXPR)
        return difference_expression(call);
    TRY(read_lines(call, 1, &lines));
    const Matrix *x = &lines.matrix;
    TRY(assembly_start(call->machine->scratch, index_max(x->rows - 1, 0), x->cols, 2 * matrix_stored(x),
                       &steps));
    FOR_NONZEROS (entry, x) {
        if (entry.row > 0)
            TRY(assembly_add(&steps, entry.row - 1, entry.col, entry.value));
        if (entry.row < x->rows - 1)
            TRY(assembly_add(&steps, entry.row, entry.col, -entry.value));
    }
    return give_lines(call, &lines, &steps, 0);
}

typedef struct {
    double keys[3]; /* the first that differs decides */
    Index place;
} Ranked;

/* NaN counts as largest. Complex numbers go by modulus, and then by angle. */
static Ranked rank_entry(Scalar z, bool is_complex, double direction, Index place)
{
    if (scalar_is_nan(z))
        return (Ranked){{direction, 0, 0}, place};
    if (!is_complex)
        return (Ranked){{0, direction * creal(z), 0}, place};
    return (Ranked){{0, direction * cabs(z), direction * cimag(scalar_log(z))}, place};
}

static int compare_ranked(const void *first, const void *second)
{
    const Ranked *a = first;
    const Ranked *b = second;
    for (int k = 0; k < 3; k++)
        if (a->keys[k] != b->keys[k])
            return a->keys[k] < b->keys[k] ? -1 : 1;
    return (a->place > b->place) - (a->place < b->place);
}

/* Takes the order, if there is one, off the end of the arguments. */
static lmi_error read_direction(Call *call, double *direction)
{
    const Value *last = &call->arguments[call->count - 1];
    const char *order = "ascend";
    if (call->count == 3 || (call->count == 2 && last->kind == VALUE_TEXT)) {
        TRY(as_text(call->machine, last, &order));
        call->count--;
    }
    *direction = strcmp(order, "ascend") == 0 ? 1 : -1;
    if (*direction < 0 && strcmp(order, "descend") != 0)
        return REFUSE_VALUE(call->machine, last, UNKNOWN_ORDER, order);
    return LMI_OK;
}

lmi_error builtin_sort(Call *call)
{
    Arena *arena = call->machine->scratch;
    double direction = 1;
    Lines lines;
    Assembly sorted;
    Assembly places;
    Ranked *line = NULL;
    TRY(read_direction(call, &direction));
    TRY(read_lines(call, 1, &lines));
    const Matrix *x = &lines.matrix;
    TRY(assembly_start(arena, x->rows, x->cols, matrix_size(x), &sorted));
    TRY(assembly_start(arena, x->rows, x->cols, matrix_size(x), &places));
    TRY(spend(call->machine, 20 * log2((double)x->rows + 2) * (double)matrix_size(x)));
    ALLOCATE(arena, line, x->rows);
    for (Index col = 0; col < x->cols; col++) {
        TRY(spend(call->machine, STEPS_OF_A_FUNCTION * (double)x->rows));
        for (Index row = 0; row < x->rows; row++)
            line[row] = rank_entry(matrix_at(x, row, col), x->im != NULL, direction, row);
        TRY(sort_items(arena, line, x->rows, sizeof *line, compare_ranked));
        for (Index row = 0; row < x->rows; row++) {
            TRY(assembly_add(&sorted, row, col, matrix_at(x, line[row].place, col)));
            TRY(assembly_add(&places, row, col, (double)(line[row].place + 1)));
        }
    }
    TRY(give_lines(call, &lines, &places, 1));
    return give_lines(call, &lines, &sorted, 0);
}

static Scalar found_part(const Call *call, const Cursor *entry, Index result)
{
    if (call->wanted <= 1)
        return (double)(entry->row + entry->col * entry->matrix->rows + 1);
    return result == 2 ? entry->value : (double)((result == 0 ? entry->row : entry->col) + 1);
}

lmi_error builtin_find(Call *call)
{
    Machine *m = call->machine;
    Matrix x;
    Index most = INDEX_MAX;
    TRY(as_known_matrix(m, call->arguments, &x));
    if (call->count == 2)
        TRY(as_size(m, &call->arguments[1], &most));
    Index count = index_min(matrix_nonzeros(&x), most);
    Index width = count == 0 && x.rows == x.cols && x.rows <= 1 ? 0 : 1;
    for (Index result = 0; result < index_max(call->wanted, 1); result++) {
        Assembly list;
        Matrix found;
        Index k = 0;
        TRY(assembly_start(m->scratch, count, width, count, &list));
        FOR_NONZEROS (entry, &x)
            if (k < count)
                TRY(assembly_add(&list, k++, 0, found_part(call, &entry, result)));
        TRY(assembly_finish(&list, &found));
        if (x.rows == 1)
            TRY(matrix_transpose(m->scratch, &found, false, &found));
        TRY(give_matrix(m, &found, &call->results[result]));
    }
    return LMI_OK;
}
