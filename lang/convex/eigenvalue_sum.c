/* The sum of the k largest eigenvalues (Overton and Womersley, 1993). A use's data is k. */
#include "lang/convex/convex.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/spectrum.h"

static lmi_error value_of_sum(Arena *scratch, const Use *use, const Matrix *part, double *out)
{
    const Index *count = use->data;
    Matrix values;
    TRY(matrix_hermitian_part(scratch, part, &values));
    TRY(matrix_eigen(scratch, &values, &values, NULL));
    *out = 0;
    for (Index k = values.rows - *count; k < values.rows; k++)
        *out += creal(matrix_entry(&values, k));
    return LMI_OK;
}

static lmi_error expand_sum(Graph *graph, Use *use)
{
    const Index *count = use->data;
    const Expr *z = NULL;
    const Expr *s = NULL;
    const Expr *sum = NULL;
    const Expr *room = NULL;
    TRY(use_add_hermitian(graph, use, "Z", use->argument->rows, &z, &sum));
    TRY(use_add_variable(graph, use, (Variable){.name = "s", .rows = 1, .cols = 1}, &s));
    TRY(graph_times_identity(graph, s, z->rows, &room));
    TRY(graph_sum(graph, room, 1, z, &room));
    TRY(graph_sum(graph, room, -1, use->argument, &room));
    TRY(graph_sum(graph, sum, (double)*count, s, &sum));
    TRY(use_add_constraint(graph, use, (AddedConstraint){.kind = ADDED_LMI, .a = room}));
    TRY(use_add_constraint(graph, use, (AddedConstraint){.kind = ADDED_LMI, .a = z}));
    return use_add_constraint(graph, use, (AddedConstraint){.kind = ADDED_BOUND, .a = use->result, .b = sum});
}

static const ConvexFunction SUM = {
    "lambda_sum_largest",
    CONVEX,
    OF_WHOLE,
    RISES,
    HERMITIAN_ARGUMENT,
    1,
    false,
    NULL,
    value_of_sum,
    expand_sum,
    "lambda_sum_largest(X, k) <= t just when some s and Z >= 0 have X <= s*I + Z and k*s + trace(Z) <= t."};

DEFINE_CALL(lambda_sum_largest)
{
    Machine *m = call->machine;
    Index *count = NULL;
    ALLOCATE(m->graph->arena, count, 1);
    TRY(need_square(m, call->arguments));
    TRY(as_whole(m, &call->arguments[1], count));
    if (*count < 1 || *count > value_rows(call->arguments))
        return REFUSE_VALUE(m, &call->arguments[1], EIGENVALUE_COUNT, describe(m, call->arguments).text,
                            value_rows(call->arguments), *count);
    return apply_use(m, (Use){.function = &SUM, .data = count}, call->arguments, call->results);
}
