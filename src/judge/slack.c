#include "src/judge/slack.h"

#include <math.h>

#include "src/judge/definite.h"
#include "src/linalg/definite.h"
#include "src/linalg/quad/dense.h"
#include "src/linalg/quad/vector.h"
#include "src/linalg/vector.h"
#include "src/sdp/low_rank.h"

/* The largest orders that are factored in double-double: as they stand, and with pivoting. */
enum { LARGEST_QUAD_ORDER = 1000, LARGEST_PIVOTED_ORDER = 300 };

static Quad value_at(const Slack *slack, Index p)
{
    return quad_at(slack->values, slack->low, p);
}

static double share(double value, double terms)
{
    return value == 0 ? 0 : value / terms;
}

/* The two eigenvalues of a second-order cone's vector, over its terms. */
static void second_order_spectrum(const Slack *slack, double *least, double *largest)
{
    double terms = vector_largest(slack->pattern.count, slack->terms);
    double unit = terms > 0 && isfinite(terms) ? ldexp(1, ilogb(terms)) : 1;
    Quad squares = 0;
    double all_terms = 0;
    for (Index p = 1; p < slack->pattern.count; p++) {
        Quad value = value_at(slack, p) / unit;
        squares += value * value;
        all_terms = hypot(all_terms, slack->terms[p] / unit);
    }
    all_terms += slack->terms[0] / unit;
    *least = share((double)(value_at(slack, 0) / unit - quad_sqrt(squares)), all_terms);
    *largest = share((double)(value_at(slack, 0) / unit + quad_sqrt(squares)), all_terms);
}

/* The least eigenvalue of a cone of vectors over its terms, or minus the largest error of equalities. */
static double vector_margin(const Slack *slack)
{
    double least = INFINITY;
    double largest = 0;
    if (slack->kind == CONE_SECOND_ORDER)
        second_order_spectrum(slack, &least, &largest);
    for (Index p = 0; p < slack->pattern.count && slack->kind != CONE_SECOND_ORDER && !isnan(least); p++) {
        double margin =
            share(slack->kind == CONE_FREE ? -fabs(slack->values[p]) : slack->values[p], slack->terms[p]);
        least = margin >= least ? least : margin;
    }
    return least;
}

/* A matrix under the diagonal congruence, by powers of two, that brings a chosen diagonal near 1. */
typedef struct {
    const Slack *slack;
    double *scale; /* 0 for a row that is left out */
    double *values, *low;
    Update *update;
    BlockIndex index;
} Scaled;

static lmi_error scale_update(Arena *arena, const Update *update, Scaled *out)
{
    DUPLICATE(arena, out->update, update, 1);
    Dense *u = &out->update->vectors;
    DUPLICATE(arena, u->at, u->at, u->stride * u->cols);
    for (Index k = 0; k < u->cols; k++)
        for (Index i = 0; i < u->rows; i++)
            u->at[i + k * u->stride] *= out->scale[i];
    return LMI_OK;
}

/* Leaves `values` NULL if a row that is kept has no positive size. */
static lmi_error scale_matrix(Arena *arena, const Slack *slack, const double *sizes, const bool *kept,
                              Scaled *out)
{
    const Block *block = &slack->pattern;
    *out = (Scaled){.slack = slack};
    ALLOCATE(arena, out->scale, block->order);
    TRY(block_index_new(arena, block, &out->index));
    for (Index i = 0; i < block->order; i++) {
        double size = sizes[out->index.column_start[i]];
        if (kept && !kept[i])
            continue;
        if (!(size > 0 && isfinite(size)))
            return LMI_OK;
        out->scale[i] = unit_diagonal_scale(size);
    }
    if (slack->update.vectors.cols > 0)
        TRY(scale_update(arena, &slack->update, out));
    ALLOCATE(arena, out->low, block->count);
    ALLOCATE(arena, out->values, block->count);
    for (Index p = 0; p < block->count; p++) {
        double row = out->scale[block->row[p]];
        double col = out->scale[block->col[p]];
        out->values[p] = row == 0 && block->row[p] == block->col[p] ? 1 : slack->values[p] * row * col;
        out->low[p] = slack->low ? slack->low[p] * row * col : 0;
    }
    return LMI_OK;
}

/* The same around the terms, without the rows whose every entry is within `tolerance` of zero. Gives the
 * largest such entry, over its terms. */
static lmi_error scale_by_terms(Arena *arena, const Slack *slack, double tolerance, Scaled *out,
                                double *left_out)
{
    const Block *block = &slack->pattern;
    bool *kept = NULL;
    ALLOCATE(arena, kept, block->order);
    for (Index p = 0; p < block->count; p++)
        if (!(fabs(slack->values[p]) <= tolerance * slack->terms[p]))
            kept[block->row[p]] = kept[block->col[p]] = true;
    *left_out = 0;
    for (Index p = 0; p < block->count; p++)
        if (!kept[block->row[p]] || !kept[block->col[p]])
            *left_out = fmax(*left_out, share(fabs(slack->values[p]), slack->terms[p]));
    return scale_matrix(arena, slack, slack->terms, kept, out);
}

static Triangle triangle_of(const Scaled *m)
{
    const Block *block = &m->slack->pattern;
    return (Triangle){block->order, block->count,         block->row, block->col,
                      m->values,    m->slack->is_sampled, m->update};
}

static bool is_low_rank(const Slack *slack)
{
    return slack->is_partial && block_is_low_rank(&slack->pattern);
}

/* Whether the completion stays definite when each entry moves by `rounding` times its terms, and the diagonal
 * gains the share `gain` of them. A row of zeros passes if it may gain. */
static lmi_error completion_is_definite(Arena *arena, const Slack *slack, double rounding, double gain,
                                        bool *holds)
{
    const Block *block = &slack->pattern;
    double *errors = NULL;
    double *floor = NULL;
    ALLOCATE(arena, errors, block->count);
    ALLOCATE(arena, floor, block->order);
    for (Index p = 0; p < block->count; p++)
        errors[p] = rounding * slack->terms[p];
    TRY(low_rank_floor(arena, block, slack->values, errors, floor));
    *holds = true;
    for (Index p = 0; p < block->count; p++)
        if (block->row[p] == block->col[p])
            *holds &=
                floor[block->row[p]] + gain * slack->terms[p] > 0 || (gain > 0 && floor[block->row[p]] == 0);
    return LMI_OK;
}

static lmi_error matrix_is_within(Arena *arena, const Slack *slack, double tolerance, bool *holds)
{
    if (is_low_rank(slack))
        return completion_is_definite(arena, slack, 0, tolerance, holds);
    Scaled m;
    double left_out = 0;
    TRY(scale_by_terms(arena, slack, tolerance, &m, &left_out));
    *holds = false;
    if (!m.values)
        return LMI_OK;
    for (Index i = 0; i < slack->pattern.order; i++) {
        Index p = m.index.column_start[i];
        m.values[p] += tolerance * (slack->terms[p] * m.scale[i] * m.scale[i]);
    }
    double factoring = DOUBLE_ROUNDING * sqrt((double)slack->pattern.order);
    Triangle whole = triangle_of(&m);
    return slack->is_partial ? block_is_definite(arena, &slack->pattern, m.values, factoring, holds)
                             : triangle_is_definite(arena, &whole, factoring, holds);
}

lmi_error slack_is_within(Arena *arena, const Slack *slack, double tolerance, bool *holds)
{
    Arena *scratch = NULL;
    if (slack->kind != CONE_SEMIDEFINITE) {
        *holds = vector_margin(slack) >= -tolerance;
        return LMI_OK;
    }
    TRY(arena_child(arena, &scratch));
    TRY(matrix_is_within(scratch, slack, tolerance, holds));
    arena_free(scratch);
    return LMI_OK;
}

/* Room for the cliques of a partial matrix, one at a time; any other matrix is one clique. */
typedef struct {
    Block cover;
    BlockIndex index;
    double *square, *radii;
    Quad *quad_square;
    Index *order;
    Index largest;
} Pieces;

static lmi_error pieces_new(Arena *arena, const Slack *slack, Pieces *out)
{
    *out = (Pieces){.cover = slack->pattern};
    if (!slack->is_partial)
        out->cover.cliques = (Cliques){0};
    out->largest = block_largest_clique(&out->cover);
    TRY(block_index_new(arena, &out->cover, &out->index));
    ALLOCATE(arena, out->square, out->largest * out->largest);
    ALLOCATE(arena, out->radii, out->largest);
    ALLOCATE(arena, out->order, out->largest);
    return LMI_OK;
}

static lmi_error gather_in_quad(Arena *arena, const Scaled *m, Pieces *pieces, Index k, Index n)
{
    if (!pieces->quad_square)
        ALLOCATE(arena, pieces->quad_square, pieces->largest * pieces->largest);
    block_gather(&pieces->index, k, m->values, pieces->square);
    quad_vector_join(n * n, pieces->square, NULL, pieces->quad_square);
    block_gather(&pieces->index, k, m->low, pieces->square);
    for (Index j = 0; j < n; j++)
        for (Index p = j + j * n; p < (j + 1) * n; p++)
            pieces->quad_square[p] += pieces->square[p];
    return LMI_OK;
}

/* Sums each row of a clique of `errors`, into the radii. */
static void sum_rows(Pieces *pieces, Index k, Index n, const double *errors)
{
    block_gather(&pieces->index, k, errors, pieces->square);
    vector_zero(n, pieces->radii);
    for (Index j = 0; j < n; j++) {
        for (Index i = j; i < n; i++) {
            pieces->radii[i] += pieces->square[i + j * n];
            pieces->radii[j] += i > j ? pieces->square[i + j * n] : 0;
        }
    }
}

static lmi_error clique_is_interior(Arena *arena, const Scaled *m, const double *errors, Pieces *pieces,
                                    Index k, bool *holds)
{
    const Index *vertex = NULL;
    Index n = block_clique(&pieces->index, k, &vertex);
    double lost = 4 * (double)n * DBL_EPSILON; /* with the low parts, in a matrix that is definite */
    sum_rows(pieces, k, n, errors);
    for (Index i = 0; i < n; i++)
        pieces->radii[i] += lost;
    block_gather(&pieces->index, k, m->values, pieces->square);
    *holds = is_surely_definite(dense_square(n, pieces->square), pieces->radii);
    if (*holds || n > LARGEST_QUAD_ORDER)
        return LMI_OK;

    /* With the benefit of every doubt, double refutes most matrices that are not definite. */
    block_gather(&pieces->index, k, m->values, pieces->square);
    for (Index i = 0; i < n; i++)
        pieces->square[i + i * n] += 2 * lost - pieces->radii[i] + (double)n * lost;
    if (!dense_cholesky(dense_square(n, pieces->square)))
        return LMI_OK;
    sum_rows(pieces, k, n, errors);
    TRY(gather_in_quad(arena, m, pieces, k, n));
    for (Index i = 0; i < n; i++)
        pieces->quad_square[i + i * n] -= pieces->radii[i] + 4 * (double)n * QUAD_EPSILON;
    *holds = quad_dense_cholesky(quad_dense_square(n, pieces->quad_square));
    return LMI_OK;
}

/* The rounding of a sparse factorization grows with the length of the factor's rows, not with the order. */
static lmi_error sparse_is_interior(Arena *arena, const Scaled *m, const double *errors, bool *holds)
{
    const Block *block = &m->slack->pattern;
    Triangle lowered = triangle_of(m);
    double *values = NULL;
    DUPLICATE(arena, values, m->values, block->count);
    for (Index p = 0; p < block->count; p++) {
        double error = errors[p] + DOUBLE_ROUNDING * fabs(m->values[p]);
        values[m->index.column_start[block->row[p]]] -= error;
        values[m->index.column_start[block->col[p]]] -= block->row[p] == block->col[p] ? 0 : error;
    }
    lowered.value = values;
    return triangle_is_definite(arena, &lowered, -DOUBLE_ROUNDING * sqrt((double)block->order), holds);
}

static lmi_error matrix_is_interior(Arena *arena, const Slack *slack, double rounding, double depth,
                                    bool *holds)
{
    if (is_low_rank(slack))
        return completion_is_definite(arena, slack, rounding, -depth, holds);
    const Block *block = &slack->pattern;
    Scaled m;
    Pieces pieces;
    double *errors = NULL;
    *holds = false;
    TRY(scale_matrix(arena, slack, slack->values, NULL, &m));
    if (!m.values)
        return LMI_OK;
    ALLOCATE(arena, errors, block->count);
    for (Index p = 0; p < block->count; p++)
        errors[p] = rounding * (slack->terms[p] * m.scale[block->row[p]] * m.scale[block->col[p]]) +
                    (block->row[p] == block->col[p] ? depth * m.values[p] : 0);
    Triangle whole = triangle_of(&m);
    if (!slack->is_partial && triangle_is_sparse(&whole)) {
        TRY(sparse_is_interior(arena, &m, errors, holds));
        if (*holds || block->order > LARGEST_PIVOTED_ORDER || m.update)
            return LMI_OK;
    }
    TRY(pieces_new(arena, slack, &pieces));
    *holds = true;
    for (Index k = 0; k < block_clique_count(&pieces.cover) && *holds; k++)
        TRY(clique_is_interior(arena, &m, errors, &pieces, k, holds));
    return LMI_OK;
}

lmi_error slack_is_interior(Arena *arena, const Slack *slack, double rounding, double depth, bool *holds)
{
    Arena *scratch = NULL;
    if (slack->kind != CONE_SEMIDEFINITE) {
        *holds = vector_margin(slack) > rounding + depth;
        return LMI_OK;
    }
    TRY(arena_child(arena, &scratch));
    TRY(matrix_is_interior(scratch, slack, rounding, depth, holds));
    arena_free(scratch);
    return LMI_OK;
}

/* What is left after the last pivot above rounding is the null part. It adds up the errors of all n rows. */
static lmi_error add_clique_boundary(Arena *arena, const Scaled *m, double rounding, Pieces *pieces, Index k,
                                     Boundary *out)
{
    const Index *vertex = NULL;
    Index n = block_clique(&pieces->index, k, &vertex);
    TRY(gather_in_quad(arena, m, pieces, k, n));
    Quad *a = pieces->quad_square;
    Index rank = quad_dense_pivoted_cholesky(quad_dense_square(n, a), rounding * (double)n, pieces->order);
    for (Index j = 0; j < rank; j++)
        out->depth = fmin(out->depth, (double)(a[j + j * n] * a[j + j * n]));
    for (Index j = rank; j < n; j++) {
        double largest = quad_vector_largest(n - j, a + j + j * n) / (double)n;
        out->residual = quad_vector_is_finite(n - j, a + j + j * n) ? fmax(out->residual, largest) : INFINITY;
    }
    out->is_singular |= rank < n;
    return LMI_OK;
}

static lmi_error matrix_boundary(Arena *arena, const Slack *slack, double rounding, Boundary *out)
{
    Scaled m;
    Pieces pieces;
    bool holds = false;
    Index largest = slack->is_partial ? block_largest_clique(&slack->pattern) : slack->pattern.order;
    if (slack->update.vectors.cols > 0) { /* sampling cannot show a boundary */
        out->residual = INFINITY;
        return LMI_OK;
    }
    /* Where double-double has the last word, double gets the benefit of its doubt: a low rank costs it n
     * roundings. */
    double doubt =
        largest <= LARGEST_PIVOTED_ORDER && !is_low_rank(slack) ? DOUBLE_ROUNDING * (double)largest : 0;
    TRY(matrix_is_within(arena, slack, rounding + doubt, &holds));
    TRY(scale_by_terms(arena, slack, rounding, &m, &out->residual));
    holds &= m.values != NULL;
    if (!holds || largest > LARGEST_PIVOTED_ORDER ||
        is_low_rank(slack)) { /* there is only the word of double */
        out->residual = holds ? DOUBLE_ROUNDING : INFINITY;
        return LMI_OK;
    }
    TRY(pieces_new(arena, slack, &pieces));
    for (Index k = 0; k < block_clique_count(&pieces.cover); k++)
        TRY(add_clique_boundary(arena, &m, rounding, &pieces, k, out));
    return LMI_OK;
}

lmi_error slack_boundary(Arena *arena, const Slack *slack, double rounding, Boundary *out)
{
    *out = (Boundary){.depth = 1};
    if (slack->kind == CONE_SEMIDEFINITE) {
        Arena *scratch = NULL;
        TRY(arena_child(arena, &scratch));
        TRY(matrix_boundary(scratch, slack, rounding, out));
        arena_free(scratch);
    } else {
        double margin = vector_margin(slack);
        double largest = 0;
        if (slack->kind == CONE_SECOND_ORDER)
            second_order_spectrum(slack, &margin, &largest);
        out->residual = margin >= 0 ? 0 : -margin;
        out->is_singular = margin <= rounding && largest > rounding;
        out->depth = out->is_singular ? largest : 1;
    }
    out->residual = out->residual <= rounding ? out->residual : INFINITY;
    return LMI_OK;
}
