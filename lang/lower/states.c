/* A recursion such as  x = A*x + B*u(:, k),  whose every step is also used elsewhere, would give each of
 * those uses all the earlier inputs. So every few steps the state gets unknowns of its own, and an equality.
 */
#include "lang/lower/lowerer.h"

/* In steps that are shared. A shorter recursion is left as it is. */
enum { LEAST_STEPS = 24 };

/* A state pays once it holds this many times as many unknowns as it has entries, and a few more. */
enum { GROWTH = 2, FEW_UNKNOWNS = 8 };

/* An error in a state's equality grows as the recursion does. Beyond this factor it could decide the verdict,
 * so such a model gets no states. */
#define MOST_GROWTH 1e12

typedef struct {
    const Expr *expr; /* NULL if the model does not use it */
    Index users;
    Index before, after; /* the most shared operations on a path down from it, and up to it */
    Index since;         /* the same, down to the last state */
    double unit;         /* the largest coefficient in the recursion's first step that has unknowns */
} Vertex;

/* A sum that was made by appending to another counts as that one plus the new addend. */
static Index part_count(const Expr *expr)
{
    return expr_use(expr) ? 1 : expr->extends ? 2 : expr_operand_count(expr);
}

static const Expr *part_of(const Expr *expr, Index k)
{
    if (expr_use(expr))
        return expr_use(expr)->argument;
    return expr->extends ? (k == 0 ? expr->extends : expr_operand(expr, expr->count)) : expr_operand(expr, k);
}

static void add_user(Vertex *vertices, const Expr *expr, Index after)
{
    if (!expr || !expr->variable)
        return;
    vertices[expr->id].expr = expr;
    vertices[expr->id].users++;
    vertices[expr->id].after = index_max(vertices[expr->id].after, after);
}

static bool is_step(const Vertex *v)
{
    return v->users > 1 && v->expr->kind != EXPR_VARIABLE;
}

/* Returns the longest path. */
static Index count_users(const Model *model, Vertex *vertices, Index count)
{
    Index longest = 0;
    add_user(vertices, model->objective, 0);
    for (Index k = 0; k < model->summary.constraint_count; k++)
        add_user(vertices, model->constraints[k].expr, 0);
    for (const Vertex *v = vertices + count - 1; v >= vertices; v--) {
        for (Index k = 0; v->expr && k < part_count(v->expr); k++)
            add_user(vertices, part_of(v->expr, k), v->after + is_step(v));
        longest = index_max(longest, v->after);
    }
    return longest;
}

static lmi_error count_unknowns(Lowerer *l, const Expr *expr, Index *count)
{
    adjoint_clear(&l->adjoint);
    TRY(adjoint_pull_all(&l->adjoint, LANE_ENTRY, expr));
    *count = l->adjoint.tally_count - 1;
    return LMI_OK;
}

typedef struct {
    Index first_key; /* of the states */
    Index checked;   /* the most steps below an operation whose growth was measured */
    bool is_unstable;
} Growth;

/* Of the unknowns that are no states. */
static double largest_coefficient(const Adjoint *adjoint, const Growth *growth)
{
    double largest = 0;
    for (const Tally *tally = adjoint->tallies + 1; tally < adjoint->tallies + adjoint->tally_count; tally++)
        if (adjoint->slots[tally->slot].key < growth->first_key)
            largest =
                isfinite(tally->sum[LANE_ENTRY]) ? fmax(largest, fabs(tally->sum[LANE_ENTRY])) : INFINITY;
    return largest;
}

/* Pulling past the states takes as long as the whole recursion, so it is done only when its length has
 * doubled, and near its end. */
static lmi_error measure_growth(Lowerer *l, const Vertex *v, Growth *growth)
{
    Adjoint *adjoint = &l->adjoint;
    Index count = adjoint->sharing_count;
    Index unknowns = 0;
    if (v->before < 2 * growth->checked && v->after > 2 * v->since + 2)
        return LMI_OK;

    adjoint->sharing_count = 0;
    lmi_error error = count_unknowns(l, v->expr, &unknowns);
    adjoint->sharing_count = count;
    growth->checked = index_max(growth->checked, v->before);
    growth->is_unstable |= largest_coefficient(adjoint, growth) > MOST_GROWTH * v->unit;
    return error;
}

/* Counting takes as long as the steps since the last state, so it is done only when their number has doubled.
 */
static lmi_error weigh_state(Lowerer *l, Vertex *v, Growth *growth)
{
    const Expr *expr = v->expr;
    Index unknowns = 0;
    if (!is_step(v) || expr->is_curved || expr->is_complex || v->before + v->after < LEAST_STEPS ||
        v->after < 2 || (v->since & (v->since - 1)) != 0)
        return LMI_OK;
    TRY(count_unknowns(l, expr, &unknowns));
    v->unit = v->unit > 0 ? v->unit : largest_coefficient(&l->adjoint, growth);
    if (unknowns <= GROWTH * expr_size(expr) + FEW_UNKNOWNS)
        return LMI_OK;
    TRY(measure_growth(l, v, growth));
    Sharing *own = &l->adjoint.sharing[expr->id];
    TRY(add_variable(l, (Variable){.name = "s", .rows = expr->rows, .cols = expr->cols}, expr->node,
                     &own->state));
    l->lowering->state_count += expr_size(expr);
    own->defined = expr;
    v->since = 0;
    return LMI_OK;
}

lmi_error choose_states(Lowerer *l)
{
    Index count = l->model->graph.count;
    Arena *scratch = NULL;
    Vertex *vertices = NULL;
    Growth growth = {.first_key = l->key_count};
    TRY(arena_child(l->scratch, &scratch));
    ALLOCATE(scratch, vertices, count);
    if (count > 0 && count_users(l->model, vertices, count) + 1 >= LEAST_STEPS) {
        ALLOCATE(l->scratch, l->adjoint.sharing, count);
        l->adjoint.sharing_count = count;
    }
    for (Vertex *v = vertices; v < vertices + l->adjoint.sharing_count && !growth.is_unstable; v++) {
        if (!v->expr)
            continue;
        for (Index k = 0; k < part_count(v->expr); k++) {
            const Expr *part = part_of(v->expr, k);
            v->before = index_max(v->before, part ? vertices[part->id].before : 0);
            v->since = index_max(v->since, part ? vertices[part->id].since : 0);
            v->unit = fmax(v->unit, part ? vertices[part->id].unit : 0);
        }
        v->before += is_step(v);
        v->since += is_step(v);
        if (v->expr->extends)
            l->adjoint.sharing[v->expr->id] = l->adjoint.sharing[v->expr->extends->id];
        TRY(weigh_state(l, v, &growth));
    }
    if (growth.is_unstable)
        l->adjoint.sharing_count = l->lowering->state_count = 0;
    for (Index id = 0; id < count && l->keeps_forms && l->lowering->state_count == 0; id++)
        if (vertices[id].expr)
            TRY(weigh_form(l, vertices[id].expr));
    arena_free(scratch);
    return LMI_OK;
}

/* Its own definition reaches back to the state before. */
static lmi_error define_state(Lowerer *l, Sharing *own)
{
    Sharing state = *own;
    const Expr *expr = state.defined;
    *own = expr->extends ? l->adjoint.sharing[expr->extends->id] : (Sharing){0};
    for (Index place = 0; place < expr_size(expr); place++) {
        TRY(pull_entry(l, expr, place % expr->rows, place / expr->rows, REAL_PART, false));
        TRY(adjoint_pull(&l->adjoint, LANE_ENTRY, state.state, place % expr->rows, place / expr->rows, -1));
        TRY(append_entry(l));
    }
    *own = state;
    return LMI_OK;
}

lmi_error lower_states(Lowerer *l)
{
    if (l->lowering->state_count == 0)
        return LMI_OK;
    l->lowering->program.adds_cones = true;
    TRY(builder_cone(&l->builder, (Cone){.kind = CONE_FREE, .source = objective_source(l) + 1}));
    for (Index id = 0; id < l->adjoint.sharing_count; id++)
        if (l->adjoint.sharing[id].state && l->adjoint.sharing[id].defined->id == id)
            TRY(define_state(l, &l->adjoint.sharing[id]));
    return LMI_OK;
}
