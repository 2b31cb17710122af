#include "src/ipm/structure/factors.h"

#include <math.h>

#include "src/base/random.h"
#include "src/linalg/vector.h"
#include "src/sdp/unexpanded.h"

/* Of the largest: what counts as no difference between K and its factors. */
#define NEGLIGIBLE 1e-10

/* Of the largest: the least eigenvalue that tells a rank of two from a rank of one. */
#define SECOND_RANK 1e-5

/* The variable's coefficients in an entry are those of A from `first` to `end`. */
typedef struct {
    Index first, end;
} Span;

typedef struct {
    Arena *arena;
    const Problem *problem;
    const Cone *cone;
    MatrixVariable variable; /* as if its unknowns came first */
    Index first;
    Span *spans;                /* of each of the cone's entries */
    const Unexpanded *products; /* if they are this variable's */
    double *on_entries;
    Random random;
    Dense matrix, image, product;
    double *y;
    double *u, *v; /* K(u v') = a b' + b a'. They are the same for a symmetric variable. */
    Dense ab, w;   /* [a b], and W with W'[a b] = I */
} Probe;

static Span variable_span(const MatrixVariable *variable, const Sparse *a, Index entry)
{
    Index first = a->start[entry];
    Index count = a->start[entry + 1] - first;
    return (Span){
        first + index_lower_bound(a->row + first, count, variable->first),
        first + index_lower_bound(a->row + first, count, variable->first + variable_unknowns(variable))};
}

/* image = K(matrix) */
static void apply(Probe *probe)
{
    const Problem *problem = probe->problem;
    const Sparse *a = &problem->A;
    Dense image = probe->image;
    variable_gather(&probe->variable, probe->matrix, probe->y);
    vector_zero(image.rows * image.cols, image.at);
    vector_zero(probe->cone->count, probe->on_entries);
    if (probe->products)
        unexpanded_add_to_cone(problem, probe->cone, IN_VALUES, 1, probe->y, probe->on_entries);
    for (Index p = 0, e = probe->cone->first; p < probe->cone->count; p++, e++) {
        double sum = probe->on_entries[p];
        for (Index q = probe->spans[p].first; q < probe->spans[p].end; q++)
            sum += a->value[q] * probe->y[a->row[q] - probe->first];
        image.at[problem->row[e] + problem->col[e] * image.stride] = sum;
    }
    dense_mirror(image);
}

static double *column(Dense a, Index j)
{
    return a.at + j * a.stride;
}

static Dense as_column(Index count, double *at)
{
    return dense_view(count, 1, at);
}

/* Takes the direction of the longest column out of all columns. `shares` gets how much of it each had. */
static double deflate(Dense a, double *direction, double *shares)
{
    double length = 0;
    vector_zero(a.rows, direction);
    for (Index j = 0; j < a.cols; j++) {
        if (vector_norm(a.rows, column(a, j)) > length) {
            length = vector_norm(a.rows, column(a, j));
            vector_copy(a.rows, column(a, j), direction);
        }
    }
    vector_scale(a.rows, length > 0 ? 1 / length : 0, direction);
    dense_apply(1, dense_transposed(a), direction, 0, shares);
    dense_product(-1, as_column(a.rows, direction), dense_transposed(as_column(a.cols, shares)), 1, a);
    return length;
}

/* Sets `ab` and `w` from K(u v'), and returns its rank, or 0 if that is more than two. On an orthonormal
 * basis of its range it is a 2 by 2 matrix, with one eigenvalue of each sign. At rank one, b is a or -a. */
static int split_image(Probe *probe)
{
    Index order = probe->cone->order;
    Dense basis = dense_view(order, 2, probe->product.at);
    double *first = column(basis, 0);
    double *second = column(basis, 1);
    double *shares = probe->ab.at;
    double size = deflate(probe->image, first, shares);
    double corner = vector_dot(order, first, shares);
    bool has_second = deflate(probe->image, second, shares + order) > SECOND_RANK * size;
    if (!(vector_largest(order * order, probe->image.at) < SECOND_RANK * size))
        return 0;
    double off = has_second ? vector_dot(order, second, shares) : 0;
    double other = has_second ? vector_dot(order, second, shares + order) : 0;
    double radius = hypot((corner - other) / 2, off);
    double up = sqrt(((corner + other) / 2 + radius) / 2);
    double down = sqrt((radius - (corner + other) / 2) / 2);
    double angle = atan2(off, (corner - other) / 2) / 2;
    double c = cos(angle);
    double s = sin(angle);
    double to_ab[] = {up * c - down * s, up * s + down * c, up * c + down * s, up * s - down * c};
    double to_w[] = {c / up - s / down, s / up + c / down, c / up + s / down, s / up - c / down};
    dense_product(1, basis, dense_square(2, to_ab), 0, probe->ab);
    dense_product(0.5, basis, dense_square(2, to_w), 0, probe->w);
    if (!has_second)
        return 1;
    return fmin(up, down) > sqrt(SECOND_RANK) * fmax(up, down) && isfinite(up + down) ? 2 : 0;
}

/* Adds K(v e_j' + e_j v') w to row j of `out`, for the unexpanded terms. Each of L and R adds itself times a
 * number, and a column times a row. */
static lmi_error add_products_to_rows(const Probe *probe, const double *w, Dense out)
{
    const Unexpanded *k = probe->products;
    Dense sides[] = {out, out};
    double *on_rows = NULL;
    double *on_lines = NULL;
    ALLOCATE(probe->arena, sides[0].at, out.rows * out.cols);
    ALLOCATE(probe->arena, sides[1].at, out.rows * out.cols);
    ALLOCATE(probe->arena, on_rows, out.rows);
    ALLOCATE(probe->arena, on_lines, out.cols);
    for (const TwoSided *t = k->terms; t < k->terms + k->count; t++) {
        double weight = (double)t->weight / 2;
        unexpanded_multiplicand(k, &t->left, sides[0]);
        unexpanded_multiplicand(k, &t->right, sides[1]);
        for (int side = 0; side < 2; side++) {
            dense_apply(weight, sides[side], w, 0, on_rows);
            dense_apply(1, dense_transposed(sides[1 - side]), probe->v, 0, on_lines);
            vector_add(out.rows * out.cols, vector_dot(out.rows, on_rows, probe->v), sides[1 - side].at,
                       out.at);
            dense_product(1, as_column(out.rows, on_rows), dense_transposed(as_column(out.cols, on_lines)), 1,
                          out);
        }
    }
    return LMI_OK;
}

/* Row j of `right` becomes K(u e_j') w1, and row i of `left` becomes K(e_i v') w2. A symmetric variable gets
 * the sum of e_j v' and its transpose for both. */
static lmi_error apply_to_each_row(const Probe *probe, const double *w1, const double *w2, Factors f)
{
    const Problem *problem = probe->problem;
    const MatrixVariable *variable = &probe->variable;
    const Sparse *a = &problem->A;
    int32_t(*place)[2] = NULL;
    double *by_row = NULL;
    ALLOCATE(probe->arena, place, variable_unknowns(variable));
    ALLOCATE(probe->arena, by_row, variable->rows + variable->cols);
    double *by_col = by_row + (variable->is_symmetric ? 0 : variable->rows);
    FOR_UNKNOWNS (k, i, j, variable) {
        place[k][0] = (int32_t)i;
        place[k][1] = (int32_t)j;
    }
    vector_zero(f.left.rows * f.left.cols, f.left.at);
    vector_zero(f.right.rows * f.right.cols, f.right.at);
    for (Index p = 0, e = probe->cone->first; p < probe->cone->count; p++, e++) {
        Index ends[2] = {problem->row[e], problem->col[e]};
        if (probe->spans[p].first == probe->spans[p].end)
            continue;
        vector_zero(variable->rows + variable->cols, by_row);
        for (Index q = probe->spans[p].first; q < probe->spans[p].end; q++) {
            Index k = a->row[q] - probe->first;
            double value = a->value[q] / variable->scale[k];
            by_row[place[k][0]] += value * probe->v[place[k][1]];
            by_col[place[k][1]] += value * probe->u[place[k][0]];
        }
        for (int side = 0; side < 2 && (side == 0 || ends[0] != ends[1]); side++) {
            vector_add(variable->cols, w1[ends[1 - side]], by_col, column(f.right, ends[side]));
            vector_add(variable->rows, w2[ends[1 - side]], by_row, column(f.left, ends[side]));
        }
    }
    if (probe->products)
        TRY(add_products_to_rows(probe, w1, f.right));
    return probe->products ? add_products_to_rows(probe, w2, f.left) : LMI_OK;
}

/* Each row is  r + (r'w) a,  with w'a = 1, and becomes r. */
static void take_off(const Probe *probe, Dense rows, double *w, double *a)
{
    Dense along = as_column(rows.rows, probe->product.at);
    dense_apply(0.5, rows, w, 0, along.at);
    dense_product(-1, along, dense_transposed(as_column(rows.cols, a)), 1, rows);
}

/* image = K(matrix) - (L'matrix R + R'matrix'L). Returns the size of K(matrix). */
static double find_difference(Probe *probe, Factors f)
{
    Dense product = dense_view(f.left.rows, f.left.cols, probe->product.at);
    apply(probe);
    double size = vector_largest(probe->image.rows * probe->image.cols, probe->image.at);
    dense_product(1, probe->matrix, f.right, 0, product);
    dense_product(-1, dense_transposed(f.left), product, 1, probe->image);
    dense_product(-1, dense_transposed(product), f.left, 1, probe->image);
    return size;
}

static bool confirm(Probe *probe, Factors f)
{
    Index count = probe->image.rows * probe->image.cols;
    for (Index k = 0; k < variable_unknowns(&probe->variable); k++)
        probe->y[k] = (random_uniform(&probe->random) - 0.5) / probe->variable.scale[k];
    variable_expand(&probe->variable, probe->y, probe->matrix);
    double size = find_difference(probe, f);
    return vector_is_finite(count, probe->image.at) &&
           vector_largest(count, probe->image.at) <= NEGLIGIBLE * size;
}

/* For a general variable, and for a congruence: a is L'u, and b is R'v. Any w with w'a = 1 serves. */
static lmi_error read_one_sided(Probe *probe, double *a, double *b, Factors f)
{
    Index order = probe->cone->order;
    for (Index i = 0; i < order; i++) {
        column(probe->w, 0)[i] = a[i];
        column(probe->w, 1)[i] = b[i];
    }
    vector_scale(order, 1 / vector_dot(order, a, a), column(probe->w, 0));
    vector_scale(order, 1 / vector_dot(order, b, b), column(probe->w, 1));
    TRY(apply_to_each_row(probe, column(probe->w, 0), column(probe->w, 1), f));
    take_off(probe, f.right, column(probe->w, 0), a);
    take_off(probe, f.left, column(probe->w, 1), b);
    if (probe->variable.is_symmetric) {
        vector_scale(f.left.rows * order, 0.5, f.left.at);
        vector_scale(f.right.rows * order, 0.5, f.right.at);
    }
    return LMI_OK;
}

/* The rows are  r + (r'w1) a + (l'w1) b  and  l + (r'w2) a + (l'w2) b.  That leaves open only how the sum
 * l'w1 + r'w2 is shared, so it all goes to l. */
static void take_off_both(const Probe *probe, Factors f)
{
    Index n = f.left.rows;
    Dense along = dense_view(n, 2, probe->product.at);
    dense_product(1, f.right, probe->w, 0, along);
    vector_scale(n, 0.5, along.at);
    dense_product(-1, along, dense_transposed(probe->ab), 1, f.right);
    take_off(probe, f.left, column(probe->w, 1), column(probe->ab, 1));
}

/* The true factors are L + t a' and R - t b'. Away from a and b, the difference D at V = I has D w1 = R't and
 * D w2 = -L't; and the true L'v is a. With D w as one more column, least squares gives t. */
static lmi_error share_out(Probe *probe, Factors f)
{
    Index n = f.left.rows;
    Index order = f.left.cols;
    Dense system = dense_view(2 * order + 1, n + 1, NULL);
    Dense along = dense_view(2, n + 1, NULL);
    double *work = NULL;
    ALLOCATE(probe->arena, system.at, system.rows * system.cols);
    ALLOCATE(probe->arena, along.at, 2 * (n + 1));
    ALLOCATE(probe->arena, work, dense_qr_work_size(n + 1));
    for (Index k = 0; k < n * n; k++)
        probe->matrix.at[k] = k % (n + 1) == 0;
    find_difference(probe, f);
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
    dense_transpose(dense_part(system, 0, 0, n, n), probe->matrix);
    dense_solve_left(dense_transposed(probe->matrix), t);
    dense_product(1, t, dense_transposed(dense_part(probe->ab, 0, 0, order, 1)), 1, f.left);
    dense_product(-1, t, dense_transposed(dense_part(probe->ab, 0, 1, order, 1)), 1, f.right);
    return LMI_OK;
}

static lmi_error read_factors(Probe *probe, int rank, Factors *f, bool *found)
{
    double *a = column(probe->ab, 0);
    double *b = column(probe->ab, 1);
    f->is_congruence = probe->variable.is_symmetric && rank == 1;
    if (probe->variable.is_symmetric && rank == 2) {
        TRY(apply_to_each_row(probe, column(probe->w, 0), column(probe->w, 1), *f));
        take_off_both(probe, *f);
        TRY(share_out(probe, *f));
    } else {
        TRY(read_one_sided(probe, a, b, *f));
    }
    *found = confirm(probe, *f);
    if (*found || probe->variable.is_symmetric)
        return LMI_OK;
    TRY(read_one_sided(probe, b, a, *f));
    *found = confirm(probe, *f);
    return LMI_OK;
}

static lmi_error start_probe(Probe *probe, const MatrixVariable *variable)
{
    Index order = probe->cone->order;
    probe->variable.first = 0;
    if (unexpanded_is_of(probe->cone->unexpanded, variable))
        probe->products = probe->cone->unexpanded;
    ALLOCATE(probe->arena, probe->on_entries, probe->cone->count);
    ALLOCATE(probe->arena, probe->spans, probe->cone->count);
    ALLOCATE(probe->arena, probe->matrix.at, variable->rows * variable->cols);
    ALLOCATE(probe->arena, probe->image.at, order * order);
    ALLOCATE(probe->arena, probe->product.at, (variable->rows + variable->cols + 2) * index_max(order, 2));
    ALLOCATE(probe->arena, probe->y, variable_unknowns(variable));
    ALLOCATE(probe->arena, probe->u, variable->rows + variable->cols);
    ALLOCATE(probe->arena, probe->ab.at, 2 * order);
    ALLOCATE(probe->arena, probe->w.at, 2 * order);
    for (Index p = 0; p < probe->cone->count; p++)
        probe->spans[p] = variable_span(variable, &probe->problem->A, probe->cone->first + p);
    probe->v = probe->u + (variable->is_symmetric ? 0 : variable->rows);
    for (Index i = 0; i < variable->rows + variable->cols; i++)
        probe->u[i] = random_normal(&probe->random);
    dense_product(1, as_column(variable->rows, probe->u),
                  dense_transposed(as_column(variable->cols, probe->v)), 0, probe->matrix);
    apply(probe);
    return LMI_OK;
}

lmi_error find_factors(Arena *arena, const Problem *problem, const MatrixVariable *variable, const Cone *cone,
                       Factors *out)
{
    Probe probe = {.problem = problem,
                   .cone = cone,
                   .variable = *variable,
                   .first = variable->first,
                   .random = {1},
                   .matrix = dense_view(variable->rows, variable->cols, NULL),
                   .image = dense_square(cone->order, NULL),
                   .ab = dense_view(cone->order, 2, NULL),
                   .w = dense_view(cone->order, 2, NULL)};
    Factors f = {dense_view(variable->rows, cone->order, NULL), dense_view(variable->cols, cone->order, NULL),
                 false};
    bool found = false;
    TRY(arena_child(arena, &probe.arena));
    TRY(start_probe(&probe, variable));
    int rank = split_image(&probe);
    if (rank > 0) {
        ALLOCATE(arena, f.left.at, variable->rows * cone->order);
        ALLOCATE(arena, f.right.at, variable->cols * cone->order);
        TRY(read_factors(&probe, rank, &f, &found));
    }
    *out = found ? f : (Factors){0};
    arena_free(probe.arena);
    return LMI_OK;
}

static bool has_coefficients(const Problem *problem, const MatrixVariable *variable, const Cone *cone)
{
    for (Index e = cone->first; e < cone->first + cone->count; e++) {
        Span span = variable_span(variable, &problem->A, e);
        if (span.first < span.end)
            return true;
    }
    return false;
}

/* An identity is the side that terms are most likely to share. */
lmi_error factors_of_terms(Arena *arena, const Problem *problem, const MatrixVariable *variable,
                           const Cone *cone, Factors out[MOST_PRODUCTS], Index *count)
{
    const Unexpanded *k = cone->unexpanded;
    const Multiplicand *shared[MOST_PRODUCTS];
    Dense side = dense_view(variable->rows, cone->order, NULL);
    *count = 0;
    if (!unexpanded_is_of(k, variable) || has_coefficients(problem, variable, cone))
        return LMI_OK;
    ALLOCATE(arena, side.at, side.rows * side.cols);
    for (const TwoSided *t = k->terms; t < k->terms + k->count; t++) {
        bool swaps = !t->left.exact && t->right.exact;
        const Multiplicand *right = swaps ? &t->left : &t->right;
        Index p = 0;
        while (p < *count && !multiplicands_are_equal(side.rows, shared[p], right))
            p++;
        if (p == MOST_PRODUCTS) {
            *count = 0;
            return LMI_OK;
        }
        if (p == *count) {
            shared[(*count)++] = right;
            out[p] = (Factors){side, side, true};
            ALLOCATE(arena, out[p].left.at, side.rows * side.cols);
            ALLOCATE(arena, out[p].right.at, side.rows * side.cols);
            unexpanded_multiplicand(k, right, out[p].right);
        }
        unexpanded_multiplicand(k, swaps ? &t->right : &t->left, side);
        vector_add(side.rows * side.cols, (double)t->weight / 2, side.at, out[p].left.at);
        out[p].is_congruence &= multiplicands_are_equal(side.rows, &t->left, &t->right);
    }
    return LMI_OK;
}
