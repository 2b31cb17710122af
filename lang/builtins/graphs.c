/* Graphs, given by their weighted adjacency matrices. */
#include "lang/builtins/builtin.h"
#include "src/linalg/matrix/spectrum.h"

static lmi_error apply(Machine *m, lmi_error (*run)(Call *), Value *arguments, Index count, Value *out)
{
    Call inner = {.machine = m, .arguments = arguments, .count = count, .wanted = 1};
    TRY(run(&inner));
    *out = inner.results[0];
    return LMI_OK;
}

/* diag(sum(W, 2)) - W */
lmi_error builtin_laplacian(Call *call)
{
    Machine *m = call->machine;
    Value arguments[] = {call->arguments[0], value_number(2)};
    Value degrees;
    TRY(need_square(m, call->arguments));
    TRY(apply(m, builtin_sum, arguments, 2, &degrees));
    TRY(apply(m, builtin_diag, &degrees, 1, &degrees));
    return value_binary(m, OP_SUBTRACT, &degrees, call->arguments, call->results);
}

static lmi_error read_graph(Call *call, Matrix *out)
{
    Machine *m = call->machine;
    const Value *w = call->arguments;
    Index row = 0;
    Index col = 0;
    TRY(need_square(m, w));
    TRY(as_known_matrix(m, w, out));
    if (matrix_find_asymmetry(out, HERMITIAN_ROUNDING, &row, &col))
        return REFUSE_VALUE(m, w, NOT_SYMMETRIC, name_of(m, w).text, row + 1, col + 1, col + 1, row + 1);
    return LMI_OK;
}

lmi_error builtin_complement(Call *call)
{
    Arena *arena = call->machine->scratch;
    Matrix w;
    Matrix others;
    TRY(read_graph(call, &w));
    TRY(matrix_filled(arena, w.rows, w.rows, 1, &others));
    for (Index k = 0; k < w.rows; k++)
        others.re[k + k * w.rows] = 0;
    FOR_NONZEROS (entry, &w)
        others.re[entry.row + entry.col * w.rows] = 0;
    TRY(matrix_settle(arena, &others));
    return call_gives_matrix(call, &others);
}

/* A row [i, j, w] for each edge, with i < j, ordered by i and then by j. */
lmi_error builtin_edges(Call *call)
{
    Matrix w;
    Matrix table;
    Assembly assembly;
    Index count = 0;
    TRY(read_graph(call, &w));
    FOR_NONZEROS (entry, &w)
        count += entry.row > entry.col;
    TRY(assembly_start(call->machine->scratch, count, 3, 3 * count, &assembly));
    count = 0;
    FOR_NONZEROS (entry, &w) {
        if (entry.row <= entry.col)
            continue;
        TRY(assembly_add(&assembly, count, 0, (double)(entry.col + 1)));
        TRY(assembly_add(&assembly, count, 1, (double)(entry.row + 1)));
        TRY(assembly_add(&assembly, count++, 2, conj(entry.value)));
    }
    TRY(assembly_finish(&assembly, &table));
    TRY(call_gives_matrix(call, &table));
    call->results[0].is_table = true;
    return LMI_OK;
}
