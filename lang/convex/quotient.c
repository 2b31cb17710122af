/* Squares over a divisor that holds variables. Each column of a use's argument is the divisor, and below it
 * what is squared. */
#include "lang/convex/convex.h"
#include "src/linalg/matrix/storage.h"

enum { DEEPEST_NUMERATOR = 32 };

/* Where the model imposes y >= 0, the value at y = 0 is the limit. */
static double quotient(const Use *use, const Matrix *part)
{
    double y = creal(matrix_at(part, 0, 0));
    double squares = 0;
    FOR_NONZEROS (entry, part)
        squares += entry.row > 0 ? pow(cabs(entry.value), 2) : 0;
    return use->imposed_count == 0 || y > 0 ? squares / y : squares == 0 ? 0 : INFINITY;
}

PLAIN_RULE(static, value_of_quotient, quotient(use, part))

static lmi_error expand_quotient(Graph *graph, Use *use)
{
    const Expr *y = NULL;
    const Expr *x = NULL;
    const Expr *length = NULL;
    TRY(graph_rows(graph, use->argument, 0, 1, &y));
    TRY(graph_rows(graph, use->argument, 1, use->argument->rows - 1, &x));
    if (x->cols > 1 || (x->rows == 1 && !x->is_complex && !x->is_curved))
        return use_add_constraint(graph, use, (AddedConstraint){ADDED_MEAN, use->result, y, x});
    TRY(use_add_variable(graph, use, (Variable){.name = "s", .rows = 1, .cols = 1}, &length));
    TRY(use_add_constraint(graph, use, (AddedConstraint){.kind = ADDED_NORM, .a = length, .b = x}));
    return use_add_constraint(graph, use, (AddedConstraint){ADDED_MEAN, use->result, y, length});
}

static const ConvexFunction QUOTIENT = {"quad_over_lin",
                                        CONVEX,
                                        OF_COLUMN,
                                        RISES,
                                        ANY_ARGUMENT,
                                        0,
                                        true,
                                        ">= 0 in the divisor",
                                        value_of_quotient,
                                        expand_quotient,
                                        "sum_squares(x)/y <= t just when some s has norm(x) <= s and [t, s; "
                                        "s, y] >= 0, which also makes y >= 0."};

static lmi_error divide_use(Machine *m, const Use *square, const Value *divisor, const Expr **out)
{
    const Expr *root = NULL;
    bool is_entrywise = square->function->extent == OF_ENTRY;
    Index count = expr_size(square->result);
    Value y = *divisor;
    Value result = value_expr(square->result);
    TRY(square_root_of(m->graph, square, &root));
    if (is_entrywise && root->is_complex)
        return REFUSE(m, ARGUMENT_NOT_REAL, square->result->variable->name);
    Value x = value_expr(root);
    TRY(value_spread(m, &y, &result));
    TRY(value_reshape(m, &y, 1, count, &y));
    TRY(value_reshape(m, &x, expr_size(root) / count, count, &x));
    const Piece pieces[] = {{y.expr, 0, 0}, {x.expr, 1, 0}};
    TRY(graph_blocks(m->graph, pieces, 2, 1 + x.expr->rows, count, &x.expr));
    TRY(apply_function(m, &QUOTIENT, &x, &result));
    TRY(value_reshape(m, &result, square->result->rows, square->result->cols, &result));
    *out = result.expr;
    return LMI_OK;
}

/* A division commutes with sums and multiples, and that by a scalar with any linear operation. */
static lmi_error divide(Machine *m, const Expr *x, const Value *divisor, int depth, const Expr **out)
{
    const Use *use = expr_use(x);
    bool is_linear =
        x->operand && expr_operand_count(x) == 1 && x->kind != EXPR_PATCH && value_is_scalar(divisor);
    if (use && use->function->degree == 2)
        return divide_use(m, use, divisor, out);
    if (depth == DEEPEST_NUMERATOR || !x->is_curved || (x->kind != EXPR_SUM && !is_linear))
        return REFUSE(m, DIVIDES_BY_VARIABLE, divisor->expr->variable->name);
    if (x->kind != EXPR_SUM) {
        Expr form = *x;
        TRY(divide(m, x->operand, divisor, depth + 1, &form.operand));
        return graph_add(m->graph, form, out);
    }
    for (Index k = 0; k < x->count; k++) {
        const Expr *term = NULL;
        Scalar weight = x->addends->items[k].weight;
        TRY(divide(m, x->addends->items[k].operand, divisor, depth + 1, &term));
        TRY(k == 0 ? graph_scale(m->graph, term, weight, out) : graph_sum(m->graph, *out, weight, term, out));
    }
    return LMI_OK;
}

lmi_error convex_quotient(Machine *m, const Value *a, const Value *b, Value *out)
{
    const Expr *quotient = NULL;
    if (a->kind != VALUE_EXPR || b->expr->is_complex || a->times_identity || b->times_identity ||
        !(value_is_scalar(b) || same_shape(a, b)))
        return REFUSE(m, DIVIDES_BY_VARIABLE, b->expr->variable->name);
    TRY(divide(m, a->expr, b, 0, &quotient));
    *out = value_expr(quotient);
    return LMI_OK;
}
