/* A model to a program: the objective, the ordinary constraints and their convex functions, then the unknowns
 * that those touch, and last the cones of whole variables, which list only such unknowns. */
#include "lang/graph/keys.h"
#include "lang/lower/lowerer.h"
#include "lang/polynomial/claim.h"
#include "src/sdp/expand.h"

/* Leaves in LANE_ENTRY what the program optimizes in the objective's place. */
static lmi_error bound_objective(Lowerer *l)
{
    Program *program = &l->lowering->program;
    double sign = model_maximizes(l->model) ? 1 : -1;
    Logarithm sum;
    TRY(take_logarithms(l, sign, &sum));
    l->takes_logarithms = sum.mean != NULL;
    if (sum.mean)
        TRY(pull_entry(l, sum.mean, 0, 0, sign, false));
    program->log_weight = sum.weight;
    program->log_offset = sum.constant;

    TRY(restate_uses(l, LANE_ENTRY));
    TRY(need_concave(l, LANE_ENTRY, sign));
    TRY(merge_squares(l));
    return hold_uses(l, LANE_ENTRY);
}

static lmi_error lower_objective(Lowerer *l, Objective *out)
{
    const Model *model = l->model;
    bool is_real = true;
    *out = (Objective){0};
    if (!model->objective)
        return LMI_OK;
    l->node = model->objective_node;
    l->holder = objective_source(l);
    TRY(judge_real(l, model->objective, &is_real));
    if (!is_real)
        return FAULT(&l->faults, l->node, COMPLEX_SIDE, "the objective");
    TRY(pull_entry(l, model->objective, 0, 0, REAL_PART, false));
    TRY(check_finite(l, LANE_ENTRY));
    if (model->objective->is_curved)
        TRY(bound_objective(l));
    if (model->objective->is_curved || l->lowering->state_count > 0)
        l->lowering->program.objective_at = objective_at;
    l->lowering->program.model = model;
    out->constant = tally_long_value(l->adjoint.tallies, LANE_ENTRY);
    ALLOCATE(l->scratch, out->costs, l->adjoint.tally_count);
    for (Index k = 1; k < l->adjoint.tally_count; k++) {
        const Tally *tally = &l->adjoint.tallies[k];
        if (tally_value(tally, LANE_ENTRY) != 0) {
            out->costs[out->count++] = (Cost){tally->slot, tally_long_value(tally, LANE_ENTRY)};
            l->adjoint.slots[tally->slot].is_used = true;
        }
    }
    return LMI_OK;
}

static lmi_error lower_constraint(Lowerer *l, Index number)
{
    const Constraint *constraint = &l->model->constraints[number];
    const Variable *whole = constraint_whole_variable(constraint);
    l->lowering->origins[number].expr = constraint->expr;
    enter_constraint(l, number);
    TRY(walk_spend(&l->walk, 100));
    if (whole)
        return touch_diagonal(l, whole);
    if (!l->is_plain && may_fold(constraint))
        return LMI_OK;
    return constraint->kind == CONSTRAINT_LMI ? lower_lmi(l, number) : lower_entrywise(l, number);
}

/* Unknowns go in the order of their keys: by declaration, and within a variable by columns. */
typedef struct {
    Index count;
    Index *keys;
    Index *of_slot;
} Unknowns;

static lmi_error number_unknowns(Lowerer *l, Unknowns *out)
{
    const Adjoint *adjoint = &l->adjoint;
    *out = (Unknowns){0};
    ALLOCATE(l->model->arena, out->keys, adjoint->slot_count);
    ALLOCATE(l->scratch, out->of_slot, adjoint->slot_count);
    for (Index slot = 1; slot < adjoint->slot_count; slot++)
        if (adjoint->slots[slot].is_used)
            out->keys[out->count++] = adjoint->slots[slot].key;
    TRY(keys_sort(l->scratch, out->keys, &out->count));
    l->lowering->unknown_count = out->count;

    KeyTable *unknown_of_key = &l->lowering->unknown_of_key;
    TRY(key_table_new(l->model->arena, out->keys, out->count, unknown_of_key));
    ALLOCATE(l->model->arena, l->lowering->meanings, out->count);
    for (Index slot = 1; slot < adjoint->slot_count; slot++) {
        const Slot *own = &adjoint->slots[slot];
        TRY(walk_spend(&l->walk, 100));
        out->of_slot[slot] = key_table_find(unknown_of_key, own->key);
        if (own->is_used)
            l->lowering->meanings[out->of_slot[slot]] =
                (Meaning){own->variable, own->key - own->variable->first_key};
    }
    Sparse *a = &l->builder.problem.A;
    for (Index place = 0; place < sparse_count(a); place++)
        a->row[place] = out->of_slot[a->row[place]];
    return LMI_OK;
}

static lmi_error set_objective(const Model *model, const Objective *objective, const Unknowns *unknowns,
                               Program *program)
{
    double sign = model->objective && !model_maximizes(model) ? -1 : 1;
    ALLOCATE(model->arena, program->problem.b_low, unknowns->count);
    for (Index k = 0; k < objective->count; k++) {
        DoubleDouble cost = objective->costs[k].value;
        Index unknown = unknowns->of_slot[objective->costs[k].slot];
        program->problem.b[unknown] = sign * cost.high;
        program->problem.b_low[unknown] = sign * cost.low;
    }
    program->problem.scale = sign;
    program->problem.offset = objective->constant.high;
    program->problem.offset_low = objective->constant.low;
    program->has_objective = model->objective != NULL;
    program->within = model->within;
    for (Index k = 0; k < model->claim_count; k++)
        program->needs_exactness |= model->claims[k]->needs_exactness;
    program->constraint_count = model->summary.constraint_count;
    return LMI_OK;
}

static lmi_error list_matrix_variables(Arena *arena, const Meaning *meanings, Problem *problem)
{
    Index count = problem_constraints(problem);
    Index room = 0;
    for (Index first = 0, end = 0; first < count; first = end) {
        const Variable *own = meanings[first].variable;
        MatrixVariable variable = {first, own->rows, own->cols, own->structure == STRUCTURE_SYMMETRIC, NULL};
        while (end < count && meanings[end].variable == own)
            end++;
        if (end - first == 1 || end - first != variable_unknowns(&variable))
            continue;
        RESERVE(arena, problem->variables, room, problem->variable_count + 1);
        problem->variables[problem->variable_count++] = variable;
    }
    return LMI_OK;
}

static lmi_error lower_all(Lowerer *l)
{
    const Model *model = l->model;
    Objective objective;
    Unknowns unknowns;
    TRY(context_check(l->faults.context));
    TRY(start_uses(l));
    if (!l->is_plain)
        TRY(choose_states(l));
    TRY(lower_objective(l, &objective));
    for (Index k = 0; k < model->summary.constraint_count; k++)
        TRY(lower_constraint(l, k));
    TRY(hold_domains(l));
    TRY(lower_uses(l));
    TRY(lower_states(l));
    TRY(check_asymmetries(l));
    if (!l->is_plain)
        TRY(open_cones(l, &objective));
    TRY(number_unknowns(l, &unknowns));
    number_unexpanded(l);
    TRY(lower_whole_variables(l, unknowns.keys, unknowns.count));
    TRY(builder_finish(&l->builder, unknowns.count, &l->lowering->program.problem));
    l->lowering->cone_count = l->lowering->program.problem.cone_count;
    l->lowering->key_count = l->key_count;
    TRY(list_matrix_variables(model->arena, l->lowering->meanings, &l->lowering->program.problem));
    return set_objective(model, &objective, &unknowns, &l->lowering->program);
}

static lmi_error lower_model(Model *model, bool is_plain, bool keeps_forms)
{
    Lowerer l = {.model = model,
                 .faults = {.context = arena_context(model->arena), .source = &model->source},
                 .node = model->script.root,
                 .is_plain = is_plain,
                 .keeps_forms = keeps_forms && model->graph.use_count == 0};
    ALLOCATE(model->arena, l.lowering, 1);
    ALLOCATE(model->arena, l.lowering->origins, model->summary.constraint_count);
    TRY(arena_child(model->arena, &l.scratch));
    l.walk = (Walk){.arena = l.scratch, .budget = model->graph.budget};
    TRY(adjoint_start(&l.walk, &l.adjoint));
    TRY(builder_start(model->arena, &l.builder));
    lmi_error error = lower_all(&l);
    TRY(fault_locate(&l.faults, l.node, error));
    arena_free(l.scratch);
    model->lowering = l.lowering;
    return LMI_OK;
}

lmi_error model_lower(Model *model, bool keeps_forms, const Program **out)
{
    if (!model->lowering)
        TRY(lower_model(model, false, keeps_forms));
    *out = &model->lowering->program;
    return LMI_OK;
}

lmi_error model_expand(Arena *arena, const Model *model, const Model **out, const Program **program)
{
    Model *copy = NULL;
    Program expanded = model->lowering->program;
    TRY(problem_expand(arena, &expanded.problem));
    TRY(model_with_program(arena, model, &expanded, model->lowering->approximation, &copy, program));
    *out = copy;
    return LMI_OK;
}

lmi_error model_lower_plainly(const Model *model, const Model **out)
{
    Model *plain = NULL;
    *out = model;
    if (model->lowering->state_count == 0 && model->lowering->fold_count == 0)
        return LMI_OK;
    DUPLICATE(model->arena, plain, model, 1);
    DUPLICATE(model->arena, plain->graph.uses, model->graph.uses, model->graph.use_count);
    plain->graph.use_room = model->graph.use_count;
    *out = plain;
    return lower_model(plain, true, false);
}
