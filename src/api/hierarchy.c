/* Certificates of rising degree give points of the model. Finitely many points of each set give a bound, or a
 * conflict. Neither side's own verdict is the model's: only the two together say `optimal`. */
#include "src/api/hierarchy.h"

#include <math.h>

#include "lang/polynomial/exchange.h"
#include "src/api/approximation.h"
#include "src/api/attempts.h"
#include "src/api/centring.h"
#include "src/base/clock.h"
#include "src/linalg/matrix/entries.h"
#include "src/solve/ladder.h"

enum { MOST_RAISE = 6, MOST_ROUNDS = 12 };

/* Unless a degree is named. */
#define MOST_RAISED_ENTRIES 3e5

/* A gap of up to so many times what is allowed may be the solver's own error, and is tried again more finely.
 */
#define NEARLY_MET 100
#define FINER 0.03

#define TOLERANCE_OF_POINTS 1e-7

typedef struct {
    Arena *arena;
    const Compilation *first;
    Attempts all;
    Exchange *exchange;

    Attempt best;     /* with certificates, and a feasible point */
    Attempt conflict; /* with points, and infeasible */
    Attempt fallback; /* for when there is neither */
    double bound;     /* no point of the model does better; or NaN */
    bool is_bound_proved;
    Contacts *forcing; /* the points that give the bound or the conflict */

    Index degree;
} Hierarchy;

static lmi_error adopt_model(Arena *arena, const Compilation *first, Model *model, Compilation **out)
{
    DUPLICATE(arena, *out, first, 1);
    (*out)->model = model;
    return compilation_lower(arena, *out, false);
}

static lmi_error solve_attempt(Hierarchy *h, Options options, Attempt *attempt)
{
    options = attempts_limit(&h->all, options);
    TRY(centring_solve(attempt->arena, attempt->compilation, &options, h->all.started, &attempt->outcome,
                       h->all.keeps_history ? &attempt->history : NULL, &attempt->compilation));
    attempts_count(&h->all, &attempt->outcome);
    return LMI_OK;
}

/* The gap between the two sides, over what `optimal` allows; negative if they have crossed. */
static double gap_to(const Hierarchy *h, double bound)
{
    return gap_from(&h->all, &h->best, bound, error_over_promise);
}

static bool is_decided(const Hierarchy *h)
{
    if (!h->best.arena)
        return h->conflict.arena != NULL;
    return h->all.sign == 0 || h->best.outcome.status == LMI_UNBOUNDED || gap_to(h, h->bound) <= 1;
}

static bool goes_on(const Hierarchy *h)
{
    return !is_decided(h) && h->all.stop == LMI_INACCURATE;
}

/* It frees the arena or keeps it. */
static lmi_error try_certificates(Hierarchy *h, Arena *arena, Model *model, Options options)
{
    Attempt attempt = {.arena = arena};
    const Outcome *outcome = &attempt.outcome;
    options.skips_conflict = true;
    TRY(adopt_model(arena, h->first, model, &attempt.compilation));
    TRY(solve_attempt(h, options, &attempt));
    h->all.tolerance = h->all.tolerance > 0 ? h->all.tolerance : outcome->statistics.tolerance;
    h->degree = index_max(h->degree, model_relaxation_size(model).degree);
    bool is_better = has_feasible_point(outcome) &&
                     (!h->best.arena || outcome->status == LMI_UNBOUNDED || gap_to(h, h->bound) < 0 ||
                      h->all.sign * (outcome->objective - h->best.outcome.objective) >= 0);
    if (is_better)
        attempt_keep(&h->best, attempt);
    else if (!h->fallback.arena)
        h->fallback = attempt;
    if (h->all.stop == LMI_INACCURATE)
        TRY(exchange_study(h->exchange, attempt.compilation->model, &outcome->point,
                           outcome->status != LMI_INFEASIBLE, h->all.tolerance));
    if (!is_better && h->fallback.arena != arena)
        arena_free(arena);
    return LMI_OK;
}

static lmi_error list_forcing_points(Hierarchy *h)
{
    ALLOCATE(h->arena, h->forcing, h->first->model->claim_count);
    return exchange_list(h->arena, h->exchange, h->forcing);
}

/* A bound that replaces another must be no worse, unless both meet the other side. */
static lmi_error take_bound(Hierarchy *h, const Outcome *outcome)
{
    bool is_proved = false;
    double bound = far_bound(&h->all, outcome, &is_proved);
    if (isnan(bound) || (h->all.sign * (bound - h->bound) > 0 && !(fabs(gap_to(h, bound)) <= 1)))
        return LMI_OK;
    h->bound = bound;
    h->is_bound_proved = is_proved;
    return list_forcing_points(h);
}

static lmi_error solve_at_points(Hierarchy *h, Attempt *attempt)
{
    Model *model = NULL;
    Program *program = NULL;
    Options options = {.tolerance = fmin(h->all.tolerance, TOLERANCE_OF_POINTS),
                       .precision = h->all.options->precision,
                       .time_limit = h->all.options->time_limit,
                       .threads = h->all.options->threads,
                       .skips_conflict = h->all.options->skips_conflict || h->best.arena};
    TRY(arena_child(h->arena, &attempt->arena));
    TRY(exchange_model(attempt->arena, h->exchange, &model));
    TRY(adopt_model(attempt->arena, h->first, model, &attempt->compilation));
    DUPLICATE(attempt->arena, program, attempt->compilation->program, 1);
    program->within = 0;
    attempt->compilation->program = program;
    TRY(solve_attempt(h, options, attempt));
    return h->all.sign != 0 && attempt->outcome.status != LMI_INFEASIBLE ? take_bound(h, &attempt->outcome)
                                                                         : LMI_OK;
}

/* The points that matter are mostly a few of those that were tried. */
static lmi_error thin_out_bound(Hierarchy *h, const Attempt *attempt)
{
    Attempt again = {0};
    bool has_dropped = false;
    exchange_thin_out(h->exchange, attempt->compilation->model, &attempt->outcome.point, false, &has_dropped);
    if (has_dropped && h->all.stop == LMI_INACCURATE)
        TRY(solve_at_points(h, &again));
    arena_free(again.arena);
    return LMI_OK;
}

static lmi_error take_conflict(Hierarchy *h, Attempt attempt)
{
    bool has_dropped = false;
    attempt_keep(&h->conflict, attempt);
    attempt.compilation->exchange = h->exchange;
    exchange_thin_out(h->exchange, attempt.compilation->model, &attempt.outcome.point, true, &has_dropped);
    return list_forcing_points(h);
}

static lmi_error try_points(Hierarchy *h)
{
    bool has_added = true;
    for (int round = 0; round < MOST_ROUNDS && has_added && goes_on(h); round++) {
        Attempt attempt = {0};
        const Outcome *outcome = &attempt.outcome;
        TRY(solve_at_points(h, &attempt));
        if (outcome->status == LMI_INFEASIBLE)
            return take_conflict(h, attempt);
        has_added = false;
        if (goes_on(h) && outcome->status != LMI_UNBOUNDED && round > 0)
            TRY(exchange_cut(h->exchange, attempt.compilation->model, &outcome->point, &has_added));
        else if (goes_on(h))
            TRY(exchange_spread(h->exchange, &has_added));
        has_added |= round == 0;
        if (outcome->status == LMI_OPTIMAL && (!goes_on(h) || !has_added || round + 1 == MOST_ROUNDS))
            TRY(thin_out_bound(h, &attempt));
        attempt_keep(&h->fallback, attempt);
    }
    return LMI_OK;
}

static lmi_error try_degree(Hierarchy *h, Arena *arena, Model *model, struct Reuse *reuse)
{
    Options options = *h->all.options;
    options.reuse = reuse;
    Tier tier = model->tier;
    TRY(try_certificates(h, arena, model, options));
    TRY(try_points(h));
    double gap = fabs(gap_to(h, h->bound));
    if (h->all.stop != LMI_INACCURATE || gap <= 1 || gap > NEARLY_MET)
        return LMI_OK;
    options.tolerance = FINER * h->all.tolerance;
    options.reuse = NULL;
    TRY(arena_child(h->arena, &arena));
    TRY(model_certify_again(arena, h->first->model, tier,
                            (RelaxationSize){MOST_GRAM_ENTRIES, INFINITY, INDEX_MAX}, -1, &model));
    if (model)
        TRY(try_certificates(h, arena, model, options));
    return try_points(h);
}

static RelaxationSize limits_of(const Options *options)
{
    return options->degree > 0 ? (RelaxationSize){MOST_GRAM_ENTRIES, INFINITY, options->degree}
                               : (RelaxationSize){MOST_RAISED_ENTRIES,
                                                  BEARABLE_SECONDS * (options->is_step ? 0.2 : 1), INDEX_MAX};
}

/* What the compiler refuses at a higher degree is only too dear. */
static lmi_error certify_again(Arena *arena, const Model *model, Tier tier, RelaxationSize most,
                               double before, Model **out)
{
    const Program *program = NULL;
    lmi_error error = model_certify_again(arena, model, tier, most, before, out);
    if (!error && *out)
        error = model_lower(*out, false, &program);
    if (error != LMI_BAD_INPUT)
        return error;
    arena_context(arena)->diagnostic = (Diagnostic){0};
    *out = NULL;
    return LMI_OK;
}

static lmi_error climb(Hierarchy *h)
{
    RelaxationSize most = limits_of(h->all.options);
    double before = model_relaxation_size(h->first->model).entries;
    Index highest = h->all.options->degree > 0 ? h->all.options->degree / 2 : MOST_RAISE;
    Arena *arena = NULL;
    Model *model = NULL;
    TRY(arena_child(h->arena, &arena));
    DUPLICATE(arena, model, h->first->model, 1);
    model->arena = arena;
    TRY(try_degree(h, arena, model, h->all.options->reuse));
    for (Index step = 2; step / 2 <= highest && goes_on(h); step++) {
        TRY(arena_child(h->arena, &arena));
        TRY(certify_again(arena, h->first->model, (Tier){step / 2, step % 2 == 1}, most, before, &model));
        if (!model) {
            arena_free(arena);
            continue;
        }
        before = model_relaxation_size(model).entries;
        most.seconds -= model_relaxation_size(model).seconds;
        TRY(try_degree(h, arena, model, NULL));
    }
    return LMI_OK;
}

static lmi_status status_of(const Hierarchy *h)
{
    if (!h->best.arena)
        return h->conflict.arena ? LMI_INFEASIBLE : h->all.stop;
    double gap = gap_to(h, h->bound);
    if (h->all.sign == 0 || h->best.outcome.status == LMI_UNBOUNDED)
        return h->best.outcome.status;
    if (h->conflict.arena || gap < -1) /* the points refute what the certificates seemed to show */
        return h->all.stop;
    return gap <= 1 ? LMI_OPTIMAL : h->all.stop == LMI_INACCURATE ? LMI_FEASIBLE : h->all.stop;
}

/* Of a strict claim that conflicts at the origin alone. */
static const char *origin_note(const Hierarchy *h)
{
    const Model *model = h->first->model;
    for (Index k = 0; k < model->claim_count; k++) {
        const Contacts *own = &h->forcing[k];
        if (model->claims[k]->strict && own->points.cols == 1 && matrix_nonzeros(&own->points) == 0 &&
            matrix_nonzeros(&own->directions) == 0 && claim_vanishes_at_origin(model->claims[k]))
            return "A strict inequality fails at the origin, where both sides are equal. Write V >= x'*x in "
                   "place of V > 0, or "
                   "leave the origin out of the set with x'*x > 0.";
    }
    return NULL;
}

static lmi_error write_note(const Hierarchy *h, Outcome *outcome)
{
    const char *advice =
        h->all.options->degree > 0 ? "A higher --degree" : "A higher degree, asked for by --degree,";
    if (outcome->status == LMI_INFEASIBLE)
        outcome->note = outcome->note ? outcome->note : origin_note(h);
    if (outcome->status == LMI_OPTIMAL && h->best.outcome.status != LMI_OPTIMAL)
        outcome->note = NULL;
    if (outcome->status == LMI_FEASIBLE && h->all.sign != 0)
        outcome->note = arena_format(
            h->arena,
            "This is the best value that sums of squares of degree up to %ld show, and no points were "
            "found that force it. %s may do better.",
            h->degree, advice);
    else if (outcome->status == LMI_INACCURATE && h->best.arena)
        outcome->note = "The sums of squares and the points of the sets disagree by more than the tolerance; "
                        "try a finer --tol.";
    else if (outcome->status == LMI_INACCURATE)
        outcome->note = arena_format(
            h->arena,
            "No sums of squares of degree up to %ld were found that prove each `for all`, and no points "
            "that refute one. %s may decide it.",
            h->degree, advice);
    else
        return LMI_OK;
    return outcome->note ? LMI_OK : LMI_NO_MEMORY;
}

static lmi_error attach_points(const Hierarchy *h, Model *model, bool lists_points)
{
    Contacts *contacts = NULL;
    ALLOCATE(h->arena, contacts, model->claim_count);
    for (Index k = 0; k < model->claim_count; k++) {
        contacts[k] = model->contacts ? model->contacts[k] : (Contacts){.margin = NAN};
        contacts[k].points = lists_points ? h->forcing[k].points : (Matrix){0};
        contacts[k].directions = lists_points ? h->forcing[k].directions : (Matrix){0};
    }
    model->contacts = contacts;
    return LMI_OK;
}

/* With certificates, only the bound on the side of the point is the model's. */
static lmi_error conclude(const Hierarchy *h, const Attempt *answer, Outcome *outcome)
{
    *outcome = answer->outcome;
    outcome->status = status_of(h);
    double *near = h->all.sign > 0 ? &outcome->lower_bound : &outcome->upper_bound;
    double *far = h->all.sign > 0 ? &outcome->upper_bound : &outcome->lower_bound;
    bool is_sound = answer == &h->best && !h->conflict.arena && gap_to(h, h->bound) >= -1;
    *near = is_sound ? *near : NAN;
    *far = h->is_bound_proved && outcome->status != LMI_UNBOUNDED && outcome->status != LMI_INFEASIBLE
               ? h->bound
               : NAN;
    if (h->all.sign * (*far - *near) < 0) /* by the rounding of the data */
        *far = *near;
    outcome->point_is_feasible &= is_sound;
    outcome->conflict = outcome->status == LMI_INFEASIBLE ? outcome->conflict : NULL;
    attempts_total(&h->all, &outcome->statistics);
    outcome->statistics.degree =
        answer == &h->best ? model_relaxation_size(answer->compilation->model).degree : h->degree;

    TRY(attach_points(h, answer->compilation->model, h->forcing && outcome->status != LMI_UNBOUNDED));
    return write_note(h, outcome);
}

lmi_error hierarchy_solve(Arena *arena, const Compilation **compilation, const Options *options,
                          double started, Outcome *outcome, History *history)
{
    const Model *model = (*compilation)->model;
    if (!model || !model_has_for_all(model)) {
        Compilation *solved = NULL;
        TRY(centring_solve(arena, *compilation, options, started, outcome, history, &solved));
        *compilation = solved ? solved : *compilation;
        return LMI_OK;
    }
    Hierarchy h = {arena, *compilation, attempts_start(*compilation, options, started, history != NULL),
                   .bound = NAN};
    TRY(exchange_new(arena, model, &h.exchange));
    lmi_error error = climb(&h);
    const Attempt *answer = h.best.arena ? &h.best : h.conflict.arena ? &h.conflict : &h.fallback;
    if (error && (error != LMI_STOPPED || !answer->arena))
        return error;
    h.all.stop = error ? context_stop_status(arena_context(arena)) : h.all.stop;
    *compilation = answer->compilation;
    if (history)
        *history = answer->history;
    return conclude(&h, answer, outcome);
}

lmi_error hierarchy_match(Arena *arena, const Compilation *infeasible, const Compilation **other)
{
    Model *model = NULL;
    Compilation *matched = NULL;
    if (infeasible->exchange)
        TRY(exchange_model_like(arena, infeasible->exchange, (*other)->model, &model));
    if (model)
        TRY(adopt_model(arena, *other, model, &matched));
    *other = model ? matched : *other;
    if (!infeasible->logarithms || infeasible->term_count != (*other)->term_count)
        return LMI_OK;
    TRY(approximation_new(arena, *other, infeasible->quadrature, &matched));
    *other = matched;
    return LMI_OK;
}

static lmi_error raise_degree(Arena *arena, const Options *options, const Compilation **compilation)
{
    const Model *first = (*compilation)->model;
    Model *model = NULL;
    Compilation *raised = NULL;
    if (!first || !model_has_for_all(first))
        return LMI_OK;
    Index raise = (options->degree - model_relaxation_size(first).degree) / 2;
    if (raise <= 0)
        return LMI_OK;
    TRY(model_certify_again(arena, first, (Tier){raise, true}, limits_of(options), -1, &model));
    if (!model)
        return FAIL(arena_context(arena), (Place){.file = (*compilation)->source.name},
                    "the sums of squares of degree %ld are too large to build; lower --degree",
                    options->degree);
    TRY(adopt_model(arena, *compilation, model, &raised));
    *compilation = raised;
    return LMI_OK;
}

lmi_error hierarchy_to_show(Arena *arena, const Options *options, const Compilation **compilation)
{
    Compilation *centred = NULL;
    Outcome outcome;
    TRY(raise_degree(arena, options, compilation));
    if (!(*compilation)->logarithms)
        return LMI_OK;
    TRY(centring_solve(arena, *compilation, options, clock_seconds(), &outcome, NULL, &centred));
    Quadrature outer = centred->quadrature;
    outer.is_inner = false;
    TRY(approximation_new(arena, *compilation, outer, &centred));
    *compilation = centred;
    return context_check(arena_context(arena));
}
