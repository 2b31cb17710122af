#include "src/sdp/certificate.h"

#include <float.h>
#include <math.h>

#include "src/linalg/vector.h"
#include "src/sdp/residuals.h"

/* In an open cone, X must vanish off the pattern: each entry there multiplies an unknown of its own. */
static double squares_off_pattern(const Problem *problem, const Solution *ray)
{
    double squares = 0;
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        const Block *block = &ray->blocks[k];
        for (Index p = 0, e = cone->first; p < block->count && cone->open; p++) {
            if (e < cone->first + cone->count && problem->row[e] == block->row[p] &&
                problem->col[e] == block->col[p])
                e++;
            else
                squares += 4 * block->x[p] * block->x[p];
        }
    }
    return squares;
}

/* Moves each block that is outside its cone back in, along the identity. Returns the strict cones' trace. */
static lmi_error shift_into_cone(Arena *scratch, const Problem *problem, const Solution *ray, double *x,
                                 double *strict_trace)
{
    *strict_trace = 0;
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        Problem alone = {.cone_count = 1, .cones = problem->cones + k};
        double shift = 0;
        TRY(cone_violation_of_x(scratch, &alone, &(Solution){.blocks = ray->blocks + k}, 0, &shift));
        for (Index e = cone->first; e < cone->first + cone->count; e++) {
            if (!is_on_identity(cone->kind, problem->row[e], problem->col[e]))
                continue;
            if (cone->kind != CONE_NONNEGATIVE)
                x[e] += shift;
            else if (x[e] < 0)
                x[e] = 0;
            *strict_trace += cone->strict ? x[e] : 0;
        }
    }
    return LMI_OK;
}

/* For a y as described,  margin × trace <= <X, C - A*(y)> <= <C, X> + |A(X)| |y|. */
lmi_error infeasibility_bound(Arena *arena, const Problem *problem, const Solution *ray, double *bound)
{
    const Sparse *a = &problem->A;
    Arena *scratch = NULL;
    double *x = NULL;
    double *image = NULL;
    double *terms = NULL;
    double trace = 0;
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, x, a->cols);
    ALLOCATE(scratch, image, a->rows);
    ALLOCATE(scratch, terms, a->rows);
    solution_gather_x(problem, ray, x);
    TRY(shift_into_cone(scratch, problem, ray, x, &trace));
    problem_apply(problem, x, image);

    double value = problem_dot(problem, problem->c, x);
    for (Index e = 0; e < a->cols; e++) {
        value += 4 * DBL_EPSILON * fabs(problem->c[e] * x[e]);
        x[e] = fabs(x[e]) / entry_weight(problem, e);
    }
    problem_apply_terms(problem, 0, x, terms);
    double residual = sqrt(vector_dot(a->rows, image, image) + squares_off_pattern(problem, ray));
    residual += 4 * DBL_EPSILON * vector_norm(a->rows, terms);
    *bound = fmax(residual, value) / (trace + fmax(-value, 0));
    if (!(*bound >= 0) || !isfinite(residual + value + trace))
        *bound = INFINITY;
    arena_free(scratch);
    return LMI_OK;
}

/* For an X as described,  b'y = <X, A*(y)> <= size of X × the violation of -A*(y). */
lmi_error unboundedness_bound(Arena *arena, const Problem *problem, const Solution *ray, double *bound)
{
    Index m = problem_constraints(problem);
    double gain = vector_dot(m, problem->b, ray->y);
    for (Index j = 0; j < m; j++)
        gain -= 1e3 * DBL_EPSILON * fabs(problem->b[j] * ray->y[j]);
    *bound = INFINITY;
    if (!(gain > 0) || !isfinite(gain))
        return LMI_OK;

    Arena *scratch = NULL;
    Solution exact = *ray;
    double *slack = NULL;
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, slack, problem_entries(problem));
    DUPLICATE(scratch, exact.blocks, ray->blocks, problem->cone_count);
    problem_slack(problem, 0, ray->y, slack);
    double squares = 0;
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        Block own = cone_pattern(problem, k);
        if (cone->kind == CONE_FREE)
            squares += vector_dot(cone->count, slack + cone->first, slack + cone->first);
        DUPLICATE(scratch, exact.blocks[k].z, ray->blocks[k].z, exact.blocks[k].count);
        (cone->open ? block_overwrite : block_transfer)(&own, slack + cone->first, &exact.blocks[k],
                                                        exact.blocks[k].z);
    }
    double violation = 0;
    TRY(cone_violation_of_z(scratch, problem, &exact, sqrt(squares), &violation));
    if (vector_is_finite(problem_entries(problem), slack))
        *bound = violation * (1 + problem_b_norm(problem)) / gain;
    arena_free(scratch);
    return LMI_OK;
}
