/* Constant matrices from sizes and lists of entries. */
#include "lang/builtins/builtin.h"
#include "lang/values/indexing.h"
#include "src/linalg/matrix/arrange.h"

enum { LINSPACE_POINTS = 100, LOGSPACE_POINTS = 50 };

lmi_error builtin_eye(Call *call)
{
    Matrix matrix = {0};
    TRY(call_shape(call, 0, &matrix.rows, &matrix.cols));
    TRY(matrix_identity(call->machine->scratch, matrix.rows, matrix.cols, &matrix));
    return call_gives_matrix(call, &matrix);
}

static lmi_error give_shaped(Call *call, Scalar value)
{
    Index rows = 0;
    Index cols = 0;
    TRY(call_shape(call, 0, &rows, &cols));
    return give_filled(call->machine, rows, cols, value, call->results);
}

lmi_error builtin_zeros(Call *call)
{
    return give_shaped(call, 0);
}

lmi_error builtin_ones(Call *call)
{
    return give_shaped(call, 1);
}

static lmi_error give_random(Call *call, double (*draw)(Random *), double steps)
{
    Matrix matrix = {0};
    TRY(call_shape(call, 0, &matrix.rows, &matrix.cols));
    TRY(matrix_new(call->machine->scratch, matrix.rows, matrix.cols, false, &matrix));
    for (Index k = 0; k < matrix_size(&matrix); k++) {
        TRY(spend(call->machine, steps));
        matrix.re[k] = draw(&call->machine->random);
    }
    return call_gives_matrix(call, &matrix);
}

lmi_error builtin_rand(Call *call)
{
    return give_random(call, random_uniform, STEPS_OF_ARITHMETIC);
}

lmi_error builtin_randn(Call *call)
{
    return give_random(call, random_normal, 2 * STEPS_OF_A_FUNCTION);
}

static lmi_error give_spaced(Call *call, bool is_logarithmic)
{
    Machine *m = call->machine;
    double first = 0;
    double last = 0;
    Index count = is_logarithmic ? LOGSPACE_POINTS : LINSPACE_POINTS;
    Matrix row;
    TRY(as_real(m, &call->arguments[0], &first));
    TRY(as_real(m, &call->arguments[1], &last));
    if (call->count == 3)
        TRY(as_size(m, &call->arguments[2], &count));
    TRY(spend(m, (is_logarithmic ? STEPS_OF_A_FUNCTION : STEPS_OF_ARITHMETIC) * (double)count));
    TRY(matrix_new(m->scratch, 1, count, false, &row));
    for (Index k = 0; k < count; k++) {
        double place = k == count - 1 ? last : first + (last - first) * (double)k / (double)(count - 1);
        row.re[k] = is_logarithmic ? pow(10, place) : place;
    }
    return call_gives_matrix(call, &row);
}

lmi_error builtin_linspace(Call *call)
{
    return give_spaced(call, false);
}

lmi_error builtin_logspace(Call *call)
{
    return give_spaced(call, true);
}

/* Storage is chosen by the entries, so full and sparse leave a matrix as it is. */
lmi_error builtin_full(Call *call)
{
    call->results[0] = call->arguments[0];
    return need_sized(call->machine, call->arguments);
}

static Scalar spread_entry(const Matrix *list, Index k)
{
    return matrix_entry(list, matrix_size(list) == 1 ? 0 : k);
}

/* Checks the row or column numbers of sparse(i, j, v). An extent of NO_INDEX becomes the largest of them. */
static lmi_error check_places(Call *call, Index argument, const Matrix *places, Index *extent)
{
    Index largest = 0;
    for (Index k = 0; k < matrix_size(places); k++) {
        Value place = value_number(matrix_entry(places, k));
        Index number = 0;
        place.node = call->arguments[argument].node;
        TRY(spend(call->machine, 30));
        TRY(as_size(call->machine, &place, &number));
        if (number < 1 || (*extent != NO_INDEX && number > *extent))
            return REFUSE_VALUE(call->machine, &place, SPARSE_PLACE, number);
        largest = index_max(largest, number);
    }
    *extent = index_max(*extent, largest);
    return LMI_OK;
}

static lmi_error read_triplet_lists(Call *call, Matrix lists[3], Index *count)
{
    const Value *longest = call->arguments;
    for (Index k = 0; k < 3; k++) {
        const Value *list = &call->arguments[k];
        if (k == 2 && list->kind == VALUE_EXPR)
            TRY(need_sized(call->machine, list));
        else
            TRY(call_matrix(call, k, &lists[k]));
        if (value_is_scalar(longest))
            longest = list;
        if (!value_is_scalar(list) && value_size(list) != value_size(longest))
            return REFUSE(call->machine, SHAPES_DIFFER, describe(call->machine, longest).text,
                          describe(call->machine, list).text, "");
    }
    *count = value_size(longest);
    return LMI_OK;
}

/* The sum of one matrix for each value, which holds that value alone. */
static lmi_error scatter_variables(Call *call, const Matrix lists[2], Index count, const Matrix *shape)
{
    Machine *m = call->machine;
    const Value *values = &call->arguments[2];
    const Expr *sum = NULL;
    TRY(matrix_check_shape(m->scratch, shape->rows, shape->cols));
    for (Index k = 0; k < count; k++) {
        Value entry = *values;
        Value place = value_number((double)(k + 1));
        if (!value_is_scalar(values))
            TRY(value_index(m, values, &place, 1, &entry));
        Piece piece = {NULL, (Index)creal(spread_entry(&lists[0], k)) - 1,
                       (Index)creal(spread_entry(&lists[1], k)) - 1};
        const Expr *alone = NULL;
        TRY(as_expr(m, &entry, &piece.operand));
        TRY(graph_blocks(m->graph, &piece, 1, shape->rows, shape->cols, &alone));
        if (sum)
            TRY(graph_sum(m->graph, sum, 1, alone, &alone));
        sum = alone;
    }
    call->results[0] = value_expr(sum);
    return LMI_OK;
}

lmi_error builtin_sparse(Call *call)
{
    if (call->count < 3)
        return call->count == 1 ? builtin_full(call) : builtin_zeros(call);
    Matrix lists[3] = {{0}};
    Matrix result = {.rows = NO_INDEX, .cols = NO_INDEX};
    Index count = 0;
    Assembly assembly;
    TRY(read_triplet_lists(call, lists, &count));
    if (call->count > 3)
        TRY(call_shape(call, 3, &result.rows, &result.cols));
    TRY(check_places(call, 0, &lists[0], &result.rows));
    TRY(check_places(call, 1, &lists[1], &result.cols));
    if (call->arguments[2].kind == VALUE_EXPR && count > 0)
        return scatter_variables(call, lists, count, &result);
    TRY(assembly_start(call->machine->scratch, result.rows, result.cols, count, &assembly));
    for (Index k = 0; k < count; k++)
        TRY(assembly_add(&assembly, (Index)creal(spread_entry(&lists[0], k)) - 1,
                         (Index)creal(spread_entry(&lists[1], k)) - 1, spread_entry(&lists[2], k)));
    TRY(assembly_finish(&assembly, &result));
    return call_gives_matrix(call, &result);
}
