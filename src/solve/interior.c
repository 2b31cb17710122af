/* The search for a strictly feasible point, by the margin problem. */
#include <math.h>

#include "src/linalg/vector.h"
#include "src/prepare/form.h"
#include "src/prepare/margin.h"
#include "src/sdp/strict.h"
#include "src/solve/feasible.h"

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
    Task task = {.problem = &interior.solved->problem,
                 .stage = "margin",
                 .eager = true,
                 .judge = judge_interior,
                 .is_settled = interior_is_settled,
                 .judge_data = &interior,
                 .has_optimum = true};
    TRY(run_task(search->run, &task));
    arena_free(scratch);
    return LMI_OK;
}
