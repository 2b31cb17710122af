/* The rule that keeps a model convex. A convex function's unknown t is only known to be at least its value,
 * so t may stand only where lowering it to that value keeps a point feasible and makes it no worse; and
 * likewise for a concave one. Every coefficient passes through here on its way into the program. */
#include <stdlib.h>
#include <string.h>

#include "lang/lower/lowerer.h"
#include "lang/values/costs.h"
#include "src/base/sort.h"
#include "src/linalg/matrix/spectrum.h"

/* The most rows of an LMI over which one function may be spread off the diagonal. */
enum { MOST_SPREAD = 2000 };

static const char *curvature_name(int sign)
{
    return sign > 0 ? "convex" : "concave";
}

static const char *name_of_use(const Use *use)
{
    return use->result->variable->name;
}

Use *held_use(const Lowerer *l, const Tally *tally, int lane)
{
    Use *use = tally->slot == CONSTANT_SLOT ? NULL : l->adjoint.slots[tally->slot].variable->use;
    return use && use != l->defining && tally_value(tally, lane) != 0 ? use : NULL;
}

static bool is_written_in(const Use *use, const Node *node)
{
    return use->node->source == node->source && use->node->span.begin >= node->span.begin &&
           use->node->span.end <= node->span.end;
}

/* An error in a constraint points at the function if that is written there. */
static const Node *place_of(const Lowerer *l, const Use *use)
{
    return !l->defining && is_written_in(use, l->node) ? use->node : l->node;
}

static lmi_error note_use(Lowerer *l, const Use *use, lmi_error error)
{
    if (!is_written_in(use, l->node))
        diagnostic_add_line(&l->faults.context->diagnostic, NOTE_USE, name_of_use(use),
                            use->node->source->name, use->node->line);
    return error;
}

#define REFUSE_USE(l, use, ...) note_use(l, use, FAULT(&(l)->faults, place_of(l, use), __VA_ARGS__))

/* For a composition that may be convex, though not by the rules. */
static const char *hint_for(const Use *use)
{
    if (!use->argument->is_curved)
        return "";
    return use_is(use, FUNCTION_SQRT)                ? HINT_NORM
           : strcmp(use->function->name, "log") == 0 ? HINT_LOG_SUM_EXP
                                                     : "";
}

static lmi_error refuse_direction(Lowerer *l, const Use *use)
{
    const char *name = name_of_use(use);
    bool is_convex = use->function->curvature == CONVEX;
    Phrase kind = phrase(use->argument->is_curved ? "%s in its argument" : "%s",
                         curvature_name(use->function->curvature));
    const char *hint = hint_for(use);
    if (l->defining) {
        Curvature outer = l->defining->function->curvature;
        bool is_norm = use_is(l->defining, FUNCTION_SQRT) && use->function->degree == 2;
        return REFUSE_USE(l, use, CURVED_ARGUMENT, name_of_use(l->defining), curvature_name(outer),
                          curvature_name(outer), name, curvature_name(-outer), is_norm ? HINT_NORM : "");
    }
    if (l->holder == objective_source(l))
        return REFUSE_USE(l, use, CURVED_OBJECTIVE, name, kind.text, is_convex ? "minimized" : "maximized",
                          is_convex ? "maximized" : "minimized", hint);
    if (l->model->constraints[l->holder].kind == CONSTRAINT_EQUALITY)
        return REFUSE_USE(l, use, CURVED_EQUALITY, name, kind.text, is_convex ? "above" : "below",
                          is_convex ? "<=" : ">=");
    return REFUSE_USE(l, use, CURVED_BOUND, name, kind.text, is_convex ? "above" : "below",
                      is_convex ? "below" : "above", hint);
}

lmi_error refuse_off_diagonal(Lowerer *l, const Use *use)
{
    if (l->defining)
        return REFUSE_USE(l, use, CURVED_ARGUMENT_OFF_DIAGONAL, name_of_use(l->defining), name_of_use(use));
    return REFUSE_USE(l, use, CURVED_OFF_DIAGONAL, name_of_use(use),
                      curvature_name(use->function->curvature));
}

lmi_error refuse_use(Lowerer *l, const Use *use, const char *message)
{
    return REFUSE_USE(l, use, "%s", message);
}

lmi_error need_affine_argument(Lowerer *l)
{
    for (Index k = 1; k < l->adjoint.tally_count; k++) {
        const Use *use = held_use(l, &l->adjoint.tallies[k], LANE_ENTRY);
        if (use)
            return REFUSE_USE(l, use, CURVED_ARGUMENT_NOT_AFFINE, name_of_use(l->defining), name_of_use(use));
    }
    return LMI_OK;
}

lmi_error need_concave(Lowerer *l, int lane, double sign)
{
    for (Index k = 1; k < l->adjoint.tally_count; k++) {
        const Use *use = held_use(l, &l->adjoint.tallies[k], lane);
        if (use && !(sign * l->adjoint.tallies[k].sum[lane] * use->function->curvature < 0))
            return refuse_direction(l, use);
    }
    return LMI_OK;
}

static Interval interval_of_unknown(const Lowerer *l, const Slot *slot)
{
    const Use *use = slot->variable->use;
    if (use && l->holdings[use->number].intervals)
        return l->holdings[use->number].intervals[slot->key - slot->variable->first_key];
    return (Interval){use && use->function->is_nonnegative ? 0 : -INFINITY, INFINITY};
}

/* Bounds on the lane for all values of the variables, leaving out the result that is being defined. */
static Interval interval_of_lane(const Lowerer *l, int lane)
{
    double constant = tally_value(l->adjoint.tallies, lane);
    Interval sum = {constant, constant};
    for (Index k = 1; k < l->adjoint.tally_count; k++) {
        const Slot *slot = &l->adjoint.slots[l->adjoint.tallies[k].slot];
        double weight = tally_value(&l->adjoint.tallies[k], lane);
        if (weight == 0 || (l->defining && slot->variable->use == l->defining))
            continue;
        Interval term = interval_of_unknown(l, slot);
        sum.low += weight * (weight > 0 ? term.low : term.high);
        sum.high += weight * (weight > 0 ? term.high : term.low);
    }
    return sum;
}

static lmi_error find_interval(Lowerer *l, const Use *use, Index col, Interval *out)
{
    double (*choose)(double, double) = use->function->curvature == CONVEX ? fmax : fmin;
    for (Index row = 0; row < use->argument->rows; row++) {
        TRY(pull_entry(l, use->argument, row, col, REAL_PART, false));
        Interval entry = interval_of_lane(l, LANE_ENTRY);
        *out = row == 0 ? entry : (Interval){choose(out->low, entry.low), choose(out->high, entry.high)};
    }
    return LMI_OK;
}

lmi_error find_intervals(Lowerer *l)
{
    const Graph *graph = &l->model->graph;
    Index end = graph->use_count;
    while (end > 0 && !(graph->uses[end - 1]->function->monotony == RISES_WITH_SIZE &&
                        graph->uses[end - 1]->argument->is_curved))
        end--;
    for (Index k = 0; k < end; k++) {
        const Use *use = graph->uses[k];
        if (!use_is(use, FUNCTION_MAX) && !use_is(use, FUNCTION_MIN))
            continue;
        l->node = use->node;
        ALLOCATE(l->scratch, l->holdings[k].intervals, use->result->cols);
        for (Index col = 0; col < use->result->cols; col++)
            TRY(find_interval(l, use, col, &l->holdings[k].intervals[col]));
    }
    return LMI_OK;
}

/* The modulus of a convex entry that is never negative only grows when its unknowns exceed their functions.
 */
static lmi_error need_convex_modulus(Lowerer *l, int lane)
{
    Interval interval = interval_of_lane(l, lane);
    int sign = interval.low >= 0 ? 1 : -(interval.high <= 0);
    for (Index k = 1; k < l->adjoint.tally_count; k++) {
        const Use *use = held_use(l, &l->adjoint.tallies[k], lane);
        if (use && l->defining->function->monotony == NOT_MONOTONE)
            return REFUSE_USE(l, use, CURVED_ARGUMENT_NOT_AFFINE, name_of_use(l->defining), name_of_use(use));
        if (use && !(sign * l->adjoint.tallies[k].sum[lane] * use->function->curvature > 0))
            return REFUSE_USE(l, use, CURVED_ARGUMENT_OF_SIZE, name_of_use(l->defining), name_of_use(use));
    }
    return LMI_OK;
}

lmi_error hold_entry(Lowerer *l, Use *use, Slot *slot)
{
    Holding *holding = &l->holdings[use->number];
    bool is_first = use->imposed_count == 0;
    holding->is_shared |= !is_first && holding->holder != l->holder;
    holding->is_shared |= l->defining && l->holdings[l->defining->number].is_shared;
    holding->is_nested |= l->defining != NULL;
    holding->holder = is_first ? l->holder : index_min(holding->holder, l->holder);
    if (slot->is_used)
        return LMI_OK;
    slot->is_used = use->function->extent != OF_MATRIX;
    RESERVE(l->model->arena, use->imposed, use->imposed_room, use->imposed_count + 1);
    use->imposed[use->imposed_count++] = slot->key - slot->variable->first_key;
    return LMI_OK;
}

lmi_error hold_uses(Lowerer *l, int lane)
{
    for (Index k = 1; k < l->adjoint.tally_count; k++) {
        Use *use = held_use(l, &l->adjoint.tallies[k], lane);
        if (use)
            TRY(hold_entry(l, use, &l->adjoint.slots[l->adjoint.tallies[k].slot]));
    }
    return LMI_OK;
}

static lmi_error record_stakes(Lowerer *l, int lane, Index row, Index col)
{
    for (Index k = 1; k < l->adjoint.tally_count; k++) {
        const Tally *tally = &l->adjoint.tallies[k];
        const Use *use = held_use(l, tally, lane);
        if (!use)
            continue;
        TRY(walk_spend(&l->walk, 200));
        RESERVE(l->scratch, l->stakes, l->stake_room, l->stake_count + 1);
        l->stakes[l->stake_count++] =
            (Stake){tally->slot, row, col, -tally->sum[lane] * use->function->curvature};
    }
    return LMI_OK;
}

lmi_error check_curvature(Lowerer *l, int lane, Index row, Index col)
{
    const Problem *problem = &l->builder.problem;
    ConeKind kind = problem->cones[problem->cone_count - 1].kind;
    if (l->defining && (l->defining->function->monotony != RISES || kind == CONE_SECOND_ORDER)) {
        TRY(need_convex_modulus(l, lane));
    } else {
        if (row == col)
            TRY(need_concave(l, lane, kind == CONE_FREE ? 0 : 1));
        if (kind == CONE_SEMIDEFINITE)
            TRY(record_stakes(l, lane, row, col));
    }
    return hold_uses(l, lane);
}

static int compare_stakes(const void *left, const void *right)
{
    const Stake *a = left;
    const Stake *b = right;
    if (a->slot != b->slot)
        return a->slot < b->slot ? -1 : 1;
    if ((a->row == a->col) != (b->row == b->col))
        return a->row == a->col ? -1 : 1;
    return (a->row > b->row) - (a->row < b->row);
}

/* The first `order` stakes are on the diagonal, positive, and ascend. */
static lmi_error are_semidefinite(Arena *scratch, Lowerer *l, const Stake *stakes, Index order, Index count,
                                  bool *holds)
{
    Matrix unit;
    Matrix values;
    *holds = false;
    if (order == 0 || order > MOST_SPREAD)
        return LMI_OK;
    TRY(matrix_new(scratch, order, order, false, &unit));
    for (const Stake *stake = stakes; stake < stakes + count; stake++) {
        const Stake *row = bsearch(&(Stake){stake->slot, stake->row, stake->row, 0}, stakes, (size_t)order,
                                   sizeof *stakes, compare_stakes);
        const Stake *col = bsearch(&(Stake){stake->slot, stake->col, stake->col, 0}, stakes, (size_t)order,
                                   sizeof *stakes, compare_stakes);
        if (!row || !col)
            return LMI_OK;
        double value = stake->weight / sqrt(row->weight) / sqrt(col->weight);
        unit.re[(row - stakes) + (col - stakes) * order] = value;
        unit.re[(col - stakes) + (row - stakes) * order] = value;
    }
    TRY(walk_spend(&l->walk, steps_of_eigen(&unit, false)));
    TRY(matrix_eigen(scratch, &unit, &values, NULL));
    *holds = creal(matrix_entry(&values, 0)) >= -CANCELLATION * (double)order;
    return LMI_OK;
}

lmi_error check_stakes(Lowerer *l)
{
    Index count = l->stake_count;
    l->stake_count = 0;
    TRY(sort_items(l->scratch, l->stakes, count, sizeof *l->stakes, compare_stakes));
    for (Index first = 0, end = 0; first < count; first = end) {
        Index order = 0;
        for (; end < count && l->stakes[end].slot == l->stakes[first].slot; end++)
            order += l->stakes[end].row == l->stakes[end].col;
        if (order == end - first)
            continue;
        Arena *scratch = NULL;
        bool holds = false;
        TRY(arena_child(l->scratch, &scratch));
        TRY(are_semidefinite(scratch, l, l->stakes + first, order, end - first, &holds));
        arena_free(scratch);
        if (!holds)
            return refuse_off_diagonal(l, l->adjoint.slots[l->stakes[first].slot].variable->use);
    }
    return LMI_OK;
}
