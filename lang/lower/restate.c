/* Two kinds of use have no unknown that could stand in a row: a logdet, whose unknown is a root of the
 * determinant, and one whose value is a matrix. On its way into the program a row gets scalar uses in their
 * place. */
#include "lang/convex/matrix_valued.h"
#include "lang/lower/lowerer.h"
#include "src/linalg/matrix/storage.h"

static void clear(Tally *tally, int lane)
{
    tally->sum[lane] = tally->low[lane] = tally->size[lane] = 0;
}

/* It is made where the other use is written, so that an error names that. */
static lmi_error add_use_for(Lowerer *l, const Use *written, Use form, const Expr **result)
{
    const Pass *pass = l->faults.pass;
    l->model->graph.node = written->node;
    l->faults.pass = written->pass;
    TRY(add_use(l, form, result));
    l->faults.pass = pass;
    return LMI_OK;
}

static lmi_error restate_logdet(Lowerer *l, int lane, Index place, const Use *use)
{
    double weight = tally_value(&l->adjoint.tallies[place], lane);
    const Expr *logarithm = l->holdings[use->number].logarithm;
    if (!logarithm)
        TRY(add_use_for(l, use, (Use){.function = &LOG_PIVOTS, .argument = use->argument}, &logarithm));
    l->holdings[use->number].logarithm = logarithm;
    clear(&l->adjoint.tallies[place], lane);
    for (Index k = 0; k < logarithm->cols; k++)
        TRY(adjoint_pull(&l->adjoint, lane, logarithm, 0, k, weight));
    return LMI_OK;
}

/* Takes the symmetric W of trace(W F) out of the lane. */
static lmi_error gather_weights(Arena *arena, Lowerer *l, int lane, Index first, const Use *use, Matrix *out)
{
    const Variable *f = use->result->variable;
    Assembly weights;
    TRY(assembly_start(arena, f->rows, f->cols,
                       index_min(2 * (l->adjoint.tally_count - first), f->rows * f->cols), &weights));
    for (Tally *tally = l->adjoint.tallies + first; tally < l->adjoint.tallies + l->adjoint.tally_count;
         tally++) {
        if (held_use(l, tally, lane) != use)
            continue;
        Index place = l->adjoint.slots[tally->slot].key - f->first_key;
        TRY(assembly_add(&weights, place % f->rows, place / f->rows, tally_value(tally, lane) / 2));
        TRY(assembly_add(&weights, place / f->rows, place % f->rows, tally_value(tally, lane) / 2));
        clear(tally, lane);
    }
    return assembly_finish(&weights, out);
}

static lmi_error refuse_matrix(Lowerer *l, const Use *use)
{
    const MatrixValued *own = use->data;
    return refuse_use(l, use, own->refusal);
}

static lmi_error restate_matrix(Lowerer *l, int lane, Index first, const Use *use)
{
    Graph *graph = &l->model->graph;
    Machine m = {.graph = graph, .faults = l->faults};
    Matrix weights;
    Matrix root;
    Use form = {0};
    const Expr *trace = NULL;
    double sign = 0;
    if (use->result->variable->structure != STRUCTURE_SYMMETRIC)
        return refuse_matrix(l, use);
    TRY(arena_child(l->scratch, &m.scratch));
    TRY(gather_weights(m.scratch, l, lane, first, use, &weights));
    graph->budget = l->walk.budget;
    TRY(definite_root(&m, &weights, &root, &sign));
    bool is_in_lmi =
        l->holder < objective_source(l) && l->model->constraints[l->holder].kind == CONSTRAINT_LMI;
    if (sign < 0 || (sign > 0 && !is_in_lmi))
        TRY(weigh_matrix_use(graph, use, &root, &form));
    l->walk.budget = graph->budget;
    arena_free(m.scratch);
    if (!form.function)
        return refuse_matrix(l, use);
    TRY(add_use_for(l, use, form, &trace));
    return adjoint_pull(&l->adjoint, lane, trace, 0, 0, sign);
}

lmi_error restate_uses(Lowerer *l, int lane)
{
    for (Index k = 1; k < l->adjoint.tally_count; k++) {
        const Use *use = held_use(l, &l->adjoint.tallies[k], lane);
        if (use && use->function->extent == OF_MATRIX)
            TRY(restate_matrix(l, lane, k, use));
        else if (use && use_is(use, FUNCTION_LOGDET) && !l->takes_logarithms)
            TRY(restate_logdet(l, lane, k, use));
    }
    return LMI_OK;
}

lmi_error refuse_waiting(Lowerer *l, const Use *use)
{
    const MatrixValued *own = use->data;
    if (use->function->extent != OF_MATRIX || !own->is_waiting)
        return LMI_OK;
    l->node = use->node;
    l->faults.pass = use->pass;
    return refuse_matrix(l, use);
}
