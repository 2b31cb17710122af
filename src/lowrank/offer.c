/* X gets the least correction on its pattern that meets the equations, with each entry weighed by its part of
 * the room. What is left of the room must dominate the correction's rows. */
#include "src/lowrank/offer.h"

#include <float.h>
#include <math.h>

#include "src/linalg/quad/double_double.h"
#include "src/linalg/vector.h"
#include "src/lowrank/forms.h"
#include "src/lowrank/rank.h"
#include "src/sdp/low_rank.h"

enum { ROUNDS = 3, MOST_STEPS = 300 };
#define GAIN_OF_ROUND 1e-6

/* What the judge asks beside residuals of the size of rounding, with some to spare. */
#define LEAST_DEPTH 2e-13

/* The share of the room that a correction may take. */
#define USABLE 0.7

typedef struct {
    Arena *arena;
    const Iterate *it;
    const Problem *problem;
    double *x;
    double *room; /* of each entry */
    double *residual, *low;
} Correction;

/* What an entry adds to its first row, in the judge's use of Gershgorin's theorem. */
static double burden(const Layout *layout, Index i, Index j)
{
    return layout->weight[j] / layout->weight[i];
}

double least_primal_share(const Iterate *it)
{
    return 1.4 * (it->layout->heaviest_row + 2) * (low_rank_rounding(it->v.width) + 4 * DBL_EPSILON) +
           LEAST_DEPTH;
}

static Index holders(const Problem *problem, Index entry)
{
    return problem->A.start[entry + 1] - problem->A.start[entry];
}

static lmi_error share_out_room(Correction *c)
{
    const Layout *layout = c->it->layout;
    const double *room = c->it->primal_room;
    Index count = problem_entries(c->problem);
    double *degree = NULL; /* among the entries that are corrected */
    ALLOCATE(c->arena, degree, layout->order);
    ALLOCATE(c->arena, c->room, count);
    for (Index e = 0; e < count; e++) {
        if (holders(c->problem, e) > 0 && layout->head[e] != layout->tail[e]) {
            degree[layout->head[e]]++;
            degree[layout->tail[e]]++;
        }
    }
    for (Index e = 0; e < count; e++) {
        Index i = layout->head[e];
        Index j = layout->tail[e];
        if (holders(c->problem, e) > 0)
            c->room[e] = i == NO_INDEX ? c->x[e]
                         : i == j
                             ? room[i]
                             : sqrt(room[i]) * sqrt(room[j]) /
                                   fmax(degree[i] * burden(layout, i, j), degree[j] * burden(layout, j, i));
    }
    return LMI_OK;
}

/* b - A(X), in compensated sums. */
static void find_residual(Correction *c)
{
    const Sparse *a = &c->problem->A;
    vector_copy(a->rows, c->problem->b, c->residual);
    vector_zero(a->rows, c->low);
    for (Index e = 0; e < a->cols; e++) {
        for (Index p = a->start[e]; p < a->start[e + 1]; p++) {
            DoubleDouble sum =
                two_sum(c->residual[a->row[p]], -entry_weight(c->problem, e) * c->x[e] * a->value[p]);
            c->residual[a->row[p]] = sum.high;
            c->low[a->row[p]] += sum.low;
        }
    }
    vector_add(a->rows, 1, c->low, c->residual);
}

/* Conjugate gradients on A R^2 A*, for the rooms R, with its diagonal as the preconditioner. */
static lmi_error correct_all(Correction *c)
{
    const Sparse *a = &c->problem->A;
    double *diagonal = NULL;
    double *direction = NULL;
    double *change = NULL;
    ALLOCATE(c->arena, diagonal, a->rows);
    ALLOCATE(c->arena, direction, a->rows);
    ALLOCATE(c->arena, change, a->cols);
    for (Index e = 0; e < a->cols; e++)
        for (Index p = a->start[e]; p < a->start[e + 1]; p++)
            diagonal[a->row[p]] += entry_weight(c->problem, e) * pow(c->room[e] * a->value[p], 2);
    for (Index k = 0; k < a->rows; k++)
        diagonal[k] = isnormal(diagonal[k]) ? 1 / diagonal[k] : 0;
    for (int round = 0; round < ROUNDS; round++) {
        double previous = INFINITY;
        double goal = 0;
        find_residual(c);
        for (int step = 0; step < MOST_STEPS; step++) {
            double squares = 0;
            for (Index k = 0; k < a->rows; k++)
                squares += diagonal[k] * c->residual[k] * c->residual[k];
            goal = step == 0 ? GAIN_OF_ROUND * GAIN_OF_ROUND * squares : goal;
            if (!(squares > goal))
                break;
            for (Index k = 0; k < a->rows; k++)
                direction[k] = diagonal[k] * c->residual[k] + squares / previous * direction[k];
            vector_zero(a->cols, change);
            problem_add_adjoint(c->problem, 1, direction, change);
            for (Index e = 0; e < a->cols; e++)
                change[e] *= c->room[e] * c->room[e];
            problem_apply(c->problem, change, c->low);
            double length = squares / vector_dot(a->rows, direction, c->low);
            if (!isfinite(length))
                break;
            vector_add(a->cols, length, change, c->x);
            vector_add(a->rows, -length, c->low, c->residual);
            previous = squares;
        }
    }
    return LMI_OK;
}

/* An equation that has an entry to itself is solved for it. So X_ij = 0 holds exactly. */
static lmi_error solve_for_own_entries(Correction *c)
{
    const Sparse *a = &c->problem->A;
    Index *own = NULL; /* one more than the entry with the most room */
    double *most = NULL;
    ALLOCATE(c->arena, own, a->rows);
    ALLOCATE(c->arena, most, a->rows);
    for (Index e = 0; e < a->cols; e++) {
        Index p = a->start[e];
        if (holders(c->problem, e) == 1 && fabs(a->value[p]) * c->room[e] > most[a->row[p]]) {
            most[a->row[p]] = fabs(a->value[p]) * c->room[e];
            own[a->row[p]] = e + 1;
        }
    }
    for (Index k = 0; k < a->rows; k++)
        if (own[k] > 0)
            c->x[own[k] - 1] = 0;
    find_residual(c);
    for (Index k = 0; k < a->rows; k++)
        if (own[k] > 0)
            c->x[own[k] - 1] =
                c->residual[k] / (entry_weight(c->problem, own[k] - 1) * a->value[a->start[own[k] - 1]]);
    return LMI_OK;
}

/* Gershgorin's theorem, on the matrix with a unit diagonal. */
static lmi_error fits_in_room(const Correction *c, bool *fits)
{
    const Iterate *it = c->it;
    const Layout *layout = it->layout;
    double *used = NULL;
    ALLOCATE(c->arena, used, layout->order);
    *fits = true;
    for (Index e = 0; e < problem_entries(c->problem); e++) {
        Index i = layout->head[e];
        Index j = layout->tail[e];
        if (i == NO_INDEX || c->x[e] == it->x[e]) {
            *fits &= i != NO_INDEX || c->x[e] >= 0;
            continue;
        }
        double change =
            (it->x[e] - c->x[e]) / sqrt(it->x[layout->diagonal[i]]) / sqrt(it->x[layout->diagonal[j]]);
        used[i] += i == j ? change : fabs(change) * burden(layout, i, j);
        used[j] += i == j ? 0 : fabs(change) * burden(layout, j, i);
    }
    for (Index i = 0; i < layout->order; i++)
        *fits &= used[i] <= USABLE * it->primal_room[i] / it->x[layout->diagonal[i]];
    return LMI_OK;
}

static lmi_error correct(Arena *arena, const Iterate *it, bool keeps_forms, double *x, bool *fits)
{
    const Problem *problem = it->layout->problem;
    Correction c = {.it = it, .problem = problem, .x = x};
    TRY(arena_child(arena, &c.arena));
    ALLOCATE(c.arena, c.residual, problem_constraints(problem));
    ALLOCATE(c.arena, c.low, problem_constraints(problem));
    TRY(share_out_room(&c));
    for (Index k = 0; k < it->layout->forms.cols && keeps_forms; k++)
        c.room[it->layout->form_entry[k]] = 0;
    if (it->layout->sphere_count < problem_constraints(problem))
        TRY(correct_all(&c));
    TRY(solve_for_own_entries(&c));
    TRY(fits_in_room(&c, fits));
    arena_free(c.arena);
    return LMI_OK;
}

/* A form that stands only in the objective follows the entries. */
static void add_correction_to_forms(const Iterate *it, double *x)
{
    const Layout *layout = it->layout;
    for (Index k = 0; k < layout->forms.cols; k++) {
        const double *u = layout->forms.at + k * layout->order;
        double change = 0;
        for (Index e = 0; e < problem_entries(layout->problem); e++) {
            Index i = layout->head[e];
            Index j = layout->tail[e];
            if (i != NO_INDEX)
                change +=
                    (i == j ? 1 : 2) * (x[e] - it->x[e]) * u[i] / layout->scale[i] * u[j] / layout->scale[j];
        }
        x[layout->form_entry[k]] += holders(layout->problem, layout->form_entry[k]) == 0 ? change : 0;
    }
}

static lmi_error cut_into_blocks(Arena *arena, const Iterate *it, double *x, double *z, Solution *out)
{
    const Layout *layout = it->layout;
    const Problem *problem = layout->problem;
    GramVectors *vectors = NULL;
    ALLOCATE(it->store, vectors, 1);
    *vectors = (GramVectors){it->store, it->v, NULL};
    ALLOCATE(it->store, vectors->scale, layout->order);
    for (Index i = 0; i < layout->order; i++)
        vectors->scale[i] = x[layout->diagonal[i]] > 0 ? it->normal[i] / sqrt(x[layout->diagonal[i]]) : 0;
    *out = (Solution){.y = it->y};
    ALLOCATE(arena, out->blocks, problem->cone_count);
    for (Index k = 0, vertex = 0; k < problem->cone_count; vertex += problem->cones[k++].order) {
        const Cone *cone = &problem->cones[k];
        Block *block = &out->blocks[k];
        *block = cone_pattern(problem, k);
        block->x = x + cone->first;
        block->z = z + cone->first;
        if (cone->kind == CONE_SEMIDEFINITE) {
            block->vectors = vectors;
            block->vector_of = layout->row_of + vertex;
        }
    }
    return LMI_OK;
}

static lmi_error offer(Arena *arena, Iterate *it, bool is_last, PairState *state)
{
    const Layout *layout = it->layout;
    const Problem *problem = layout->problem;
    Index count = problem_entries(problem);
    double *x = NULL;
    double *z = NULL;
    bool fits = false;
    Solution pair;
    DUPLICATE(arena, x, it->x, count);
    if (layout->forms.cols > 0) {
        TRY(correct(arena, it, false, x, &fits));
        TRY(meet_forms(it, x));
        vector_copy(count, it->x, x);
    }
    TRY(correct(arena, it, true, x, &fits));
    add_correction_to_forms(it, x);
    double value = problem_dot(problem, problem->c, x);
    double gap = value - vector_dot(problem_constraints(problem), problem->b, it->y);
    *state = !fits ? PAIR_TOO_FAR : gap <= iterate_allowance(it, value) ? PAIR_OFFERED : PAIR_TOO_WIDE;
    if (*state != PAIR_OFFERED && !is_last)
        return LMI_OK;
    ALLOCATE(arena, z, count);
    problem_slack(problem, 1, it->y, z);
    for (const Cone *cone = problem->cones; cone < problem->cones + problem->cone_count; cone++)
        for (Index e = cone->first; e < cone->first + cone->count && !cone->forms; e++)
            z[e] = layout->head[e] == NO_INDEX ? fmax(z[e], 0) : z[e];
    TRY(cut_into_blocks(arena, it, fits ? x : it->x, z, &pair));
    TRY(monitor_offer(it->monitor, &pair, OFFER_POINT));
    /* The receiver may have kept V. */
    return it->monitor->accepted ? LMI_OK : recast(it, it->v.width, it->v.precision);
}

lmi_error offer_pair(Iterate *it, bool is_last, PairState *state)
{
    Arena *scratch = NULL;
    TRY(arena_child(it->arena, &scratch));
    TRY(offer(scratch, it, is_last, state));
    arena_free(scratch);
    return LMI_OK;
}
