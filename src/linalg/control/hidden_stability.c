#include "src/linalg/control/hidden_stability.h"

#include <float.h>

#include "src/linalg/control/balance.h"
#include "src/linalg/control/lyapunov.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/spectrum.h"

/* A change of this share of its largest entry may be what rounding did to a marginal A. */
#define ROUNDING (64 * DBL_EPSILON)

/* The interior-point method sees margins down to about 1e-14, and an LMI has less than its Lyapunov block. */
#define THIN_MARGIN 1e-12

/* States that all drive each other. A is block triangular in such groups, so its poles are theirs. */
typedef struct {
    Matrix a; /* balanced */
    Matrix poles;
    bool is_discrete;
} Group;

/* Warshall's algorithm: entry (i, j) says whether state j drives state i, through any others. */
static lmi_error find_paths(Arena *arena, const Matrix *a, bool **out)
{
    Index n = a->rows;
    bool *drives = NULL;
    ALLOCATE(arena, drives, n * n);
    FOR_NONZEROS (entry, a)
        drives[entry.row + entry.col * n] = true;
    for (Index k = 0; k < n; k++)
        for (Index j = 0; j < n; j++)
            for (Index i = 0; i < n && drives[k + j * n]; i++)
                drives[i + j * n] |= drives[i + k * n];
    *out = drives;
    return LMI_OK;
}

/* There must be room for a group of each state. */
static lmi_error split_into_groups(Arena *arena, const Matrix *a, Group *groups, Index *count)
{
    Index n = a->rows;
    bool *drives = NULL;
    Index *members = NULL;
    TRY(find_paths(arena, a, &drives));
    ALLOCATE(arena, members, n);
    for (Index j = 0; j < n; j++) {
        Selection states = {.items = members};
        Matrix part;
        Units units;
        for (Index i = 0; i < n; i++)
            if (i == j || (drives[i + j * n] && drives[j + i * n]))
                members[states.count++] = i;
        if (members[0] != j)
            continue;
        TRY(matrix_select(arena, a, &states, &states, &part));
        TRY(balance_dynamics(arena, &part, &units, &groups[(*count)++].a));
    }
    return LMI_OK;
}

/* A bound on the terms of any diagonal entry of A X + X A', or of A X A' - X, for a semidefinite X. */
static lmi_error largest_terms(Arena *arena, const Group *group, const Matrix *x, double *largest)
{
    double *state = NULL;
    double *image = NULL;
    ALLOCATE(arena, state, x->rows);
    ALLOCATE(arena, image, x->rows);
    for (Index i = 0; i < x->rows; i++)
        state[i] = sqrt(cabs(matrix_at(x, i, i)));
    FOR_NONZEROS (entry, &group->a)
        image[entry.row] += cabs(entry.value) * state[entry.col];
    *largest = 0;
    for (Index i = 0; i < x->rows; i++)
        *largest = fmax(*largest, group->is_discrete ? image[i] * image[i] + state[i] * state[i]
                                                     : 2 * image[i] * state[i]);
    return LMI_OK;
}

/* The solution of Lyapunov's equation for I has a margin of 1 beside its terms. */
static lmi_error has_thin_margin(Arena *arena, const Group *group, bool *is_thin)
{
    Matrix identity;
    Matrix solution;
    double doubt = 0;
    double terms = 0;
    TRY(matrix_identity(arena, group->a.rows, group->a.rows, &identity));
    TRY(lyapunov_solve(arena, &group->a, &identity, group->is_discrete, &solution, &doubt));
    TRY(largest_terms(arena, group, &solution, &terms));
    *is_thin = !(doubt <= MOST_DOUBT && terms * THIN_MARGIN < 1);
    return LMI_OK;
}

/* The size of the least change of A that makes the point a pole. */
static lmi_error distance_to_pole(Arena *arena, const Matrix *a, Scalar point, double *distance)
{
    Arena *scratch = NULL;
    Matrix shifted;
    Svd svd;
    TRY(arena_child(arena, &scratch));
    TRY(matrix_shift(scratch, a, -point, &shifted));
    TRY(matrix_svd(scratch, &shifted, SVD_VALUES, &svd));
    *distance = creal(matrix_entry(&svd.values, a->rows - 1));
    arena_free(scratch);
    return LMI_OK;
}

/* Whether no change within rounding takes a pole to the nearest point of the boundary. */
static lmi_error stays_stable(Arena *arena, const Group *group, bool *stays)
{
    *stays = true;
    for (Index k = 0; *stays && k < group->a.rows; k++) {
        Scalar pole = matrix_entry(&group->poles, k);
        double distance = INFINITY;
        TRY(context_check(arena_context(arena)));
        if (cimag(pole) >= 0)
            TRY(distance_to_pole(arena, &group->a, nearest_on_boundary(pole, group->is_discrete), &distance));
        *stays = distance > ROUNDING * matrix_largest_entry(&group->a);
    }
    return LMI_OK;
}

lmi_error stability_is_hidden(Arena *arena, const Matrix *a, bool is_discrete, bool *is_hidden)
{
    Arena *scratch = NULL;
    Group *groups = NULL;
    Index count = 0;
    bool is_stable = true;
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, groups, a->rows);
    TRY(split_into_groups(scratch, a, groups, &count));
    for (Group *group = groups; group < groups + count && is_stable; group++) {
        group->is_discrete = is_discrete;
        TRY(system_is_stable(scratch, &group->a, is_discrete, &group->poles, &is_stable));
    }
    *is_hidden = false;
    for (Index k = 0; k < count && is_stable && !*is_hidden; k++)
        TRY(has_thin_margin(scratch, &groups[k], is_hidden));
    for (Index k = 0; k < count && *is_hidden; k++)
        TRY(stays_stable(scratch, &groups[k], is_hidden));
    arena_free(scratch);
    return LMI_OK;
}
