#include "lang/convex/convex.h"
#include "src/linalg/matrix/storage.h"

static double log_sum_exp(const Matrix *x)
{
    double largest = -INFINITY;
    double sum = 0;
    for (Index k = 0; k < x->rows; k++)
        largest = fmax(largest, creal(matrix_at(x, k, 0)));
    for (Index k = 0; k < x->rows; k++)
        sum += exp(creal(matrix_at(x, k, 0)) - largest);
    return largest + log(sum);
}

PLAIN_RULE(static, value_of_log_sum_exp, log_sum_exp(part))

static lmi_error expand_log_sum_exp(Graph *graph, Use *use)
{
    const Expr *x = use->argument;
    const Expr *z = NULL;
    const Expr *room = NULL;
    const Expr *sums = NULL;
    const Expr *one = NULL;
    Matrix *ones = NULL;
    ALLOCATE(graph->arena, ones, 1);
    TRY(matrix_filled(graph->arena, x->rows, 1, 1, ones));
    TRY(use_add_variable(graph, use, (Variable){.name = "z", .rows = x->rows, .cols = x->cols}, &z));
    TRY(graph_add(
        graph,
        (Expr){
            .kind = EXPR_LEFT_KRON, .rows = x->rows, .cols = x->cols, .operand = use->result, .matrix = ones},
        &room));
    TRY(graph_sum(graph, room, -1, x, &room));
    TRY(use_add_logarithm(graph, use, z, NULL, 1, room));
    TRY(graph_add(graph,
                  (Expr){.kind = EXPR_LEFT_PRODUCT, .rows = 1, .cols = x->cols, .operand = z, .matrix = ones},
                  &sums));
    TRY(graph_number(graph, 1, &one));
    return use_add_constraint(graph, use, (AddedConstraint){.kind = ADDED_BOUND, .a = one, .b = sums});
}

static const ConvexFunction LOG_SUM_EXP = {
    "log_sum_exp",
    CONVEX,
    OF_COLUMN,
    RISES,
    REAL_ARGUMENT,
    1,
    false,
    NULL,
    value_of_log_sum_exp,
    expand_log_sum_exp,
    "log_sum_exp(x) <= t just when some z has sum(z) <= 1 and x - t <= log(z). " QUADRATURE_RULE};

DEFINE_CALL(log_sum_exp)
{
    if (value_size(call->arguments) == 0)
        return REFUSE(call->machine, NOTHING_TO_COMPARE, call->builtin->name);
    return apply_along(call, &LOG_SUM_EXP, 1);
}
