/* An outer approximation gives bounds and conflicts. Its points count where the true logarithms allow them,
 * which near the centres they mostly do; where not, an inner one gives points. Each solution becomes the next
 * centre. */
#include "src/api/centring.h"

#include <math.h>

#include "src/api/approximation.h"
#include "src/api/review.h"
#include "src/prepare/growth.h"

enum { MOST_ROUNDS = 16, MOST_UNDECIDED = 5, MOST_MAGNIFICATIONS = 3, SCALE_BITS = 12 };

/* Logarithms of the most by which a scale moves away from the bulk in one round without roots, and of its
 * range. */
#define LONGEST_MOVE 4.0
#define WIDEST_SCALE 345.0

/* The same after a sketch, whose zeros are mostly just below the bulk. */
#define SKETCHED_MOVE 1.5

/* The approximation's share of the error that is aimed at, and the factor by which it should fall in a round.
 */
#define NEGLIGIBLE 0.25
#define BRISK 0.1

/* A value below this share of its unit is only found to absolute accuracy. The unit comes from the
 * coefficients, and so follows the centres. */
#define TINY 1e-2

#define FINER 0.03
#define TOLERANCE_OF_SKETCH 1e-3

typedef struct {
    Arena *arena;
    const Compilation *first;
    Attempts all;
    Options options;
    Quadrature quadrature;
    double *scales;

    Attempt best;     /* whose point is one of the true problem */
    Attempt fallback; /* the latest other */
    double bound;     /* or NaN */
    bool is_bound_proved;
    double error;       /* of the latest approximation at its solution, over the aim */
    int magnifications; /* rounds so far that only sought the units of a tiny value */
    bool has_doubt;     /* some bound may have lost the slope of a logarithm */
    bool is_infeasible, is_unbounded, has_sought_growth;
} Centring;

static lmi_error solve_once(Centring *c, Quadrature quadrature, Options options, double within, Attempt *out)
{
    Program *program = NULL;
    *out = (Attempt){0};
    TRY(arena_child(c->arena, &out->arena));
    TRY(approximation_new(out->arena, c->first, quadrature, &out->compilation));
    Compilation posed = *out->compilation;
    if (posed.program) {
        DUPLICATE(out->arena, program, posed.program, 1);
        program->objective_at = NULL;
        program->within = within;
        program->has_objective &= !quadrature.lacks_objective;
        posed.program = program;
    }
    if (!quadrature.is_inner && !c->first->logarithms->are_costs)
        posed.model = NULL; /* whose strict inequalities would refuse the points that give a bound */
    options = attempts_limit(&c->all, options);
    TRY(history_solve(out->arena, &posed, &options, c->all.started, &out->outcome,
                      c->all.keeps_history ? &out->history : NULL));
    attempts_count(&c->all, &out->outcome);
    c->all.undecided += (out->outcome.status == LMI_ITERATION_LIMIT) -
                        (options.is_sketch && out->outcome.status == LMI_INACCURATE);

    return LMI_OK;
}

/* The logarithm of the factor that would centre a term. A matrix's eigenvalues count by their sizes. */
static double move_of(const LogTerm *term, const LogReading *at, double scale)
{
    double sum = 0;
    double squares = 0;
    for (const double *y = at->y; y < at->y + term->order; y++) {
        sum += *y;
        squares += *y * *y;
    }
    double move = log(term->order == 1 || sum == 0 ? sum : squares / sum) - log(at->x) - log(scale);
    return isnan(move) ? 0 : move;
}

/* Far from its centre an approximation is flat, and its solution runs to the edge of the domain. So a term
 * moves only so far from where the bulk goes. Gives the longest move. */
static double recentre(Centring *c, const Review *review, bool is_sketch)
{
    double longest = 0;
    const LogTerm *terms = c->first->terms;
    double reach = is_sketch ? SKETCHED_MOVE : ldexp(LONGEST_MOVE, c->quadrature.roots);
    double sums[2] = {0, 0};
    for (Index k = 0; k < c->first->term_count && c->quadrature.roots == 0; k++) {
        sums[0] += review->terms[k].y[0];
        sums[1] += review->terms[k].x * c->scales[k];
    }
    double bulk = isnormal(sums[0] / sums[1]) ? log(sums[0] / sums[1]) : 0;
    for (Index k = 0; k < c->first->term_count; k++) {
        double move = fmin(fmax(move_of(&terms[k], &review->terms[k], c->scales[k]), fmin(bulk, 0) - reach),
                           fmax(bulk, 0) + reach);
        longest = fmax(longest, fabs(move));
        int exponent = 0;
        double fraction =
            frexp(exp(fmin(fmax(log(c->scales[k]) + move, -WIDEST_SCALE), WIDEST_SCALE)), &exponent);
        c->scales[k] = ldexp(round(ldexp(fraction, SCALE_BITS)), exponent - SCALE_BITS);
    }
    return longest;
}

static double gap_of(const Centring *c, const Attempt *attempt)
{
    return fabs(gap_from(&c->all, attempt, c->bound, error_over_promise));
}

static lmi_status status_of(const Centring *c)
{
    if (!c->best.arena)
        return c->is_infeasible ? LMI_INFEASIBLE : c->all.stop;
    if (c->all.sign == 0)
        return LMI_FEASIBLE;
    return c->is_unbounded ? LMI_UNBOUNDED : gap_of(c, &c->best) <= 1 ? LMI_OPTIMAL : c->all.stop;
}

static bool goes_on(const Centring *c)
{
    lmi_status status = status_of(c);
    return c->all.stop == LMI_INACCURATE &&
           (status == LMI_INACCURATE || (status == LMI_OPTIMAL && c->error > NEGLIGIBLE));
}

/* The latest optimum is the best centred, and so has the best multipliers. */
static bool is_better(const Centring *c, const Attempt *attempt)
{
    const Outcome *outcome = &attempt->outcome;
    if (!c->best.arena || c->is_unbounded)
        return true;
    return (outcome->status == LMI_OPTIMAL && gap_of(c, attempt) <= 1) ||
           !(c->all.sign * (outcome->objective - c->best.outcome.objective) <= 0);
}

/* Only an optimum comes with the multipliers of its bound, which the review needs. */
static void take_bound(Centring *c, const Outcome *outcome, const Review *review)
{
    bool is_proved = false;
    double bound = far_bound(&c->all, outcome, &is_proved) + c->all.sign * review->doubt;
    double gap = is_proved ? fabs(bound - outcome->objective) : c->all.tolerance * fabs(bound);
    c->has_doubt |= review->doubt > 0 || review->least_weight <= gap;
    if (outcome->status != LMI_OPTIMAL || isnan(bound) ||
        (is_proved && c->is_bound_proved && c->all.sign * (bound - c->bound) > 0))
        return;
    c->bound = bound;
    c->is_bound_proved = is_proved;
}

static lmi_error take_conflict(Centring *c, Attempt attempt)
{
    if (attempt.compilation->quadrature.is_inner) {
        arena_free(attempt.arena);
        return LMI_OK;
    }
    attempt_keep(&c->fallback, attempt);
    return review_conflict(attempt.arena, &attempt, &c->is_infeasible);
}

typedef struct {
    bool has_centre; /* the solution was one */
    bool counts;     /* its point is one of the true problem */
} Round;

/* With `moves`, a solution becomes the centre. A sketch is solved coarsely, and only for that. */
static lmi_error try_side(Centring *c, bool is_inner, bool moves, bool is_sketch, Round *out)
{
    Quadrature quadrature = c->quadrature;
    Options options = c->options;
    Attempt attempt;
    const Outcome *outcome = &attempt.outcome;
    Arena *scratch = NULL;
    Review seen;
    quadrature.is_inner = is_inner;
    options.skips_conflict |= is_inner;
    options.is_sketch = is_sketch;
    options.tolerance = is_sketch ? TOLERANCE_OF_SKETCH : options.tolerance;
    *out = (Round){0};
    TRY(solve_once(c, quadrature, options, 0, &attempt));
    if (outcome->status == LMI_INFEASIBLE)
        return take_conflict(c, attempt);
    if (c->all.tolerance == 0 && !is_sketch)
        c->options.tolerance = c->all.tolerance = outcome->statistics.tolerance;
    TRY(arena_child(c->arena, &scratch));
    TRY(review_point(scratch, &attempt, &seen));
    if (!is_inner && !is_sketch)
        take_bound(c, outcome, &seen);
    out->has_centre =
        outcome->status != LMI_UNBOUNDED && outcome->statistics.iterations + has_feasible_point(outcome) > 0;
    if (moves && out->has_centre) {
        c->error = is_sketch ? INFINITY
                   : c->all.sign == 0
                       ? 0
                       : fabs(gap_from(&c->all, &attempt, outcome->objective + seen.excess, error_over_aim));
        bool is_tiny = c->all.sign != 0 && fabs(outcome->objective) < TINY * fmin(outcome->objective_unit, 1);
        if (recentre(c, &seen, is_sketch) > LONGEST_MOVE / 2 && is_tiny && c->error <= NEGLIGIBLE &&
            c->magnifications++ < MOST_MAGNIFICATIONS)
            c->error = INFINITY;
    }
    TRY(review_outcome(scratch, &c->all, &seen, &attempt, &out->counts));
    c->is_unbounded = is_inner && outcome->status == LMI_UNBOUNDED;
    arena_free(scratch);
    attempt_keep(out->counts && is_better(c, &attempt) && !is_sketch ? &c->best : &c->fallback, attempt);
    if (gap_from(&c->all, &c->best, c->bound, error_over_promise) < -1) /* the point refutes it */
        c->bound = NAN;
    return LMI_OK;
}

/* No approximation keeps an argument from being 0. */
static lmi_error try_domain(Centring *c)
{
    Quadrature quadrature = c->quadrature;
    Attempt attempt;
    quadrature.is_domain = quadrature.lacks_objective = true;
    TRY(solve_once(c, quadrature, c->options, 0, &attempt));
    if (attempt.outcome.status == LMI_INFEASIBLE)
        return take_conflict(c, attempt);
    arena_free(attempt.arena);
    return LMI_OK;
}

static lmi_error solve_growth(Arena *scratch, Centring *c, const Attempt *feasible)
{
    const Compilation *own = feasible->compilation;
    Quadrature quadrature = own->quadrature;
    Options options = attempts_limit(&c->all, c->options);
    Program growth = {.has_objective = true};
    Problem inner;
    Review seen;
    Outcome outcome;
    quadrature.is_inner = options.skips_conflict = true;
    TRY(review_point(scratch, feasible, &seen));
    TRY(approximate_logarithms(scratch, own->exact, own->logarithms, &quadrature, &inner));
    TRY(growth_problem(scratch, own->exact, own->terms, own->term_count, &inner, seen.point.y,
                       &growth.problem));
    TRY(solve_program(scratch, &growth, NULL, &options, c->all.started, &outcome));
    attempts_count(&c->all, &outcome);
    c->is_unbounded = outcome.status == LMI_UNBOUNDED;
    return LMI_OK;
}

/* The points of an unbounded problem run far out, and are hard to confirm. So a plain one is sought first. */
static lmi_error seek_growth(Centring *c)
{
    Quadrature quadrature = c->first->quadrature;
    Attempt plain;
    bool has_gains = false;
    c->has_sought_growth = quadrature.is_inner = quadrature.lacks_objective = true;
    TRY(find_gains(c->arena, c->first->exact, c->first->terms, c->first->term_count, &has_gains));
    if (!has_gains)
        return LMI_OK;
    TRY(solve_once(c, quadrature, c->options, 0, &plain));
    bool is_plain = has_feasible_point(&plain.outcome);
    if (is_plain || c->best.arena)
        TRY(solve_growth(plain.arena, c, is_plain ? &plain : &c->best));
    if (is_plain && c->is_unbounded)
        attempt_keep(&c->best, plain);
    else
        arena_free(plain.arena);
    return LMI_OK;
}

static lmi_error run_round(Centring *c, int round)
{
    double before = c->error;
    bool is_sketch = round == 0 && c->quadrature.roots == 0 && c->all.sign != 0 &&
                     c->options.tolerance < TOLERANCE_OF_SKETCH;
    Round outer;
    Round inner;
    TRY(try_side(c, false, true, is_sketch, &outer));
    bool is_open = c->all.stop == LMI_INACCURATE && c->all.sign != 0 && !c->is_infeasible && !is_sketch;
    if (is_open && (isnan(c->bound) || c->has_doubt) && !c->has_sought_growth)
        TRY(seek_growth(c));
    bool is_centred = c->error <= NEGLIGIBLE;
    if (goes_on(c) && (!outer.has_centre || (is_centred && !outer.counts)))
        TRY(try_side(c, true, !outer.has_centre, false, &inner));
    if (round == 1 && goes_on(c) && !c->best.arena)
        TRY(try_domain(c));
    if (is_centred && c->best.arena && before <= NEGLIGIBLE)
        c->options.tolerance *= FINER;
    bool has_matrix = false;
    for (Index k = 0; k < c->first->logarithms->count; k++)
        has_matrix |= c->first->logarithms->cones[k].order > 1;
    if ((has_matrix && !is_centred) ||
        (round > 1 && (is_centred ? !c->best.arena : !(c->error <= BRISK * before))))
        c->quadrature = quadrature_refined(c->quadrature);
    return LMI_OK;
}

/* The point that `within` asks for is sought among those of the inner approximation. */
static lmi_error move_within(Centring *c, double within)
{
    Quadrature quadrature = c->quadrature;
    Attempt attempt;
    quadrature.is_inner = true;
    TRY(solve_once(c, quadrature, c->options, within, &attempt));
    if (attempt.outcome.status == LMI_OPTIMAL && gap_of(c, &attempt) <= 1)
        attempt_keep(&c->best, attempt);
    else
        c->best.outcome.note =
            "No better centred point was found within the bound, so this is the optimum itself.";
    return LMI_OK;
}

static lmi_error run_rounds(Centring *c)
{
    double within = c->first->program ? c->first->program->within : 0;
    for (int round = 0;
         round < MOST_ROUNDS && c->all.undecided < MOST_UNDECIDED && (round == 0 || goes_on(c)); round++)
        TRY(run_round(c, round));
    return within > 0 && status_of(c) == LMI_OPTIMAL && c->all.stop == LMI_INACCURATE ? move_within(c, within)
                                                                                      : LMI_OK;
}

static void conclude(const Centring *c, const Attempt *answer, Outcome *outcome)
{
    *outcome = answer->outcome;
    outcome->status = status_of(c);
    double *near = c->all.sign > 0 ? &outcome->lower_bound : &outcome->upper_bound;
    double *far = c->all.sign > 0 ? &outcome->upper_bound : &outcome->lower_bound;
    outcome->point_is_feasible &= answer == &c->best;
    if (outcome->point_is_feasible && c->is_bound_proved && !isnan(*near + c->bound) &&
        outcome->status != LMI_UNBOUNDED)
        *far = c->all.sign * (c->bound - *near) < 0 ? *near : c->bound;
    else
        *near = *far = NAN;
    outcome->conflict = outcome->status == LMI_INFEASIBLE ? outcome->conflict : NULL;
    if (outcome->status != answer->outcome.status ||
        (outcome->status == LMI_INACCURATE && answer == &c->best))
        outcome->note = outcome->status != LMI_INACCURATE ? NULL
                        : answer == &c->best
                            ? "The model is feasible, but its logarithms gave no bound near this value. It "
                              "may be unbounded, or reach its optimum only in the limit."
                            : "No point was found that the logarithms allow, and no conflict. The model may "
                              "be feasible only in the limit, as exp(x) <= 0 is.";
    outcome->direction = answer->compilation->quadrature.is_inner ? outcome->direction : NULL;
    outcome->objective = c->is_unbounded ? NAN : outcome->objective;
    attempts_total(&c->all, &outcome->statistics);
}

lmi_error centring_solve(Arena *arena, const Compilation *compilation, const Options *options, double started,
                         Outcome *outcome, History *history, Compilation **solved)
{
    if (!compilation->logarithms)
        return history_solve(arena, compilation, options, started, outcome, history);
    Centring c = {arena,
                  compilation,
                  attempts_start(compilation, options, started, history != NULL),
                  *options,
                  compilation->quadrature,
                  .bound = NAN,
                  .error = INFINITY};
    DUPLICATE(arena, c.scales, c.quadrature.scales, compilation->term_count);
    c.quadrature.scales = c.scales;
    c.options.reuse = NULL;
    c.options.has_exact_data = !c.quadrature.is_rounded;
    lmi_error error = run_rounds(&c);
    const Attempt *answer = c.best.arena ? &c.best : &c.fallback;
    if (error && (error != LMI_STOPPED || !answer->arena))
        return error;
    c.all.stop = error ? context_stop_status(arena_context(arena)) : c.all.stop;
    *solved = answer->compilation;
    if (history)
        *history = answer->history;
    conclude(&c, answer, outcome);
    return LMI_OK;
}
