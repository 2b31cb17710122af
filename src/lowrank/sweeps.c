/* Each sphere in turn moves to its best place, given the others (Wang, Chang and Kolter's mixing method), and
 * on beyond it. The relaxation 2 - a/k in sweep k is Nesterov's momentum, at no cost in time or memory. */
#include "src/lowrank/sweeps.h"

#include <float.h>
#include <math.h>

#include "src/linalg/vector.h"

#include "src/lowrank/offer.h"
#include "src/lowrank/rank.h"

/* The share of the allowed gap that the dual room takes, and the least room that rounding leaves. */
#define SPENT 0.97
#define LEAST_ROOM 1e-12

/* Below this move, the rounding of single precision shows in the multipliers. */
#define LEAST_SINGLE_MOVE 2e-5
#define LEAST_MOVE 1e-14

/* While V has enough columns, the least eigenvalue of Z is above minus this times the move. */
#define EXPLAINED 0.5

/* With momentum the move at least halves when the sweeps double. On a graph with many odd cycles, slow modes
 * circle instead. */
#define SLOW 0.6
#define ABSENT 0.01
enum { FIRST_JUDGED = 128, MOST_REJECTIONS = 6 };

struct Sweeper {
    Iterate *it;
    Arena *arena; /* of the relaxation's values */
    Relaxation relaxation;
    double heaviest;     /* weight of a sphere, which is their unit */
    double constant;     /* <C, X> is this less the pull, at a stationary point */
    double age;          /* the sweeps that the momentum counts */
    double earlier_move; /* at the last sweep whose number was a power of two */
    bool is_slow;
    double move, room; /* the root mean square of the last steps, and the dual share that is allowed */
    double due;        /* the move at which to offer next */
    double wait;       /* the fewest sweeps before that */
    Index rejections;  /* since V last changed its shape */
};

/* M is c I - C on each sphere, for the least c that leaves no negative diagonal. */
static lmi_error set_values(Sweeper *s)
{
    const Layout *layout = s->it->layout;
    const Adjacency *graph = &layout->graph;
    const double *c = layout->problem->c;
    const double *scale = layout->scale;
    Tall value;
    Tall diagonal;
    Tall share;
    double *weight = NULL;
    arena_free(s->arena);
    TRY(arena_child(s->it->arena, &s->arena));
    TRY(tall_new(s->arena, 1, adjacency_count(graph), s->it->v.precision, &value));
    TRY(tall_new(s->arena, 1, layout->order, s->it->v.precision, &diagonal));
    TRY(tall_new(s->arena, 1, layout->sphere_count, s->it->v.precision, &share));
    ALLOCATE(s->arena, weight, layout->sphere_count);
    s->constant = 0;
    for (Index k = 0; k < layout->sphere_count; k++) {
        double top = -INFINITY;
        for (Index i = layout->sphere_start[k]; i < layout->sphere_start[k + 1]; i++)
            top = fmax(top, c[layout->diagonal[i]] * scale[i] * scale[i]);
        for (Index i = layout->sphere_start[k]; i < layout->sphere_start[k + 1]; i++) {
            weight[k] += top - c[layout->diagonal[i]] * scale[i] * scale[i];
            for (Index p = graph->start[i]; p < graph->start[i + 1]; p++)
                weight[k] += fabs(c[graph->source[p]]) * scale[i] * scale[graph->col[p]];
        }
        for (Index i = layout->sphere_start[k]; i < layout->sphere_start[k + 1] && weight[k] > 0; i++) {
            tall_set(&diagonal, 0, i, (top - c[layout->diagonal[i]] * scale[i] * scale[i]) / weight[k]);
            for (Index p = graph->start[i]; p < graph->start[i + 1]; p++)
                tall_set(&value, 0, p, -c[graph->source[p]] * scale[i] * scale[graph->col[p]] / weight[k]);
        }
        s->constant += top;
    }
    s->heaviest = vector_largest(layout->sphere_count, weight);
    for (Index k = 0; k < layout->sphere_count && s->heaviest > 0; k++)
        tall_set(&share, 0, k, weight[k] / s->heaviest);
    s->relaxation = (Relaxation){graph, value.at, diagonal.at, share.at, layout->sphere_start, 1, &s->it->v};
    return LMI_OK;
}

/* Steps die away like k^-a, so more digits need a larger a. */
static void sweep(Sweeper *s)
{
    Iterate *it = s->it;
    const Layout *layout = it->layout;

    RelaxationSums sums = {0};
    double damping = 3 + fmax(log10(1e-3 / s->room), 0);
    s->relaxation.relaxation = 2 - damping / (damping + s->age++);
    for (Index c = 0; c < layout->colour_count; c++)
        tall_relax(arena_context(it->arena), &s->relaxation, layout->colour_start[c],
                   layout->colour_start[c + 1], &sums);
    double value = s->constant - s->heaviest * sums.pull;
    s->move = sums.pull > 0 ? sqrt(sums.move / sums.pull) : 0;
    s->room = fmin(fmax(iterate_allowance(it, value) / (s->heaviest * sums.pull), LEAST_ROOM), 1);
    iterate_count(it, (Residuals){0, s->move, s->move * s->move}, value);
    if ((it->steps & (it->steps - 1)) == 0) {
        s->is_slow = it->steps >= FIRST_JUDGED && s->move > SLOW * s->earlier_move;
        s->earlier_move = s->move;
    }
}

/* On graphs, Z is semidefinite within the room once the move is about this small. On a thin one the move is
 * mostly that of slow modes, which bend Z less. */
static double move_that_suffices(const Layout *layout, double room)
{
    bool is_thin = 8 * layout->separator < layout->order;
    return room / fmin(fmax(2.6 * cbrt(room), 0.02), is_thin ? 0.14 : 0.4);
}

/* The last pair gets the room that it needs. */
static lmi_error offer(Sweeper *s, bool is_last)
{
    Iterate *it = s->it;
    const Problem *problem = it->layout->problem;
    PairState state = PAIR_OFFERED;
    iterate_read_x(it, &it->v);
    iterate_read_z(it);
    iterate_measure(it, DBL_MIN / LEAST_ROOM);
    double allowed = iterate_allowance(it, problem_dot(problem, problem->c, it->x)) / it->energy;
    iterate_set_primal_room(it, least_primal_share(it));
    s->room = fmax(SPENT * allowed - 2 * it->share, LEAST_ROOM);
    iterate_set_dual_room(it, is_last ? fmax(s->room, 2 * s->move) : s->room);
    return offer_pair(it, is_last || s->room == LEAST_ROOM, &state);
}

static lmi_error after_rejection(Sweeper *s)
{
    Iterate *it = s->it;
    double depth = fmax(EXPLAINED * s->move, s->room);
    Index width = it->v.width;
    bool has_moved = false;

    TRY(escape_saddle(
        it,
        (Escape){depth, (Index)fmin(6 / sqrt(depth), 2 * (double)it->steps), fmin(10 * depth, 0.1), ABSENT},
        &has_moved));
    s->earlier_move = has_moved ? INFINITY : s->earlier_move;
    s->rejections = it->v.width > width ? 0 : s->rejections + 1;
    s->due = it->v.width > width ? INFINITY : s->move / 2;
    s->age /= has_moved ? 2 : 1;
    s->wait = (double)it->steps / (has_moved ? 2 : 8);
    return LMI_OK;
}

lmi_error sweeper_new(Iterate *it, Sweeper **out)
{
    ALLOCATE(it->arena, *out, 1);
    **out = (Sweeper){it, .room = 1, .due = INFINITY, .wait = 2};
    TRY(iterate_start(it, starting_width(it->layout, it->monitor->tolerance), PRECISION_SINGLE, 1));

    return set_values(*out);
}

lmi_error sweeper_run(Sweeper *s, bool stops_if_slow)
{
    Iterate *it = s->it;
    while (iterate_continues(it) && s->rejections < MOST_REJECTIONS && isfinite(s->move) &&
           !(stops_if_slow && s->is_slow)) {
        sweep(s);
        double goal = fmax(fmin(s->due, move_that_suffices(it->layout, s->room)), LEAST_MOVE);
        if (--s->wait <= 0 && s->move <= goal) {
            TRY(offer(s, false));
            if (iterate_continues(it))
                TRY(after_rejection(s));
        } else if (it->v.precision == PRECISION_SINGLE && fmax(s->move, goal) < LEAST_SINGLE_MOVE) {
            TRY(recast(it, it->v.width, PRECISION_DOUBLE));
            TRY(set_values(s));
        }
    }
    return LMI_OK;
}

lmi_error sweeper_finish(Sweeper *s)
{
    return isfinite(s->move) ? offer(s, true) : LMI_OK;
}
