/* Quadratic forms, and the products of two expressions that are such forms. */
#include <float.h>

#include "lang/convex/convex.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/factor.h"
#include "src/linalg/matrix/spectrum.h"

/* Two sides that take more steps than this to compare count as different. */
enum { MOST_COMPARISONS = 100000, DEEPEST_COMPARISON = 64 };

static Scalar real_root(Scalar z)
{
    return sqrt(fmax(creal(z), 0));
}

static Scalar quotient_or_zero(Scalar a, Scalar b)
{
    return b == 0 ? 0 : a / creal(b);
}

/* From the eigenvalues of Q at a unit diagonal, so that units do not decide what is rounding. */
static lmi_error factor_by_eigenvalues(Machine *m, const Matrix *q, const Matrix *roots, Matrix *out,
                                       bool *exists)
{
    Arena *arena = m->scratch;
    Matrix row;
    Matrix unit;
    Matrix values;
    Matrix vectors;
    Index n = q->rows;
    TRY(matrix_transpose(arena, roots, false, &row));
    TRY(matrix_zip(arena, q, roots, quotient_or_zero, &unit));
    TRY(matrix_zip(arena, &unit, &row, quotient_or_zero, &unit));
    TRY(spend(m, steps_of_eigen(&unit, true)));
    TRY(matrix_eigen(arena, &unit, &values, &vectors));
    double largest = creal(matrix_entry(&values, n - 1));
    *exists = creal(matrix_entry(&values, 0)) >= -HERMITIAN_ROUNDING * largest;
    Index first = 0;
    while (first < n - 1 && creal(matrix_entry(&values, first)) <= (double)n * DBL_EPSILON * largest)
        first++;
    TRY(matrix_map(arena, &values, real_root, &values));
    TRY(matrix_transpose(arena, &vectors, true, out));
    TRY(matrix_zip(arena, out, &values, scalar_multiply, out));
    TRY(matrix_zip(arena, out, &row, scalar_multiply, out));
    return matrix_select(arena, out, &(Selection){.count = n - first, .first = first},
                         &(Selection){.count = n}, out);
}

/* R with R'R = Q, which exists if the Hermitian Q is semidefinite. */
static lmi_error factor(Machine *m, const Matrix *q, Matrix *out, bool *exists)
{
    Arena *arena = m->scratch;
    Matrix roots;
    TRY(matrix_diagonal_of(arena, q, 0, &roots));
    TRY(matrix_map(arena, &roots, real_root, &roots));
    *exists = false;
    FOR_NONZEROS (entry, q)
        if (matrix_entry(&roots, entry.row) == 0)
            return LMI_OK;
    *exists = true;
    if (matrix_is_diagonal(q))
        return matrix_from_diagonal(arena, &roots, 0, out);
    TRY(spend(m, steps_to_factor(q, CUBIC_FACTORIZATION)));
    TRY(matrix_cholesky(arena, q, out, exists));
    for (Index k = 0; *exists && k < q->rows; k++) /* a pivot that is only rounding */
        *exists = creal(matrix_at(out, k, k)) > sqrt(HERMITIAN_ROUNDING) * creal(matrix_entry(&roots, k));
    return *exists ? LMI_OK : factor_by_eigenvalues(m, q, &roots, out, exists);
}

static lmi_error keep_matrix(Machine *m, const Matrix *matrix, const Matrix **out)
{
    Matrix *kept = NULL;
    ALLOCATE(m->graph->arena, kept, 1);
    *out = kept;
    return matrix_copy(m->graph->arena, matrix, kept);
}

static double sign_of_diagonal(const Matrix *q)
{
    for (Index k = 0; k < q->rows; k++)
        if (creal(matrix_at(q, k, k)) < 0)
            return -1;
    return 1;
}

/* For a real x and Q, only the symmetric part of Q matters. */
lmi_error convex_quadratic(Machine *m, const Expr *x, const Matrix *q, const char *shown, Value *out)
{
    TRY(spend(m, 6 * steps_to_make(q)));
    if (!matrix_is_finite(q))
        return REFUSE(m, NOT_FINITE, shown);
    if ((x->is_complex || q->im) && !matrix_is_hermitian(q, DATA_ROUNDING))
        return REFUSE(m, FORM_NOT_HERMITIAN, quote(&m->faults, m->graph->node).text, shown);
    double sign = sign_of_diagonal(q);
    Matrix form;
    Matrix root;
    bool exists = false;
    TRY(matrix_hermitian_part(m->scratch, q, &form));
    TRY(matrix_scale(m->scratch, &form, sign, &form));
    if (matrix_nonzeros(&form) == 0) {
        *out = value_number(0);
        return LMI_OK;
    }
    TRY(factor(m, &form, &root, &exists));
    if (!exists)
        return REFUSE(m, FORM_INDEFINITE, quote(&m->faults, m->graph->node).text, shown);
    Use record = {.function = convex_function(FUNCTION_QUAD_FORM), .argument = x};
    Use *use = NULL;
    TRY(keep_matrix(m, &form, &record.form));
    TRY(keep_matrix(m, &root, &record.factor));
    TRY(use_new(m->graph, &m->faults, record, &use));
    *out = value_expr(NULL);
    return graph_scale(m->graph, use->result, sign, &out->expr);
}

static bool same_selection(const Selection *a, const Selection *b)
{
    for (Index k = 0; k < a->count; k++)
        if (selection_at(a, k) != selection_at(b, k))
            return false;
    return true;
}

static bool same_parts(const Expr *a, const Expr *b)
{
    if (a->count != b->count)
        return false;
    for (Index k = 0; k < a->count; k++) {
        if (a->kind == EXPR_SUM
                ? a->addends->items[k].weight != b->addends->items[k].weight
                : a->pieces[k].row != b->pieces[k].row || a->pieces[k].col != b->pieces[k].col)
            return false;
        if (a->kind == EXPR_PATCH && a->places[k] != b->places[k])
            return false;
    }
    return true;
}

/* Of two operations of one kind and shape: all but their operands. */
static bool same_operation(const Expr *a, const Expr *b)
{
    switch (a->kind) {
    case EXPR_VARIABLE:
        return a->variable == b->variable;
    case EXPR_SUM:
    case EXPR_BLOCKS:
    case EXPR_PATCH:
        return same_parts(a, b);
    case EXPR_SELECT:
        return same_selection(&a->selections[0], &b->selections[0]) &&
               same_selection(&a->selections[1], &b->selections[1]);
    case EXPR_BAND:
    case EXPR_DIAGONAL_OF:
    case EXPR_FROM_DIAGONAL:
        return a->lowest == b->lowest && a->highest == b->highest;
    default:
        return !expr_has_matrix(a) || matrices_are_equal(a->matrix, b->matrix);
    }
}

static bool same_within(Machine *m, const Expr *a, const Expr *b, int depth, Index *steps)
{
    if (a == b || !a || !b)
        return a == b;
    if (depth > DEEPEST_COMPARISON || ++*steps > MOST_COMPARISONS)
        return false;
    if (a->kind != b->kind || a->rows != b->rows || a->cols != b->cols)
        return false;
    m->graph->budget.spent +=
        20 * (double)expr_operand_count(a) + (expr_has_matrix(a) ? 4 * steps_to_read(a->matrix) : 0);
    if (!same_operation(a, b))
        return false;
    for (Index k = 0; k < expr_operand_count(a); k++)
        if (!same_within(m, expr_operand(a, k), expr_operand(b, k), depth + 1, steps))
            return false;
    return true;
}

/* Whether two expressions are written alike. */
static bool same_expr(Machine *m, const Expr *a, const Expr *b)
{
    Index steps = 0;
    return same_within(m, a, b, 0, &steps);
}

static const Expr *without(ExprKind kind, const Expr *x)
{
    return x->kind == kind ? x->operand : NULL;
}

/* Whether a is written as b', or b as a'. */
static bool are_adjoint(Machine *m, const Expr *a, const Expr *b)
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

static const Expr *without_factor(const Expr *x, Scalar *factor)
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

lmi_error convex_product(Machine *m, const Value *a, const Value *b, bool is_entrywise, Value *out)
{
    if (is_entrywise)
        return entrywise_product(m, a, b, out);
    if (value_rows(a) != 1 || value_cols(b) != 1 || value_cols(a) != value_rows(b))
        return refuse_product(m, a, b);
    Half row = {.core = a->expr, .factor = 1};
    for (int steps = 0; row.core && steps < DEEPEST_COMPARISON; steps++) {
        Half column = {.core = b->expr, .factor = 1};
        for (int depth = 0; column.core && depth < DEEPEST_COMPARISON; depth++) {
            TRY(spend(m, 50));
            if (are_adjoint(m, row.core, column.core))
                return give_form(m, &row, &column, out);
            TRY(peel(m, &column, EXPR_LEFT_PRODUCT));
        }
        TRY(peel(m, &row, EXPR_RIGHT_PRODUCT));
    }
    return value_is_scalar(a) ? entrywise_product(m, a, b, out) : refuse_product(m, a, b);
}

lmi_error convex_dot(Machine *m, const Value *a, const Value *b, Value *out)
{
    if (same_expr(m, a->expr, b->expr))
        return convex_apply(m, FUNCTION_SUM_SQUARES, a, out);
    if (value_cols(a) != 1)
        return refuse_product(m, a, b);
    Value row = *a;
    TRY(graph_unary(m->graph, EXPR_TRANSPOSE, row.expr, &row.expr));
    TRY(graph_unary(m->graph, EXPR_CONJUGATE, row.expr, &row.expr));
    return convex_product(m, &row, b, false, out);
}
