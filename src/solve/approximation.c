#include "src/solve/approximation.h"

#include <math.h>

#include "src/linalg/vector.h"
#include "src/solve/ladder.h"
#include "src/solve/lift.h"
#include "src/solve/plan.h"

/* An estimate counts only if the multipliers account for all but this share of each cost. */
#define MOST_UNEXPLAINED 0.01

/* At a tolerance this coarse, bounds come closer almost for free, and are brought within half of it. Not so
 * if they are wider by a large factor, as they are with a guessed point. */
#define COARSE 1e-5
#define SPARE_FACTOR 4
#define FAR_BOUNDS 1e4

/* The least share of the centre that is tried, and how closely the best share is found. */
#define LEAST_SHARE 1e-16
#define SHARE_RATIO 1.5

typedef struct {
    Solution point; /* on the input program */
    const Reduction *link;
    const Solution *multipliers;
    Residuals residuals;
    Approximation approximation;
    bool is_fragile, is_stationary, admits_estimate;
} Candidate;

static bool is_proved(const Evidence *evidence, const Approximation *a)
{
    return error_over_promise(evidence, a->value, proved_error(evidence, a->value)) <= 1;
}

static double distance_from_aim(const Evidence *evidence, const Approximation *a)
{
    double proved = proved_error(evidence, a->value);
    bool is_in_reach =
        evidence->tolerance >= COARSE && error_over_promise(evidence, a->value, proved) <= FAR_BOUNDS;
    double error = is_in_reach ? SPARE_FACTOR * proved : fmin(a->value_error, proved);
    return a->exists ? fmax(a->residual / evidence->tolerance, error_over_aim(evidence, a->value, error))
                     : INFINITY;
}

static bool keeps_promise(const Evidence *evidence, const Approximation *a)
{
    return a->exists && a->residual <= evidence->tolerance && is_proved(evidence, a);
}

/* The first solution that is good enough stays, so that the method that the user named gives the answer. */
static bool is_better(const Search *search, const Candidate *candidate)
{
    const Evidence *evidence = &search->evidence;
    const Approximation *fresh = &candidate->approximation;
    bool keeps = keeps_promise(evidence, fresh);
    if (keeps != keeps_promise(evidence, &evidence->solution))
        return keeps;
    if (keeps && candidate->is_fragile != search->is_fragile)
        return !candidate->is_fragile;
    double distance = distance_from_aim(evidence, &evidence->solution);
    return distance_from_aim(evidence, fresh) < distance && !(keeps && distance <= 1);
}

static lmi_error adopt(Search *search, const Candidate *candidate, const Iterate *iterate)
{
    if (!is_better(search, candidate) || needs_robust_point(search, candidate->approximation.value))
        return LMI_OK;
    search->evidence.solution = candidate->approximation;
    search->evidence.admits_estimate = candidate->admits_estimate;
    search->solution_is_stationary = candidate->is_stationary;
    search->is_fragile = candidate->is_fragile;
    TRY(record_exported(search, iterate->f, iterate->standard));
    return pair_set(search, &search->solution, &candidate->point, candidate->link, candidate->multipliers,
                    candidate->residuals);
}

static double value_of(const Search *search, const Solution *point)
{
    const Problem *program = &search->first.input->problem;
    return vector_dot(problem_constraints(program), program->b, point->y);
}

/* Where unknowns only bound the model's functions, the functions' own value at the point counts. */
static lmi_error use_model_value(Arena *scratch, const Search *search, Candidate *candidate)
{
    const Evidence *evidence = &search->evidence;
    const Program *program = evidence->program;
    Approximation *a = &candidate->approximation;
    double user = 0;
    if (!program->objective_at || evidence->tolerance < DOUBLE_ROUNDING)
        return LMI_OK;
    TRY(program->objective_at(scratch, program->model, &candidate->point, &user));
    double value = program_value(program, user);
    if (keeps_promise(evidence, a) && !(value >= evidence->point.value && value <= evidence->bound.value))
        return LMI_OK;
    a->value_error = isfinite(value) ? fmax(a->value_error, fabs(value - (double)a->value)) : INFINITY;
    a->value = isfinite(value) ? value : a->value;
    return LMI_OK;
}

/* The gap is that of the first standard form, or of a file's own data. */
static double gap_unit(const Search *search)
{
    return search->is_model ? search->evidence.unit / fabs(search->evidence.program->problem.scale) : 1;
}

static double gap_between(const Search *search, Quad point, Quad bound)
{
    return fabs((double)(bound - point)) / (gap_unit(search) + fabs((double)point) + fabs((double)bound));
}

/* About the least share of the centre that brings a point within the tolerance. Mostly that is near the
 * tolerance itself, so the search widens from there before it bisects. The centre is known to hold. */
static lmi_error move_towards_centre(Arena *scratch, const Search *search, Candidate *candidate)
{
    const Problem *program = &search->first.input->problem;
    Solution from = candidate->point;
    double too_little = LEAST_SHARE;
    double enough = 1;
    double share = fmin(fmax(search->evidence.tolerance, 2 * LEAST_SHARE), 0.5);
    double stride = 2;
    candidate->point = search->centre.solution;
    while (enough > SHARE_RATIO * too_little) {
        Solution mixed;
        bool holds = false;
        TRY(solution_like(scratch, program, &from, false, &mixed));
        solution_add(program, SIDE_DUAL, 1 - share, &from, &mixed);
        solution_add(program, SIDE_DUAL, share, &search->centre.solution, &mixed);
        TRY(survives_rounding(scratch, search, &mixed, search->evidence.tolerance, &holds));
        *(holds ? &enough : &too_little) = share;
        candidate->point = holds ? mixed : candidate->point;
        double middle = sqrt(enough * too_little);
        share = holds ? fmax(share / stride, middle) : fmin(share * stride, middle);
        stride *= stride;
    }
    return LMI_OK;
}

static lmi_error submit(Arena *scratch, Search *search, const Iterate *iterate, Candidate *candidate)
{
    candidate->approximation.exists = true;
    candidate->approximation.residual = residuals_worst(candidate->residuals);
    TRY(use_model_value(scratch, search, candidate));
    return adopt(search, candidate, iterate);
}

/* A candidate that does not survive rounding is submitted after a move towards the centre. */
static lmi_error submit_moved(Arena *scratch, Search *search, const Iterate *iterate, Candidate candidate)
{
    double before = value_of(search, &candidate.point);
    if (!search->centre.arena)
        return LMI_OK;
    TRY(move_towards_centre(scratch, search, &candidate));
    double change = value_of(search, &candidate.point) - before;
    candidate.is_fragile = false;
    candidate.approximation.value += change;
    candidate.approximation.value_error += fabs(change);
    candidate.residuals.gap += gap_between(search, before, before + change);
    return submit(scratch, search, iterate, &candidate);
}

lmi_error consider_bounds_as_solution(Arena *scratch, Search *search, const Iterate *iterate)
{
    const Evidence *evidence = &search->evidence;
    const Finding *point = &evidence->point;
    const Finding *bound = &evidence->bound;
    bool is_primal = search->first.form == FORM_PRIMAL;
    bool survives = true;
    search_status(search);
    if (!point->holds || !bound->holds)
        return LMI_OK;
    Candidate candidate = {search->point.solution,
                           search->bound.link,
                           &search->bound.solution,
                           {(is_primal ? point : bound)->residual, (is_primal ? bound : point)->residual,
                            gap_between(search, point->value, bound->value)},
                           {true, point->value, 0, proved_error(evidence, point->value)},
                           .is_stationary = true};
    if (!is_proved(evidence, &candidate.approximation))
        return LMI_OK;
    if (problem_has_strict_cone(&evidence->program->problem))
        TRY(survives_rounding(scratch, search, &candidate.point, 0, &survives));
    if (!survives)
        TRY(submit_moved(scratch, search, iterate, candidate));
    candidate.is_fragile = !survives;
    return survives || search->admits_fragile ? submit(scratch, search, iterate, &candidate) : LMI_OK;
}

/* A file's residuals are those of its own data, while no face has changed its multipliers. */
static lmi_error measure(Arena *scratch, const Search *search, const Iterate *iterate, Assessment *out)
{
    const Formulation *f = iterate->f;
    Solution given;
    if (search->is_model || f->program != search->first.program)
        return assess(scratch, &f->standard->problem, iterate->standard, out);
    TRY(lift(scratch, f->program, f->given, SIDE_PRIMAL, OFFER_POINT, &iterate->on_program, &given));
    return assess(scratch, &f->given->problem, &given, out);
}

lmi_error assess_iterate(Arena *scratch, Search *search, Iterate *iterate)
{
    const Formulation *f = iterate->f;
    const Evidence *evidence = &search->evidence;
    Assessment assessment;
    TRY(reduction_undo(scratch, f->scaled, f->program, &iterate->scaled, OFFER_POINT, &iterate->on_program));
    TRY(reduction_undo(scratch, f->program, f->input, &iterate->on_program, OFFER_POINT, &iterate->point));
    TRY(measure(scratch, search, iterate, &assessment));
    iterate->residuals = assessment.residuals;
    iterate->value = value_of(search, &iterate->point);
    iterate->value_error = assessment.value_error / fabs(evidence->program->problem.scale);
    double error = fmax(residuals_worst(iterate->residuals) / evidence->tolerance,
                        error_over_promise(evidence, iterate->value, iterate->value_error));
    iterate->is_accurate = error <= 1 && f->program == search->face;
    error = fmin(residuals_worst(iterate->residuals), DBL_MAX / 2);
    if (!(error <= search->iterate_error))
        return LMI_OK;
    search->iterate_error = error;
    TRY(witness_set(search->run->work, &search->guide, f->program, &iterate->on_program));
    if (f->program != search->face && search->iterate.point.arena)
        return LMI_OK;
    if (!search->solution.point.arena)
        TRY(record_exported(search, f, iterate->standard));
    search->iterate_value_error = iterate->value_error;
    return pair_set(search, &search->iterate, &iterate->point, f->program, &iterate->on_program,
                    iterate->residuals);
}

/* An estimate stands in for a bound only where that is too dear. It must be far dearer if the multipliers do
 * not meet each of their equations in its own terms. */
static lmi_error weigh_estimate(Arena *scratch, Search *search, const Iterate *iterate, Candidate *candidate)
{
    Run *run = search->run;
    double tolerance = search->evidence.tolerance;
    Stationarity errors;
    TRY(stationarity_of(scratch, &iterate->f->scaled->problem, &iterate->scaled, &errors));
    double seconds = errors.any <= sqrt(tolerance) ? CONFIRMING_SECONDS : BEARABLE_SECONDS;
    bool ipm_is_cheap = run->statistics.method != METHOD_IPM &&
                        ipm_solve_seconds(run->ipm.plain_seconds, tolerance, false) <= seconds / 10;
    candidate->is_stationary = errors.with_cost <= fmax(MOST_UNEXPLAINED, tolerance);
    candidate->admits_estimate =
        candidate->is_stationary && is_beyond_quad(search, seconds) && !ipm_is_cheap && !iterate->f->is_quad;
    return LMI_OK;
}

/* Mixing keeps the equalities as they are, so they are restored first. */
static lmi_error meet_equalities(Arena *scratch, const Search *search, const Iterate *iterate,
                                 Solution *point)
{
    Solution restored;
    double most_seconds = search_request(search, SIDE_DUAL, OFFER_POINT, EFFORT_INTERIOR).most_seconds;
    TRY(project_on_equalities(scratch, &iterate->f->scaled->problem, &iterate->scaled, most_seconds,
                              &restored));
    return reduction_undo(scratch, iterate->f->scaled, iterate->f->input, &restored, OFFER_POINT, point);
}

lmi_error consider_iterate_as_solution(Arena *scratch, Search *search, const Iterate *iterate)
{
    double tolerance = search->evidence.tolerance;
    Candidate candidate = {iterate->restored.blocks ? iterate->restored : iterate->point, iterate->f->program,
                           &iterate->on_program, iterate->residuals, .is_fragile = false};
    bool holds = false;
    TRY(weigh_estimate(scratch, search, iterate, &candidate));
    TRY(survives_rounding(scratch, search, &candidate.point, tolerance, &holds));
    if (!holds && !iterate->restored.blocks) {
        TRY(meet_equalities(scratch, search, iterate, &candidate.point));
        if (candidate.point.y != iterate->point.y)
            TRY(survives_rounding(scratch, search, &candidate.point, tolerance, &holds));
    }
    double value = value_of(search, &candidate.point);
    candidate.approximation =
        (Approximation){.value = value, .value_error = iterate->value_error + fabs(value - iterate->value)};
    if (holds)
        return submit(scratch, search, iterate, &candidate);
    TRY(submit_moved(scratch, search, iterate, candidate));
    candidate.is_fragile = true;
    bool is_last_resort =
        iterate->is_last && iterate->restored.blocks && is_beyond_quad(search, BEARABLE_SECONDS);
    return is_last_resort && search_is_open(search) ? submit(scratch, search, iterate, &candidate) : LMI_OK;
}

double allowed_gap(Search *search, double objective)
{
    const Evidence *evidence = &search->evidence;
    const Problem *program = &evidence->program->problem;
    double value = (objective - program->offset) / program->scale;
    search_status(search);
    return fabs(program->scale) * fmin(0.5 / error_over_aim(evidence, value, 1),
                                       evidence->tolerance * (gap_unit(search) + 2 * fabs(value)));
}

bool estimate_meets_aim(Search *search)
{
    search_status(search);
    return distance_from_aim(&search->evidence, &search->evidence.solution) <= 1;
}

bool solution_meets_aim(Search *search)
{
    return search_status(search) == LMI_OPTIMAL && estimate_meets_aim(search);
}
