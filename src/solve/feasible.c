/* The question of feasibility: the margin problem where there are strict cones, and else the standard form
 * itself. */
#include <math.h>

#include "src/linalg/vector.h"
#include "src/prepare/form.h"
#include "src/prepare/margin.h"
#include "src/sdp/certificate.h"
#include "src/sdp/strict.h"
#include "src/solve/aside.h"
#include "src/solve/scrutiny.h"

enum { FIRST_SHARPENING = 300 };
#define PROMISING 1e-2

lmi_error meets_strict_cones(Arena *scratch, const Search *search, const Problem *program, double *y,
                             bool *holds)
{
    TRY(holds_strictly(scratch, program, y, 0, holds));
    if (!*holds || search->path.balanced == search->path.first)
        return LMI_OK;
    TRY(path_first_unknowns(scratch, &search->path, y, &y));
    return holds_strictly(scratch, &search->path.first->problem, y, 0, holds);
}

lmi_error confirm_strict(Arena *scratch, const Search *search, const Solution *judged_point, bool *holds)
{
    Solution point;
    *holds = true;
    if (!search->check)
        return LMI_OK;
    TRY(reduction_undo(scratch, search->path.judged, search->path.input, judged_point, OFFER_POINT, &point));
    return search->check->holds(scratch, search->check->model, &point, holds);
}

/* The points of a weakly infeasible program can look settled for a few digits. The interior-point method
 * gains digits cheaply, so it goes on until the violation is gone or it stalls, and the least violated point
 * decides. */
static bool follows_to_the_end(const Search *search)
{
    return search->run->outcome->method == METHOD_IPM;
}

static double violation_of(const Search *search, const Assessment *assessment)
{
    return search->path.judged->problem.asked == SIDE_PRIMAL ? assessment->residuals.primal
                                                             : assessment->residuals.dual;
}

/* `claim` is NULL if there are no strict cones. */
static lmi_error consider_feasible(Arena *scratch, Search *search, const Solution *point, double *y,
                                   const Claim *claim, double *score)
{
    const Problem *judged = &search->path.judged->problem;
    Assessment assessment;
    bool holds = true;
    TRY(assess(scratch, judged, point, &assessment));
    *score = INFINITY;
    if (!claim)
        TRY(score_feasible(scratch, search, assessment.residuals, y, score));
    else if (claim->margin > 0)
        TRY(score_strictly_feasible(scratch, search, claim, assessment.residuals, y, score));
    if (*score <= 1 && claim)
        TRY(confirm_strict(scratch, search, point, &holds));
    *score = holds ? *score : INFINITY;
    bool replaces = *score <= 1; /* of the answers, the latest is the best centred */
    if (!claim && follows_to_the_end(search) && search->feasible.arena) {
        if (!(violation_of(search, &assessment) <= violation_of(search, &search->feasible.assessment)))
            return LMI_OK;
        replaces = true;
    }
    if (replaces)
        kept_forget(&search->feasible);
    return keep_if_better(search->run->work, &search->feasible, judged, point, *score, &assessment);
}

static lmi_error consider_unknowns(Arena *scratch, Search *search, double *y, const Claim *claim,
                                   double *score)
{
    Solution zero;
    Solution point;
    TRY(solution_zero(scratch, &search->path.judged->problem, &zero));
    TRY(restate(scratch, search->path.judged, &zero, y, &point));
    return consider_feasible(scratch, search, &point, y, claim, score);
}

bool search_has_ray(const Search *search)
{
    return kept_within(&search->infeasible, CERTIFIED) || kept_within(&search->unbounded, CERTIFIED);
}

/* ADMM may near a certificate ever more slowly. It gets help each time that it has run twice as long. */
static lmi_error sharpen_when_due(Search *search, bool *settled)
{
    Run *run = search->run;
    if (run->outcome->method == METHOD_IPM || !kept_within(&search->infeasible, PROMISING) ||
        run->monitor.iterations < index_max(2 * search->sharpened_at, FIRST_SHARPENING))
        return LMI_OK;
    search->sharpened_at = run->monitor.iterations;
    TRY(sharpen_ray(search, settled));
    if (*settled)
        run->outcome->reason =
            "ADMM found the rows in conflict, and the interior-point method their multipliers";
    return LMI_OK;
}

lmi_error consider_ray(Arena *scratch, Search *search, const Solution *ray, RayPart part, bool *settled)
{
    const Problem *problem = &search->path.balanced->problem;
    double bound = INFINITY;
    if (part == RAY_OF_Y)
        TRY(unboundedness_bound(scratch, problem, ray, &bound));
    else if (!search->centre && !search->seeks_no_ray)
        TRY(infeasibility_bound(scratch, problem, ray, &bound));
    *settled |= bound <= search->run->ray_goal;
    if (!(bound < 1))
        return LMI_OK;
    TRY(keep_if_better(search->run->work, part == RAY_OF_Y ? &search->unbounded : &search->infeasible,
                       problem, ray, bound, NULL));
    return part == RAY_OF_X && !*settled ? sharpen_when_due(search, settled) : LMI_OK;
}

typedef struct {
    Search *search;
    const Problem *program;
    const Reduction *margin, *solved;
    double enough, best_margin;
} Interior;

static double norm_of_closed_multipliers(const Problem *program, const Solution *solution)
{
    double norm = 0;
    for (Index k = 0; k < program->cone_count; k++)
        if (!program->cones[k].strict)
            norm = hypot(norm, vector_norm(solution->blocks[k].count, solution->blocks[k].x));
    return norm;
}

static lmi_error consider_centre(Arena *scratch, Interior *interior, const Solution *solution, bool *accepted)
{
    Search *search = interior->search;
    const Problem *margin_program = &interior->margin->problem;
    Index m = problem_constraints(interior->program);
    double t = solution->y[problem_constraints(margin_program) - 1];
    double *y = NULL;
    double *x = NULL;
    double score = INFINITY;
    bool holds = false;
    ALLOCATE(scratch, y, m);
    double margin = margin_point(interior->program, margin_program, solution->y, y);
    if (!search->latest)
        ALLOCATE(search->run->work, search->latest, m);
    vector_copy(m, y, search->latest);
    if (t <= interior->best_margin && search->feasible.arena)
        return LMI_OK;
    if (t > 0)
        TRY(meets_strict_cones(scratch, search, interior->program, y, &holds));
    Claim claim = {interior->program, holds ? margin : 0,
                   norm_of_closed_multipliers(interior->program, solution)};
    if (holds || !search->feasible.arena)
        TRY(consider_unknowns(scratch, search, y, &claim, &score));
    if (!(score <= 1))
        return LMI_OK;
    DUPLICATE(search->run->work, search->centre, y, m);
    interior->best_margin = t;

    ALLOCATE(scratch, x, problem_entries(margin_program));
    solution_gather_x(margin_program, solution, x);
    *accepted = t >= interior->enough * problem_dot(margin_program, margin_program->c, x);
    return LMI_OK;
}

static lmi_error judge_interior(void *data, const Solution *offered, Offer offer, bool *accepted)
{
    Interior *interior = data;
    Search *search = interior->search;
    Arena *scratch = NULL;
    Solution solution;
    if (offer != OFFER_POINT) /* the margin problem has an optimum */
        return LMI_OK;
    TRY(arena_child(search->run->work, &scratch));
    TRY(reduction_undo(scratch, interior->solved, interior->margin, offered, offer, &solution));
    TRY(consider_centre(scratch, interior, &solution, accepted));
    TRY(consider_ray(scratch, search, &solution, RAY_OF_X, accepted));
    arena_free(scratch);
    return LMI_OK;
}

static bool interior_is_settled(const void *data)
{
    const Search *search = ((const Interior *)data)->search;
    return search->centre || search_has_ray(search);
}

lmi_error search_interior(Search *search, const Problem *program, double enough)
{
    Arena *scratch = NULL;
    Problem margin;
    Interior interior = {.search = search, .program = program, .enough = enough};
    TRY(arena_child(search->run->work, &scratch));
    TRY(margin_problem(scratch, program, &margin));
    TRY(reduction_start(scratch, &margin, &interior.margin));
    interior.solved = interior.margin;
    TRY(lower_to_form(scratch, search->path.form, &interior.solved));
    Task task = {&interior.solved->problem, "margin",  true, judge_interior,
                 interior_is_settled,       &interior, NULL, true};
    TRY(run_task(search->run, &task));
    arena_free(scratch);
    return LMI_OK;
}

/* Without an objective, zero multipliers are exactly right. */
static lmi_error without_multipliers(Arena *scratch, const Problem *problem, const Solution *solution,
                                     Solution *out)
{
    TRY(solution_copy(scratch, problem, solution, out));
    for (Index k = 0; k < problem->cone_count; k++)
        vector_zero(out->blocks[k].count,
                    problem->asked == SIDE_PRIMAL ? out->blocks[k].z : out->blocks[k].x);
    if (problem->asked == SIDE_PRIMAL)
        vector_zero(problem_constraints(problem), out->y);
    return LMI_OK;
}

static lmi_error judge_feasible(void *data, const Solution *offered, Offer offer, bool *accepted)
{
    Search *search = data;
    const Path *path = &search->path;
    Arena *scratch = NULL;
    Solution solution;
    double score = INFINITY;
    TRY(arena_child(search->run->work, &scratch));
    TRY(reduction_undo(scratch, path->solved, path->balanced, offered, offer, &solution));
    if (offer == OFFER_RAY) {
        TRY(consider_ray(scratch, search, &solution,
                         path->balanced->problem.asked == SIDE_PRIMAL ? RAY_OF_Y : RAY_OF_X, accepted));
    } else if (path->restatable) {
        TRY(consider_unknowns(scratch, search, solution.y, NULL, &score));
    } else {
        Solution judged;
        Solution point;
        TRY(reduction_undo(scratch, path->solved, path->judged, offered, offer, &judged));
        TRY(without_multipliers(scratch, &path->judged->problem, &judged, &point));
        TRY(consider_feasible(scratch, search, &point, solution.y, NULL, &score));
    }
    *accepted |=
        kept_within(&search->feasible, 1) && !(follows_to_the_end(search) && search->approach.may_run_off);
    arena_free(scratch);
    return LMI_OK;
}

static bool feasibility_is_settled(const void *search)
{
    return search_has_ray(search) || kept_within(&((const Search *)search)->feasible, 1);
}

lmi_error search_feasible(Search *search)
{
    Problem problem = search->path.solved->problem;
    if (problem.asked == SIDE_PRIMAL)
        ALLOCATE(search->run->work, problem.c, problem_entries(&problem));
    else
        ALLOCATE(search->run->work, problem.b, problem_constraints(&problem));
    Task task = {&problem, "solve", true, judge_feasible, feasibility_is_settled, search, NULL, false};
    return run_task(search->run, &task);
}
