/* What functions such as sqrt and logdet imply does not depend on their weights: w'*sqrt(x) says x >= 0 even
 * where w is zero. Coefficients cannot show that, so these functions are found in the graph. */
#include "lang/lower/lowerer.h"

typedef struct {
    bool *is_seen; /* by id */
    const Expr **waiting;
    Index count, room;
} Search;

static lmi_error reach(Arena *arena, Search *search, const Expr *expr)
{
    if (!expr || !expr->is_curved || search->is_seen[expr->id])
        return LMI_OK;
    search->is_seen[expr->id] = true;
    RESERVE(arena, search->waiting, search->room, search->count + 1);
    search->waiting[search->count++] = expr;
    return LMI_OK;
}

static lmi_error hold_whole(Lowerer *l, Use *use)
{
    const Variable *result = use->result->variable;
    for (Index k = 0; k < (use->function->extent == OF_MATRIX ? 1 : use->entries.count); k++) {
        Index slot = 0;
        TRY(adjoint_slot(&l->adjoint, result, result->first_key + pattern_place(&use->entries, k), &slot));
        TRY(hold_entry(l, use, &l->adjoint.slots[slot]));
    }
    return LMI_OK;
}

static lmi_error hold_domains_in(Lowerer *l, Search *search, const Expr *root)
{
    TRY(reach(l->scratch, search, root));
    while (search->count > 0) {
        const Expr *expr = search->waiting[--search->count];
        const Use *use = expr_use(expr);
        if (use && use->function->implies && !l->holdings[use->number].logarithm)
            TRY(hold_whole(l, expr->variable->use));
        for (Index k = 0; k < expr_operand_count(expr); k++)
            TRY(reach(l->scratch, search, use ? use->argument : expr_operand(expr, k)));
    }
    return LMI_OK;
}

lmi_error hold_domains(Lowerer *l)
{
    const Model *model = l->model;
    Search search = {0};
    ALLOCATE(l->scratch, search.is_seen, model->graph.count);
    for (l->holder = 0; l->holder < objective_source(l); l->holder++)
        TRY(hold_domains_in(l, &search, model->constraints[l->holder].expr));
    return hold_domains_in(l, &search, model->objective);
}
