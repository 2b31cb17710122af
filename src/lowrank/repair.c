#include "src/lowrank/repair.h"

#include <math.h>

#include "src/linalg/vector.h"
#include "src/lowrank/trust_region.h"

/* Over the primal room. Each constraint must fit in it, and the gradient shows only their mean. */
#define GOAL 1e-3

/* It may take these, and this share of the iterations so far. */
enum { FEW_ITERATIONS = 10, SHARE_OF_ITERATIONS = 4 };

/* The sum of the penalties alone. An inequality whose multiplier is not at its limit counts as an equality.
 */
static lmi_error pose(Arena *arena, const Lagrangian *l, Lagrangian *out)
{
    Index count = problem_constraints(l->it->layout->problem);
    *out = *l;
    DUPLICATE(arena, out->multipliers, l->multipliers, count);
    for (Index k = 0; k < count; k++) {
        Multiplier *m = &out->multipliers[k];
        m->anchor = 0;
        m->lowest = l->it->y[k] == m->lowest ? 0 : -INFINITY;
        m->highest = l->it->y[k] == m->highest ? 0 : INFINITY;
    }
    return LMI_OK;
}

static lmi_error repair_and_offer(Arena *scratch, Lagrangian *l, PairState *state)
{
    Iterate *it = l->it;
    Index count = problem_constraints(it->layout->problem);
    Index last = it->last_iteration;
    Lagrangian penalties;
    double *y = NULL;
    Tall v;
    DUPLICATE(scratch, y, it->y, count);
    TRY(tall_new(scratch, it->v.rows, it->v.width, it->v.precision, &v));
    tall_copy(&it->v, &v);
    TRY(pose(scratch, l, &penalties));
    it->ignores_cost = true;
    it->last_iteration = index_min(last, it->monitor->iterations + FEW_ITERATIONS +
                                             it->steps / STEPS_IN_ITERATION / SHARE_OF_ITERATIONS);
    TRY(minimize_lagrangian(&penalties, GOAL * it->share,
                            &(TrustRegion){sqrt(it->share * it->energy), .value = 0}));
    it->ignores_cost = false;
    it->last_iteration = last;
    vector_copy(count, y, it->y);
    lagrangian_set_slacks(&penalties);
    TRY(offer_pair(it, false, state));
    if (it->monitor->accepted)
        return LMI_OK;
    tall_copy(&v, &it->v);
    (void)lagrangian_value(l, &it->v);
    iterate_read_z(it);
    return LMI_OK;
}

lmi_error offer_repaired(Lagrangian *l, PairState *state)
{
    Arena *scratch = NULL;
    TRY(arena_child(l->it->arena, &scratch));
    TRY(repair_and_offer(scratch, l, state));
    arena_free(scratch);
    return LMI_OK;
}
