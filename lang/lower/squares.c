/* Many squares in the objective, such as the stage costs of a regulator, are one sum of squares. That needs
 * one second-order cone and one small LMI, where each of them would need its own. */
#include "lang/lower/lowerer.h"
#include "lang/syntax/limits.h"

enum { FEWEST_MERGED = 16 };

/* NULL unless the tally is that of a square of an affine expression. */
static const Use *square_in(const Lowerer *l, const Tally *tally)
{
    const Use *use = held_use(l, tally, LANE_ENTRY);
    if (!use || use->function->degree != 2 || use->argument->is_curved)
        return NULL;
    return use->function->takes == REAL_ARGUMENT && use->argument->is_complex ? NULL : use;
}

/* x times the root of a ratio, to the digits of double-double. */
static lmi_error scale_by_root(Graph *graph, const Expr *x, Quad ratio, const Expr **out)
{
    DoubleDouble root = dd_of(quad_sqrt(ratio));
    TRY(graph_scale(graph, x, root.high, out));
    return root.low == 0 ? LMI_OK : graph_sum(graph, *out, root.low, x, out);
}

/* The column whose squared length is the tally's term, over `unit`. */
static lmi_error column_of(Lowerer *l, const Tally *tally, Quad unit, const Expr **out)
{
    Graph *graph = &l->model->graph;
    const Slot *slot = &l->adjoint.slots[tally->slot];
    const Use *use = slot->variable->use;
    const Expr *x = NULL;
    Index place = slot->key - slot->variable->first_key;
    TRY(square_root_of(graph, use, &x));
    if (use->function->extent == OF_ENTRY)
        TRY(graph_select(graph, x, &(Selection){1, place % x->rows, NULL},
                         &(Selection){1, place / x->rows, NULL}, &x));
    else if (x->cols != 1)
        TRY(graph_add(graph, (Expr){.kind = EXPR_RESHAPE, .rows = expr_size(x), .cols = 1, .operand = x},
                      &x));
    return scale_by_root(graph, x, quad_of(tally_long_value(tally, LANE_ENTRY)) / unit, out);
}

lmi_error merge_squares(Lowerer *l)
{
    Graph *graph = &l->model->graph;
    Adjoint *adjoint = &l->adjoint;
    Piece *columns = NULL;
    Index count = 0;
    Index rows = 0;
    double unit = 0;
    for (const Tally *tally = adjoint->tallies; tally < adjoint->tallies + adjoint->tally_count; tally++) {
        count += square_in(l, tally) != NULL;
        if (square_in(l, tally) && fabs(tally_value(tally, LANE_ENTRY)) > fabs(unit))
            unit = tally_value(tally, LANE_ENTRY);
    }
    if (count < FEWEST_MERGED || graph->count + 4 * count > MOST_OPERATIONS / 2)
        return LMI_OK;
    ALLOCATE(l->scratch, columns, count);
    graph->node = l->node;
    count = 0;
    for (Tally *tally = adjoint->tallies; tally < adjoint->tallies + adjoint->tally_count; tally++) {
        if (!square_in(l, tally))
            continue;
        columns[count].row = rows;
        TRY(column_of(l, tally, unit, &columns[count].operand));
        rows += columns[count++].operand->rows;
        *tally = (Tally){.slot = tally->slot};
    }
    Use form = {.function = convex_function(FUNCTION_SUM_SQUARES)};
    const Expr *sum = NULL;
    TRY(graph_blocks(graph, columns, count, rows, 1, &form.argument));
    TRY(add_use(l, form, &sum));
    return adjoint_pull(adjoint, LANE_ENTRY, sum, 0, 0, unit);
}
