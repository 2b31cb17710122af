#include "src/solve/search.h"

#include <math.h>
#include <string.h>

#include "src/solve/ladder.h"
#include "src/solve/lift.h"

#define SOMEWHAT_CENTRED 0.25

/* What one factorization of a restoration may always take. */
#define LEAST_RESTORING_SECONDS 0.2

lmi_error witness_set(Arena *arena, Witness *witness, const Reduction *link, const Solution *solution)
{
    Witness fresh = {.link = link};
    TRY(arena_child(arena, &fresh.arena));
    TRY(arena_shared(fresh.arena, &fresh.store));
    TRY(solution_copy(fresh.store, &link->problem, solution, &fresh.solution));
    arena_free(witness->arena);
    *witness = fresh;
    return LMI_OK;
}

/* The same, without a copy if the solution is the search's best point or bound. */
static lmi_error keep(Search *search, Witness *witness, const Reduction *link, const Solution *solution)
{
    Witness fresh = solution->blocks == search->point.solution.blocks ? search->point : search->bound;
    if (!fresh.arena || fresh.link != link || memcmp(&fresh.solution, solution, sizeof *solution) != 0)
        return witness_set(search->run->work, witness, link, solution);
    TRY(arena_child(search->run->work, &fresh.arena));
    TRY(arena_hold(fresh.arena, fresh.store));
    arena_free(witness->arena);
    *witness = fresh;
    return LMI_OK;
}

lmi_error search_start(Run *run, const Program *program, bool is_model, const ModelCheck *check,
                       Search *search)
{
    SieveProof proof;
    Program *input = NULL;
    *search = (Search){.run = run,
                       .check = check,
                       .is_model = is_model,
                       .iterate_error = INFINITY,
                       .ray_errors = {INFINITY, INFINITY},
                       .centring = SOMEWHAT_CENTRED,
                       .method = run->options.method,
                       .budget = INFINITY};
    TRY(formulate(run->work, &program->problem, is_model, &run->options, &search->first, &proof));
    DUPLICATE(run->work, input, program, 1);
    input->problem = search->first.input->problem;
    search->face = search->relaxation = search->first.program;
    search->evidence = (Evidence){.program = input, .unit = fabs(search->first.scaled->problem.scale)};
    search->has_rounded_data =
        !program->needs_exactness && !run->options.has_exact_data && program_is_rounded(&input->problem);
    return proof.link ? record_ray(run->work, search, proof.link, SIDE_PRIMAL, proof.ray, proof.finding)
                      : LMI_OK;
}

lmi_status search_status(Search *search)
{
    search->evidence.tolerance = search->run->statistics.tolerance;
    return judge(&search->evidence);
}

bool search_is_open(Search *search)
{
    return search_status(search) == LMI_INACCURATE && !run_is_stopped(search->run);
}

bool is_beyond_quad(const Search *search, double seconds)
{
    const Run *run = search->run;
    return ipm_solve_seconds(run->ipm.plain_seconds, run->statistics.tolerance, true) > seconds;
}

bool is_rounded_file(const Search *search)
{
    return !search->is_model && search->has_rounded_data;
}

bool needs_robust_point(const Search *search, Quad value)
{
    const Evidence *evidence = &search->evidence;
    Quad best =
        evidence->solution.value > evidence->point.value ? evidence->solution.value : evidence->point.value;
    bool is_accurate =
        search->solution_is_stationary && evidence->solution.residual <= evidence->tolerance &&
        error_over_promise(evidence, evidence->solution.value, evidence->solution.value_error) <= 1;
    return is_rounded_file(search) && is_accurate &&
           error_over_promise(evidence, best, (double)(value - best)) > 1;
}

Request search_request(const Search *search, Side side, Offer offer, Effort effort)
{
    const Run *run = search->run;
    double most_seconds = fmax(LEAST_RESTORING_SECONDS,
                               run->statistics.method == METHOD_IPM ? 20 * run->ipm.seconds : run->spent);
    /* An estimate can stand in for the bound, so that is not worth a system that the method itself avoids. */
    if (side == SIDE_PRIMAL && offer == OFFER_POINT && run->statistics.method == METHOD_IPM &&
        run->ipm.is_iterative)
        most_seconds = 4 * run->ipm.seconds;
    bool is_rounded = search->has_rounded_data || (is_beyond_quad(search, BEARABLE_SECONDS) &&
                                                   !search->evidence.program->needs_exactness);
    return (Request){.claim = {side, offer, is_rounded},
                     .effort = effort,
                     .spent = &search->run->spent,
                     .most_spread = INFINITY,
                     .most_seconds = most_seconds};
}

lmi_error survives_rounding(Arena *scratch, const Search *search, const Solution *point, double tolerance,
                            bool *holds)
{
    const Problem *program = &search->first.input->problem;
    Solution rounded = {point->y, point->blocks, NULL};
    TRY(point_is_within(scratch, program, &rounded, fmax(tolerance, 4 * DOUBLE_ROUNDING), DOUBLE_ROUNDING / 4,
                        holds));
    if (*holds && search->check && problem_has_strict_cone(program))
        TRY(search->check->holds(scratch, search->check->model, &rounded, holds));
    return LMI_OK;
}

/* A point that is judged on a face is checked again on the program as it was given. */
static lmi_error confirm_point(Arena *scratch, Search *search, const Formulation *f, Certified *found,
                               bool *is_fragile)
{
    const Problem *input = &search->first.input->problem;
    Hypothesis claim = {SIDE_DUAL, OFFER_POINT, found->is_rounded};
    bool holds = true;
    if (f->program != search->face) {
        TRY(lift(scratch, f->program, search->face, SIDE_DUAL, OFFER_POINT, &found->solution,
                 &found->solution));
        /* A point inside the multipliers' face lifts to a feasible one, if perhaps to none that any precision
         * can hold. */
        if (!f->is_quad || !found->finding.is_inside)
            TRY(examine(scratch, &search->face->problem, claim, &found->solution, &found->finding));
    }
    TRY(reduction_undo(scratch, search->face, search->first.input, &found->solution, OFFER_POINT,
                       &found->solution));
    if (found->finding.holds && (search->face != search->first.input || problem_has_strict_cone(input)))
        TRY(survives_rounding(scratch, search, &found->solution, 0, &holds));
    *is_fragile = !holds;
    if (*is_fragile && (search->admits_fragile || search->point.arena))
        TRY(point_is_within(scratch, input, &found->solution, 4 * DOUBLE_ROUNDING, QUAD_ROUNDING, &holds));
    if (holds && found->finding.holds && needs_robust_point(search, found->finding.value))
        TRY(point_is_robust(scratch, input, &found->solution, &holds));
    found->is_found = holds && found->finding.holds;
    return LMI_OK;
}

lmi_error consider_point(Arena *scratch, Search *search, const Formulation *f, const Solution *rough,
                         Effort effort, double sensitivity, Solution *point)
{
    Evidence *evidence = &search->evidence;
    Certified found;
    bool is_fragile = false;
    *point = (Solution){0};
    TRY(certify(scratch, f, rough, search_request(search, SIDE_DUAL, OFFER_POINT, effort), &found));
    if (found.is_found)
        TRY(confirm_point(scratch, search, f, &found, &is_fragile));
    if (!found.is_found)
        return LMI_OK;
    *point = found.solution;
    found.finding.value -= found.is_rounded ? found.finding.residual * sensitivity : 0;
    evidence->has_interior |= found.finding.is_interior;
    search->has_room |= found.finding.is_inside;
    bool has_objective = evidence->program->has_objective;
    bool is_best = !evidence->point.holds || !(has_objective ? found.finding.value <= evidence->point.value
                                                             : is_fragile > search->is_fragile);
    if (is_best) {
        evidence->point = found.finding;
        search->is_fragile = search->solution.point.arena ? search->is_fragile : is_fragile;
        TRY(witness_set(search->run->work, &search->point, search->first.input, point));
    }
    if (is_fragile || search->centre.arena)
        return LMI_OK;
    return keep(search, &search->centre, search->first.input, is_best ? &search->point.solution : point);
}

lmi_error consider_bound(Arena *scratch, Search *search, const Formulation *f, const Solution *rough,
                         Effort effort, double sensitivity)
{
    Finding *best = &search->evidence.bound;
    Certified found;
    TRY(certify(scratch, f, rough, search_request(search, SIDE_PRIMAL, OFFER_POINT, effort), &found));
    found.finding.value += found.is_rounded ? found.finding.residual * sensitivity : 0;
    if (!found.is_found || (best->holds && found.finding.value >= best->value))
        return LMI_OK;
    *best = found.finding;
    return witness_set(search->run->work, &search->bound, f->program, &found.solution);
}

lmi_error record_ray(Arena *scratch, Search *search, const Reduction *link, Side side, const Solution *ray,
                     Finding finding)
{
    Evidence *evidence = &search->evidence;
    Solution lifted;
    bool waits = search->defers_doubtful_ray && finding.residual > DBL_EPSILON / 2 &&
                 !is_beyond_quad(search, CONFIRMING_SECONDS);
    *(side == SIDE_DUAL ? &evidence->direction
      : waits           ? &search->doubtful_ray
                        : &evidence->infeasibility) = finding;
    if (side == SIDE_DUAL)
        evidence->direction_needs_interior = link != search->face;
    TRY(lift(scratch, link, search->first.input, side, OFFER_RAY, ray, &lifted));
    return witness_set(search->run->work, side == SIDE_PRIMAL ? &search->infeasibility : &search->direction,
                       search->first.input, &lifted);
}

lmi_error pair_set(Search *search, Pair *pair, const Solution *point, const Reduction *link,
                   const Solution *multipliers, Residuals residuals)
{
    pair->residuals = residuals;
    pair->statistics = search->run->statistics;
    TRY(keep(search, &pair->point, search->first.input, point));
    return keep(search, &pair->multipliers, link, multipliers);
}

lmi_error record_exported(Search *search, const Formulation *f, const Solution *standard)
{
    if (f->standard == search->first.standard && search->is_model)
        return witness_set(search->run->work, &search->exported, f->standard, standard);
    arena_free(search->exported.arena);
    search->exported = (Witness){0};
    return LMI_OK;
}
