#include "src/lowrank/multipliers.h"

#include <math.h>

#include "src/linalg/vector.h"
#include "src/lowrank/rank.h"
#include "src/lowrank/repair.h"
#include "src/lowrank/trust_region.h"

/* The share of the allowed gap that each room takes at first, and the limits on a room. */
#define SPENT 0.4
#define LEAST_ROOM 1e-12
#define MOST_ROOM 1e-2

/* The penalty grows when the infeasibility falls by less than PROGRESS. With the strongest, it must fall. */
#define PROGRESS 0.4
#define GROWTH 2
#define STRONGEST 1e6

/* No stiffness is below this share of the cost's. An iterate that grows by FARTHEST has no optimum to find.
 */
#define LEAST_STIFFNESS 1e-3
#define FARTHEST 1e12

/* The infeasibility over the square root of the primal share, below which a repair is tried. */
#define REPAIRABLE 0.1

enum { WIDEST_START = 16, MOST_FAILURES = 30, LEAST_LOOK = 30 };

struct Multipliers {
    Iterate *it;
    Lagrangian lagrangian;
    TrustRegion region;
    double strength, infeasibility;
    double least_stiffness, first_energy;
    double spent;      /* the share of the allowed gap that each room takes */
    double narrowing;  /* of the primal room, which may be more than a thin constraint leaves */
    double accuracy;   /* of the gradient, over the dual room */
    double repair_due; /* the infeasibility at which a repair is next tried */
    Index failures;
};

/* The root mean square of b over the norm of its constraint, which is about the size of an entry. */
static lmi_error guess_size(Arena *arena, const Problem *problem, double *size)
{
    const Sparse *a = &problem->A;
    double *squares = NULL;
    double sum = 0;
    ALLOCATE(arena, squares, a->rows);
    for (Index p = 0; p < sparse_count(a); p++)
        squares[a->row[p]] += a->value[p] * a->value[p];
    for (Index k = 0; k < a->rows; k++)
        sum += squares[k] > 0 ? problem->b[k] * problem->b[k] / squares[k] / (double)a->rows : 0;
    *size = isnormal(sum) ? sqrt(sum) : 1;
    return LMI_OK;
}

/* Before there are multipliers, the rows of C show how stiff Z will be. */
static lmi_error start(Multipliers *s)
{
    Iterate *it = s->it;
    const Layout *layout = it->layout;
    const Problem *problem = layout->problem;
    double size = 1;
    TRY(guess_size(it->arena, problem, &size));
    TRY(it->v.at ? recast(it, it->v.width, PRECISION_DOUBLE)
                 : iterate_start(it, index_min(starting_width(layout, it->monitor->tolerance), WIDEST_START),
                                 PRECISION_DOUBLE, size));
    retract(arena_context(it->arena), layout, &it->v);
    TRY(lagrangian_new(it, &s->lagrangian));
    iterate_read_x(it, &it->v);
    for (Index i = 0; i < layout->order; i++) {
        double *z = &it->z[layout->diagonal[i]];
        *z = fabs(problem->c[layout->diagonal[i]]);
        for (Index p = layout->graph.start[i]; p < layout->graph.start[i + 1]; p++)
            *z += fabs(problem->c[layout->graph.source[p]]) * layout->scale[layout->graph.col[p]] /
                  layout->scale[i];
    }
    for (Index k = 0; k < layout->forms.cols; k++) {
        const double *u = layout->forms.at + k * layout->order;
        double cost = fabs(problem->c[layout->form_entry[k]]) * vector_dot(layout->order, u, u);
        for (Index i = 0; i < layout->order; i++)
            it->z[layout->diagonal[i]] += cost / (layout->scale[i] * layout->scale[i]);
    }
    iterate_measure(it, 0);
    if (!(it->energy > 0))
        iterate_measure(it, 1);
    s->first_energy = it->energy;
    s->least_stiffness = INFINITY;
    for (Index i = 0; i < layout->order; i++)
        s->least_stiffness = fmin(s->least_stiffness, LEAST_STIFFNESS * it->stiffness[i]);
    return LMI_OK;
}

/* New rooms disturb the iterate, so near the end they change only if they must. */
static void set_rooms(Multipliers *s)
{
    Iterate *it = s->it;
    const Problem *problem = it->layout->problem;
    lagrangian_set_slacks(&s->lagrangian);
    double allowed = iterate_allowance(it, problem_dot(problem, problem->c, it->x));
    double share = fmin(s->spent * allowed / it->energy, MOST_ROOM);
    double least = least_primal_share(it);
    if (fmax(s->infeasibility, s->region.estimates.dual) < 3 * it->dual_share &&
        it->dual_share < 1.2 * fmax(share, LEAST_ROOM) && share < 2 * it->dual_share && it->share >= least &&
        it->share <= 1.2 * fmax(s->narrowing * share, least))
        return;
    /* A form that is held at zero leaves no more room than rounding does. */
    bool holds_form = s->lagrangian.held.start[s->lagrangian.pairs.count] < sparse_count(&s->lagrangian.held);
    iterate_set_primal_room(it, holds_form ? least : fmax(s->narrowing * share, least));
    iterate_set_dual_room(it, fmax(share, LEAST_ROOM));
}

/* The new columns are as long as the curvature that was looked for, which the trust region then mends. */
static lmi_error look_for_saddle(Multipliers *s, double shift, Index steps, bool *has_moved)
{
    double length = fmin(10 * shift, 0.1) / fmax(s->strength, 1);
    return escape_saddle(s->it, (Escape){shift, steps, length, shift / 10}, has_moved);
}

/* A repair costs about the square of the infeasibility, which must fit in the gap. */
static bool may_repair(const Multipliers *s)
{
    return s->lagrangian.pairs.count > 0 &&
           s->infeasibility <= fmin(s->repair_due, REPAIRABLE * sqrt(s->it->share));
}

static lmi_error try_offer(Multipliers *s, bool *has_moved)
{
    Iterate *it = s->it;
    PairState state = PAIR_TOO_FAR;
    if (s->infeasibility <= fmax(it->share, it->dual_share)) {
        lagrangian_set_slacks(&s->lagrangian);
        TRY(offer_pair(it, false, &state));
        s->failures += state != PAIR_TOO_FAR || s->infeasibility < 1e-3 * it->share;
        s->spent *= state == PAIR_TOO_WIDE ? 0.7 : 1;
    }
    if (state == PAIR_TOO_FAR && may_repair(s)) {
        TRY(offer_repaired(&s->lagrangian, &state));
        s->repair_due = state == PAIR_OFFERED ? s->repair_due : s->infeasibility / 10;
        s->failures += state == PAIR_OFFERED;
    }
    if (state != PAIR_OFFERED || !iterate_continues(it))
        return LMI_OK;
    s->accuracy /= 2;
    return look_for_saddle(s, it->dual_share, (Index)fmin(10 / sqrt(it->dual_share), (double)it->steps),
                           has_moved);
}

/* One minimization, and one move of the multipliers. */
static lmi_error run_round(Multipliers *s)
{
    Iterate *it = s->it;
    double before = s->infeasibility;
    double goal =
        fmax(0.1 * fmin(fmax(before, s->region.estimates.dual), 0.3),
             s->accuracy * (s->lagrangian.pairs.count > 0 ? fmin(it->dual_share, before) : it->dual_share));
    goal = may_repair(s) ? fmin(goal, s->accuracy * it->dual_share) : goal;
    Index products = it->steps;
    bool has_moved = false;
    lagrangian_restart(&s->lagrangian, s->strength);
    TRY(minimize_lagrangian(&s->lagrangian, goal, &s->region));
    double gradient = s->region.estimates.dual;
    s->region.estimates.primal = s->infeasibility = lagrangian_infeasibility(&s->lagrangian, s->strength);
    s->region.estimates.gap = it->share + it->dual_share;
    if (!iterate_continues(it))
        return LMI_OK;
    double shift = fmax(it->dual_share, fmax(4 * gradient, s->infeasibility));
    TRY(look_for_saddle(s, shift, index_max(LEAST_LOOK, it->steps - products), &has_moved));
    if (!has_moved && it->share > 0 && gradient <= s->accuracy * it->dual_share)

        TRY(try_offer(s, &has_moved));
    if (gradient <= goal && !lagrangian_boost(&s->lagrangian))
        s->narrowing /= 2;
    if (!has_moved && s->infeasibility > PROGRESS * before && gradient <= goal) {
        s->failures += s->strength >= STRONGEST;
        s->strength = fmin(GROWTH * s->strength, STRONGEST);
    }
    s->failures += it->steps == products && s->infeasibility == 0 && it->share > 0;
    iterate_measure(it, s->least_stiffness);
    set_rooms(s);
    return LMI_OK;
}

lmi_error multipliers_new(Iterate *it, Multipliers **out)
{
    ALLOCATE(it->arena, *out, 1);
    **out = (Multipliers){it,
                          .strength = 1,
                          .infeasibility = 1,
                          .accuracy = 0.5,
                          .spent = SPENT,
                          .narrowing = 1,
                          .repair_due = INFINITY};
    return start(*out);
}

lmi_error multipliers_run(Multipliers *s)
{
    while (iterate_continues(s->it) && s->failures < MOST_FAILURES &&
           s->it->energy < FARTHEST * s->first_energy)
        TRY(run_round(s));
    return LMI_OK;
}

lmi_error multipliers_finish(Multipliers *s)
{
    PairState state = PAIR_OFFERED;
    if (!isfinite(lagrangian_value(&s->lagrangian, &s->it->v)))
        return LMI_OK;
    iterate_read_z(s->it);
    lagrangian_set_slacks(&s->lagrangian);
    return offer_pair(s->it, true, &state);
}
