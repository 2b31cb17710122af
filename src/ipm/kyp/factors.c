#include "src/ipm/kyp/factors.h"

#include <math.h>

#include "src/base/random.h"
#include "src/linalg/eigen.h"
#include "src/linalg/vector.h"

/* Of the largest: what counts as no eigenvalue, or as no difference between K and its factors. */
#define NEGLIGIBLE 1e-10

/* Each unknown of the variable, in order. */
/* NOLINTBEGIN(bugprone-macro-parentheses) */
#define FOR_UNKNOWNS(k, i, j, variable)                  \
    for (Index k = 0, j = 0; j < (variable)->order; j++) \
        for (Index i = j; i < (variable)->order; i++, k++)
/* NOLINTEND(bugprone-macro-parentheses) */

void variable_expand(const SymmetricVariable *variable, const double *y, Dense p)
{
    FOR_UNKNOWNS (k, i, j, variable)
        p.at[i + j * p.stride] = variable->scale[k] * y[variable->first + k];
    dense_mirror(p);
}

void variable_gather(const SymmetricVariable *variable, Dense p, double *y)
{
    FOR_UNKNOWNS (k, i, j, variable)
        y[variable->first + k] = p.at[i + j * p.stride] / variable->scale[k];
}

void variable_expand_rows(const SymmetricVariable *variable, const double *rows, Dense r)
{
    FOR_UNKNOWNS (k, i, j, variable)
        r.at[i + j * r.stride] = rows[variable->first + k] / (variable->scale[k] * (i == j ? 1 : 2));
    dense_mirror(r);
}

void variable_gather_rows(const SymmetricVariable *variable, Dense r, double *rows)
{
    FOR_UNKNOWNS (k, i, j, variable)
        rows[variable->first + k] = r.at[i + j * r.stride] * variable->scale[k] * (i == j ? 1 : 2);
}

typedef struct {
    Arena *arena;
    const Problem *problem;
    const SymmetricVariable *variable;
    const Cone *cone;
    Random random;
    Dense p, image;
    double *y;
    double *v;   /* K(v v') = a b' + b a' */
    Dense ab, w; /* [a b], and W with W'[a b] = I */
} Probe;

/* image = K(p) */
static void apply(Probe *probe)
{
    const Problem *problem = probe->problem;
    const Sparse *a = &problem->A;
    Dense image = probe->image;
    variable_gather(probe->variable, probe->p, probe->y);
    vector_zero(image.rows * image.cols, image.at);
    for (Index e = probe->cone->first; e < probe->cone->first + probe->cone->count; e++) {
        double sum = 0;
        for (Index q = a->start[e]; q < a->start[e + 1]; q++)
            sum += a->value[q] * probe->y[a->row[q]];
        image.at[problem->row[e] + problem->col[e] * image.stride] = sum;
    }
    dense_mirror(image);
}

static double *column(Dense a, Index j)
{
    return a.at + j * a.stride;
}

/* a b' + b a' has one eigenvalue of each sign. */
static lmi_error split_rank_two(Probe *probe, bool *found)
{
    Index n = probe->variable->order;
    Index order = probe->cone->order;
    Eigen *eigen = NULL;
    double *values = NULL;
    TRY(eigen_new(probe->arena, order, &eigen));
    ALLOCATE(probe->arena, values, order);
    for (Index i = 0; i < n; i++)
        probe->v[i] = random_normal(&probe->random);
    dense_gram(1, dense_view(n, 1, probe->v), 0, probe->p);
    apply(probe);
    *found = eigen_decompose(eigen, order, probe->image.at, values);
    double least = fmin(-values[0], values[order - 1]);
    *found = *found && NEGLIGIBLE * least > vector_largest(order - 2, values + 1) / 1e3 &&
             least > sqrt(NEGLIGIBLE) * vector_largest(order, values);
    double up = sqrt(values[order - 1] / 2);
    double down = sqrt(-values[0] / 2);
    for (Index k = 0; k < 2 * order && *found; k++) {
        double rising = column(probe->image, order - 1)[k % order];
        double falling = (k < order ? 1 : -1) * column(probe->image, 0)[k % order];
        probe->ab.at[k] = up * rising + down * falling;
        probe->w.at[k] = (rising / up + falling / down) / 2;
    }
    return LMI_OK;
}

/* Row j of `right` becomes K(v e_j' + e_j v') w1, and that of `left` the same with w2. */
static lmi_error apply_to_each_row(const Probe *probe, Factors f)
{
    const Problem *problem = probe->problem;
    const SymmetricVariable *variable = probe->variable;
    const Sparse *a = &problem->A;
    Index n = variable->order;
    int32_t(*place)[2] = NULL;
    double *sums = NULL;
    ALLOCATE(probe->arena, place, triangle_count(n));
    ALLOCATE(probe->arena, sums, n);
    FOR_UNKNOWNS (k, i, j, variable) {
        place[k][0] = (int32_t)i;
        place[k][1] = (int32_t)j;
    }
    for (Index e = probe->cone->first; e < probe->cone->first + probe->cone->count; e++) {
        Index ends[2] = {problem->row[e], problem->col[e]};
        vector_zero(n, sums);
        for (Index q = a->start[e]; q < a->start[e + 1]; q++) {
            Index k = a->row[q] - variable->first;
            for (int side = 0; side < 2 && k >= 0 && k < triangle_count(n); side++)
                sums[place[k][side]] += a->value[q] / variable->scale[k] * probe->v[place[k][1 - side]];
        }
        for (int side = 0; side < 2 && (side == 0 || ends[0] != ends[1]); side++) {
            vector_add(n, column(probe->w, 0)[ends[1 - side]], sums, column(f.right, ends[side]));
            vector_add(n, column(probe->w, 1)[ends[1 - side]], sums, column(f.left, ends[side]));
        }
    }
    return LMI_OK;
}

/* Those rows are  r + (r'w1) a + (l'w1) b  and  l + (r'w2) a + (l'w2) b.  That leaves open only how the sum
 * l'w1 + r'w2 is shared, so it all goes to l. */
static lmi_error take_off_known_parts(const Probe *probe, Factors f)
{
    Index n = f.left.rows;
    Dense along = dense_view(n, 2, NULL);
    ALLOCATE(probe->arena, along.at, 2 * n);
    dense_product(1, f.right, probe->w, 0, along);
    vector_scale(n, 0.5, along.at);
    dense_product(-1, along, dense_transposed(probe->ab), 1, f.right);
    dense_product(0.5, f.left, probe->w, 0, along);
    vector_zero(n, along.at);
    dense_product(-1, along, dense_transposed(probe->ab), 1, f.left);
    return LMI_OK;
}

/* image = K(p) - (L'p R + R'p L), and the size of K(p). */
static lmi_error find_difference(Probe *probe, Factors f, double *size)
{
    Dense product = f.right;
    ALLOCATE(probe->arena, product.at, product.rows * product.cols);
    apply(probe);
    *size = vector_largest(probe->image.rows * probe->image.cols, probe->image.at);
    dense_product(1, probe->p, f.right, 0, product);
    dense_product(-1, dense_transposed(f.left), product, 1, probe->image);
    dense_product(-1, dense_transposed(product), f.left, 1, probe->image);
    return LMI_OK;
}

/* The true factors are L + t a' and R - t b'. Away from a and b, the difference D at P = I has D w1 = R't and
 * D w2 = -L't; and the true L'v is a. With D w as one more column, least squares gives t. */
static lmi_error share_out(Probe *probe, Factors f)
{
    Index n = f.left.rows;
    Index order = f.left.cols;
    Dense system = dense_view(2 * order + 1, n + 1, NULL);
    Dense along = dense_view(2, n + 1, NULL);
    double *work = NULL;
    double size = 0;
    ALLOCATE(probe->arena, system.at, system.rows * system.cols);
    ALLOCATE(probe->arena, along.at, 2 * (n + 1));
    ALLOCATE(probe->arena, work, dense_qr_work_size(n + 1));
    for (Index k = 0; k < n * n; k++)
        probe->p.at[k] = k % (n + 1) == 0;
    TRY(find_difference(probe, f, &size));
    for (Index side = 0; side < 2; side++) {
        Dense half = dense_part(system, side * order, 0, order, n + 1);
        dense_transpose(side ? f.left : f.right, dense_part(half, 0, 0, order, n));
        dense_apply(side ? -1 : 1, probe->image, column(probe->w, side), 0, column(half, n));
        dense_product(1, dense_transposed(probe->w), half, 0, along);
        dense_product(-1, probe->ab, along, 1, half);
    }
    dense_apply(1, f.left, column(probe->w, 0), 0, work);
    double weight = vector_largest(n * order, f.left.at) / vector_norm(n, probe->v);
    column(system, n)[2 * order] = weight * (1 - vector_dot(n, work, probe->v));
    for (Index i = 0; i < n; i++)
        column(system, i)[2 * order] = weight * probe->v[i];
    dense_qr(system, work);
    Dense t = dense_part(system, 0, n, n, 1);
    dense_transpose(dense_part(system, 0, 0, n, n), probe->p);
    dense_solve_left(dense_transposed(probe->p), t);
    dense_product(1, t, dense_transposed(dense_part(probe->ab, 0, 0, order, 1)), 1, f.left);
    dense_product(-1, t, dense_transposed(dense_part(probe->ab, 0, 1, order, 1)), 1, f.right);
    return LMI_OK;
}

static lmi_error confirm(Probe *probe, Factors f, bool *holds)
{
    double size = 0;
    Index count = probe->image.rows * probe->image.cols;
    for (Index j = 0; j < probe->variable->order; j++)
        for (Index i = j; i < probe->variable->order; i++)
            probe->p.at[i + j * probe->p.stride] = random_normal(&probe->random);
    dense_mirror(probe->p);
    TRY(find_difference(probe, f, &size));
    *holds = vector_is_finite(count, probe->image.at) &&
             vector_largest(count, probe->image.at) <= NEGLIGIBLE * size;
    return LMI_OK;
}

static lmi_error probe_factors(Arena *arena, Probe *probe, Factors *out)
{
    Index n = probe->variable->order;
    Index order = probe->cone->order;
    Factors f = {dense_view(n, order, NULL), dense_view(n, order, NULL)};
    bool found = false;
    ALLOCATE(probe->arena, probe->p.at, n * n);
    ALLOCATE(probe->arena, probe->image.at, order * order);
    ALLOCATE(probe->arena, probe->y, problem_constraints(probe->problem));
    ALLOCATE(probe->arena, probe->v, n);
    ALLOCATE(probe->arena, probe->ab.at, 2 * order);
    ALLOCATE(probe->arena, probe->w.at, 2 * order);
    TRY(split_rank_two(probe, &found));
    if (!found)
        return LMI_OK;
    ALLOCATE(arena, f.left.at, n * order);
    ALLOCATE(arena, f.right.at, n * order);
    TRY(apply_to_each_row(probe, f));
    TRY(take_off_known_parts(probe, f));
    TRY(share_out(probe, f));
    TRY(confirm(probe, f, &found));
    *out = found ? f : *out;
    return LMI_OK;
}

lmi_error find_factors(Arena *arena, const Problem *problem, const SymmetricVariable *variable,
                       const Cone *cone, Factors *out)
{
    Probe probe = {.problem = problem,
                   .variable = variable,
                   .cone = cone,
                   .random = {1},
                   .p = dense_square(variable->order, NULL),
                   .image = dense_square(cone->order, NULL),
                   .ab = dense_view(cone->order, 2, NULL),
                   .w = dense_view(cone->order, 2, NULL)};
    *out = (Factors){0};
    TRY(arena_child(arena, &probe.arena));
    TRY(probe_factors(arena, &probe, out));
    arena_free(probe.arena);
    return LMI_OK;
}
