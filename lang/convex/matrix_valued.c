#include "lang/convex/matrix_valued.h"

#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/factor.h"

/* From the argument [X, Y] in which either may be absent. It is NaN unless X is symmetric and has an inverse.
 */
static lmi_error value_of_fraction(Arena *scratch, const Use *use, const Matrix *part, double *out)
{
    const MatrixValued *own = use->data;
    Index n = own->x ? part->rows : 0;
    Index order = use->result->rows;
    Selection all = {.count = part->rows};
    Matrix x;
    Matrix y;
    bool is_singular = false;
    TRY(own->y ? matrix_select(scratch, part, &all, &(Selection){.count = order, .first = n}, &y)
               : matrix_identity(scratch, n, n, &y));
    Matrix solved = y;
    if (own->x) {
        TRY(matrix_select(scratch, part, &all, &all, &x));
        TRY(matrix_solve(scratch, &x, &y, &solved, &is_singular));
    }
    if (is_singular || (own->x && use->imposed_count == 0 && !matrix_is_hermitian(&x, DATA_ROUNDING)))
        return LMI_OK;
    TRY(matrix_transpose(scratch, &y, false, &y));
    TRY(matrix_multiply(scratch, &y, &solved, &solved));
    for (Index k = 0; k < order * order; k++)
        out[k] = creal(matrix_entry(&solved, k));
    return LMI_OK;
}

static lmi_error expand_domain(Graph *graph, Use *use)
{
    const MatrixValued *own = use->data;
    return use_add_constraint(graph, use, (AddedConstraint){.kind = ADDED_STRICT_LMI, .a = own->x});
}

/* The argument is [X, Y]. */
static lmi_error expand_trace(Graph *graph, Use *use)
{
    const Expr *both = use->argument;
    Index n = both->rows;
    const Expr *parts[2];
    const Expr *bound = use->result;
    const Expr *trace = NULL;
    for (int k = 0; k < 2; k++)
        TRY(graph_select(graph, both, &(Selection){.count = n},
                         &(Selection){.count = k ? both->cols - n : n, .first = k * n}, &parts[k]));
    if (parts[1]->cols > 1)
        TRY(use_add_hermitian(graph, use, "T", parts[1]->cols, &bound, &trace));
    TRY(use_add_block_lmi(graph, use, parts[0], parts[1], bound));
    return trace ? use_add_constraint(graph, use,
                                      (AddedConstraint){.kind = ADDED_BOUND, .a = use->result, .b = trace})
                 : LMI_OK;
}

static const ConvexFunction FRACTION = {"inv",
                                        CONVEX,
                                        OF_MATRIX,
                                        RISES,
                                        ANY_ARGUMENT,
                                        0,
                                        false,
                                        "> 0",
                                        value_of_fraction,
                                        expand_domain,
                                        "It is convex where X > 0, which is added."};
static const ConvexFunction GRAM = {"gram", CONVEX, OF_MATRIX,         NOT_MONOTONE, ANY_ARGUMENT, 0,
                                    false,  NULL,   value_of_fraction, NULL,         NULL};
static const ConvexFunction DETERMINANT = {"det", CONCAVE, OF_MATRIX, NOT_MONOTONE, ANY_ARGUMENT, 0,
                                           false, NULL,    no_value,  NULL,         NULL};
static const ConvexFunction HALF = {"product", CONVEX, OF_MATRIX, NOT_MONOTONE, ANY_ARGUMENT, 0,
                                    false,     NULL,   no_value,  NULL,         NULL};

/* Only lowering makes it, so it is never read. */
static const ConvexFunction TRACE = {"matrix_frac",
                                     CONVEX,
                                     OF_WHOLE,
                                     RISES,
                                     ANY_ARGUMENT,
                                     0,
                                     true,
                                     NULL,
                                     no_value,
                                     expand_trace,
                                     "trace(Y'*inv(X)*Y) <= t just when some T has [X, Y; Y', T] >= 0 and "
                                     "trace(T) <= t, by a Schur complement."};

static lmi_error side_by_side(Graph *graph, const Expr *x, const Expr *y, const Expr **out)
{
    *out = x ? x : y;
    if (!x || !y)
        return LMI_OK;
    const Piece pieces[] = {{x, 0, 0}, {y, 0, x->cols}};
    return graph_blocks(graph, pieces, 2, x->rows, x->cols + y->cols, out);
}

lmi_error weigh_matrix_use(Graph *graph, const Use *use, const Matrix *r, Use *out)
{
    const MatrixValued *own = use->data;
    Matrix *columns = NULL;
    const Expr *y = NULL;
    *out = (Use){0};
    if (use->function != &FRACTION && use->function != &GRAM)
        return LMI_OK;
    ALLOCATE(graph->arena, columns, 1);
    TRY(matrix_transpose(graph->arena, r, false, columns));
    TRY(own->y ? graph_add(graph,
                           (Expr){.kind = EXPR_RIGHT_PRODUCT,
                                  .rows = own->y->rows,
                                  .cols = r->rows,
                                  .operand = own->y,
                                  .matrix = columns},
                           &y)
               : graph_constant(graph, columns, &y));
    out->function = own->x ? &TRACE : convex_function(FUNCTION_SUM_SQUARES);
    return side_by_side(graph, own->x, y, &out->argument);
}

static lmi_error add_use(Machine *m, Use form, MatrixValued data, Variable shape, MatrixValued **kept)
{
    Use *use = NULL;
    if (!data.refusal)
        return LMI_NO_MEMORY;
    DUPLICATE(m->graph->arena, *kept, &data, 1);
    form.data = *kept;
    TRY(use_new_shaped(m->graph, &m->faults, form, shape, &use));
    (*kept)->expression = use->result;
    return LMI_OK;
}

/* (F11 + F22 + i (F21 - F12)) / 2, whose weights are again those of a semidefinite matrix. */
static lmi_error read_embedding(Graph *graph, const Expr *f, const Expr **out)
{
    Index n = f->rows / 2;
    for (int k = 0; k < 4; k++) {
        const Expr *block = NULL;
        Scalar weight = k / 2 == k % 2 ? 0.5 : scalar_of(0, k / 2 ? 0.5 : -0.5);
        TRY(graph_select(graph, f, &(Selection){.count = n, .first = k / 2 * n},
                         &(Selection){.count = n, .first = k % 2 * n}, &block));
        TRY(k == 0 ? graph_scale(graph, block, weight, out) : graph_sum(graph, *out, weight, block, out));
    }
    return LMI_OK;
}

static lmi_error apply_fraction(Machine *m, MatrixValued data, Value *out)
{
    Graph *graph = m->graph;
    const Node *node = graph->node;
    bool is_complex = (data.x && data.x->is_complex) || (data.y && data.y->is_complex);
    Use form = {.function = data.x ? &FRACTION : &GRAM};
    MatrixValued *kept = NULL;
    data.written = data.x;
    if (is_complex && data.x)
        TRY(embed_complex(graph, data.x, &data.x));
    if (is_complex && data.y)
        TRY(embed_complex(graph, data.y, &data.y));
    graph->node = node;
    TRY(side_by_side(graph, data.x, data.y, &form.argument));
    Index order = (data.y ? data.y : form.argument)->cols;
    TRY(add_use(m, form, data, (Variable){.structure = STRUCTURE_SYMMETRIC, .rows = order, .cols = order},
                &kept));
    if (is_complex)
        TRY(read_embedding(graph, kept->expression, &kept->expression));
    *out = value_expr(kept->expression);
    return LMI_OK;
}

lmi_error apply_inverse(Machine *m, const Value *x, Value *out)
{
    TRY(need_square(m, x));
    return apply_fraction(
        m,
        (MatrixValued){arena_format(m->graph->arena, INVERSE_MISPLACED, x->expr->variable->name),
                       .x = x->expr},
        out);
}

lmi_error convex_gram(Machine *m, const Expr *y, Value *out)
{
    const char *refusal = arena_format(m->graph->arena, GRAM_MISPLACED,
                                       quote(&m->faults, m->graph->node).text, y->variable->name);
    return apply_fraction(m, (MatrixValued){refusal, .y = y}, out);
}

static MatrixValued *data_of(const Expr *expr, const ConvexFunction *function)
{
    const Use *use = expr->is_curved ? expr->variable->use : NULL;
    MatrixValued *own = use && use->function == function ? (MatrixValued *)use->data : NULL;
    return own && own->expression == expr ? own : NULL;
}

const Expr *inverted_matrix(const Expr *expr)
{
    const MatrixValued *own = data_of(expr, &FRACTION);
    return own && !own->y ? own->written : NULL;
}

const Expr *take_determinant(const Expr *expr)
{
    MatrixValued *own = data_of(expr, &DETERMINANT);
    if (own)
        own->is_waiting = false;
    return own ? own->written : NULL;
}

/* The factor of Y'*inv(X), or of inv(X)*Y, meets its adjoint. */
static lmi_error complete(Machine *m, MatrixValued *half, const Expr *other, Scalar weight, Value *out)
{
    const Expr *factor = without_factor(half->factor, &weight);
    other = without_factor(other, &weight);
    if (!are_adjoint(m, factor, other))
        return REFUSE(m, FRACTION_NOT_A_SQUARE, half->written->variable->name);
    half->is_waiting = false;
    TRY(apply_fraction(
        m,
        (MatrixValued){arena_format(m->graph->arena, INVERSE_MISPLACED, half->written->variable->name),
                       .x = half->written, .y = half->is_on_left ? other : factor},
        out));
    return graph_scale(m->graph, out->expr, weight, &out->expr);
}

lmi_error multiply_by_inverse(Machine *m, const Value *a, const Value *b, Value *out, bool *is_done)
{
    *is_done = value_cols(a) == value_rows(b);
    for (int side = 0; side < 2 && *is_done; side++) {
        Scalar weight = 1;
        const Expr *own = without_factor((side ? b : a)->expr, &weight);
        const Expr *other = (side ? a : b)->expr;
        const Expr *x = inverted_matrix(own);
        MatrixValued *half = data_of(own, &HALF);
        if (half && half->is_on_left == !side)
            return complete(m, half, other, weight, out);
        if (!x)
            continue;
        MatrixValued data = {
            arena_format(m->graph->arena, PRODUCT_WITH_INVERSE, other->variable->name, x->variable->name),
            .written = x, .factor = other, .is_on_left = side, .is_waiting = true};
        TRY(add_use(m, (Use){.function = &HALF, .argument = other}, data,
                    (Variable){.rows = value_rows(a), .cols = value_cols(b)}, &half));
        *out = value_expr(NULL);
        return graph_scale(m->graph, half->expression, weight, &out->expr);
    }
    *is_done = false;
    return LMI_OK;
}

lmi_error convex_inv(Call *call)
{
    return apply_inverse(call->machine, call->arguments, call->results);
}

lmi_error convex_det(Call *call)
{
    Machine *m = call->machine;
    const Expr *x = call->arguments->expr;
    MatrixValued *kept = NULL;
    TRY(need_square(m, call->arguments));
    MatrixValued data = {arena_format(m->graph->arena, DETERMINANT_MISPLACED, x->variable->name),
                         .written = x, .is_waiting = true};
    TRY(add_use(m, (Use){.function = &DETERMINANT, .argument = x}, data, (Variable){.rows = 1, .cols = 1},
                &kept));
    call->results[0] = value_expr(kept->expression);
    return LMI_OK;
}
