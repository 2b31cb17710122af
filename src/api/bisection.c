/* The search: which values are tried, and what each step shows. */
#include "src/api/bisection.h"

#include <math.h>
#include <string.h>

#include "src/api/bisection_verdict.h"
#include "src/api/hierarchy.h"
#include "src/solve/monotony.h"

static const double least_tolerance = 1e-5;
static const double nudge = 1e-6;

/* Once a value is feasible, no conflict will be shown. */
static Options step_options(const Bisector *b)
{
    Options options = b->result->options;
    if (options.max_iter > 0)
        options.max_iter = index_max(options.max_iter - b->statistics.iterations, 1);
    options.is_step = true;
    options.undecided_steps = b->bracket.undecided_count;
    options.skips_conflict = isfinite(b->bracket.feasible);
    return options;
}

static lmi_error solve_step(Bisector *b, Step *step)
{
    Options options = step_options(b);
    TRY(hierarchy_solve(step->arena, &step->compilation, &options, b->started, &step->outcome,
                        b->result->keeps_history ? &step->history : NULL));
    b->result->steps++;
    b->statistics.iterations += step->outcome.statistics.iterations;
    b->statistics.setup_seconds += step->outcome.statistics.setup_seconds;
    b->statistics.solve_seconds += step->outcome.statistics.solve_seconds;
    return LMI_OK;
}

/* Without --max-iter each step has the default limit, and one that reaches it is only undecided. */
static void note_limits(Bisector *b, const Outcome *outcome)
{
    Index most = b->result->options.max_iter;
    if (outcome->status == LMI_TIME_LIMIT || outcome->status == LMI_INTERRUPTED)
        b->stop = outcome->status;
    else if (most > 0 && b->statistics.iterations >= most)
        b->stop = LMI_ITERATION_LIMIT;
}

static Trial trial_of(const Outcome *outcome)
{
    if (outcome->status == LMI_FEASIBLE)
        return TRIAL_FEASIBLE;
    return outcome->status == LMI_INFEASIBLE ? TRIAL_INFEASIBLE : TRIAL_UNDECIDED;
}

static void release(const Bisector *b, const Step *step)
{
    if (step->arena != b->answer.arena && step->arena != b->too_low.arena && step->arena != b->too_high.arena)
        arena_free(step->arena);
}

static void replace(Bisector *b, Step *kept, Step step)
{
    Step old = *kept;
    *kept = step;
    release(b, &old);
}

static void record_step(Bisector *b, Step step, Trial trial)
{
    bracket_record(&b->bracket, step.value, trial);
    b->bracket.tolerance = fmax(step.outcome.statistics.tolerance, b->bracket.tolerance);
    note_limits(b, &step.outcome);
    for (const char *const *rung = step.outcome.statistics.rungs; *rung; rung++)
        statistics_add_rung(&b->statistics, *rung);

    bool is_scanning = b->bracket.scanned > 0;
    bool has_certificate = b->answer.arena && b->answer.outcome.status == LMI_INFEASIBLE;
    if (trial == TRIAL_FEASIBLE || (isinf(b->bracket.feasible) && !(is_scanning && has_certificate)))
        replace(b, &b->answer, step);
    if (trial == TRIAL_TOO_LOW && !is_scanning)
        replace(b, &b->too_low, step);
    if (trial == TRIAL_INFEASIBLE && isinf(b->bracket.feasible) && !is_scanning)
        replace(b, &b->too_high, step);
    release(b, &step);
}

/* A model may have no meaning at zero or at an end, as with 1/a. Elsewhere that is the user's to mend. */
static lmi_error record_fault(Bisector *b, double value)
{
    if (!b->answer.arena || (value != 0 && value != b->bracket.low && value != b->bracket.high)) {
        diagnostic_add_line(&b->result->model->context.diagnostic,
                            "note: `by bisection in [lo, hi]` keeps %s where the model has a meaning",
                            b->name);
        return LMI_BAD_INPUT;
    }
    bracket_record(&b->bracket, value, value == b->bracket.low ? TRIAL_INFEASIBLE : TRIAL_UNDECIDED);
    return LMI_OK;
}

/* A step may fail on a condition such as a >= 0.1, which asks for a harder value. That shows at one that is
 * slightly harder. */
static lmi_error read_direction(const Bisector *b, const Step *step, Trial *trial)
{
    Compilation *nearby = NULL;
    Options options = step_options(b);
    bool eases = false;
    double harder = step->value + nudge * fmax(fabs(step->value), nudge);
    lmi_error error = compilation_of_trial(step->arena, b->result->model, b->bracket.sign * harder, &nearby);
    if (error)
        return error == LMI_BAD_INPUT ? LMI_OK : error;
    const Compilation *matched = nearby;
    TRY(hierarchy_match(step->arena, step->compilation, &matched));
    TRY(conflict_eases(step->arena, step->compilation->program, &step->outcome.point, matched->program,
                       &options, b->started, &eases));
    *trial = eases ? TRIAL_TOO_LOW : *trial;
    return LMI_OK;
}

/* One conflict rules out the values up to some point, and another those from just beyond it. Nothing lies
 * between them only if one of the two also holds at the other's value. */
static lmi_error check_overlap(Bisector *b)
{
    const Step *ends[] = {&b->too_high, &b->too_low};
    Options options = step_options(b);
    bool overlaps = !b->too_low.arena || !b->too_high.arena;
    for (int k = 0; k < 2 && !overlaps && !ends[k]->compilation->exchange;
         k++) { /* its points need not be in the other's sets */
        const Compilation *other = ends[1 - k]->compilation;
        TRY(hierarchy_match(ends[k]->arena, ends[k]->compilation, &other));
        TRY(conflict_persists(ends[k]->arena, ends[k]->compilation->program, &ends[k]->outcome.point,
                              other->program, &options, b->started, &overlaps));
    }
    b->covers_bracket = overlaps;
    return LMI_OK;
}

/* The compilation that gave the bracket serves again if it has this value. */
static lmi_error compile_step(const Bisector *b, double value, Step *step)
{
    Compilation *compilation = NULL;
    double trial = b->bracket.sign * value + 0.0;
    step->compilation = b->result->compilation;
    if (step->compilation->summary.bisection.trial == trial)
        return LMI_OK;
    TRY(compilation_of_trial(step->arena, b->result->model, trial, &compilation));
    step->compilation = compilation;
    b->result->seconds.compile += compilation->seconds;
    return LMI_OK;
}

static lmi_error take_step(Bisector *b, double value)
{
    Step step = {.value = value};
    TRY(arena_child(b->result->arena, &step.arena));
    lmi_error error = compile_step(b, value, &step);
    if (error == LMI_BAD_INPUT)
        return record_fault(b, value);
    TRY(error);
    TRY(solve_step(b, &step));
    Trial trial = trial_of(&step.outcome);
    if (trial == TRIAL_INFEASIBLE && isinf(b->bracket.feasible) && b->bracket.scanned == 0)
        TRY(read_direction(b, &step, &trial));
    record_step(b, step, trial);
    return LMI_OK;
}

static lmi_error try_value(Bisector *b, double value)
{
    lmi_error error = take_step(b, value);
    if (error != LMI_STOPPED || !b->answer.arena)
        return error;
    b->stop = context_stop_status(&b->result->model->context);
    return LMI_OK;
}

lmi_error bisect(lmi_result *result, double started)
{
    const ModelSummary *summary = &result->compilation->summary;
    const Bisection *asked = &summary->bisection;
    double tolerance = fmax(result->options.tolerance, least_tolerance);
    Bisector b = {.result = result, .name = asked->name, .started = started, .stop = LMI_INACCURATE};
    b.bracket = strcmp(summary->sense, "maximize") == 0
                    ? bracket_start(asked->low, asked->high, 1, tolerance)
                    : bracket_start(-asked->high, -asked->low, -1, tolerance);
    double value = bracket_next(&b.bracket);
    do {
        TRY(try_value(&b, value));
        value = bracket_next(&b.bracket);
    } while (!isnan(value) && b.stop == LMI_INACCURATE);
    lmi_error error = bracket_is_empty(&b.bracket) ? check_overlap(&b) : LMI_OK;
    return error && error != LMI_STOPPED ? error : bisection_conclude(&b);
}
