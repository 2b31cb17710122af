#include "src/sdp/residuals.h"

#include <math.h>

#include "src/linalg/definite.h"
#include "src/linalg/vector.h"

double residuals_worst(Residuals residuals)
{
    if (isnan(residuals.primal + residuals.dual + residuals.gap))
        return INFINITY;
    return fmax(residuals.primal, fmax(residuals.dual, residuals.gap));
}

double vector_cone_margin(ConeKind kind, Index order, const double *values)
{
    if (kind == CONE_SECOND_ORDER)
        return values[0] - vector_norm(order - 1, values + 1);
    double least = INFINITY;
    for (Index i = 0; i < order; i++)
        least = values[i] < least || isnan(values[i]) ? values[i] : least;
    return least;
}

/* `partial` says that entries off the block's pattern are unknown, not zero. */
static lmi_error raise_to_violation(Arena *arena, ConeKind kind, const Block *block, const double *values,
                                    bool partial, double *violation)
{
    if (kind == CONE_FREE || vector_largest(block->count, values) == 0)
        return LMI_OK;
    double smallest = 0;
    bool definite = false;
    bool is_sampled = false;
    Triangle whole = {block->order, block->count, block->row,
                      block->col,   values,       .is_sampled = block->vectors ? &is_sampled : NULL};
    if (kind != CONE_SEMIDEFINITE) {
        smallest = vector_cone_margin(kind, block->order, values);
    } else if (partial) {
        TRY(block_is_definite(arena, block, values, *violation, &definite));
        if (!definite)
            TRY(block_smallest_eigenvalue(arena, block, values, &smallest));
    } else {
        TRY(triangle_is_definite(arena, &whole, *violation, &definite));
        if (!definite)
            TRY(triangle_smallest_eigenvalue(arena, &whole, &smallest));
    }
    *violation = isnan(smallest) ? INFINITY : fmax(*violation, -smallest);
    return LMI_OK;
}

lmi_error cone_violation_of_x(Arena *arena, const Problem *problem, const Solution *solution, double least,
                              double *violation)
{
    *violation = least;
    for (Index k = 0; k < problem->cone_count && isfinite(*violation); k++) {
        const Block *block = &solution->blocks[k];
        TRY(raise_to_violation(arena, problem->cones[k].kind, block, block->x, !problem->cones[k].open,
                               violation));
    }
    return LMI_OK;
}

lmi_error cone_violation_of_z(Arena *arena, const Problem *problem, const Solution *solution, double least,
                              double *violation)
{
    *violation = least;
    for (Index k = 0; k < problem->cone_count && isfinite(*violation); k++) {
        const Block *block = &solution->blocks[k];
        TRY(raise_to_violation(arena, problem->cones[k].kind, block, block->z, problem->cones[k].open,
                               violation));
    }
    return LMI_OK;
}

typedef struct {
    double squares;         /* |R|^2, where R = C - A*(y) - Z */
    double weighted;        /* <X, R> */
    double complementarity; /* <X, Z> */
} DualSums;

static void add_dual_sums(const Problem *problem, const Cone *cone, const Block *block, const double *slack,
                          DualSums *sums)
{
    Index e = cone->first;
    for (Index p = 0; p < block->count; p++) {
        bool own = e < cone->first + cone->count && problem->row[e] == block->row[p] &&
                   problem->col[e] == block->col[p];
        double weight = block->row[p] == block->col[p] ? 1 : 2;
        double z = cone->kind == CONE_FREE ? 0 : block->z[p];
        double residual = own ? slack[e++] - z : (cone->open ? 0 : -z);
        sums->squares += weight * residual * residual;
        sums->weighted += weight * block->x[p] * residual;
        sums->complementarity += weight * block->x[p] * z;
    }
}

lmi_error assess(Arena *arena, const Problem *problem, const Solution *solution, Assessment *out)
{
    Index m = problem_constraints(problem);
    Arena *scratch = NULL;
    double *on_entries = NULL;
    double *excess = NULL;
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, on_entries, problem_entries(problem));
    ALLOCATE(scratch, excess, m);

    solution_gather_x(problem, solution, on_entries);
    problem_apply(problem, on_entries, excess);
    vector_add(m, -1, problem->b, excess);
    double primal_value = problem_dot(problem, problem->c, on_entries);
    double dual_value = vector_dot(m, problem->b, solution->y);

    DualSums sums = {0};
    problem_slack(problem, 1, solution->y, on_entries);
    for (Index k = 0; k < problem->cone_count; k++)
        add_dual_sums(problem, &problem->cones[k], &solution->blocks[k], on_entries, &sums);

    Residuals *residuals = &out->residuals;
    TRY(cone_violation_of_x(scratch, problem, solution, vector_norm(m, excess), &residuals->primal));
    TRY(cone_violation_of_z(scratch, problem, solution, sqrt(sums.squares), &residuals->dual));
    residuals->primal /= 1 + problem_b_norm(problem);
    residuals->dual /= 1 + problem_c_norm(problem);
    residuals->gap = fabs(primal_value - dual_value) / (1 + fabs(primal_value) + fabs(dual_value));

    double infeasibility = fmax(fabs(sums.weighted), fabs(vector_dot(m, solution->y, excess)));
    out->value_error = fabs(problem->scale) * fmax(fabs(sums.complementarity), infeasibility);
    out->objective = problem_objective(problem, primal_value, dual_value);
    arena_free(scratch);
    return LMI_OK;
}
