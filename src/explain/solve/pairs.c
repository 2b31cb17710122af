#include "src/explain/solve/pairs.h"

#include <math.h>

#include "lang/answer/point.h"
#include "src/linalg/vector.h"
#include "src/prepare/balance.h"

static bool is_certificate(const Pairs *pairs)
{
    return pairs->solved->outcome->status == LMI_INFEASIBLE;
}

/* A logdet is solved as a root of the determinant. This is how much larger its multipliers are than the
 * root's. */
static double logarithm_factor(const Pairs *pairs)
{
    const Program *program = pairs->subject->program;
    if (!program || program->log_weight == 0)
        return 1;
    double root = exp((pairs->solved->outcome->objective - program->log_offset) / program->log_weight);
    double factor = fabs(program->log_weight / root);
    return isnormal(factor) ? factor : 1;
}

/* What X = 1 and Z = 1 in the balanced problem are in the user's. */
static lmi_error find_units(Arena *arena, const Problem *problem, Solution *out)
{
    const Reduction *start = NULL;
    Solution ones;

    TRY(reduction_start(arena, problem, &start));
    const Reduction *balanced = start;
    TRY(balance(arena, BALANCE_BEST, &balanced));
    TRY(solution_zero(arena, problem, &ones));
    for (Block *block = ones.blocks; block < ones.blocks + problem->cone_count; block++) {
        for (Index p = 0; p < block->count; p++) {
            block->x[p] = 1;
            block->z[p] = 1;
        }
    }
    return reduction_undo(arena, balanced, start, &ones, OFFER_POINT, out);
}

static lmi_error diagonal_of(Arena *arena, const Block *block, const double *values, double scale,
                             const double **out)
{
    double *diagonal = NULL;
    ALLOCATE(arena, diagonal, block->order);
    for (Index p = 0; p < block->count; p++)
        if (block->row[p] == block->col[p])
            diagonal[block->row[p]] = scale * values[p];
    *out = diagonal;
    return LMI_OK;
}

/* Z on the point's block, from the cone's own entries. An open cone keeps what it has on its fill. */
static lmi_error spread_slack(Arena *arena, const Pairs *pairs, Index k, const double *slack, double **out)
{
    const Problem *problem = pairs->problem;
    const Cone *cone = &problem->cones[k];
    const Block *block = &pairs->point.blocks[k];
    ALLOCATE(arena, *out, block->count);
    for (Index p = 0, e = cone->first; p < block->count; p++) {
        bool is_own = e < cone->first + cone->count && problem->row[e] == block->row[p] &&
                      problem->col[e] == block->col[p];
        if (is_own)
            (*out)[p] = slack[e++];
        else if (cone->open)
            (*out)[p] = block->z[p];
    }
    return LMI_OK;
}

static lmi_error pair_of_cone(Arena *arena, const Pairs *pairs, Index k, const double *slack,
                              const Block *units, Pair *out)
{
    const Cone *cone = &pairs->problem->cones[k];
    const Block *block = &pairs->point.blocks[k];
    Factor x = {.values = block->x, .is_partial = !cone->open};
    Factor z = {.values = block->z, .is_partial = cone->open};
    TRY(context_check(arena_context(arena)));
    if (slack) {
        double *values = NULL;
        TRY(spread_slack(arena, pairs, k, slack, &values));
        z.values = values;
    }
    TRY(diagonal_of(arena, units, units->x, logarithm_factor(pairs), &x.unit));
    TRY(diagonal_of(arena, units, units->z, 1, &z.unit));
    bool is_primal = pairs->problem->asked == SIDE_PRIMAL;
    *out = (Pair){.cone = k, .kind = cone->kind, .block = block};
    out->slack = is_primal ? x : z;
    out->multiplier = is_primal ? z : x;
    return LMI_OK;
}

/* A(X) - b, whose multiplier is y. */
static lmi_error pair_of_equalities(Arena *arena, const Pairs *pairs, Pair *out)
{
    const Problem *problem = pairs->problem;
    Index m = problem_constraints(problem);
    Block *block = NULL;
    double *x = NULL;
    double *errors = NULL;
    ALLOCATE(arena, block, 1);
    ALLOCATE(arena, x, problem_entries(problem));
    ALLOCATE(arena, errors, m);
    *block = (Block){.order = m, .count = m};
    solution_gather_x(problem, &pairs->point, x);
    problem_apply(problem, x, errors);
    vector_add(m, -1, problem->b, errors);
    *out = (Pair){.cone = NO_INDEX, .kind = CONE_FREE, .block = block};
    out->slack.values = errors;
    out->multiplier.values = pairs->point.y;
    return LMI_OK;
}

/* The program has only a bound on each convex function. The user's slack has the function's value. */
static lmi_error read_curved_slack(Arena *arena, Point *point, Index constraint, Pair *pair)
{
    const Origin *origin = point_origin(point, constraint);
    const Block *block = pair->block;
    double *values = NULL;
    ALLOCATE(arena, values, block->count);
    for (Index p = 0; p < block->count; p++) {
        Row at = {.row = block->row[p], .col = block->col[p]};
        Reading reading = {0};
        if (pair->kind != CONE_SEMIDEFINITE)
            at = point->model->lowering->rows[origin->first_row + p];
        if (at.row != NO_INDEX)
            TRY(forward_entry(point->forward, origin->expr, at.row, at.col, &reading));
        values[p] = creal(reading.value);
    }
    pair->slack.values = values;
    return LMI_OK;
}

static bool is_idle(const Point *point, Index constraint)
{
    const Cone *cone = point_cone(point, constraint);
    if (cone->kind == CONE_SEMIDEFINITE)
        return cone->source != constraint;
    const Row *first = &point->model->lowering->rows[point_origin(point, constraint)->first_row];
    return first->row == NO_INDEX && !cone->strict;
}

static lmi_error list_model_pairs(Arena *arena, Pairs *pairs, const double *slack, const Solution *units)
{
    const Model *model = pairs->subject->model;
    Point point;
    TRY(point_start(arena, model, &pairs->point, NULL, &point));
    for (Index k = 0; k < pairs->count; k++) {
        Pair *pair = &pairs->pairs[k];
        const Expr *expr = model->constraints[k].expr;
        Index cone = point_origin(&point, k)->cone;
        TRY(pair_of_cone(arena, pairs, cone, slack, &units->blocks[cone], pair));
        pair->is_idle = is_idle(&point, k);
        pair->is_embedded = pair->kind == CONE_SEMIDEFINITE && pair->block->order != expr->rows;
        if (slack && expr->is_curved)
            TRY(read_curved_slack(arena, &point, k, pair));
    }
    return LMI_OK;
}

/* In primal form a free cone is no constraint, and the equalities come last. */
static lmi_error list_file_pairs(Arena *arena, Pairs *pairs, const double *slack, const Solution *units)
{
    const Problem *problem = pairs->problem;
    Index count = 0;
    for (Index k = 0; k < problem->cone_count; k++)
        if (problem->asked == SIDE_DUAL || problem->cones[k].kind != CONE_FREE)
            TRY(pair_of_cone(arena, pairs, k, slack, &units->blocks[k], &pairs->pairs[count++]));
    return count < pairs->count ? pair_of_equalities(arena, pairs, &pairs->pairs[count]) : LMI_OK;
}

static void normalize_certificate(const Problem *problem, Solution *ray)
{
    bool is_primal = problem->asked == SIDE_PRIMAL;
    double largest = is_primal ? vector_largest(problem_constraints(problem), ray->y) : 0;
    for (Block *block = ray->blocks; block < ray->blocks + problem->cone_count; block++)
        largest = fmax(largest, vector_largest(block->count, is_primal ? block->z : block->x));
    vector_scale(problem_constraints(problem), 1 / largest, ray->y);
    for (Block *block = ray->blocks; block < ray->blocks + problem->cone_count; block++)
        vector_scale(block->count, 1 / largest, is_primal ? block->z : block->x);
}

static lmi_error take_file_point(Arena *arena, Pairs *pairs)
{
    const Solved *solved = pairs->solved;
    Solution point;
    pairs->problem = &solved->stated->problem;
    TRY(reduction_undo(arena, solved->lowered, solved->stated, &solved->outcome->point,
                       is_certificate(pairs) ? OFFER_RAY : OFFER_POINT, &point));
    TRY(solution_copy(arena, pairs->problem, &point, &pairs->point));
    if (is_certificate(pairs))
        normalize_certificate(pairs->problem, &pairs->point);
    return LMI_OK;
}

lmi_error pairs_of(Arena *arena, const Subject *subject, const Solved *solved, Pairs *out)
{
    Solution units;
    double *slack = NULL;
    *out = (Pairs){subject, solved, subject->problem, solved->outcome->point,
                   .count = subject->summary->constraint_count};
    if (!subject->model)
        TRY(take_file_point(arena, out));
    if (!is_certificate(out)) {
        ALLOCATE(arena, slack, problem_entries(out->problem));
        problem_slack(out->problem, 1, out->point.y, slack);
    }
    ALLOCATE(arena, out->pairs, out->count);
    TRY(find_units(arena, out->problem, &units));
    TRY((subject->model ? list_model_pairs : list_file_pairs)(arena, out, slack, &units));
    for (Index k = 0; k < out->count; k++)
        out->pairs[k].summary = &subject->summary->constraints[k];
    return LMI_OK;
}

double pair_inner_product(const Pair *pair)
{
    const Block *block = pair->block;
    double sum = 0;
    for (Index p = 0; p < block->count; p++) {
        bool has_mirror = pair->kind == CONE_SEMIDEFINITE && block->row[p] != block->col[p];
        sum += (has_mirror ? 2 : 1) * pair->slack.values[p] * pair->multiplier.values[p];
    }
    return sum;
}

lmi_error pairs_dual_value(Arena *arena, const Pairs *pairs, double *value)
{
    const Problem *problem = pairs->problem;
    const Program *program = pairs->subject->program;
    double *x = NULL;
    ALLOCATE(arena, x, problem_entries(problem));
    solution_gather_x(problem, &pairs->point, x);
    double own = problem->asked == SIDE_PRIMAL
                     ? vector_dot(problem_constraints(problem), problem->b, pairs->point.y)
                     : problem_dot(problem, problem->c, x) / logarithm_factor(pairs);
    *value = problem->scale * own + problem->offset;
    if (program && program->log_weight != 0)
        *value = program->log_weight * log(fabs(*value)) + program->log_offset;
    return LMI_OK;
}
