/* Whether two expressions are written alike. */
#include "lang/convex/convex.h"

/* Two sides that take more than this to compare count as different. */
enum { MOST_COMPARISONS = 100000, DEEPEST_COMPARISON = 64 };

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

bool same_expr(Machine *m, const Expr *a, const Expr *b)
{
    Index steps = 0;
    return same_within(m, a, b, 0, &steps);
}
