/* An LMI must be symmetric wherever the model's equalities hold. That is so if the difference of each entry
 * and its mirror is a combination of the equalities, constant terms included. */
#include "lang/lower/lowerer.h"
#include "src/linalg/matrix/span.h"

typedef struct {
    Index constraint;
    const Expr *own, *expr;
    Index row, col;
} Asymmetry;

/* Affine functions, as columns with a row for each slot. */
typedef struct {
    Sparse columns;
    Index start_room, row_room, value_room;
} Functions;

typedef struct Asymmetries {
    Asymmetry *places;
    Functions differences;
    double *tolerances; /* of each coefficient of the differences */
    Index place_room, tolerance_room;
} Asymmetries;

static Phrase name_term(const Lowerer *l, const Tally *tally)
{
    if (tally->slot == CONSTANT_SLOT)
        return phrase("the constant term");
    const Slot *slot = &l->adjoint.slots[tally->slot];
    const Variable *variable = slot->variable;
    Index place = slot->key - variable->first_key;
    if (variable->rows * variable->cols == 1)
        return phrase("the coefficient of %s", variable->name);
    return phrase("the coefficient of %s(%ld, %ld)", variable->name, place % variable->rows + 1,
                  place / variable->rows + 1);
}

/* Adds what the tolerance needs to the lanes of an entry and its mirror. */
static lmi_error pull_diagonals(Lowerer *l, const Asymmetry *at)
{
    TRY(pull_past_states(l, at->expr, at->row, at->col, REAL_PART, true));
    TRY(adjoint_pull(&l->adjoint, LANE_ROW_DIAGONAL, at->expr, at->row, at->row, REAL_PART));
    return adjoint_pull(&l->adjoint, LANE_COL_DIAGONAL, at->expr, at->col, at->col, REAL_PART);
}

static const Use *use_of(const Lowerer *l, const Tally *tally)
{
    return tally->slot == CONSTANT_SLOT ? NULL : l->adjoint.slots[tally->slot].variable->use;
}

static lmi_error refuse_asymmetry(Lowerer *l, const Asymmetry *at, const Tally *tally)
{
    Index row = at->row % at->own->rows + 1;
    Index col = at->col % at->own->rows + 1;
    if (use_of(l, tally))
        return refuse_off_diagonal(l, use_of(l, tally));
    if (l->defining)
        return FAULT(&l->faults, l->node, ARGUMENT_NOT_SYMMETRIC, l->defining->result->variable->name,
                     at->own->is_complex ? "Hermitian" : "symmetric", col, row, row, col);
    if (at->expr->rows != at->own->rows)
        return FAULT(&l->faults, l->node, LMI_NOT_HERMITIAN, row, col, col, row);
    double sign = l->node->op == OP_LESS || l->node->op == OP_LESS_EQUAL ? -1 : 1;
    fault_raise(&l->faults, l->node, LMI_NOT_SYMMETRIC, col, row, row, col);
    diagnostic_add_line(&l->faults.context->diagnostic, NOTE_ASYMMETRY, name_term(l, tally).text,
                        sign * tally_value(tally, LANE_MIRROR) + 0.0,
                        sign * tally_value(tally, LANE_ENTRY) + 0.0);
    return LMI_BAD_INPUT;
}

/* Begins a function with room for so many coefficients. */
static lmi_error begin_function(Arena *arena, Functions *all, Index count)
{
    Sparse *columns = &all->columns;
    RESERVE(arena, columns->start, all->start_room, columns->cols + 2);
    Index used = sparse_count(columns);
    columns->start[++columns->cols] = used;
    RESERVE(arena, columns->row, all->row_room, used + count);
    RESERVE(arena, columns->value, all->value_room, used + count);
    return LMI_OK;
}

static void add_coefficient(Functions *all, Index slot, double value)
{
    Sparse *columns = &all->columns;
    Index place = columns->start[columns->cols]++;
    columns->row[place] = slot;
    columns->value[place] = value;
}

static lmi_error keep_difference(Lowerer *l, const Asymmetry *at)
{
    const Adjoint *adjoint = &l->adjoint;
    if (!l->asymmetries)
        ALLOCATE(l->scratch, l->asymmetries, 1);
    Asymmetries *all = l->asymmetries;
    const Sparse *columns = &all->differences.columns;
    RESERVE(l->scratch, all->places, all->place_room, columns->cols + 1);
    all->places[columns->cols] = *at;
    TRY(begin_function(l->scratch, &all->differences, adjoint->tally_count));
    RESERVE(l->scratch, all->tolerances, all->tolerance_room, sparse_count(columns) + adjoint->tally_count);
    for (const Tally *tally = adjoint->tallies; tally < adjoint->tallies + adjoint->tally_count; tally++) {
        double difference = (tally->sum[LANE_ENTRY] - tally->sum[LANE_MIRROR]) +
                            (tally->low[LANE_ENTRY] - tally->low[LANE_MIRROR]);
        /* It cancels just when it would in the equality F == F'. */
        if (fabs(difference) <= CANCELLATION * (tally->size[LANE_ENTRY] + tally->size[LANE_MIRROR]))
            continue;
        all->tolerances[sparse_count(columns)] = mirror_tolerance(tally);
        add_coefficient(&all->differences, tally->slot, difference);
    }
    return LMI_OK;
}

static bool has_equalities(const Model *model)
{
    for (Index k = 0; k < model->summary.constraint_count; k++)
        if (model->constraints[k].kind == CONSTRAINT_EQUALITY)
            return true;
    return false;
}

lmi_error note_asymmetry(Lowerer *l, const Expr *own, const Expr *expr, const Entries *at)
{
    Asymmetry place = {l->holder, own, expr, at->row, at->col};
    TRY(pull_diagonals(l, &place));
    const Tally *tally = find_difference(l);
    if (!tally)
        return LMI_OK;
    /* A function must have a value at points that miss the equalities too, so they excuse no argument. */
    if (l->defining || use_of(l, tally) || !(l->asymmetries || has_equalities(l->model)))
        return refuse_asymmetry(l, &place, tally);
    l->lowering->origins[l->holder].is_symmetrized = true;
    return keep_difference(l, &place);
}

/* The program holds C - A*(y) = 0. */
static lmi_error read_equalities(Arena *arena, const Problem *problem, Functions *out)
{
    const Sparse *a = &problem->A;
    for (const Cone *cone = problem->cones; cone < problem->cones + problem->cone_count; cone++) {
        for (Index k = cone->first; cone->kind == CONE_FREE && k < cone->first + cone->count; k++) {
            TRY(begin_function(arena, out, a->start[k + 1] - a->start[k] + 1));
            if (problem->c[k] != 0)
                add_coefficient(out, CONSTANT_SLOT, -problem->c[k]);
            for (Index p = a->start[k]; p < a->start[k + 1]; p++)
                add_coefficient(out, a->row[p], a->value[p]);
        }
    }
    return LMI_OK;
}

lmi_error check_asymmetries(Lowerer *l)
{
    Asymmetries *all = l->asymmetries;
    Functions equalities = {.columns.rows = l->adjoint.slot_count};
    Index outside = NO_INDEX;
    if (!all)
        return LMI_OK;
    all->differences.columns.rows = l->adjoint.slot_count;
    TRY(read_equalities(l->scratch, &l->builder.problem, &equalities));
    TRY(find_outside_span(l->scratch, &equalities.columns, &all->differences.columns, all->tolerances,
                          DATA_ROUNDING, &outside));
    if (outside == NO_INDEX)
        return LMI_OK;
    const Asymmetry *at = &all->places[outside];
    enter_constraint(l, at->constraint);
    l->defining = NULL;
    TRY(pull_entry(l, at->expr, at->row, at->col, REAL_PART, true));
    TRY(pull_diagonals(l, at));
    return refuse_asymmetry(l, at, find_difference(l));
}
