/* The search: which values are tried, and what each step shows. */
#include "src/api/bisection.h"

#include <math.h>
#include <string.h>

#include "lang/answer/margins.h"
#include "src/api/bisection_verdict.h"

static const double least_tolerance = 1e-5;
static const double nudge = 1e-6;

/* Rounding keeps a ray's bound above about 1e-14 over the distance from the optimum. So the ray that closes a
 * bracket is held to the accuracy of the multipliers behind any other `optimal`, not to that of `infeasible`.
 */
static const double closing_bound = 1e-7;

/* A margin of this share of its terms is well above rounding. */
static const double firm_margin = 1e-12;

static lmi_error solve_step(Bisector *b, Step *step)
{
    Options options = b->result->options;
    if (options.max_iter > 0)
        options.max_iter -= b->iterations;
    TRY(history_solve(step->arena, step->compilation, &options, b->started, &step->outcome,
                      b->result->keeps_history ? &step->history : NULL));
    b->result->steps++;
    b->iterations += step->outcome.iterations;
    b->setup_seconds += step->outcome.setup_seconds;
    b->solve_seconds += step->outcome.solve_seconds;
    return LMI_OK;
}

/* Without --max-iter each step has the default limit, and one that reaches it is only undecided. */
static void note_limits(Bisector *b, const Outcome *outcome)
{
    Index most = b->result->options.max_iter;
    if (outcome->status == LMI_TIME_LIMIT || outcome->status == LMI_INTERRUPTED)
        b->stop = outcome->status;
    else if (most > 0 && b->iterations >= most)
        b->stop = LMI_ITERATION_LIMIT;
}

static Trial trial_of(const Bisector *b, const Outcome *outcome)
{
    if (outcome->status == LMI_FEASIBLE)
        return TRIAL_FEASIBLE;
    if (outcome->status == LMI_INFEASIBLE)
        return TRIAL_INFEASIBLE;
    bool can_close = isfinite(b->bracket.feasible) && outcome->margin_bound <= closing_bound;
    return can_close ? TRIAL_INFEASIBLE : TRIAL_UNDECIDED;
}

static void record_step(Bisector *b, double value, Step step, Trial trial)
{
    lmi_status status = step.outcome.status;
    bracket_record(&b->bracket, value, trial);
    b->was_too_low |= trial == TRIAL_TOO_LOW;
    b->has_solved |= step.outcome.iterations > 0;
    bool is_scanning = b->bracket.scanned > 0;
    if (trial == TRIAL_INFEASIBLE)
        b->ray_bound = step.outcome.margin_bound;
    b->bracket.tolerance = fmax(step.outcome.tolerance, b->bracket.tolerance);
    note_limits(b, &step.outcome);
    bool has_certificate = b->answer.arena && b->answer.outcome.status == LMI_INFEASIBLE;
    if (status == LMI_FEASIBLE || (isinf(b->bracket.feasible) && !(is_scanning && has_certificate))) {
        arena_free(b->answer.arena);
        b->answer = step;
    } else {
        arena_free(step.arena);
    }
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

/* The least margin among the constraints in conflict, with all unknowns at zero. */
static lmi_error margin_of_conflict(Arena *arena, const Compilation *compilation, const bool *conflict,
                                    double *least)
{
    const Problem *problem = compilation->problem;
    Solution zero;
    TRY(solution_zero(arena, problem, &zero));
    *least = INFINITY;
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        double margin = 0;
        if (!conflict[k] || cone->open)
            continue;
        TRY(model_margin(arena, compilation->model, &zero, cone->source, &margin));
        *least = fmin(*least, margin);
    }
    return LMI_OK;
}

/* A step that fails without a solve may have broken a condition such as a >= 0.1. Whether that asks for a
 * harder value shows at one that is slightly harder. */
static lmi_error read_side_condition(const Bisector *b, double value, const Step *step, Trial *trial)
{
    Compilation *nearby = NULL;
    double here = 0;
    double there = 0;
    double harder = value + nudge * fmax(fabs(value), nudge);
    lmi_error error = compilation_of_trial(step->arena, b->result->model, b->bracket.sign * harder, &nearby);
    if (error)
        return error == LMI_BAD_INPUT ? LMI_OK : error;
    if (nearby->problem->cone_count != step->compilation->problem->cone_count)
        return LMI_OK;
    TRY(margin_of_conflict(step->arena, step->compilation, step->outcome.conflict, &here));
    TRY(margin_of_conflict(step->arena, nearby, step->outcome.conflict, &there));
    *trial = there > here ? TRIAL_TOO_LOW : *trial;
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
    Step step = {0};
    TRY(arena_child(b->result->arena, &step.arena));
    lmi_error error = compile_step(b, value, &step);
    if (error == LMI_BAD_INPUT)
        return record_fault(b, value);
    TRY(error);
    TRY(solve_step(b, &step));
    bool is_firm = false;
    if (step.outcome.status == LMI_FEASIBLE)
        TRY(model_holds_firmly(step.arena, step.compilation->model, &step.outcome.point, firm_margin,
                               &is_firm));
    if (is_firm)
        b->firm = value;
    Trial trial = trial_of(b, &step.outcome);
    if (step.outcome.status == LMI_INFEASIBLE && step.outcome.iterations == 0 && isinf(b->bracket.feasible))
        TRY(read_side_condition(b, value, &step, &trial));
    record_step(b, value, step, trial);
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
    Bisector b = {
        .result = result, .name = asked->name, .started = started, .stop = LMI_INACCURATE, .firm = -INFINITY};
    b.bracket = strcmp(summary->sense, "maximize") == 0
                    ? bracket_start(asked->low, asked->high, 1, tolerance)
                    : bracket_start(-asked->high, -asked->low, -1, tolerance);
    double value = bracket_next(&b.bracket);
    do {
        TRY(try_value(&b, value));
        value = bracket_next(&b.bracket);
    } while (!isnan(value) && b.stop == LMI_INACCURATE);
    return bisection_conclude(&b);
}
