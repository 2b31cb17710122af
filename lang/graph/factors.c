#include "lang/graph/factors.h"

enum { MOST_VISITS = 200 };

typedef struct {
    const Expr *expr;
    Index offset; /* of its first column from its first row, in the LMI */
    bool is_in_congruence;
} Visit;

typedef struct {
    Visit items[MOST_VISITS];
    Index count;
} Queue;

static void queue_operands(Queue *queue, const Visit *visit)
{
    const Expr *expr = visit->expr;
    bool has_blocks = expr->kind == EXPR_BLOCKS;
    if (!has_blocks && !expr_is_product(expr) && expr->kind != EXPR_SUM && expr->kind != EXPR_TRANSPOSE)
        return;
    for (Index k = 0; k < expr_operand_count(expr) && queue->count < MOST_VISITS; k++) {
        Visit next = {expr_operand(expr, k), visit->offset, visit->is_in_congruence};
        if (!next.expr)
            continue;
        if (has_blocks)
            next.offset += expr->pieces[k - 1].col - expr->pieces[k - 1].row;
        if (expr->kind == EXPR_TRANSPOSE)
            next.offset = -next.offset;
        next.is_in_congruence |= expr_is_two_sided(expr);
        queue->items[queue->count++] = next;
    }
}

static bool is_listed(const Factors *factors, Factor factor)
{
    for (const Factor *old = factors->items; old < factors->items + factors->count; old++)
        if (old->product == factor.product && old->is_discrete == factor.is_discrete)
            return true;
    return false;
}

void find_factors(const Expr *lmi, Factors *out)
{
    Queue queue = {.items = {{.expr = lmi}}, .count = 1};
    out->count = 0;
    for (const Visit *visit = queue.items; visit < queue.items + queue.count; visit++) {
        queue_operands(&queue, visit);
        if (!expr_is_product(visit->expr) || out->count == MOST_FACTORS)
            continue;
        Factor factor = {visit->expr,
                         visit->offset != 0 || visit->is_in_congruence || expr_is_two_sided(visit->expr)};
        if (!is_listed(out, factor))
            out->items[out->count++] = factor;
    }
}
