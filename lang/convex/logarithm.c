/* log and exp. */
#include "lang/convex/convex.h"
#include "lang/convex/matrix_valued.h"

PLAIN_RULE(static, value_of_log, log(fmax(creal(matrix_at(part, 0, 0)), 0)))
PLAIN_RULE(static, value_of_exp, exp(creal(matrix_at(part, 0, 0))))

static lmi_error expand_log(Graph *graph, Use *use)
{
    return use_add_logarithm(graph, use, use->argument, NULL, -1, use->result);
}

static lmi_error expand_exp(Graph *graph, Use *use)
{
    return use_add_logarithm(graph, use, use->result, NULL, -1, use->argument);
}

static const ConvexFunction LOG = {"log", CONCAVE, OF_ENTRY,     RISES,      REAL_ARGUMENT,  0,
                                   false, "> 0",   value_of_log, expand_log, QUADRATURE_RULE};
static const ConvexFunction EXP = {"exp",
                                   CONVEX,
                                   OF_ENTRY,
                                   RISES,
                                   REAL_ARGUMENT,
                                   0,
                                   true,
                                   NULL,
                                   value_of_exp,
                                   expand_exp,
                                   "exp(x) <= t just when x <= log(t). " QUADRATURE_RULE};

static lmi_error expand_log_pivots(Graph *graph, Use *use)
{
    const Expr *pivots = NULL;
    const Expr *column = NULL;
    TRY(use_add_pivots(graph, use, &pivots));
    TRY(graph_unary(graph, EXPR_TRANSPOSE, use->result, &column));
    return use_add_logarithm(graph, use, pivots, NULL, -1, column);
}

const ConvexFunction LOG_PIVOTS = {"log_pivots",
                                   CONCAVE,
                                   OF_COLUMN,
                                   RISES,
                                   HERMITIAN_ARGUMENT,
                                   0,
                                   false,
                                   "> 0",
                                   no_value,
                                   expand_log_pivots,
                                   "logdet(X) >= sum(t) just when some lower triangular L has [X, L; L', "
                                   "diag(diag(L))] >= 0 and log(diag(L)) >= t. " QUADRATURE_RULE};

static lmi_error give_multiple(Machine *m, double factor, Value *value)
{
    return factor == 1 ? LMI_OK : graph_scale(m->graph, value->expr, factor, &value->expr);
}

/* log(c det(X)) is logdet(X) + log(c). */
static lmi_error apply_log(Call *call, double factor)
{
    Machine *m = call->machine;
    Scalar c = 1;
    const Expr *matrix = take_determinant(without_factor(call->arguments->expr, &c));
    if (!matrix) {
        TRY(apply_function(m, &LOG, call->arguments, call->results));
        return give_multiple(m, factor, call->results);
    }
    if (!scalar_is_real(c) || !(creal(c) > 0))
        return REFUSE(m, LOG_OF_NEGATIVE, name_of(m, call->arguments).text);
    Value x = value_expr(matrix);
    Value constant = value_number(log(creal(c)));
    TRY(apply_logdet(m, &x, call->results));
    if (c != 1)
        TRY(value_binary(m, OP_ADD, call->results, &constant, call->results));
    return give_multiple(m, factor, call->results);
}

/* logdet(inv(X)) is -logdet(X). */
lmi_error apply_logdet(Machine *m, const Value *x, Value *out)
{
    const Expr *inverted = inverted_matrix(x->expr);
    Value matrix = inverted ? value_expr(inverted) : *x;
    TRY(convex_apply(m, FUNCTION_LOGDET, &matrix, out));
    return give_multiple(m, inverted ? -1 : 1, out);
}

lmi_error convex_logdet(Call *call)
{
    return apply_logdet(call->machine, call->arguments, call->results);
}

lmi_error convex_log(Call *call)
{
    return apply_log(call, 1);
}

lmi_error convex_log2(Call *call)
{
    return apply_log(call, M_LOG2E);
}

lmi_error convex_log10(Call *call)
{
    return apply_log(call, M_LOG10E);
}

lmi_error convex_exp(Call *call)
{
    return apply_function(call->machine, &EXP, call->arguments, call->results);
}
