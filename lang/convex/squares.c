/* Products of two expressions, which are accepted if they are written as squares. */
#include "lang/convex/matrix_valued.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"

/* Constant factors on one side of a square. */
enum { MOST_FACTORS = 64 };

static const Expr *without(ExprKind kind, const Expr *x)
{
    return x->kind == kind ? x->operand : NULL;
}

bool are_adjoint(Machine *m, const Expr *a, const Expr *b)
{
    for (int side = 0; side < 2; side++) {
        const Expr *x = side ? b : a;
        x = x->is_complex ? without(EXPR_CONJUGATE, x) : x;
        x = x && expr_size(x) > 1 ? without(EXPR_TRANSPOSE, x) : x;
        if (x && same_expr(m, x, side ? a : b))
            return true;
    }
    return false;
}

const Expr *without_factor(const Expr *x, Scalar *factor)
{
    for (; x->kind == EXPR_SUM && x->count == 1; x = x->addends->items->operand)
        *factor *= x->addends->items->weight;
    return x;
}

/* A row as factor × core × matrix, or a column as factor × matrix × core. */
typedef struct {
    const Expr *core;
    Scalar factor;
    Matrix matrix;
    bool has_matrix;
} Half;

/* Moves one constant factor out of the core, or sets the core to NULL. */
static lmi_error peel(Machine *m, Half *side, ExprKind product)
{
    const Expr *x = side->core;
    side->core = without_factor(x, &side->factor);
    if (side->core != x)
        return LMI_OK;
    side->core = without(product, x);
    if (!side->core)
        return LMI_OK;
    Matrix peeled = *x->matrix;
    TRY(spend(m, steps_to_make(&peeled)));
    if (product == EXPR_LEFT_PRODUCT)
        TRY(matrix_transpose(m->scratch, &peeled, false, &peeled));
    if (side->has_matrix && product == EXPR_LEFT_PRODUCT)
        TRY(multiply_constants(m, &side->matrix, &peeled, &peeled));
    else if (side->has_matrix)
        TRY(multiply_constants(m, &peeled, &side->matrix, &peeled));
    side->matrix = peeled;
    side->has_matrix = true;
    return LMI_OK;
}

static lmi_error give_multiple(Machine *m, FunctionKind kind, const Expr *x, Scalar factor, Value *out)
{
    Value argument = value_expr(x);
    TRY(convex_apply(m, kind, &argument, out));
    return graph_scale(m->graph, out->expr, factor, &out->expr);
}

static lmi_error give_form(Machine *m, const Half *row, const Half *column, Value *out)
{
    if (!row->has_matrix && !column->has_matrix && column->core->cols > 1) {
        TRY(convex_gram(m, column->core, out));
        return graph_scale(m->graph, out->expr, row->factor * column->factor, &out->expr);
    }
    if (!row->has_matrix && !column->has_matrix)
        return give_multiple(m, FUNCTION_SUM_SQUARES, column->core, row->factor * column->factor, out);
    Matrix q = row->has_matrix ? row->matrix : column->matrix;
    if (row->has_matrix && column->has_matrix)
        TRY(multiply_constants(m, &row->matrix, &column->matrix, &q));
    TRY(matrix_scale(m->scratch, &q, row->factor * column->factor, &q));
    return convex_quadratic(m, column->core, &q, "the matrix in its middle", out);
}

static lmi_error refuse_product(Machine *m, const Value *a, const Value *b)
{
    const Variable *left = a->expr->variable;
    const Variable *right = b->expr->variable;
    if (left->use || right->use)
        return REFUSE(m, PRODUCT_OF_FUNCTIONS, name_of(m, a).text, name_of(m, b).text);
    if (left == right && value_rows(a) == 1 && value_cols(b) == 1)
        return REFUSE(m, PRODUCT_NOT_A_SQUARE, name_of(m, a).text, name_of(m, b).text, left->name);
    if (left == right)
        return REFUSE(m, PRODUCT_WITH_ITSELF, name_of(m, a).text, name_of(m, b).text, left->name);
    return REFUSE(m, PRODUCT_OF_VARIABLES, left->name, right->name);
}

/* x.*x or conj(x).*x */
static lmi_error entrywise_product(Machine *m, const Value *a, const Value *b, Value *out)
{
    Scalar factor = 1;
    const Expr *x = without_factor(a->expr, &factor);
    const Expr *y = without_factor(b->expr, &factor);
    if (same_expr(m, x, y))
        return give_multiple(m, FUNCTION_SQUARE, x, factor, out);
    if (!same_expr(m, without(EXPR_CONJUGATE, x), y) && !same_expr(m, x, without(EXPR_CONJUGATE, y)))
        return refuse_product(m, a, b);
    Value moduli;
    TRY(give_multiple(m, FUNCTION_ABS, x, 1, &moduli));
    return give_multiple(m, FUNCTION_SQUARE, moduli.expr, factor, out);
}

/* Leaves `out` without a kind unless a*b is a square. */
static lmi_error find_square(Machine *m, const Expr *a, const Expr *b, Value *out)
{
    Half row = {.core = a, .factor = 1};
    for (int steps = 0; row.core && a->rows == b->cols && steps < MOST_FACTORS; steps++) {
        Half column = {.core = b, .factor = 1};
        for (int depth = 0; column.core && depth < MOST_FACTORS; depth++) {
            TRY(spend(m, 50));
            if (are_adjoint(m, row.core, column.core))
                return give_form(m, &row, &column, out);
            TRY(peel(m, &column, EXPR_LEFT_PRODUCT));
        }
        TRY(peel(m, &row, EXPR_RIGHT_PRODUCT));
    }
    return LMI_OK;
}

/* The same for a product that begins with a constant, as C*X*X' does. */
static lmi_error find_weighted_square(Machine *m, const Expr *a, const Expr *b, Value *out)
{
    TRY(find_square(m, a, b, out));
    if (out->kind != VALUE_NONE || a->kind != EXPR_LEFT_PRODUCT)
        return LMI_OK;
    Expr form = {.kind = EXPR_LEFT_PRODUCT, .rows = a->rows, .cols = b->cols, .matrix = a->matrix};
    TRY(find_square(m, a->operand, b, out));
    if (out->kind == VALUE_NONE)
        return LMI_OK;
    TRY(as_expr(m, out, &form.operand));
    return give_expr(m, form, out);
}

lmi_error convex_product(Machine *m, const Value *a, const Value *b, bool is_entrywise, Value *out)
{
    Value square = {0};
    bool is_done = false;
    if (is_entrywise)
        return entrywise_product(m, a, b, out);
    TRY(multiply_by_inverse(m, a, b, out, &is_done));
    if (is_done)
        return LMI_OK;
    if (value_cols(a) == value_rows(b))
        TRY(find_weighted_square(m, a->expr, b->expr, &square));
    if (square.kind == VALUE_NONE)
        return value_is_scalar(a) && value_is_scalar(b) ? entrywise_product(m, a, b, out)
                                                        : refuse_product(m, a, b);
    *out = square;
    return LMI_OK;
}

lmi_error convex_inner_product(Machine *m, const Value *a, const Value *b, Value *out)
{
    if (same_expr(m, a->expr, b->expr))
        return convex_apply(m, FUNCTION_SUM_SQUARES, a, out);
    Value row = *a;
    TRY(graph_unary(m->graph, EXPR_TRANSPOSE, row.expr, &row.expr));
    TRY(graph_unary(m->graph, EXPR_CONJUGATE, row.expr, &row.expr));
    TRY(convex_product(m, &row, b, false, out));
    return value_is_scalar(out) || value_is_constant(out)
               ? LMI_OK
               : give_expr(m, (Expr){.kind = EXPR_TRACE, .rows = 1, .cols = 1, .operand = out->expr}, out);
}
