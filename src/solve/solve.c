/* From the judge's status and the search's witnesses to an outcome. */
#include "src/solve/solve.h"

#include <math.h>

#include "src/linalg/vector.h"
#include "src/prepare/face.h"
#include "src/solve/conflict.h"
#include "src/solve/ladder.h"
#include "src/solve/lift.h"
#include "src/solve/note.h"
#include "src/solve/within.h"

static const char fragile_note[] =
    "The point needs more digits than a double has. Rounded to 16 digits, as it is shown and saved, it may "
    "miss a "
    "strict inequality by that rounding, and reports are computed from the rounded values.";

typedef struct {
    Arena *arena; /* the outcome's */
    Search *search;
    const Program *program;
    Outcome *outcome;
} Conclusion;

/* Either may be NULL for zero. */
static lmi_error set_point(Conclusion *c, const Solution *point, const Witness *multipliers, Offer offer)
{
    const Formulation *f = &c->search->first;
    const Problem *program = &f->input->problem;
    Arena *work = NULL;
    Solution zero = {0};
    Solution joined;
    TRY(arena_child(c->search->run->work, &work));
    if (!point || !multipliers)
        TRY(solution_zero(work, program, &zero));
    Solution lifted = zero;
    if (multipliers)
        TRY(lift(work, multipliers->link, f->input, SIDE_PRIMAL, offer, &multipliers->solution, &lifted));
    TRY(solution_join(work, program, point ? point : &zero, &lifted, &joined));
    if (point)
        TRY(solution_set_slack(work, program, offer, &joined));
    TRY(reduction_undo(work, f->input, f->given, &joined, offer, &joined));
    TRY(solution_copy(c->arena, &f->given->problem, &joined, &c->outcome->point));
    arena_free(work);
    return LMI_OK;
}

static lmi_error set_pair(Conclusion *c, const Pair *pair)
{
    c->outcome->residuals = pair->residuals;
    return set_point(c, &pair->point.solution, &pair->multipliers, OFFER_POINT);
}

static lmi_error set_feasible_point(Conclusion *c)
{
    double residual = c->search->evidence.point.residual;
    bool is_primal = c->search->first.form == FORM_PRIMAL;
    c->outcome->residuals = (Residuals){is_primal ? residual : 0, is_primal ? 0 : residual, 0};
    return set_point(c, &c->search->point.solution, NULL, OFFER_POINT);
}

/* Leaves one cone for each of the user's constraints. */
static lmi_error name_conflict(Conclusion *c)
{
    const Program *program = c->program;
    Outcome *outcome = c->outcome;
    bool *is_listed = NULL;
    ALLOCATE(c->arena, outcome->conflict, program->problem.cone_count);
    ALLOCATE(c->search->run->work, is_listed, program->constraint_count);
    for (Index k = 0; k < program->problem.cone_count; k++) {
        Index source = program->problem.cones[k].source;
        outcome->conflict[k] = vector_largest(outcome->point.blocks[k].count, outcome->point.blocks[k].x) > 0;
        if (!outcome->conflict[k] || !program->adds_cones)
            continue;
        if (source == program->constraint_count)
            outcome->note = program->domain_note;
        outcome->conflict[k] = source < program->constraint_count && !is_listed[source];
        if (outcome->conflict[k])
            is_listed[source] = true;
    }
    return LMI_OK;
}

static void scale_multipliers(const Problem *program, double factor, Solution *solution)
{
    for (Index k = 0; k < program->cone_count; k++)
        vector_scale(solution->blocks[k].count, factor, solution->blocks[k].x);
}

/* A certificate has no scale of its own, so its largest entry is made 1. It comes with no point. */
static lmi_error set_certificate(Conclusion *c)
{
    Search *search = c->search;
    const Problem *program = &search->first.input->problem;
    Solution *ray = &search->infeasibility.solution;
    double largest = 0;
    for (Index k = 0; k < program->cone_count; k++)
        largest = fmax(largest, vector_largest(ray->blocks[k].count, ray->blocks[k].x));
    scale_multipliers(program, 1 / largest, ray);
    TRY(set_point(c, NULL, &search->infeasibility, OFFER_RAY));
    if (!search->is_model)
        return LMI_OK;
    double residual = search->evidence.infeasibility.residual;
    c->outcome->margin_bound = residual > QUAD_ROUNDING ? residual : 0;
    return name_conflict(c);
}

/* A direction on a face of the multipliers is none of the program's own. */
static lmi_error set_direction(Conclusion *c)
{
    const Search *search = c->search;
    if (search->first.input == search->first.given && !search->evidence.direction_needs_interior)
        DUPLICATE(c->arena, c->outcome->direction, search->direction.solution.y,
                  problem_constraints(&search->first.input->problem));
    return set_feasible_point(c);
}

static lmi_error set_objective_at_point(Conclusion *c, const Solution *point)
{
    const Program *program = c->search->evidence.program;
    if (!program->has_objective)
        return LMI_OK;
    if (program->objective_at)
        return program->objective_at(c->search->run->work, program->model, point, &c->outcome->objective);
    c->outcome->objective = (double)user_value(
        program, vector_dot(problem_constraints(&program->problem), program->problem.b, point->y));
    return LMI_OK;
}

/* A method's best iterate has multipliers, and is often nearer to the optimum than any feasible point. */
static lmi_error set_best_point(Conclusion *c)
{
    Search *search = c->search;
    const Pair *pair = search->solution.point.arena ? &search->solution : &search->iterate;
    bool has_iterate = search->solution.point.arena || isfinite(search->iterate_error);
    Outcome *outcome = c->outcome;
    outcome->status = search->run->monitor.stop;
    if (search->point.arena && !has_iterate) {
        outcome->point_is_feasible = true;
        TRY(set_feasible_point(c));
        TRY(set_objective_at_point(c, &search->point.solution));
    } else if (pair->point.arena) {
        TRY(survives_rounding(search->run->work, search, &pair->point.solution, search->evidence.tolerance,
                              &outcome->point_is_feasible));
        outcome->point_is_feasible &= search->evidence.point.holds;
        TRY(set_pair(c, pair));
        TRY(set_objective_at_point(c, &pair->point.solution));
    } else {
        TRY(run_is_stopped(search->run) && search->run->monitor.iterations == 0
                ? LMI_STOPPED
                : set_point(c, NULL, NULL, OFFER_POINT));
    }
    return write_note(c->arena, search, outcome);
}

/* Each is rounded outwards. */
static void set_bounds(const Evidence *evidence, Outcome *outcome)
{
    if (!evidence->point.holds || !evidence->bound.holds)
        return;
    const Finding *point = &evidence->point;
    const Finding *bound = &evidence->bound;
    Quad gap = bound->value - point->value;
    double noise = gap == 0 ? 0 : copysign(fmax(point->noise, bound->noise), (double)gap);
    Quad ends[] = {user_value(evidence->program, point->value - noise),
                   user_value(evidence->program, bound->value + noise)};
    outcome->is_sampled = point->is_sampled || bound->is_sampled;
    Quad lower = ends[ends[1] < ends[0]];
    Quad upper = ends[ends[1] >= ends[0]];
    outcome->lower_bound = (double)lower > lower ? nextafter((double)lower, -INFINITY) : (double)lower;
    outcome->upper_bound = (double)upper < upper ? nextafter((double)upper, INFINITY) : (double)upper;
}

/* The multipliers are derivatives of the optimal value, so the chain rule applies to them. */
static void restate_logarithm(Conclusion *c)
{
    const Program *program = c->program;
    double value =
        program->problem.scale * program_value(program, c->outcome->objective) + program->problem.offset;
    double factor = fabs(program->log_weight / value);
    if (isnormal(factor))
        scale_multipliers(&program->problem, factor, &c->outcome->point);
}

static bool has_curved_face(const Reduction *link)
{
    for (; link; link = link->origin) {
        const Face *face = face_of(link);
        for (Index k = 0; face && face->side == SIDE_DUAL && k < link->origin->problem.cone_count; k++)
            if (face->cones[k].is_removed && link->origin->problem.cones[k].kind != CONE_NONNEGATIVE)
                return true;
    }
    return false;
}

static lmi_error set_optimum(Conclusion *c)
{
    const Search *search = c->search;
    Statistics *statistics = &search->run->statistics;
    if (search->solution.statistics.method != METHOD_IPM) { /* the other method only gave the bounds */
        statistics->method = search->solution.statistics.method;
        statistics->cliques = search->solution.statistics.cliques;
        statistics->rank = search->solution.statistics.rank;
    }
    c->outcome->objective = (double)user_value(search->evidence.program, search->evidence.solution.value);
    c->outcome->is_on_face = has_curved_face(search->solution.multipliers.link);
    return set_pair(c, &search->solution);
}

static lmi_error move_within(Conclusion *c, const Solution *point)
{
    const Problem *program = &c->program->problem;
    Solution joined;
    TRY(solution_join(c->search->run->work, program, point, &c->outcome->point, &joined));
    TRY(solution_set_slack(c->search->run->work, program, OFFER_POINT, &joined));
    c->outcome->is_centred = c->outcome->point_is_feasible = true;
    return solution_copy(c->arena, program, &joined, &c->outcome->point);
}

static bool is_finite(const Problem *problem, const Outcome *outcome)
{
    for (Index k = 0; k < problem->cone_count; k++) {
        const Block *block = &outcome->point.blocks[k];
        if (!vector_is_finite(block->count, block->x) || !vector_is_finite(block->count, block->z))
            return false;
    }
    return vector_is_finite(problem_constraints(problem), outcome->point.y) && !isinf(outcome->objective);
}

/* A file's residuals are recomputed on its own data, unless double is too coarse for them, or the judge has
 * found them there already. */
static lmi_error set_standard_form(Conclusion *c)
{
    const Search *search = c->search;
    Outcome *outcome = c->outcome;
    Assessment assessment;
    if (search->is_model && outcome->status == LMI_INFEASIBLE)
        return LMI_OK;
    if (search->is_model && search->exported.arena && !outcome->is_centred) {
        outcome->exported = search->exported.solution;
        TRY(arena_hold(c->arena, search->exported.store));
    }
    if (search->is_model)
        return LMI_OK;
    outcome->exported = outcome->point;
    bool is_judged =
        outcome->status == LMI_OPTIMAL && solution_vectors(&search->first.given->problem, &outcome->point);
    if (outcome->status == LMI_INFEASIBLE || outcome->status == LMI_UNBOUNDED || search->first.is_quad ||
        is_judged)
        return LMI_OK;
    TRY(assess(search->run->work, &search->first.given->problem, &outcome->point, &assessment));
    outcome->residuals = assessment.residuals;
    return LMI_OK;
}

static lmi_error conclude(Conclusion *c, const Solution *centred)
{
    Search *search = c->search;
    Outcome *outcome = c->outcome;
    lmi_status status = outcome->status = search_status(search);
    outcome->point_is_feasible = status != LMI_INFEASIBLE && status != LMI_INACCURATE;
    if (outcome->point_is_feasible && search->is_fragile)
        outcome->note = fragile_note;
    if (status == LMI_OPTIMAL && c->program->within > 0 && !centred)
        outcome->note = "No better centred point was found within the bound, so this is the optimum itself.";
    TRY(status == LMI_OPTIMAL      ? set_optimum(c)
        : status == LMI_FEASIBLE   ? set_feasible_point(c)
        : status == LMI_INFEASIBLE ? set_certificate(c)
        : status == LMI_UNBOUNDED  ? set_direction(c)
                                   : set_best_point(c));
    set_bounds(&search->evidence, outcome);
    restate_logarithm(c);
    if (centred)
        TRY(move_within(c, centred));
    if (status == LMI_OPTIMAL && centred)
        outcome->note = NULL;
    if (status != LMI_INACCURATE && !is_finite(&search->first.given->problem, outcome))
        *outcome = (Outcome){LMI_INACCURATE,
                             "The answer is too large for a double; change the units of the data.",
                             NAN,
                             NAN,
                             NAN,
                             .point = outcome->point,
                             .margin_bound = NAN,
                             .residuals = outcome->residuals};
    return set_standard_form(c);
}

static lmi_error answer(Conclusion *c, bool is_model, const ModelCheck *check, Run *run)
{
    Search *search = c->search;
    const Solution *centred = NULL;
    TRY(search_start(run, c->program, is_model, check, search));
    if (!search_is_open(search))
        run->statistics.reason = "presolve found a condition that no value of the variables can meet";
    /* The steps of a bisection share the ladder's time, and each that it fails to decide leaves less. */
    double share = run->options.is_step ? ldexp(0.2, -(int)run->options.undecided_steps) : 1;
    TRY(climb_ladder(search, share * BEARABLE_SECONDS));
    run_default_tolerance(run);
    if (search_status(search) == LMI_INFEASIBLE && is_model && !run->options.skips_conflict)
        TRY(shrink_conflict(search));
    if (c->program->within > 0 && can_centre_within(search))
        TRY(monitor_absorb_stop(&run->monitor, centre_within(search, c->program->within, &centred)));

    /* A stop must not lose what was found. */
    bool deferred = context_defer_stop(run->monitor.context, true);
    lmi_error error = conclude(c, centred);
    context_defer_stop(run->monitor.context, deferred);
    c->outcome->form = search->first.form;
    c->outcome->objective_unit = search->evidence.unit;
    return error;
}

static lmi_error solve(Arena *arena, const Program *program, bool is_model, const ModelCheck *check,
                       const Options *options, double started, Outcome *outcome)
{
    Run run;
    Search search;
    *outcome =
        (Outcome){LMI_INACCURATE, NULL, NAN, NAN, NAN, .margin_bound = NAN, .residuals = {NAN, NAN, NAN}};
    TRY(run_start(arena, options, started, &run));
    lmi_error error = answer(&(Conclusion){arena, &search, program, outcome}, is_model, check, &run);
    run_finish(&run);
    outcome->statistics = run.statistics;
    return error;
}

lmi_error solve_standard(Arena *arena, const Problem *problem, const Options *options, double started,
                         Outcome *outcome)
{
    return solve(arena, &(Program){*problem, .has_objective = true}, false, NULL, options, started, outcome);
}

lmi_error solve_program(Arena *arena, const Program *program, const ModelCheck *check, const Options *options,
                        double started, Outcome *outcome)
{
    return solve(arena, program, true, check, options, started, outcome);
}
