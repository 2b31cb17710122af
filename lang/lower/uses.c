/* The cones that bound the functions which the model holds. Later uses go first, so that all who hold a use
 * are known by its turn. */
#include "lang/lower/lowerer.h"

lmi_error give_keys(Lowerer *l, const Expr *added)
{
    if (expr_size(added) > INDEX_MAX / 2 - l->key_count)
        return FAULT(&l->faults, added->node, TOO_MANY_UNKNOWNS);
    ((Variable *)added->variable)->first_key = l->key_count;
    l->key_count += expr_size(added);
    return LMI_OK;
}

lmi_error add_use(Lowerer *l, Use form, const Expr **result)
{
    Graph *graph = &l->model->graph;
    Use *use = NULL;
    TRY(use_new(graph, &l->faults, form, &use));
    RESERVE(l->scratch, l->holdings, l->holding_room, graph->use_count);
    *result = use->result;
    return give_keys(l, use->result);
}

lmi_error start_uses(Lowerer *l)
{
    const Graph *graph = &l->model->graph;
    l->key_count = l->model->key_count;
    RESERVE(l->scratch, l->holdings, l->holding_room, graph->use_count + 1);
    for (Index k = 0; k < graph->use_count; k++) {
        Use *use = graph->uses[k];
        use->imposed_count = use->variable_count = use->constraint_count = 0;
        TRY(refuse_waiting(l, use));
        TRY(give_keys(l, use->result));
    }
    return find_intervals(l);
}

/* A conflict names only the user's constraints. What a function implies counts as part of its first holder. A
 * function that implies nothing never causes a conflict, so if it is shared it belongs to no one. */
static Index source_of(const Lowerer *l, const Use *use)
{
    const Holding *holding = &l->holdings[use->number];
    bool has_one_constraint = !holding->is_shared && holding->holder != objective_source(l);
    return has_one_constraint || use->function->implies ? holding->holder : objective_source(l) + 1;
}

lmi_error begin_added_cone(Lowerer *l, ConeKind kind, Index order)
{
    return builder_cone(&l->builder,
                        (Cone){.kind = kind, .order = order, .source = source_of(l, l->defining)});
}

lmi_error append_entry(Lowerer *l)
{
    Cone *cone = &l->builder.problem.cones[l->builder.problem.cone_count - 1];
    cone->order++;
    return emit_entry(l, LANE_ENTRY, cone->order - 1, cone->order - 1);
}

typedef struct {
    Index row, col;
} Position;

static lmi_error add_part(Lowerer *l, const Expr *part, Position at, Scalar weight)
{
    return adjoint_pull(&l->adjoint, LANE_ENTRY, part, part->rows == 1 ? 0 : at.row,
                        part->cols == 1 ? 0 : at.col, weight);
}

static lmi_error pull_part(Lowerer *l, const Expr *part, Position at, Scalar weight)
{
    adjoint_clear(&l->adjoint);
    return add_part(l, part, at, weight);
}

/* a + sign × b >= 0 */
static lmi_error lower_row(Lowerer *l, const AddedConstraint *added, Position at, double sign)
{
    TRY(pull_part(l, added->a, at, REAL_PART));
    TRY(add_part(l, added->b, at, sign));
    return append_entry(l);
}

static lmi_error lower_complex_modulus(Lowerer *l, const AddedConstraint *added, Position at)
{
    TRY(begin_added_cone(l, CONE_SECOND_ORDER, 0));
    for (int k = 0; k < 3; k++) {
        TRY(pull_part(l, k == 0 ? added->a : added->b, at, k == 2 ? IMAGINARY_PART : REAL_PART));
        TRY(append_entry(l));
    }
    return LMI_OK;
}

static lmi_error lower_mean(Lowerer *l, const AddedConstraint *added, Position at)
{
    const Expr *parts[] = {added->a, added->c, added->b};
    TRY(begin_added_cone(l, CONE_SEMIDEFINITE, 2));
    for (int k = 0; k < 3; k++) {
        TRY(pull_part(l, parts[k], at, REAL_PART));
        if (!lane_is_zero(l, LANE_ENTRY))
            TRY(emit_entry(l, LANE_ENTRY, k > 0, k > 1));
    }
    return check_stakes(l);
}

static lmi_error lower_norm(Lowerer *l, const Expr *bound, const Expr *x)
{
    Entries entries;
    TRY(entries_start(l, x, false, &entries));
    TRY(begin_added_cone(l, CONE_SECOND_ORDER, 0));
    TRY(pull_entry(l, bound, 0, 0, REAL_PART, false));
    TRY(append_entry(l));
    while (entries_next(&entries)) {
        for (int part = 0; part <= x->is_complex; part++) {
            TRY(pull_entry(l, x, entries.row, entries.col, part ? IMAGINARY_PART : REAL_PART, false));
            if (!lane_is_zero(l, LANE_ENTRY))
                TRY(append_entry(l));
        }
    }
    Cone *cone = &l->builder.problem.cones[l->builder.problem.cone_count - 1];
    if (cone->order == 1) /* with nothing to bound, it only says t >= 0 */
        cone->kind = CONE_NONNEGATIVE;
    return LMI_OK;
}

/* Begins a cone that only holds the place of logarithms (src/sdp/logarithms.h). */
static lmi_error begin_log_cone(Lowerer *l, Index order, bool is_hermitian)
{
    LogCone cone = {l->builder.problem.cone_count, order, is_hermitian, l->defining->number};
    TRY(logarithms_add(l->model->arena, &l->lowering->logarithms, cone));
    return begin_added_cone(l, CONE_NONNEGATIVE, 0);
}

/* Where x or y is always 0, the term is linear. Gives that one, or NULL. */
static lmi_error find_zero_part(Lowerer *l, const AddedConstraint *added, Position at, const Expr **out)
{
    TRY(pull_part(l, added->b, at, REAL_PART));
    *out = added->b;
    if (lane_is_zero(l, LANE_ENTRY))
        return LMI_OK;
    TRY(pull_part(l, added->a, at, REAL_PART));
    *out = lane_is_zero(l, LANE_ENTRY) ? added->a : NULL;
    return LMI_OK;
}

/* The term rises with x and r, so they are judged as the rows that they seem to be. A linear term is that of
 * x = y = 1, and leaves its domain to lower_edge. */
static lmi_error lower_logarithm(Lowerer *l, const AddedConstraint *added, Position at)
{
    const Expr *parts[] = {added->a, added->b, added->c};
    const Expr *zero = NULL;
    TRY(find_zero_part(l, added, at, &zero));
    if (zero)
        TRY(graph_number(&l->model->graph, 1, &zero));
    for (int k = 0; k < 3; k++) {
        TRY(pull_part(l, zero && k < 2 ? zero : parts[k], at, REAL_PART));
        if (k == 1)
            TRY(need_affine_argument(l));
        TRY(append_entry(l));
    }
    return LMI_OK;
}

/* y = 0 leaves x >= 0, and x = 0 forces y = 0. */
static lmi_error lower_edge(Lowerer *l, const AddedConstraint *added, Position at)
{
    const Expr *zero = NULL;
    TRY(find_zero_part(l, added, at, &zero));
    if (!zero)
        return LMI_OK;
    TRY(begin_added_cone(l, zero == added->a ? CONE_FREE : CONE_NONNEGATIVE, 0));
    TRY(pull_part(l, zero == added->a ? added->b : added->a, at, REAL_PART));
    return append_entry(l);
}

static lmi_error lower_entropy(Lowerer *l, const AddedConstraint *added)
{
    Index n = added->b->rows;
    bool is_real = true;
    TRY(judge_real(l, added->b, &is_real));
    TRY(begin_log_cone(l, n, !is_real));
    for (int part = 0; part <= !is_real; part++) {
        for (Index j = 0; j < n; j++) {
            for (Index i = j; i < n; i++) {
                TRY(pull_entry(l, added->b, i, j, part ? IMAGINARY_PART : REAL_PART, false));
                TRY(append_entry(l));
            }
        }
    }
    TRY(pull_entry(l, added->c, 0, 0, REAL_PART, false));
    return append_entry(l);
}

static bool is_linear(const AddedConstraint *added)
{
    return added->kind == ADDED_BOUND || (added->kind == ADDED_MODULUS && !added->b->is_complex);
}

static lmi_error lower_position(Lowerer *l, const AddedConstraint *added, Position at)
{

    if (!is_linear(added))
        return (added->kind == ADDED_MEAN ? lower_mean : lower_complex_modulus)(l, added, at);
    TRY(lower_row(l, added, at, -1));
    return added->kind == ADDED_MODULUS ? lower_row(l, added, at, 1) : LMI_OK;
}

/* Each entry of the result has its own run of the constraint's entries, and only those that are held count.
 */
static lmi_error lower_each(Lowerer *l, const Use *use, const AddedConstraint *added,
                            lmi_error (*lower)(Lowerer *l, const AddedConstraint *added, Position at))
{
    const Expr *widest = expr_size(added->a) >= expr_size(added->b) ? added->a : added->b;
    Index run = expr_size(widest) / expr_size(use->result);
    for (Index k = 0; k < use->imposed_count; k++)
        for (Index place = use->imposed[k] * run; place < (use->imposed[k] + 1) * run; place++)
            TRY(lower(l, added, (Position){place % widest->rows, place / widest->rows}));
    return LMI_OK;
}

static lmi_error lower_positions(Lowerer *l, const Use *use, const AddedConstraint *added)
{
    if (added->kind == ADDED_LOGARITHM) {
        TRY(begin_log_cone(l, 0, false));
        TRY(lower_each(l, use, added, lower_logarithm));
        return lower_each(l, use, added, lower_edge);
    }
    if (is_linear(added))
        TRY(begin_added_cone(l, CONE_NONNEGATIVE, 0));
    return lower_each(l, use, added, lower_position);
}

static lmi_error lower_added(Lowerer *l, Use *use, const AddedConstraint *added)
{
    if (added->kind == ADDED_NORM)
        return lower_norm(l, added->a, added->b);
    if (added->kind == ADDED_ENTROPY)
        return lower_entropy(l, added);
    if (added->kind != ADDED_LMI && added->kind != ADDED_STRICT_LMI)
        return lower_positions(l, use, added);
    Cone cone = {.strict = added->kind == ADDED_STRICT_LMI, .source = source_of(l, use)};
    const Expr *embedded = NULL;
    return lower_matrix(l, added->a, cone, &embedded);
}

/* So that a margin, or a conflict, can speak of what a function implies. */
static lmi_error record_domain(Lowerer *l, const Use *use)
{
    Program *program = &l->lowering->program;
    if (l->holder == objective_source(l)) {
        program->domain_note =
            arena_format(l->model->arena, NOTE_DOMAIN, use->result->variable->name, use->function->implies);
        return program->domain_note ? LMI_OK : LMI_NO_MEMORY;
    }
    Origin *origin = &l->lowering->origins[l->holder];
    RESERVE(l->model->arena, origin->domains, origin->domain_room, origin->domain_count + 1);
    origin->domains[origin->domain_count++] = use;
    return LMI_OK;
}

static lmi_error lower_use(Lowerer *l, Use *use)
{
    bool is_real = true;
    TRY(walk_spend(&l->walk, 300));
    l->lowering->program.adds_cones = true;
    l->defining = use;
    l->holder = l->holdings[use->number].holder;
    l->node = l->model->graph.node = use->node;
    l->faults.pass = use->pass;
    l->takes_logarithms = use_is(use, FUNCTION_LOGDET_MEAN);
    if (use->function->takes == REAL_ARGUMENT)
        TRY(judge_real(l, use->argument, &is_real));
    if (!is_real)
        return FAULT(&l->faults, use->node, ARGUMENT_NOT_REAL, use->result->variable->name);
    index_sort(use->imposed, use->imposed_count);
    l->model->graph.budget = l->walk.budget;
    TRY(use->function->expand(&l->model->graph, use));
    l->walk.budget = l->model->graph.budget;
    for (Index k = 0; k < use->variable_count; k++)
        TRY(give_keys(l, use->variables[k]));
    for (Index k = 0; k < use->constraint_count; k++)
        TRY(lower_added(l, use, &use->constraints[k]));
    return use->function->implies ? record_domain(l, use) : LMI_OK;
}

/* The uses that one of them adds go right after it. */
static lmi_error lower_uses_from(Lowerer *l, Index least)
{
    const Graph *graph = &l->model->graph;
    RESERVE(l->model->arena, l->lowering->added_cones, l->added_room, graph->use_count + 1);
    for (Index k = graph->use_count - 1; k >= least; k--) {
        Index first = l->builder.problem.cone_count;
        Index count = graph->use_count;
        if (graph->uses[k]->imposed_count > 0)
            TRY(fault_locate(&l->faults, graph->uses[k]->node, lower_use(l, graph->uses[k])));
        l->lowering->added_cones[k] = (AddedCones){first, l->builder.problem.cone_count - first};
        if (graph->use_count > count)
            TRY(lower_uses_from(l, count));
    }
    return LMI_OK;
}

lmi_error lower_uses(Lowerer *l)
{
    Logarithms *logarithms = &l->lowering->logarithms;
    TRY(lower_uses_from(l, 0));
    l->defining = NULL;
    logarithms->are_costs = true;
    for (Index k = 0; k < logarithms->count; k++) {
        const Holding *holding = &l->holdings[logarithms->cones[k].owner];
        logarithms->are_costs &= !holding->is_nested && holding->holder == objective_source(l);
    }
    return LMI_OK;
}
