/* The trace and the transpose of one factor of a Kronecker product, extended linearly to all matrices. */
#include "lang/builtins/builtin.h"
#include "lang/syntax/limits.h"
#include "lang/values/indexing.h"
#include "src/linalg/matrix/storage.h"

/* Row (a, i, b) of kron(A, X, B) is (a*order + i)*after + b, where i is the row of X. */
typedef struct {
    Index order, after;
} Subsystem;

static lmi_error read_subsystem(Call *call, Subsystem *out)
{
    Machine *m = call->machine;
    const Value *x = &call->arguments[0];
    const Value *dims = &call->arguments[1];
    Matrix orders;
    Index chosen = 0;
    double product = 1;
    TRY(need_square(m, x));
    TRY(need_vector(m, dims));
    TRY(call_matrix(call, 1, &orders));
    TRY(as_whole(m, &call->arguments[2], &chosen));
    if (chosen < 1 || chosen > matrix_size(&orders))
        return REFUSE_VALUE(m, &call->arguments[2], NO_SUCH_SUBSYSTEM, chosen, matrix_size(&orders));
    *out = (Subsystem){1, 1};
    for (Index k = 1; k <= matrix_size(&orders); k++) {
        Value entry = {.kind = VALUE_NUMBER, .node = dims->node, .number = matrix_entry(&orders, k - 1)};
        Index order = 0;
        TRY(as_whole(m, &entry, &order));
        if (order < 1)
            return REFUSE_VALUE(m, dims, EMPTY_SUBSYSTEM, order);
        product *= (double)order;
        if (k == chosen)
            out->order = order;
        else if (k > chosen && product <= (double)value_rows(x))
            out->after *= order;
    }
    if (product != (double)value_rows(x))
        return REFUSE_VALUE(m, dims, SUBSYSTEMS_MISFIT, product, describe(m, x).text);
    return LMI_OK;
}

/* The sum over i of the rows and columns (a, i, b). */
lmi_error builtin_partial_trace(Call *call)
{
    Machine *m = call->machine;
    Subsystem s;
    Index *rows = NULL;
    TRY(read_subsystem(call, &s));
    Selection kept = {.count = value_rows(call->arguments) / s.order};
    ALLOCATE(m->scratch, rows, kept.count);
    kept.items = rows;
    for (Index i = 0; i < s.order; i++) {
        Value term;
        TRY(spend(m, STEPS_OF_A_FUNCTION * (double)kept.count));
        for (Index k = 0; k < kept.count; k++)
            rows[k] = (k / s.after * s.order + i) * s.after + k % s.after;
        TRY(value_select(m, call->arguments, &kept, &kept, i == 0 ? call->results : &term));
        if (i > 0)
            TRY(value_binary(m, OP_ADD, call->results, &term, call->results));
    }
    return LMI_OK;
}

/* Entry ((a, i, b), (c, j, d)) changes places with ((a, j, b), (c, i, d)): its row gains this much, and its
 * column loses as much. */
static Index transposing_shift(Subsystem s, Index row, Index col)
{
    return (col / s.after % s.order - row / s.after % s.order) * s.after;
}

static lmi_error transpose_variables(Machine *m, Subsystem s, Value x, Value *out)
{
    Index n = value_rows(&x);
    Index *places = NULL;
    if (n * n > MOST_ENTRIES)
        return REFUSE(m, TOO_MANY_ENTRIES, n * n, MOST_ENTRIES);
    TRY(spend(m, STEPS_OF_A_FUNCTION * (double)(n * n)));
    ALLOCATE(m->scratch, places, n * n);
    for (Index col = 0; col < n; col++)
        for (Index row = 0; row < n; row++)
            places[row + col * n] = row + col * n + transposing_shift(s, row, col) * (1 - n);
    TRY(value_reshape(m, &x, n * n, 1, &x));
    TRY(value_select(m, &x, &(Selection){.count = n * n, .items = places}, &(Selection){.count = 1}, &x));
    return value_reshape(m, &x, n, n, out);
}

lmi_error builtin_partial_transpose(Call *call)
{
    Machine *m = call->machine;
    Subsystem s;
    Matrix x;
    Assembly result;
    TRY(read_subsystem(call, &s));
    if (call->arguments->kind == VALUE_EXPR)
        return transpose_variables(m, s, call->arguments[0], call->results);
    TRY(call_matrix(call, 0, &x));
    TRY(spend(m, steps_to_move(&x)));
    TRY(assembly_start(m->scratch, x.rows, x.cols, matrix_stored(&x), &result));
    FOR_NONZEROS (entry, &x) {
        Index shift = transposing_shift(s, entry.row, entry.col);
        TRY(assembly_add(&result, entry.row + shift, entry.col - shift, entry.value));
    }
    TRY(assembly_finish(&result, &x));
    return call_gives_matrix(call, &x);
}
