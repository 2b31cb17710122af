#include "src/solve/feasibility.h"

#include <math.h>

#include "src/linalg/vector.h"
#include "src/prepare/form.h"
#include "src/prepare/margin.h"
#include "src/sdp/certificate.h"
#include "src/solve/rays.h"

enum { GUESSING_STEPS = 12 };

/* A point on the boundary is first restored when the margin is known to be below this, and again at each such
 * fall. */
#define NO_ROOM 1e-6

/* In seconds. Conjugate gradients slow down towards the largest margin, so there the first point will do. */
#define DEAR_STEP 0.02

typedef struct {
    Search *search;
    const Formulation *f;
    bool in_all_cones, wants_face;
    const Reduction *margin, *solved; /* without strict cones, and unless in all, `margin` is NULL */
    Problem all_strict;               /* the scaled program; its rays are those that expose a face */
    RayWatch rays;
    Witness latest; /* the last point, on the scaled program */
    double best_margin, due;
    Index failures, skips; /* ADMM offers many points, so fewer are tried after each that fails */
    bool is_done;
    Feasibility *out;
} Seeker;

static lmi_error record_unproved(Arena *scratch, Seeker *s, const Solution *presolved, const Solution *point)
{
    Search *search = s->search;
    Solution standard;
    Solution zero;
    Assessment assessment;
    TRY(form_point(scratch, s->f->standard, presolved, &standard));
    TRY(record_exported(search, s->f, &standard));
    TRY(assess(scratch, &s->f->standard->problem, &standard, &assessment));
    TRY(solution_zero(scratch, &search->first.input->problem, &zero));
    return pair_set(search, &search->iterate, point, search->first.input, &zero, assessment.residuals);
}

/* `presolved` is the same point on that program. */
static lmi_error try_point(Arena *scratch, Seeker *s, const Solution *presolved, const Solution *scaled,
                           Effort effort, bool *holds)
{
    Search *search = s->search;
    Solution point;
    Solution standard;
    TRY(consider_point(scratch, search, s->f, scaled, effort, 0, &point));
    *holds = point.blocks != NULL;
    if (!*holds || search->solution.point.arena)
        return LMI_OK;
    TRY(form_point(scratch, s->f->standard, presolved, &standard));
    return record_exported(search, s->f, &standard);
}

/* `margin` is the one that the iterate claims, and `most` the bound on it that its multipliers suggest. */
static lmi_error receive_point(Arena *scratch, Seeker *s, const Solution *presolved, double margin,
                               double most)
{
    Search *search = s->search;
    Solution scaled;
    bool holds = false;
    bool is_cramped = most <= s->due && margin >= -s->due && !s->wants_face && !search->evidence.point.holds;
    TRY(witness_set(search->run->work, &s->latest, s->f->presolved, presolved));
    s->best_margin = s->best_margin > most ? 0 : s->best_margin; /* an infeasible iterate claimed too much */
    s->due = is_cramped ? NO_ROOM * fabs(most) : s->due;
    if (!is_cramped && (margin <= s->best_margin || s->skips-- > 0))
        return LMI_OK;
    TRY(reduction_undo(scratch, s->f->presolved, s->f->scaled, presolved, OFFER_POINT, &scaled));
    TRY(try_point(scratch, s, presolved, &scaled, is_cramped ? EFFORT_LIKELY : EFFORT_INTERIOR, &holds));
    s->skips = holds || search->run->statistics.method == METHOD_IPM ? 0 : s->failures++;
    if (!holds)
        return LMI_OK;
    s->best_margin = fmax(margin, 0);
    DUPLICATE(search->run->work, s->out->centre, presolved->y,
              problem_constraints(&s->f->presolved->problem));
    bool is_enough = search->run->ipm.is_iterative && search->run->ipm.seconds > DEAR_STEP &&
                     !search->needs_centring && !search->evidence.program->has_objective &&
                     !search->is_fragile;
    s->is_done =
        s->wants_face ? search->has_room : is_cramped || is_enough || margin >= search->centring * most;
    return LMI_OK;
}

/* The ray's error is measured in double. Where that gives out, the bound `most` on the margin goes on
 * falling. */
static lmi_error receive_ray(Arena *scratch, Seeker *s, const Solution *presolved, double most)
{
    Solution scaled;
    double error = INFINITY;
    if (!ray_is_wanted(&s->rays))
        return LMI_OK;
    TRY(reduction_undo(scratch, s->f->presolved, s->f->scaled, presolved, OFFER_RAY, &scaled));
    TRY(infeasibility_bound(scratch, s->wants_face ? &s->all_strict : &s->f->scaled->problem, &scaled,
                            &error));
    return watch_ray(scratch, &s->rays, &scaled,
                     s->f->is_quad && error <= NO_ROOM ? fmin(error, fabs(most)) : error);
}

/* Where closed cones leave no margin, zero solves the margin problem, and ADMM would settle there. */
static bool admm_finds_no_room(const Seeker *s, double margin, double most)
{
    const Statistics *statistics = &s->search->run->statistics;
    bool has_closed = false;
    for (Index k = 0; k < s->all_strict.cone_count; k++) {
        const Cone *cone = &s->f->scaled->problem.cones[k];
        has_closed |= !cone->strict && cone->kind != CONE_FREE;
    }
    return statistics->method != METHOD_IPM && s->in_all_cones && has_closed && !(s->rays.error < 1e-2) &&
           fmax(fabs(margin), fabs(most)) <= 0.01 * statistics->tolerance;
}

static lmi_error receive_margin(Arena *scratch, Seeker *s, const Solution *offered)
{
    const Problem *margin = &s->margin->problem;
    Solution solution;
    Solution point;
    double *x = NULL;
    TRY(reduction_undo(scratch, s->solved, s->margin, offered, OFFER_POINT, &solution));
    ALLOCATE(scratch, x, problem_entries(margin));
    solution_gather_x(margin, &solution, x);
    double t = solution.y[problem_constraints(margin) - 1];
    double most = problem_dot(margin, margin->c, x);
    TRY(margin_point(scratch, &s->f->presolved->problem, margin, &solution, &point));

    TRY(receive_ray(scratch, s, &solution, most));
    if (!ray_is_settled(&s->rays))
        TRY(receive_point(scratch, s, &point, t, most));
    s->is_done |= admm_finds_no_room(s, t, most);
    return LMI_OK;
}

/* Without an objective the iterates tend to the middle of the feasible set, and the multipliers to zero. */
static lmi_error receive_plain(Arena *scratch, Seeker *s, const Solution *offered, Offer offer)
{
    Solution solution;
    Assessment assessment;
    TRY(reduction_undo(scratch, s->solved, s->f->presolved, offered, offer, &solution));
    if (offer == OFFER_RAY)
        return receive_ray(scratch, s, &solution, INFINITY);
    TRY(assess(scratch, &s->solved->problem, offered, &assessment));
    double violation = s->f->form == FORM_PRIMAL ? assessment.residuals.primal : assessment.residuals.dual;
    TRY(receive_point(scratch, s, &solution, violation <= 1e-2, violation));
    s->is_done = s->search->evidence.point.holds;
    return LMI_OK;
}

static lmi_error receive(void *data, const Solution *offered, Offer offer, bool *accepted)
{
    Seeker *s = data;
    Arena *scratch = NULL;
    TRY(arena_child(s->search->run->work, &scratch));
    if (!s->margin)
        TRY(receive_plain(scratch, s, offered, offer));
    else if (offer == OFFER_POINT) /* the margin problem has an optimum */
        TRY(receive_margin(scratch, s, offered));
    *accepted = s->is_done || ray_is_settled(&s->rays);
    arena_free(scratch);
    return LMI_OK;
}

static lmi_error pose(Arena *arena, Seeker *s)
{
    const Problem *program = &s->f->presolved->problem;
    Problem posed = *program;
    s->all_strict = s->f->scaled->problem;
    DUPLICATE(arena, s->all_strict.cones, s->all_strict.cones, s->all_strict.cone_count);
    for (Index k = 0; k < s->all_strict.cone_count; k++)
        s->all_strict.cones[k].strict = s->all_strict.cones[k].kind != CONE_FREE;
    if (s->in_all_cones || problem_has_strict_cone(program)) {
        TRY(margin_problem(arena, program, s->in_all_cones, &posed));
        TRY(reduction_start(arena, &posed, &s->margin));
        s->solved = s->margin;
    } else {
        Reduction *plain = NULL;
        DUPLICATE(arena, plain, s->f->standard, 1);
        if (s->f->form == FORM_PRIMAL)
            ALLOCATE(arena, plain->problem.c, problem_entries(&plain->problem));
        else
            ALLOCATE(arena, plain->problem.b, problem_constraints(&plain->problem));
        plain->problem.b_low = NULL;
        s->solved = plain;
        return LMI_OK;
    }
    return lower_to_form(arena, s->f->form, &s->solved);
}

/* The last point may lie on a boundary that only its rank shows. Failing that, it is the best there is. */
static lmi_error finish(Arena *scratch, Seeker *s)
{
    Search *search = s->search;
    const Solution *latest = &s->latest.solution;
    Solution point;
    bool holds = search->evidence.point.holds;
    TRY(ray_watch_finish(&s->rays));
    if (!s->latest.arena || (holds && search->guide.arena) || search->evidence.infeasibility.proves)
        return LMI_OK;
    TRY(reduction_undo(scratch, s->f->presolved, s->f->scaled, latest, OFFER_POINT, &point));
    if (!holds && search_is_open(search) && !s->wants_face)
        TRY(try_point(scratch, s, latest, &point, EFFORT_ALL, &holds));
    TRY(reduction_undo(scratch, s->f->scaled, s->f->program, &point, OFFER_POINT, &point));
    TRY(witness_set(search->run->work, &search->guide, s->f->program, &point));
    if (holds || isfinite(search->iterate_error))
        return LMI_OK;
    TRY(reduction_undo(scratch, s->f->program, search->first.input, &point, OFFER_POINT, &point));
    return record_unproved(scratch, s, latest, &point);
}

static lmi_error seek(Search *search, const Formulation *f, bool in_all_cones, bool wants_face,
                      Feasibility *out)
{
    Seeker s = {
        search,         f,         in_all_cones, wants_face, .rays = ray_watch(search, f, SIDE_PRIMAL),
        .due = NO_ROOM, .out = out};
    Arena *scratch = NULL;
    *out = (Feasibility){0};
    s.rays.wants_face = wants_face;
    TRY(arena_child(search->run->work, &scratch));
    TRY(pose(scratch, &s));
    Task task = {.problem = &s.solved->problem,
                 .stage = s.margin ? "margin" : "solve",
                 .method = search->method,
                 .is_quad = f->is_quad,
                 .eager = true,
                 .receive = receive,
                 .receiver_data = &s,
                 .has_optimum = s.margin != NULL,
                 .budget = search->budget};
    TRY(run_task(search->run, &task, &out->is_affordable));
    TRY(finish(scratch, &s));
    out->face = s.rays.face;
    arena_free(s.latest.arena);
    arena_free(scratch);
    return LMI_OK;
}

lmi_error seek_interior(Search *search, const Formulation *f, bool wants_face, Feasibility *out)
{
    return seek(search, f, true, wants_face, out);
}

lmi_error seek_feasible(Search *search, const Formulation *f, Feasibility *out)
{
    const Problem *program = &f->presolved->problem;
    bool differs = !problem_has_strict_cone(program);
    for (Index k = 0; k < program->cone_count; k++)
        differs |= !program->cones[k].strict && program->cones[k].kind != CONE_FREE;
    TRY(seek(search, f, true, false, out));
    if (differs && out->is_affordable && !search->evidence.point.holds && search_is_open(search))
        TRY(seek(search, f, false, false, out));
    return LMI_OK;
}

/* The y that brings C - A*(y) nearest to `target`, by conjugate gradients on the normal equations. */
static lmi_error fit_slack(Arena *scratch, const Problem *program, double *target, double *y)
{
    const Sparse *a = &program->A;
    double *gradient = NULL;
    double *direction = NULL;
    double *image = NULL;
    double previous = INFINITY;
    ALLOCATE(scratch, gradient, a->rows);
    ALLOCATE(scratch, direction, a->rows);
    ALLOCATE(scratch, image, a->cols);
    vector_add(a->cols, -1, program->c, target);
    double goal = 1e-6 * vector_dot(a->cols, target, target);
    for (int step = 0; step < GUESSING_STEPS; step++) {
        vector_zero(a->rows, gradient);
        sparse_add_product(a, -1, target, gradient);
        double squares = vector_dot(a->rows, gradient, gradient);
        if (!(squares > goal))
            break;
        vector_scale(a->rows, squares / previous, direction);
        vector_add(a->rows, 1, gradient, direction);
        vector_zero(a->cols, image);
        sparse_add_transposed_product(a, -1, direction, image);
        double length = squares / vector_dot(a->cols, image, image);
        vector_add(a->rows, length, direction, y);
        vector_add(a->cols, -length, image, target);
        previous = squares;
    }
    return LMI_OK;
}

lmi_error consider_zero(Arena *scratch, Search *search)
{
    Solution zero;
    Solution point;
    TRY(solution_zero(scratch, &search->first.scaled->problem, &zero));
    return consider_point(scratch, search, &search->first, &zero, EFFORT_INTERIOR, 0, &point);
}

/* The multiple is large enough to outweigh any row of C. */
lmi_error guess_feasible(Arena *scratch, Search *search, const Formulation *f)
{
    const Problem *program = &f->scaled->problem;
    double size = 2 * (1 + problem_c_norm(program));
    double *target = NULL;
    Solution guess;
    Solution point;
    ALLOCATE(scratch, target, problem_entries(program));
    for (const Cone *cone = program->cones; cone < program->cones + program->cone_count; cone++)
        for (Index e = cone->first; e < cone->first + cone->count; e++)
            target[e] = is_on_identity(cone->kind, program->row[e], program->col[e]) ? size : 0;
    TRY(solution_zero(scratch, program, &guess));
    TRY(fit_slack(scratch, program, target, guess.y));
    return consider_point(scratch, search, f, &guess, EFFORT_INTERIOR, 0, &point);
}
