/* Open cones: LMIs with entries that nothing else uses. Those get no unknown, and are filled in after the
 * solve. */
#include "lang/graph/keys.h"
#include "lang/lower/lowerer.h"
#include "src/base/sort.h"
#include "src/sdp/unexpanded.h"

/* A smaller LMI gains nothing, and is easier to follow as it was written. */
enum { LEAST_OPEN_ORDER = 16 };

bool may_fold(const Constraint *constraint)
{
    const Expr *expr = constraint->expr;
    if (constraint->kind != CONSTRAINT_LMI || expr->kind != EXPR_SUM || expr->count != 2 ||
        2 * expr->rows < LEAST_OPEN_ORDER)
        return false;
    const Addend *parts = expr->addends->items;
    for (int k = 0; k < 2; k++) {
        const Variable *variable = parts[k].operand->variable;
        if (parts[k].operand->kind != EXPR_VARIABLE || parts[k].weight != (k ? scalar_of(0, 1) : 1) ||
            variable->mask || variable->structure != (k ? STRUCTURE_SKEW : STRUCTURE_SYMMETRIC) ||
            variable->cone != NO_INDEX)
            return false;
    }
    return true;
}

/* How many entries of the program hold each slot. The objective counts as two. */
static lmi_error count_holders(Lowerer *l, const Objective *objective, Index **out)
{
    const Sparse *a = &l->builder.problem.A;
    ALLOCATE(l->scratch, *out, l->adjoint.slot_count);
    for (Index p = 0; p < sparse_count(a); p++)
        (*out)[a->row[p]]++;
    for (Index k = 0; k < objective->count; k++)
        (*out)[objective->costs[k].slot] += 2;
    return LMI_OK;
}

/* For each Hermitian variable that might be folded: how many of its unknowns are in use, and by how many
 * entries. */
typedef struct {
    Fold fold;
    Index used, holders, last_holder;
    bool is_repeated;
} Candidate;

typedef struct {
    Candidate *items;
    Index count, room;
    IndexMap of_key; /* the first key of each part */
} Candidates;

static lmi_error list_candidates(Lowerer *l, Candidates *all)
{
    for (Index k = 0; k < l->model->summary.constraint_count; k++) {
        if (!may_fold(&l->model->constraints[k]))
            continue;
        const Addend *parts = l->model->constraints[k].expr->addends->items;
        RESERVE(l->scratch, all->items, all->room, all->count + 1);
        Candidate *fresh = &all->items[all->count];
        *fresh = (Candidate){{k, {parts[0].operand->variable, parts[1].operand->variable}},
                             .last_holder = NO_INDEX};
        for (int part = 0; part < 2; part++) {
            Index earlier = index_map_find(&all->of_key, fresh->fold.parts[part]->first_key);
            if (earlier == NO_INDEX)
                TRY(index_map_add(l->scratch, &all->of_key, fresh->fold.parts[part]->first_key, all->count));
            else
                all->items[earlier].is_repeated = fresh->is_repeated = true;
        }
        all->count++;
    }
    return LMI_OK;
}

static Candidate *candidate_of(const Lowerer *l, const Candidates *all, Index slot)
{
    Index number = index_map_find(&all->of_key, l->adjoint.slots[slot].variable->first_key);
    return number == NO_INDEX ? NULL : &all->items[number];
}

static void count_uses(const Lowerer *l, const Candidates *all)
{
    const Sparse *a = &l->builder.problem.A;
    for (Index slot = 1; slot < l->adjoint.slot_count; slot++)
        if (l->adjoint.slots[slot].is_used && candidate_of(l, all, slot))
            candidate_of(l, all, slot)->used++;
    for (Index e = 0; e < a->cols; e++) {
        for (Index p = a->start[e]; p < a->start[e + 1]; p++) {
            Candidate *own = candidate_of(l, all, a->row[p]);
            if (own && own->last_holder != e)
                *own = (Candidate){own->fold, own->used, own->holders + 1, e, own->is_repeated};
        }
    }
}

static lmi_error add_fold(Lowerer *l, Fold fold)
{
    Lowering *lowering = l->lowering;
    const Constraint *constraint = &l->model->constraints[fold.constraint];
    for (int part = 0; part < 2; part++) {
        const Expr *twin = NULL;
        Variable form = {.name = "s", .structure = fold.parts[part]->structure};
        form.rows = form.cols = fold.parts[part]->rows;
        TRY(add_variable(l, form, constraint->node, &twin));
        fold.parts[2 + part] = twin->variable;
        TRY(index_map_add(l->model->arena, &lowering->fold_of_key, fold.parts[part]->first_key,
                          lowering->fold_count));
    }
    RESERVE(l->model->arena, lowering->folds, l->fold_room, lowering->fold_count + 1);
    lowering->folds[lowering->fold_count++] = fold;
    TRY(embed_complex(&l->model->graph, constraint->expr, &lowering->origins[fold.constraint].expr));
    return touch_diagonal(l, fold.parts[0]);
}

/* Folding pays if it opens most entries, or if few constraints make the primal form small. */
static lmi_error choose_folds(Lowerer *l, bool is_listed)
{
    Candidates all = {0};
    TRY(list_candidates(l, &all));
    if (all.count > 0)
        count_uses(l, &all);
    for (const Candidate *own = all.items; own < all.items + all.count; own++) {
        Index order = own->fold.parts[0]->rows;
        enter_constraint(l, own->fold.constraint);
        TRY(is_listed && !own->is_repeated && 2 * index_min(own->used, own->holders) < order * order
                ? add_fold(l, own->fold)
                : lower_lmi(l, own->fold.constraint));
    }
    return LMI_OK;
}

/* For each slot, that of its twin, or 0. */
static lmi_error find_twins(Lowerer *l, Index **out)
{
    Index count = l->adjoint.slot_count;
    ALLOCATE(l->scratch, *out, count);
    for (Index slot = 1; slot < count && l->lowering->fold_count > 0; slot++) {
        Slot own = l->adjoint.slots[slot];
        const Variable *twin = own.is_used ? lowering_twin(l->lowering, own.variable) : NULL;
        if (!twin)
            continue;
        TRY(adjoint_slot(&l->adjoint, twin, twin->first_key + own.key - own.variable->first_key,
                         &(*out)[slot]));
        l->adjoint.slots[(*out)[slot]].is_used = true;
    }
    return LMI_OK;
}

/* Whether an entry is an unknown, or its negative, that stands nowhere else. */
static bool is_loose(const Lowerer *l, const Index *holders, Index entry)
{
    const Problem *problem = &l->builder.problem;
    const Sparse *a = &problem->A;
    Index p = a->start[entry];
    if (problem->row[entry] == problem->col[entry] || a->start[entry + 1] != p + 1 || problem->c[entry] != 0)
        return false;
    const Variable *variable = l->adjoint.slots[a->row[p]].variable;
    return holders[a->row[p]] == 1 && fabs(a->value[p]) == 1 && !(a->low && a->low[p] != 0) &&
           !variable->use && variable->cone == NO_INDEX && !lowering_twin(l->lowering, variable);
}

/* Marks the users' LMIs in which most entries are loose. The others must not be zero. */
static bool mark_open_cones(Lowerer *l, const Index *holders)
{
    bool has_any = false;
    for (Index k = 0; k < l->model->summary.constraint_count; k++) {
        const Constraint *constraint = &l->model->constraints[k];
        if (constraint->kind != CONSTRAINT_LMI || constraint_whole_variable(constraint) ||
            may_fold(constraint) || constraint->expr->is_curved || constraint->expr->rows < LEAST_OPEN_ORDER)
            continue;
        Cone *cone = &l->builder.problem.cones[l->lowering->origins[k].cone];
        Index loose = 0;
        for (Index e = cone->first; e < cone->first + cone->count; e++)
            loose += is_loose(l, holders, e);
        cone->open = 2 * loose > full_count(cone);
        has_any |= cone->open;
    }
    return has_any;
}

static lmi_error leave_open(Lowerer *l, const Cone *cone, Index entry)
{
    Lowering *lowering = l->lowering;
    const Problem *problem = &l->builder.problem;
    Index p = problem->A.start[entry];
    Slot *slot = &l->adjoint.slots[problem->A.row[p]];
    Index count = lowering->loose_of_key.count;
    slot->is_used = false;
    RESERVE(l->model->arena, lowering->loose, l->loose_room, count + 1);
    lowering->loose[count] =
        (OpenPlace){cone->source, problem->row[entry], problem->col[entry], -problem->A.value[p]};
    return index_map_add(l->model->arena, &lowering->loose_of_key, slot->key, count);
}

static lmi_error copy_entry(Builder *out, const Problem *problem, Index entry, const Index *twins)
{
    const Sparse *a = &problem->A;
    TRY(builder_long_entry(out, problem->row[entry], problem->col[entry], problem->c[entry],
                           problem_c_low(problem, entry)));
    for (Index p = a->start[entry]; p < a->start[entry + 1]; p++) {
        Index slots[] = {a->row[p], twins[a->row[p]]};
        double share = slots[1] ? 0.5 : 1;
        for (int k = 0; k < 2 && slots[k]; k++)
            TRY(builder_long_coefficient(out, slots[k], share * a->value[p], a->low ? share * a->low[p] : 0));
    }
    return LMI_OK;
}

/* In an open cone, an entry that is zero has to be listed. */
static lmi_error copy_open_cone(Lowerer *l, const Cone *cone, const Index *holders, const Index *twins,
                                Builder *out)
{
    const Problem *problem = &l->builder.problem;
    for (Index j = 0, e = cone->first; j < cone->order; j++) {
        TRY(walk_spend(&l->walk, 40 * (double)cone->order));
        for (Index i = j; i < cone->order; i++) {
            bool is_own = e < cone->first + cone->count && problem->row[e] == i && problem->col[e] == j;
            TRY(!is_own                   ? builder_entry(out, i, j, 0)
                : is_loose(l, holders, e) ? leave_open(l, cone, e)
                                          : copy_entry(out, problem, e, twins));
            e += is_own;
        }
    }
    return LMI_OK;
}

static lmi_error share_objective(Lowerer *l, const Index *twins, Objective *objective)
{
    const Cost *before = objective->costs;
    Index count = objective->count;
    ALLOCATE(l->scratch, objective->costs, 2 * count);
    objective->count = 0;
    for (const Cost *cost = before; cost < before + count; cost++) {
        Index slots[] = {cost->slot, twins[cost->slot]};
        double share = slots[1] ? 0.5 : 1;
        for (int k = 0; k < 2 && slots[k]; k++)
            objective->costs[objective->count++] =
                (Cost){slots[k], {share * cost->value.high, share * cost->value.low}};
    }
    return LMI_OK;
}

lmi_error open_cones(Lowerer *l, Objective *objective)
{
    Index *holders = NULL;
    Index *twins = NULL;
    Builder fresh;
    bool is_listed = !problem_is_unexpanded(&l->builder.problem); /* A shows every use of an unknown */
    TRY(choose_folds(l, is_listed));
    if (!is_listed)
        return LMI_OK;
    TRY(builder_flush(&l->builder));
    TRY(count_holders(l, objective, &holders));
    if (!mark_open_cones(l, holders) && l->lowering->fold_count == 0)
        return LMI_OK;
    TRY(find_twins(l, &twins));
    TRY(share_objective(l, twins, objective));
    TRY(builder_start(l->model->arena, &fresh));
    const Problem *problem = &l->builder.problem;
    for (const Cone *cone = problem->cones; cone < problem->cones + problem->cone_count; cone++) {
        TRY(builder_cone(&fresh, *cone));
        if (cone->open)
            TRY(copy_open_cone(l, cone, holders, twins, &fresh));
        for (Index e = cone->first; e < cone->first + cone->count && !cone->open; e++)
            TRY(copy_entry(&fresh, problem, e, twins));
    }
    l->builder = fresh;
    return LMI_OK;
}

lmi_error touch_diagonal(Lowerer *l, const Variable *variable)
{
    for (Index k = 0; k < variable->rows; k++) {
        Index slot = 0;
        TRY(adjoint_slot(&l->adjoint, variable, variable->first_key + k + k * variable->rows, &slot));
        l->adjoint.slots[slot].is_used = true;
    }
    return LMI_OK;
}

typedef struct {
    OpenPlace at;
    Index unknown;
} Placed;

static int compare_places(const void *left, const void *right)
{
    const OpenPlace *a = left;
    const OpenPlace *b = right;
    if (a->col != b->col)
        return a->col < b->col ? -1 : 1;
    return (a->row > b->row) - (a->row < b->row);
}

/* A whole symmetric variable counts as a fold with one part. */
static lmi_error lower_parts(Lowerer *l, const Fold *fold, const Index *keys, Index key_count)
{
    Index order = l->lowering->origins[fold->constraint].expr->rows;
    Arena *scratch = NULL;
    Placed *placed = NULL;
    Index count = 0;
    Index room = 0;
    TRY(arena_child(l->scratch, &scratch));
    for (int part = 0; part < FOLD_PARTS && fold->parts[part]; part++) {
        const Variable *variable = fold->parts[part];
        Index first = index_lower_bound(keys, key_count, variable->first_key);
        Index end = index_lower_bound(keys, key_count, variable->first_key + variable->rows * variable->rows);
        RESERVE(scratch, placed, room, count + end - first);
        for (Index k = first; k < end; k++) {
            TRY(walk_spend(&l->walk, 30));
            placed[count++] = (Placed){fold_place(fold, part, keys[k] - variable->first_key), k};
        }
    }
    if (fold->parts[1])
        TRY(sort_items(scratch, placed, count, sizeof *placed, compare_places));
    TRY(begin_cone(l, fold->constraint, CONE_SEMIDEFINITE, order));
    TRY(builder_reserve(&l->builder, count, count));
    l->builder.problem.cones[l->builder.problem.cone_count - 1].open = count < triangle_count(order);
    for (Index k = 0; k < count; k++) {
        TRY(builder_entry(&l->builder, placed[k].at.row, placed[k].at.col, 0));
        TRY(builder_coefficient(&l->builder, placed[k].unknown, -placed[k].at.sign));
    }
    arena_free(scratch);
    return LMI_OK;
}

lmi_error lower_whole_variables(Lowerer *l, const Index *keys, Index key_count)
{
    const Model *model = l->model;
    Origin *origins = l->lowering->origins;
    for (Index k = 0; k < model->summary.constraint_count; k++) {
        const Variable *variable = constraint_whole_variable(&model->constraints[k]);
        if (variable && variable->cone == k) {
            TRY(lower_parts(l, &(Fold){k, {variable}}, keys, key_count));
            TRY(lower_forms(l, variable));
        }
    }
    for (Index k = 0; k < model->summary.constraint_count; k++) {
        const Variable *variable = constraint_whole_variable(&model->constraints[k]);
        if (variable)
            origins[k].cone = origins[variable->cone].cone;
    }
    for (Index k = 0; k < l->lowering->fold_count; k++)
        TRY(lower_parts(l, &l->lowering->folds[k], keys, key_count));
    return LMI_OK;
}
