#include "lang/lower/lowerer.h"

#include "lang/graph/keys.h"
#include "lang/syntax/limits.h"

static lmi_error fold_pattern(Lowerer *l, Index order, Pattern *pattern)
{
    Index *places = NULL;
    TRY(walk_spend(&l->walk, 20 * (double)pattern->count));
    ALLOCATE(l->scratch, places, pattern->count);
    for (Index k = 0; k < pattern->count; k++) {
        Index row = pattern->places[k] % order;
        Index col = pattern->places[k] / order;
        places[k] = index_max(row, col) + index_min(row, col) * order;
    }
    pattern->places = places;
    return keys_sort(l->scratch, places, &pattern->count);
}

lmi_error entries_start(Lowerer *l, const Expr *expr, bool is_folded, Entries *out)
{
    *out = (Entries){.rows = expr->rows, .is_folded = is_folded};
    TRY(walk_pattern(&l->walk, expr, &out->pattern));
    if (is_folded && out->pattern.places)
        TRY(fold_pattern(l, expr->rows, &out->pattern));
    Index count = is_folded && !out->pattern.places ? triangle_count(expr->rows) : out->pattern.count;
    return count > MOST_ENTRIES ? FAULT(&l->faults, l->node, TOO_MANY_ENTRIES, count, MOST_ENTRIES) : LMI_OK;
}

bool entries_next(Entries *entries)
{
    while (entries->next < entries->pattern.count) {
        Index place = pattern_place(&entries->pattern, entries->next++);
        entries->row = place % entries->rows;
        entries->col = place / entries->rows;
        if (!entries->is_folded || entries->row >= entries->col)
            return true;
    }
    return false;
}

lmi_error pull_entry(Lowerer *l, const Expr *expr, Index row, Index col, Scalar part, bool with_mirror)
{
    adjoint_clear(&l->adjoint);
    TRY(adjoint_pull(&l->adjoint, LANE_ENTRY, expr, row, col, part));
    return with_mirror ? adjoint_pull(&l->adjoint, LANE_MIRROR, expr, col, row, part) : LMI_OK;
}

lmi_error pull_past_states(Lowerer *l, const Expr *expr, Index row, Index col, Scalar part, bool with_mirror)
{
    Index count = l->adjoint.sharing_count;
    l->adjoint.sharing_count = 0;
    lmi_error error = count > 0 ? pull_entry(l, expr, row, col, part, with_mirror) : LMI_OK;
    l->adjoint.sharing_count = count;
    return error;
}

bool lane_is_zero(const Lowerer *l, int lane)
{
    for (Index k = 0; k < l->adjoint.tally_count; k++)
        if (tally_value(&l->adjoint.tallies[k], lane) != 0)
            return false;
    return true;
}

/* Both measures of size change with the units of the row and the column just as the entries do. */
double mirror_tolerance(const Tally *tally)
{
    double of_diagonal = sqrt(tally->size[LANE_ROW_DIAGONAL]) * sqrt(tally->size[LANE_COL_DIAGONAL]);
    return DATA_ROUNDING * fmax(fmax(tally->size[LANE_ENTRY], tally->size[LANE_MIRROR]), of_diagonal);
}

const Tally *find_difference(const Lowerer *l)
{
    for (const Tally *tally = l->adjoint.tallies; tally < l->adjoint.tallies + l->adjoint.tally_count;
         tally++) {
        double difference = fabs(tally->sum[LANE_ENTRY] - tally->sum[LANE_MIRROR]);
        if (difference > 0 && difference > mirror_tolerance(tally))
            return tally;
    }
    return NULL;
}

void merge_mirror(Lowerer *l)
{
    for (Tally *tally = l->adjoint.tallies; tally < l->adjoint.tallies + l->adjoint.tally_count; tally++) {
        DoubleDouble mean = two_sum(tally->sum[LANE_ENTRY] / 2, tally->sum[LANE_MIRROR] / 2);
        tally->sum[LANE_ENTRY] = mean.high;
        tally->low[LANE_ENTRY] = mean.low + (tally->low[LANE_ENTRY] + tally->low[LANE_MIRROR]) / 2;
        tally->size[LANE_ENTRY] = tally->size[LANE_ENTRY] / 2 + tally->size[LANE_MIRROR] / 2;
    }
}

lmi_error judge_real(Lowerer *l, const Expr *expr, bool *is_real)
{
    Entries entries;
    *is_real = true;
    if (!expr->is_complex)
        return LMI_OK;
    TRY(entries_start(l, expr, false, &entries));
    while (*is_real && entries_next(&entries)) {
        TRY(pull_entry(l, expr, entries.row, entries.col, IMAGINARY_PART, false));
        if (find_difference(l))
            TRY(pull_past_states(l, expr, entries.row, entries.col, IMAGINARY_PART, false));
        *is_real = !find_difference(l);
    }
    return LMI_OK;
}

lmi_error check_finite(Lowerer *l, int lane)
{
    for (Index k = 0; k < l->adjoint.tally_count; k++)
        if (!isfinite(l->adjoint.tallies[k].size[lane]))
            return FAULT(&l->faults, l->node, COEFFICIENT_OVERFLOWS);
    return LMI_OK;
}

lmi_error emit_entry(Lowerer *l, int lane, Index row, Index col)
{
    Adjoint *adjoint = &l->adjoint;
    TRY(check_finite(l, lane));
    if (sparse_count(&l->builder.problem.A) > MOST_COEFFICIENTS)
        return FAULT(&l->faults, l->node, TOO_MANY_COEFFICIENTS, MOST_COEFFICIENTS);
    if (l->model->graph.use_count > 0) {
        TRY(restate_uses(l, lane));
        TRY(check_curvature(l, lane, row, col));
    }
    DoubleDouble c = tally_long_value(adjoint->tallies, lane);
    TRY(builder_long_entry(&l->builder, row, col, c.high, c.low));
    for (const Tally *tally = adjoint->tallies + 1; tally < adjoint->tallies + adjoint->tally_count;
         tally++) {
        DoubleDouble value = tally_long_value(tally, lane);
        if (value.high == 0)
            continue;
        adjoint->slots[tally->slot].is_used = true;
        TRY(builder_long_coefficient(&l->builder, tally->slot, -value.high, -value.low));
    }
    return LMI_OK;
}

lmi_error begin_cone(Lowerer *l, Index constraint, ConeKind kind, Index order)
{
    l->lowering->origins[constraint].cone = l->builder.problem.cone_count;
    bool strict = l->model->constraints[constraint].strict;
    return builder_cone(&l->builder,
                        (Cone){.kind = kind, .order = order, .strict = strict, .source = constraint});
}

void enter_constraint(Lowerer *l, Index number)
{
    l->node = l->model->constraints[number].node;
    l->faults.pass = l->model->constraints[number].pass;
    l->holder = number;
    l->takes_logarithms = false;
}

lmi_error add_variable(Lowerer *l, Variable form, const Node *node, const Expr **out)
{
    Variable *variable = NULL;
    form.title = form.name;
    form.node = l->model->graph.node = node;
    form.cone = NO_INDEX;
    DUPLICATE(l->model->arena, variable, &form, 1);
    TRY(graph_add(&l->model->graph,
                  (Expr){.kind = EXPR_VARIABLE, .rows = form.rows, .cols = form.cols, .variable = variable},
                  out));
    return give_keys(l, *out);
}
