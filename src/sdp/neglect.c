#include "src/sdp/neglect.h"

#include <math.h>

#include "src/linalg/vector.h"

#define NOISE 1e-13 /* of the largest datum */

/* For each entry, the geometric mean of the two diagonal values that bound it in a cone. */
static lmi_error diagonal_means(Arena *scratch, const Problem *problem, const double *values, double **out)
{
    double *root = NULL;
    ALLOCATE(scratch, root, problem_entries(problem));
    ALLOCATE(scratch, *out, problem_entries(problem));
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        Index end = cone->first + cone->count;
        for (Index e = cone->first; e < end; e++)
            if (problem->row[e] == problem->col[e])
                root[problem->row[e]] = sqrt(fabs(values[cone->kind == CONE_SECOND_ORDER ? cone->first : e]));
        for (Index e = cone->first; e < end; e++)
            (*out)[e] = root[problem->row[e]] * root[problem->col[e]];
    }
    return LMI_OK;
}

static double violation_at_zero(const Problem *problem, ConeKind kind, Index entry, double bound)
{
    double c = problem->c[entry];
    if (kind == CONE_FREE)
        return fabs(c);
    if (is_on_identity(kind, problem->row[entry], problem->col[entry]))
        return fmax(-c, 0);
    return fabs(c) > 1.01 * bound ? fabs(c) : 0;
}

lmi_error binding_constants(Arena *arena, const Problem *problem, double *norm)
{
    Arena *scratch = NULL;
    double *violation = NULL;
    TRY(arena_child(arena, &scratch));
    TRY(diagonal_means(scratch, problem, problem->c, &violation));
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        for (Index e = cone->first; e < cone->first + cone->count; e++)
            violation[e] = violation_at_zero(problem, cone->kind, e, violation[e]);
    }
    *norm = vector_norm(problem_entries(problem), violation);
    if (*norm <= NOISE * vector_largest(problem_entries(problem), problem->c))
        *norm = INFINITY;
    arena_free(scratch);
    return LMI_OK;
}

static void drop_negative_diagonal(const Problem *problem, double *x)
{
    for (Index k = 0; k < problem->cone_count; k++) {
        const Cone *cone = &problem->cones[k];
        for (Index e = cone->first; e < cone->first + cone->count; e++)
            if (is_on_identity(cone->kind, problem->row[e], problem->col[e]))
                x[e] = fmax(x[e], 0);
    }
}

lmi_error neglect_of_objective(Arena *arena, const Problem *problem, const Solution *solution,
                               double *neglect)
{
    const Sparse *a = &problem->A;
    Arena *scratch = NULL;
    double *x = NULL;
    double *size = NULL;
    double *image = NULL;
    double *terms = NULL;
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, x, a->cols);
    ALLOCATE(scratch, image, a->rows);
    ALLOCATE(scratch, terms, a->rows);
    solution_gather_x(problem, solution, x);
    drop_negative_diagonal(problem, x);
    problem_apply(problem, x, image);
    TRY(diagonal_means(scratch, problem, x, &size));
    for (Index e = 0; e < a->cols; e++)
        for (Index p = a->start[e]; p < a->start[e + 1]; p++)
            terms[a->row[p]] += fabs(a->value[p]) * size[e];

    double noise = NOISE * vector_largest(a->rows, problem->b);
    *neglect = 0;
    for (Index j = 0; j < a->rows; j++)
        if (fabs(problem->b[j]) > noise)
            *neglect = fmax(*neglect, fabs(image[j] - problem->b[j]) / (fabs(problem->b[j]) + terms[j]));
    arena_free(scratch);
    return LMI_OK;
}
