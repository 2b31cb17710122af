#include "src/solve/inset.h"

#include <math.h>

#include "src/linalg/vector.h"

enum { FEWEST_ITERATIONS = 50, MOST_FAILURES = 3 };

/* The inset, over the iterate's mean eigenvalue, is this times the root of the tolerance. A wider one is
 * reached sooner, and a narrower one is more often feasible. */
#define INSET 2

typedef struct {
    Search *search;
    const Formulation *f;
    Side side; /* of the standard form, that holds the program's cones */
    Problem moved;
    double inset;
    int failures;
} Inset;

static double mean_eigenvalue(const Problem *problem, Side side, const Solution *solution)
{
    double sum = 0;
    double count = 0;
    for (Index k = 0; k < problem->cone_count; k++) {
        const Block *block = &solution->blocks[k];
        for (Index p = 0; p < block->count; p++) {
            bool counts = is_on_identity(problem->cones[k].kind, block->row[p], block->col[p]);
            sum += counts ? side_values(block, side)[p] : 0;
            count += counts;
        }
    }
    return sum / fmax(count, 1);
}

/* X - inset I >= 0 changes b, and Z - inset I >= 0 changes C. */
static lmi_error move_cones(Arena *arena, Inset *in)
{
    Problem *moved = &in->moved;
    double *identity = NULL;
    ALLOCATE(arena, identity, problem_entries(moved));
    for (const Cone *cone = moved->cones; cone < moved->cones + moved->cone_count; cone++)
        for (Index e = cone->first; e < cone->first + cone->count; e++)
            identity[e] = is_on_identity(cone->kind, moved->row[e], moved->col[e]);
    DUPLICATE(arena, moved->b, moved->b, problem_constraints(moved));
    DUPLICATE(arena, moved->c, moved->c, problem_entries(moved));
    if (in->side == SIDE_PRIMAL)
        sparse_add_product(&moved->A, -in->inset, identity, moved->b);
    else
        vector_add(problem_entries(moved), -in->inset, identity, moved->c);
    return LMI_OK;
}

static lmi_error try_point(Arena *scratch, Inset *in, const Solution *offered)
{
    const Problem *moved = &in->moved;
    Assessment assessment;
    Solution point;
    Solution scaled;
    TRY(assess(scratch, moved, offered, &assessment));
    double violation = in->side == SIDE_PRIMAL ? assessment.residuals.primal * (1 + problem_b_norm(moved))
                                               : assessment.residuals.dual * (1 + problem_c_norm(moved));
    if (!(violation < in->inset))
        return LMI_OK;
    TRY(solution_copy(scratch, moved, offered, &point));
    for (Index k = 0; k < moved->cone_count; k++) {
        const Block *block = &point.blocks[k];
        for (Index p = 0; p < block->count; p++)
            if (is_on_identity(moved->cones[k].kind, block->row[p], block->col[p]))
                side_values(block, in->side)[p] += in->inset;
    }
    TRY(reduction_undo(scratch, in->f->standard, in->f->scaled, &point, OFFER_POINT, &scaled));
    TRY(consider_point(scratch, in->search, in->f, &scaled, EFFORT_INTERIOR, 0, &point));
    in->failures += !point.blocks;
    return LMI_OK;
}

static lmi_error receive(void *data, const Solution *offered, Offer offer, bool *accepted)
{
    Inset *in = data;
    Arena *scratch = NULL;
    TRY(arena_child(in->search->run->work, &scratch));
    if (offer == OFFER_POINT)
        TRY(try_point(scratch, in, offered));
    arena_free(scratch);
    *accepted = in->search->evidence.point.holds || in->failures == MOST_FAILURES;
    return LMI_OK;
}

lmi_error seek_inset_point(Arena *scratch, Search *search, const Formulation *f, const Solution *iterate)
{
    Run *run = search->run;
    Inset in = {search, f, f->form == FORM_PRIMAL ? SIDE_PRIMAL : SIDE_DUAL, f->standard->problem, 0, 0};
    bool is_affordable = false;
    in.inset = INSET * sqrt(run->statistics.tolerance) * mean_eigenvalue(&in.moved, in.side, iterate);
    if (!(in.inset > 0))
        return LMI_OK;
    TRY(move_cones(scratch, &in));
    Run branch = run_branch(run, run->work);
    Task task = {.problem = &in.moved,
                 .stage = "margin",
                 .method = run->statistics.method,
                 .eager = true,
                 .receive = receive,
                 .receiver_data = &in,
                 .budget = search->budget};
    branch.monitor.iteration_limit = 2 * run->monitor.iterations + FEWEST_ITERATIONS;
    search->run = &branch;
    lmi_error error = run_task(&branch, &task, &is_affordable);
    search->run = run;
    run_join(run, &branch);
    return error;
}
