#include "lang/graph/expr.h"

#include "lang/syntax/fault.h"
#include "lang/syntax/limits.h"
#include "src/linalg/matrix/storage.h"

Index expr_operand_count(const Expr *expr)
{
    bool has_many = expr->kind == EXPR_SUM || expr->kind == EXPR_BLOCKS || expr->kind == EXPR_PATCH;
    return has_many ? expr->count + 1 : 1;
}

const Expr *expr_operand(const Expr *expr, Index k)
{
    if (k == 0)
        return expr->operand;
    return expr->kind == EXPR_SUM ? expr->addends->items[k - 1].operand : expr->pieces[k - 1].operand;
}

static void inherit(Expr *expr, const Expr *operand)
{
    if (!operand)
        return;
    expr->is_complex |= operand->is_complex;
    expr->is_curved |= operand->is_curved;
    expr->indeterminate = expr->indeterminate ? expr->indeterminate : operand->indeterminate;
    if (!expr->variable || (expr->variable->is_constant && operand->variable))
        expr->variable = operand->variable;
}

static lmi_error store(Graph *graph, const Expr *form, const Expr **out)
{
    if (graph->count >= MOST_OPERATIONS)
        return FAIL(arena_context(graph->arena), NOWHERE, TOO_MANY_OPERATIONS, MOST_OPERATIONS);
    TRY(matrix_check_shape(graph->arena, form->rows, form->cols));
    TRY(budget_spend(&graph->budget, graph->arena, 60));
    Expr *expr = NULL;
    DUPLICATE(graph->arena, expr, form, 1);
    expr->id = graph->count++;
    expr->node = graph->node;
    *out = expr;
    return LMI_OK;
}

lmi_error graph_add(Graph *graph, Expr form, const Expr **out)
{
    form.is_complex = expr_has_matrix(&form) && form.matrix->im;
    form.is_curved = form.kind == EXPR_VARIABLE && form.variable->use;
    form.indeterminate = form.kind == EXPR_VARIABLE && form.variable->polynomial ? form.variable->name : NULL;
    for (Index k = 0; k < expr_operand_count(&form); k++)
        inherit(&form, expr_operand(&form, k));
    if (form.kind == EXPR_REAL || form.kind == EXPR_IMAGINARY)
        form.is_complex = false;
    return store(graph, &form, out);
}

lmi_error graph_constant(Graph *graph, const Matrix *matrix, const Expr **out)
{
    Expr form = {.kind = EXPR_CONSTANT, .rows = matrix->rows, .cols = matrix->cols, .matrix = matrix};
    return graph_add(graph, form, out);
}

lmi_error graph_number(Graph *graph, Scalar number, const Expr **out)
{
    Matrix *matrix = NULL;
    ALLOCATE(graph->arena, matrix, 1);
    TRY(matrix_filled(graph->arena, 1, 1, number, matrix));
    return graph_constant(graph, matrix, out);
}

static lmi_error start_sum(Graph *graph, const Expr *like, Expr *sum)
{
    *sum = (Expr){.kind = EXPR_SUM, .rows = like->rows, .cols = like->cols};
    ALLOCATE(graph->arena, sum->addends, 1);
    *sum->addends = (Addends){.owner = graph, .room = 2};
    ALLOCATE(graph->arena, sum->addends->items, sum->addends->room);
    return LMI_OK;
}

static lmi_error append(Graph *graph, Expr *sum, const Expr *operand, Scalar weight)
{
    Addends *addends = sum->addends;
    RESERVE(graph->arena, addends->items, addends->room, addends->count + 1);
    addends->items[addends->count++] = (Addend){operand, weight};
    sum->count = addends->count;
    sum->is_complex |= !scalar_is_real(weight);
    inherit(sum, operand);
    return LMI_OK;
}

lmi_error graph_scale(Graph *graph, const Expr *x, Scalar weight, const Expr **out)
{
    if (weight == 1) {
        *out = x;
        return LMI_OK;
    }
    Expr sum;
    TRY(start_sum(graph, x, &sum));
    TRY(append(graph, &sum, x, weight));
    return store(graph, &sum, out);
}

/* The length of a sum that can take one more addend in place; else 0. */
static Index open_length(const Graph *graph, const Expr *x)
{
    return x->kind == EXPR_SUM && x->addends->owner == graph && x->count == x->addends->count ? x->count : 0;
}

lmi_error graph_sum(Graph *graph, const Expr *a, Scalar b_weight, const Expr *b, const Expr **out)
{
    bool extends_b = b_weight == 1 && open_length(graph, b) > open_length(graph, a);
    const Expr *first = extends_b ? b : a;
    Expr sum = *first;
    sum.extends = first;
    if (open_length(graph, first) == 0) {
        TRY(start_sum(graph, first, &sum));
        TRY(append(graph, &sum, first, 1));
    }
    TRY(append(graph, &sum, extends_b ? a : b, b_weight));
    return store(graph, &sum, out);
}

static bool is_unchanged_by(const Expr *x, ExprKind kind)
{
    if (kind == EXPR_TRANSPOSE)
        return (x->rows == 1 && x->cols == 1) ||
               (x->kind == EXPR_VARIABLE && x->variable->structure == STRUCTURE_SYMMETRIC);
    return kind != EXPR_IMAGINARY && !x->is_complex;
}

lmi_error graph_unary(Graph *graph, ExprKind kind, const Expr *x, const Expr **out)
{
    if (is_unchanged_by(x, kind)) {
        *out = x;
        return LMI_OK;
    }
    bool swaps = kind == EXPR_TRANSPOSE;
    Expr form = {
        .kind = kind, .rows = swaps ? x->cols : x->rows, .cols = swaps ? x->rows : x->cols, .operand = x};
    return graph_add(graph, form, out);
}

/* Whether the first block is a block matrix whose own blocks can take its place, and keep the order. */
static bool extends_first_block(const Graph *graph, const Piece *blocks, Index count)
{
    if (count < 2 || blocks->row != 0 || blocks->col != 0)
        return false;
    const Expr *first = blocks->operand;
    if (first->kind != EXPR_BLOCKS || first->shelf->owner != graph || first->count != first->shelf->count)
        return false;
    return blocks[1].row > 0 || first->count == 0 || first->pieces[first->count - 1].row == 0;
}

/* Outgrown room is left as it is, since earlier block matrices point into it. */
static lmi_error make_shelf_room(Arena *arena, Shelf *shelf, Index more)
{
    if (shelf->items && shelf->count + more <= shelf->room)
        return LMI_OK;
    Piece *items = NULL;
    ALLOCATE(arena, items, 2 * shelf->count + more);
    for (Index k = 0; shelf->items && k < shelf->count; k++)
        items[k] = shelf->items[k];
    shelf->items = items;
    shelf->room = 2 * shelf->count + more;
    return LMI_OK;
}

lmi_error graph_blocks(Graph *graph, const Piece *blocks, Index count, Index rows, Index cols,
                       const Expr **out)
{
    Expr form = {.kind = EXPR_BLOCKS};
    bool extends = extends_first_block(graph, blocks, count);
    if (extends)
        form = *blocks->operand;
    else
        DUPLICATE(graph->arena, form.shelf, &(Shelf){.owner = graph}, 1);
    Shelf *shelf = form.shelf;
    TRY(make_shelf_room(graph->arena, shelf, count));
    for (Index k = extends ? 1 : 0; k < count; k++) {
        shelf->items[shelf->count++] = blocks[k];
        inherit(&form, blocks[k].operand);
    }
    form.rows = rows;
    form.cols = cols;
    form.count = shelf->count;
    form.pieces = shelf->items;
    return store(graph, &form, out);
}

lmi_error graph_select(Graph *graph, const Expr *x, const Selection *rows, const Selection *cols,
                       const Expr **out)
{
    Selection *both = NULL;
    ALLOCATE(graph->arena, both, 2);
    both[0] = *rows;
    both[1] = *cols;
    for (int side = 0; side < 2; side++)
        if (both[side].items)
            DUPLICATE(graph->arena, both[side].items, both[side].items, both[side].count);
    Expr form = {
        .kind = EXPR_SELECT, .rows = rows->count, .cols = cols->count, .operand = x, .selections = both};
    return graph_add(graph, form, out);
}
