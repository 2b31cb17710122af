#include "src/sdp/unexpanded.h"

#include <math.h>

#include "src/base/random.h"
#include "src/linalg/quad/double_double.h"
#include "src/linalg/quad/vector.h"
#include "src/linalg/vector.h"

/* Of its terms: a sum that is as small may be nothing but their rounding. */
#define CANCELLED 1e-13

/* V, V R, L'V R, and the cone's matrix. Scaled copies of K share them. */
struct UnexpandedWork {
    double *v, *wide, *block, *whole;
    Quad *long_v, *long_wide, *long_block;
    DoubleDouble *long_whole;
};

static lmi_error round_multiplicand(Arena *arena, Index rows, Multiplicand *m)
{
    if (!m->exact)
        return LMI_OK;
    ALLOCATE(arena, m->values, rows * m->count);
    ALLOCATE(arena, m->sizes, rows * m->count);
    for (Index p = 0; p < rows * m->count; p++) {
        m->values[p] = dd_of(m->exact[p]).high;
        m->sizes[p] = fabs(m->values[p]);
    }
    return LMI_OK;
}

static lmi_error allocate_work(Arena *arena, Index n, Index order, UnexpandedWork *work)
{
    ALLOCATE(arena, work->v, n * n);
    ALLOCATE(arena, work->wide, n * order);
    ALLOCATE(arena, work->block, index_max(n * n, order * order));
    ALLOCATE(arena, work->whole, order * order);
    ALLOCATE(arena, work->long_v, n * n);
    ALLOCATE(arena, work->long_wide, n * order);
    ALLOCATE(arena, work->long_block, order * order);
    ALLOCATE(arena, work->long_whole, order * order);
    return LMI_OK;
}

static lmi_error ones(Arena *arena, Index count, double **out)
{
    ALLOCATE(arena, *out, count);
    for (Index p = 0; p < count; p++)
        (*out)[p] = 1;
    return LMI_OK;
}

static double nonzeros_of(Index rows, const Multiplicand *m)
{
    Index count = m->exact ? 0 : rows;
    for (Index p = 0; m->exact && p < rows * m->count; p++)
        count += dd_of(m->exact[p]).high != 0;
    return (double)count;
}

/* Symmetry folds those of a congruence twice. */
double count_coefficients(Index variable_order, const TwoSided *terms, Index count)
{
    double sum = 0;
    for (const TwoSided *t = terms; t < terms + count; t++)
        sum += nonzeros_of(variable_order, &t->left) * nonzeros_of(variable_order, &t->right) /
               (t->left.first == t->right.first && t->left.exact && t->right.exact ? 4 : 1);
    return sum;
}

lmi_error unexpanded_new(Arena *arena, Index variable_order, Index cone_order, TwoSided *terms, Index count,
                         Unexpanded **out)
{
    Unexpanded k = {.variable = {0, variable_order, variable_order, true, NULL},
                    .terms = terms,
                    .count = count,
                    .coefficients = count_coefficients(variable_order, terms, count)};
    for (TwoSided *t = terms; t < terms + count; t++) {
        TRY(round_multiplicand(arena, variable_order, &t->left));
        TRY(round_multiplicand(arena, variable_order, &t->right));
    }
    TRY(ones(arena, triangle_count(variable_order), &k.variable.scale));
    TRY(ones(arena, cone_order, &k.lines));
    ALLOCATE(arena, k.work, 1);
    TRY(allocate_work(arena, variable_order, cone_order, k.work));
    DUPLICATE(arena, *out, &k, 1);
    return LMI_OK;
}

bool multiplicands_are_equal(Index rows, const Multiplicand *a, const Multiplicand *b)
{
    bool is_equal = a->first == b->first && a->count == b->count && !a->exact == !b->exact;
    for (Index p = 0; is_equal && a->exact && p < rows * a->count; p++)
        is_equal = a->exact[p] == b->exact[p];
    return is_equal;
}

bool unexpanded_covers(const Unexpanded *k, Index row, Index col)
{
    for (Index t = 0; k && t < k->count; t++) {
        const TwoSided *own = &k->terms[t];
        if ((multiplicand_has(&own->left, row) && multiplicand_has(&own->right, col)) ||
            (multiplicand_has(&own->left, col) && multiplicand_has(&own->right, row)))
            return true;
    }
    return false;
}

void unexpanded_multiplicand(const Unexpanded *k, const Multiplicand *m, Dense out)
{
    vector_zero(out.rows * out.cols, out.at);
    for (Index j = 0; j < m->count; j++)
        for (Index i = 0; i < out.rows; i++)
            out.at[i + (m->first + j) * out.stride] =
                k->lines[m->first + j] * sqrt(k->variable.scale[triangle_position(out.rows, i, i)]) *
                (m->exact ? m->values[i + j * out.rows] : i == j);
}

static Dense view_of(const Unexpanded *k, const Multiplicand *m, Reckoning how)
{
    return dense_view(k->variable.rows, m->count, how == IN_SIZES ? m->sizes : m->values);
}

/* A B, in `room` unless one of them is the identity, which has no entries. */
static Dense times(Dense a, Dense b, double *room)
{
    if (!a.at || !b.at)
        return a.at ? a : b;
    Dense product = dense_view(a.transposed ? a.cols : a.rows, b.transposed ? b.rows : b.cols, room);
    dense_product(1, a, b, 0, product);
    return product;
}

static void add_weighted(const TwoSided *t, Reckoning how, Dense block, Dense sum)
{
    double weight = how == IN_SIZES ? fabs((double)t->weight) : (double)t->weight;
    for (Index j = 0; j < sum.cols; j++)
        vector_add(sum.rows, weight, block.at + j * block.stride, sum.at + j * sum.stride);
}

static Dense block_of(const TwoSided *t, Dense whole)
{
    return dense_part(whole, t->left.first, t->right.first, t->left.count, t->right.count);
}

/* whole = the sum of the terms at v */
static void multiply_out(const Unexpanded *k, Reckoning how, Dense v, Dense whole)
{
    vector_zero(whole.rows * whole.cols, whole.at);
    for (const TwoSided *t = k->terms; t < k->terms + k->count; t++) {
        Dense wide = times(v, view_of(k, &t->right, how), k->work->wide);
        add_weighted(t, how, times(dense_transposed(view_of(k, &t->left, how)), wide, k->work->block),
                     block_of(t, whole));
    }
}

/* Its adjoint:  <X, L'V R> = <L X R', V>. */
static void pull_back(const Unexpanded *k, Reckoning how, Dense whole, Dense v)
{
    vector_zero(v.rows * v.cols, v.at);
    for (const TwoSided *t = k->terms; t < k->terms + k->count; t++) {
        Dense wide = times(view_of(k, &t->left, how), block_of(t, whole), k->work->wide);
        add_weighted(t, how, times(wide, dense_transposed(view_of(k, &t->right, how)), k->work->block), v);
    }
}

/* With a positive argument, a sum that does not cancel is seldom this small, and hardly ever twice. */
static lmi_error find_cancellation(Arena *scratch, const Unexpanded *k, bool is_adjoint, Dense in, Dense out,
                                   bool *cancels)
{
    Random random = {1};
    double *sizes = NULL;
    bool *shows = NULL;
    ALLOCATE(scratch, sizes, out.rows * out.cols);
    ALLOCATE(scratch, shows, out.rows * out.cols);
    for (int probe = 0; probe < 3; probe++) {
        for (Index p = 0; p < in.rows * in.cols; p++)
            in.at[p] = 1 + random_uniform(&random);
        dense_mirror(in);
        (is_adjoint ? pull_back : multiply_out)(k, probe == 0 ? IN_SIZES : IN_VALUES, in, out);
        dense_add_triangles(out, 1, 1);
        for (Index p = 0; p < out.rows * out.cols; p++) {
            sizes[p] = probe == 0 ? out.at[p] : sizes[p];
            shows[p] |= sizes[p] == 0 || (probe > 0 && fabs(out.at[p]) > CANCELLED * sizes[p]);
        }
    }
    for (Index p = 0; p < out.rows * out.cols; p++)
        *cancels |= !shows[p];
    return LMI_OK;
}

lmi_error unexpanded_cancels(Arena *arena, const Unexpanded *k, Index cone_order, bool *cancels)
{
    Dense v = dense_square(k->variable.rows, k->work->v);
    Dense whole = dense_square(cone_order, k->work->whole);
    Arena *scratch = NULL;
    *cancels = false;
    TRY(arena_child(arena, &scratch));
    TRY(find_cancellation(scratch, k, false, v, whole, cancels));
    TRY(find_cancellation(scratch, k, true, whole, v, cancels));
    arena_free(scratch);
    return LMI_OK;
}

void unexpanded_add_to_cone(const Problem *problem, const Cone *cone, Reckoning how, double alpha,
                            const double *y, double *z)
{
    const Unexpanded *k = cone->unexpanded;
    Dense v = dense_square(k->variable.rows, k->work->v);
    Dense whole = dense_square(cone->order, k->work->whole);
    MatrixVariable variable = k->variable;
    variable.first = 0;
    variable_expand(&variable, y, v);
    if (vector_largest(v.rows * v.cols, v.at) == 0)
        return;
    for (Index p = 0; p < v.rows * v.cols && how == IN_SIZES; p++)
        v.at[p] = fabs(v.at[p]);
    multiply_out(k, how, v, whole);
    for (Index e = cone->first; e < cone->first + cone->count; e++) {
        Index i = problem->row[e];
        Index j = problem->col[e];
        z[e - cone->first] += alpha / 2 * k->lines[i] * k->lines[j] *
                              (whole.at[i + j * whole.stride] + whole.at[j + i * whole.stride]);
    }
}

void unexpanded_add_image(const Problem *problem, Reckoning how, double alpha, const double *y, double *z)
{
    for (const Cone *cone = problem->cones; cone < problem->cones + problem->cone_count; cone++)
        if (cone->unexpanded)
            unexpanded_add_to_cone(problem, cone, how, alpha, y + cone->unexpanded->variable.first,
                                   z + cone->first);
}

static void add_rows(const Problem *problem, const Cone *cone, Reckoning how, const double *x, double *out)
{
    const Unexpanded *k = cone->unexpanded;
    Dense sum = dense_square(k->variable.rows, k->work->v);
    Dense whole = dense_square(cone->order, k->work->whole);
    vector_zero(whole.rows * whole.cols, whole.at);
    for (Index e = cone->first; e < cone->first + cone->count; e++)
        whole.at[problem->row[e] + problem->col[e] * whole.stride] =
            k->lines[problem->row[e]] * k->lines[problem->col[e]] * x[e];
    dense_mirror(whole);
    pull_back(k, how, whole, sum);
    variable_add_rows(&k->variable, sum, 0, 0, 1, out);
}

void unexpanded_add_rows(const Problem *problem, Reckoning how, const double *x, double *out)
{
    for (const Cone *cone = problem->cones; cone < problem->cones + problem->cone_count; cone++)
        if (cone->unexpanded)
            add_rows(problem, cone, how, x, out);
}

static void add_long_term(const Unexpanded *k, const TwoSided *t, Index order)
{
    Index n = k->variable.rows;
    UnexpandedWork *work = k->work;
    DoubleDouble weight = dd_of(t->weight);
    QuadDense v = quad_dense_square(n, work->long_v);
    QuadDense wide = t->right.exact ? quad_dense_view(n, t->right.count, work->long_wide) : v;
    QuadDense block = t->left.exact ? quad_dense_view(t->left.count, wide.cols, work->long_block) : wide;
    if (t->right.exact)
        quad_dense_product(1, v, quad_dense_view(n, t->right.count, t->right.exact), 0, wide);
    if (t->left.exact)
        quad_dense_product(1, quad_dense_transposed(quad_dense_view(n, t->left.count, t->left.exact)), wide,
                           0, block);
    for (Index j = 0; j < block.cols; j++) {
        DoubleDouble *column = work->long_whole + t->left.first + (t->right.first + j) * order;
        for (Index i = 0; i < block.rows; i++)
            column[i] = dd_add_product(column[i], weight, dd_of(block.at[i + j * block.stride]));
    }
}

static void subtract_long(const Problem *problem, const Cone *cone, const double *y, const double *y_low,
                          double *z, double *z_low)
{
    const Unexpanded *k = cone->unexpanded;
    const MatrixVariable *variable = &k->variable;
    DoubleDouble *whole = k->work->long_whole;
    FOR_UNKNOWNS (p, i, j, variable) {
        double scale = variable->scale[p];
        k->work->long_v[i + j * variable->rows] = k->work->long_v[j + i * variable->rows] =
            quad_of(two_sum(scale * y[variable->first + p], y_low ? scale * y_low[variable->first + p] : 0));
    }
    memset(whole, 0, (size_t)(cone->order * cone->order) * sizeof *whole);
    for (const TwoSided *t = k->terms; t < k->terms + k->count; t++)
        add_long_term(k, t, cone->order);
    for (Index e = cone->first; e < cone->first + cone->count; e++) {
        Index i = problem->row[e];
        Index j = problem->col[e];
        DoubleDouble slack =
            dd_add_product((DoubleDouble){z[e], z_low[e]}, (DoubleDouble){-k->lines[i] * k->lines[j] / 2, 0},
                           dd_sum(whole[i + j * cone->order], whole[j + i * cone->order]));
        z[e] = slack.high;
        z_low[e] = slack.low;
    }
}

void unexpanded_subtract_long(const Problem *problem, const double *y, const double *y_low, double *z,
                              double *z_low)
{
    for (const Cone *cone = problem->cones; cone < problem->cones + problem->cone_count; cone++)
        if (cone->unexpanded)
            subtract_long(problem, cone, y, y_low, z, z_low);
}

bool problem_is_unexpanded(const Problem *problem)
{
    for (Index k = 0; k < problem->cone_count; k++)
        if (problem->cones[k].unexpanded)
            return true;
    return false;
}

double problem_coefficients(const Problem *problem)
{
    double count = (double)sparse_count(&problem->A);
    for (Index k = 0; k < problem->cone_count; k++)
        count += problem->cones[k].unexpanded ? problem->cones[k].unexpanded->coefficients : 0;
    return count;
}
