#include "src/solve/constants.h"

#include "src/linalg/eigen.h"
#include "src/prepare/tidy.h"

enum { LARGEST_ORDER = 500 }; /* a larger matrix is left to the solver */

static lmi_error refute_scalars(Arena *scratch, const Problem *program, Index k, Block *multiplier,
                                bool *found)
{
    const Cone *cone = &program->cones[k];
    for (Index i = 0; i < cone->count && !*found; i++) {
        double c = program->c[cone->first + i];
        *found = entry_is_false(program, cone, cone->first + i);
        if (*found) {
            TRY(block_on_cone(scratch, program, k, multiplier));
            multiplier->x[i] = c == 0 ? 1 : -1 / c;
        }
    }
    return LMI_OK;
}

/* The multiplier is v v', for the eigenvector v of the least eigenvalue. */
static lmi_error refute_matrix(Arena *scratch, const Problem *program, Index k, Block *multiplier,
                               bool *found)
{
    const Cone *cone = &program->cones[k];
    Index n = cone->order;
    Eigen *eigen = NULL;
    double *vectors = NULL;
    double *values = NULL;
    if (program->A.start[cone->first] < program->A.start[cone->first + cone->count] || n > LARGEST_ORDER)
        return LMI_OK;
    TRY(eigen_new(scratch, n, &eigen));
    ALLOCATE(scratch, vectors, n * n);
    ALLOCATE(scratch, values, n);
    for (Index e = cone->first; e < cone->first + cone->count; e++)
        vectors[program->row[e] + program->col[e] * n] = program->c[e];
    *found = eigen_decompose(eigen, n, vectors, values) && values[0] < -1e-12 * values[n - 1];
    if (!*found)
        return LMI_OK;
    TRY(block_on_cliques(scratch, n, NULL, multiplier));
    for (Index p = 0; p < multiplier->count; p++)
        multiplier->x[p] = vectors[multiplier->row[p]] * vectors[multiplier->col[p]];
    return LMI_OK;
}

static lmi_error consider_multiplier(Arena *scratch, Search *search, Index k, Block multiplier)
{
    Solution ray;
    bool settled = false;
    TRY(solution_zero(scratch, &search->path.balanced->problem, &ray));
    ray.blocks[k] = multiplier;
    return consider_ray(scratch, search, &ray, RAY_OF_X, &settled);
}

lmi_error search_false_constant(Search *search)
{
    const Problem *program = &search->path.balanced->problem;
    Arena *scratch = NULL;
    TRY(arena_child(search->run->work, &scratch));
    for (Index k = 0; k < program->cone_count && !search_has_ray(search); k++) {
        Block multiplier;
        bool found = false;
        if (program->cones[k].kind == CONE_SEMIDEFINITE)
            TRY(refute_matrix(scratch, program, k, &multiplier, &found));
        else if (program->cones[k].kind != CONE_SECOND_ORDER)
            TRY(refute_scalars(scratch, program, k, &multiplier, &found));
        if (found)
            TRY(consider_multiplier(scratch, search, k, multiplier));
    }
    arena_free(scratch);
    return LMI_OK;
}
