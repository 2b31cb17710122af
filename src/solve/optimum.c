#include "src/solve/optimum.h"

#include <math.h>

#include "src/sdp/low_rank.h"
#include "src/solve/approximation.h"
#include "src/solve/feasibility.h"
#include "src/solve/inset.h"
#include "src/solve/ladder.h"
#include "src/solve/plan.h"
#include "src/solve/rays.h"

/* An iterate with larger residuals is not worth restoring. */
#define NEAR 1e-2

/* An estimated error of this many times the promise leaves no hope that the bounds will keep it. */
#define TOO_EARLY 4

/* A residual below this share of the gap is that of a feasible iterate. */
#define FEASIBLE 1e-3

/* Without an accurate iterate, a feasible point is worth at most this many times the cost so far. */
#define BLIND_SEARCH 4

/* If an accurate interior iterate cannot be made feasible, the next few mostly can, for less than a new
 * solve. */
enum { SECOND_CHANCES = 2 };

typedef struct {
    Search *search;
    const Formulation *f;
    RayWatch rays[2];   /* by side */
    Witness latest;     /* the last point that was offered, which at the end is the best */
    int accurate_count; /* of iterates */
    bool has_sought_point;
    bool bound_has_failed;
} Optimizer;

static bool is_admm(const Search *search)
{
    return method_is_admm(search->run->statistics.method);
}

/* The sum of |X| times the terms of Z. */
static lmi_error find_sensitivity(Arena *scratch, const Optimizer *o, const Solution *scaled,
                                  double *sensitivity)
{
    const Problem *program = &o->f->scaled->problem;
    double *sizes = NULL;
    double *terms = NULL;
    ALLOCATE(scratch, sizes, problem_entries(program));
    ALLOCATE(scratch, terms, problem_entries(program));
    solution_gather_x(program, scaled, sizes);
    TRY(problem_entry_sizes(scratch, program, sizes, sizes));
    problem_slack_terms(program, 1, scaled->y, terms);
    *sensitivity = problem_dot(program, sizes, terms) * fabs(program->scale / o->f->program->problem.scale);
    return LMI_OK;
}

/* An optimum is promised only of a program that is known to be feasible. `accurate` is an iterate, or NULL.
 */
static lmi_error find_feasible_point(Arena *scratch, Optimizer *o, const Solution *accurate, double seconds)
{
    Search *search = o->search;
    Run *run = search->run;
    Feasibility feasibility = {0};
    o->has_sought_point = true;
    TRY(guess_feasible(scratch, search, o->f));
    if (!search->evidence.point.holds && accurate && is_admm(search) && !run_is_stopped(run))
        TRY(seek_inset_point(scratch, search, o->f, accurate));
    if (search->evidence.point.holds || run_is_stopped(run))
        return LMI_OK;
    Run branch = run_branch(run, run->work);
    Method method = search->method;
    double budget = search->budget;
    search->budget = fmin(budget, run->spent + seconds);
    search->run = &branch;
    search->method = run->statistics.method == METHOD_IPM ? METHOD_IPM : method;
    lmi_error error = seek_feasible(search, o->f, &feasibility);
    search->run = run;
    search->method = method;
    search->budget = budget;
    o->has_sought_point = feasibility.is_affordable;
    run_join(run, &branch);
    return error;
}

/* Whether an iterate is too far from the optimum to be the answer, or to narrow the bounds. */
static bool is_early(const Evidence *evidence, const Iterate *iterate, bool needs_bound)
{
    if (iterate->is_accurate)
        return false;
    return !needs_bound || iterate->value_error > proved_error(evidence, evidence->point.value) ||
           error_over_promise(evidence, iterate->value, iterate->value_error) > TOO_EARLY;
}

/* Multipliers that are far from their equations are dear to restore, and mostly leave their cones. So they
 * wait for an iterate that could end the search. Those of an iterative step are not worth it even then. */
static bool multipliers_wait(const Search *search, const Formulation *f, const Iterate *iterate)
{
    const Residuals *r = &iterate->residuals;
    bool is_far = (f->form == FORM_DUAL ? r->primal : r->dual) > FEASIBLE * r->gap;
    return is_far && is_beyond_quad(search, CONFIRMING_SECONDS) &&
           (search->run->ipm.is_iterative ||
            error_over_aim(&search->evidence, iterate->value, iterate->value_error) > 1);
}

/* An iterate of ADMM lies on the boundary, where it cannot be restored. Multipliers that fail once mostly
 * have no interior, and are not tried again where an estimate will do. In a large program, an early iterate
 * is restored only for a side that has no solution yet. */
static lmi_error restore_sides(Arena *scratch, Optimizer *o, Iterate *iterate, Effort effort)
{
    Search *search = o->search;
    const Evidence *evidence = &search->evidence;
    double sensitivity = 0;
    bool is_last = iterate->is_last;
    bool is_optional =
        is_last ? evidence->admits_estimate
                : o->bound_has_failed && is_beyond_quad(search, CONFIRMING_SECONDS) && !o->f->is_quad;
    bool is_spare =
        !is_last && is_beyond_quad(search, CONFIRMING_SECONDS) && is_early(evidence, iterate, !is_optional);
    if (is_admm(search))
        return LMI_OK;
    TRY(find_sensitivity(scratch, o, &iterate->scaled, &sensitivity));
    if (!is_spare || !evidence->point.holds)
        TRY(consider_point(scratch, search, o->f, &iterate->scaled, effort, sensitivity, &iterate->restored));
    if (is_optional || (is_spare && (evidence->bound.holds || o->bound_has_failed)) ||
        (!is_last && multipliers_wait(search, o->f, iterate)))
        return LMI_OK;
    TRY(consider_bound(scratch, search, o->f, &iterate->scaled, effort, sensitivity));
    o->bound_has_failed = !evidence->bound.holds;
    return LMI_OK;
}

static lmi_error receive_point(Arena *scratch, Optimizer *o, const Solution *offered, Effort effort,
                               bool *accepted)
{
    Search *search = o->search;
    Iterate iterate = {.f = o->f, .standard = offered, .is_last = effort != EFFORT_INTERIOR};
    TRY(reduction_undo(scratch, o->f->standard, o->f->scaled, offered, OFFER_POINT, &iterate.scaled));
    search_status(search);
    TRY(assess_iterate(scratch, search, &iterate));
    *accepted =
        search->run->options.is_sketch && residuals_worst(iterate.residuals) <= search->evidence.tolerance;
    if (search->run->options.is_sketch)
        return LMI_OK;
    TRY(restore_sides(scratch, o, &iterate, effort));
    TRY(consider_bounds_as_solution(scratch, search, &iterate));
    *accepted = solution_meets_aim(search);
    if (*accepted || !iterate.is_accurate)
        return LMI_OK;
    o->accurate_count++;
    if (!search->evidence.point.holds && !o->has_sought_point &&
        (is_admm(search) ||
         (o->accurate_count > SECOND_CHANCES && is_beyond_quad(search, CONFIRMING_SECONDS))))
        TRY(find_feasible_point(scratch, o, offered, INFINITY));
    if (search->evidence.infeasibility.proves) {
        *accepted = true;
        return LMI_OK;
    }
    TRY(consider_iterate_as_solution(scratch, search, &iterate));
    /* ADMM could go on for ever, and the ladder does better. */
    bool is_hopeless = is_admm(search) && !search->evidence.point.holds;
    *accepted = solution_meets_aim(search) || (is_admm(search) && estimate_meets_aim(search)) || is_hopeless;
    return LMI_OK;
}

/* The low-rank method makes both sides feasible itself. Its pair is kept as an iterate only if there is no
 * point to show. */
static lmi_error receive_pair(Arena *scratch, Optimizer *o, const Solution *offered, bool *accepted)
{
    Search *search = o->search;
    Iterate iterate = {.f = o->f, .standard = offered};
    double sensitivity = 0;
    search->run->statistics.rank = solution_vectors(&o->f->standard->problem, offered)->rows.width;
    TRY(reduction_undo(scratch, o->f->standard, o->f->scaled, offered, OFFER_POINT, &iterate.scaled));
    search_status(search);
    TRY(find_sensitivity(scratch, o, &iterate.scaled, &sensitivity));
    TRY(consider_bound(scratch, search, o->f, &iterate.scaled, EFFORT_INTERIOR, sensitivity));
    TRY(consider_point(scratch, search, o->f, &iterate.scaled, EFFORT_INTERIOR, sensitivity,
                       &iterate.restored));
    TRY(consider_bounds_as_solution(scratch, search, &iterate));
    *accepted = search_status(search) != LMI_INACCURATE;
    return search->evidence.point.holds || monitor_continues(&search->run->monitor)
               ? LMI_OK
               : assess_iterate(scratch, search, &iterate);
}

static double allowance(void *data, double objective)
{
    return allowed_gap(((Optimizer *)data)->search, objective);
}

/* The last iterates may be too near the boundary to survive rounding. They are then mixed with this one. */
static lmi_error receive_centre(Arena *scratch, Optimizer *o, const Solution *offered)
{
    Solution scaled;
    Solution point;
    TRY(reduction_undo(scratch, o->f->standard, o->f->scaled, offered, OFFER_POINT, &scaled));
    TRY(consider_point(scratch, o->search, o->f, &scaled, EFFORT_INTERIOR, 0, &point));
    o->search->run->monitor.wants_centre = !o->search->centre.arena;
    return LMI_OK;
}

static lmi_error receive(void *data, const Solution *offered, Offer offer, bool *accepted)
{
    Optimizer *o = data;
    Arena *scratch = NULL;
    Solution ray;
    TRY(arena_child(o->search->run->work, &scratch));
    if (o->search->run->statistics.method == METHOD_LOWRANK) {
        TRY(receive_pair(scratch, o, offered, accepted));
    } else if (offer == OFFER_POINT && o->search->run->monitor.wants_centre) {
        TRY(receive_centre(scratch, o, offered));
    } else if (offer == OFFER_POINT) {
        TRY(receive_point(scratch, o, offered, EFFORT_INTERIOR, accepted));
        if (!*accepted && !is_admm(o->search))
            TRY(witness_set(o->search->run->work, &o->latest, o->f->standard, offered));
    } else {
        TRY(reduction_undo(scratch, o->f->standard, o->f->scaled, offered, offer, &ray));
        for (Side side = SIDE_DUAL; side <= SIDE_PRIMAL && !*accepted; side++) {
            TRY(watch_offered_ray(scratch, &o->rays[side], &ray));
            *accepted = ray_is_settled(&o->rays[side]);
        }
    }
    arena_free(scratch);
    return LMI_OK;
}

/* A side without an interior can be restored only at the rank of its optimum. */
static lmi_error finish(Optimizer *o)
{
    Search *search = o->search;
    Arena *scratch = NULL;
    Assessment assessment;
    bool accepted = false;
    TRY(ray_watch_finish(&o->rays[SIDE_PRIMAL]));
    TRY(ray_watch_finish(&o->rays[SIDE_DUAL]));
    TRY(arena_child(search->run->work, &scratch));
    if (o->latest.arena && search_is_open(search) && !search->evidence.direction.proves) {
        TRY(assess(scratch, &o->f->standard->problem, &o->latest.solution, &assessment));
        if (residuals_worst(assessment.residuals) <= NEAR)
            TRY(receive_point(scratch, o, &o->latest.solution, EFFORT_ALL, &accepted));
    }
    if (!search->evidence.point.holds && !o->has_sought_point && search_is_open(search) &&
        !problem_has_forms(&o->f->program->problem)) {
        bool is_needed = o->accurate_count > 0 && is_beyond_quad(search, CONFIRMING_SECONDS);
        TRY(find_feasible_point(scratch, o, NULL,
                                is_needed ? INFINITY
                                          : fmax(CONFIRMING_SECONDS, BLIND_SEARCH * search->run->spent)));
        if (o->latest.arena && search->evidence.point.holds && search_is_open(search))
            TRY(receive_point(scratch, o, &o->latest.solution, EFFORT_INTERIOR, &accepted));
    }
    arena_free(scratch);
    arena_free(o->latest.arena);
    return LMI_OK;
}

lmi_error seek_optimum(Search *search, const Formulation *f, const Feasibility *feasibility,
                       bool *is_affordable)
{
    Optimizer o = {search,
                   f,
                   {ray_watch(search, f, SIDE_DUAL), ray_watch(search, f, SIDE_PRIMAL)},
                   .has_sought_point = feasibility->is_affordable};
    Task task = {.problem = &f->standard->problem,
                 .stage = "solve",
                 .method = search->method,
                 .is_quad = f->is_quad,
                 .receive = receive,
                 .allowance = allowance,
                 .receiver_data = &o,
                 .start = f->form == FORM_DUAL && problem_has_strict_cone(&f->presolved->problem)
                              ? feasibility->centre
                              : NULL,
                 .needs_structure = feasibility->needs_structure,
                 .resumes = f->standard == search->first.standard && !f->is_quad,
                 .budget = search->budget};
    search->iterate_error = search->iterate_error < INFINITY ? DBL_MAX : INFINITY;
    TRY(run_task(search->run, &task, is_affordable));
    return *is_affordable && !search->run->options.is_sketch ? finish(&o) : LMI_OK;
}
