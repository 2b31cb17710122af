/* Hidden modes, one cluster of poles at a time. In the real Schur form a cluster is moved to the end, where
 * nothing but the input drives it. What the input reaches of that small block is kept. One Krylov sequence
 * for all of A would lose a slow mode beside fast ones, or keep a hidden one. */
#include <float.h>
#include <lapacke.h>

#include "src/linalg/control/balance.h"
#include "src/linalg/control/factors.h"
#include "src/linalg/control/reduction.h"
#include "src/linalg/dense.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/vector.h"

/* Rounding spreads a pole of order 12 by this share of its size. */
#define CLUSTER_WIDTH 0.1

/* A = U T U' on the states that are kept, which are the first t.rows columns of U. */
typedef struct {
    Arena *arena;
    Dense t, u, b;
    Dense b_terms;   /* the sizes of the terms that made B */
    double *b_sizes; /* of each column of B, before any state was dropped */
    Index *cluster;  /* of each place on T's diagonal */
    double *re, *im, *work;
    double origin, tolerance;
    double rounding; /* of T's entries */
} Deflation;

static lmi_error dense_of(Arena *arena, const Matrix *m, Dense *out)
{
    Matrix copy;
    TRY(matrix_dense_copy(arena, m, &copy));
    *out = dense_view(m->rows, m->cols, copy.re);
    return LMI_OK;
}

static lmi_error matrix_of(Arena *arena, Dense a, Matrix *out)
{
    TRY(matrix_new(arena, a.rows, a.cols, false, out));
    dense_copy(a, dense_view(a.rows, a.cols, out->re));
    return matrix_settle(arena, out);
}

static double *column(Dense a, Index col)
{
    return a.at + col * a.stride;
}

static bool real_schur(const Deflation *d, Dense t, Dense u)
{
    int selected = 0;
    return t.rows == 0 ||
           LAPACKE_dgees_work(LAPACK_COL_MAJOR, 'V', 'N', NULL, (int)t.rows, t.at, (int)t.stride, &selected,
                              d->re, d->im, u.at, (int)u.stride, d->work, 8 * (int)t.rows, NULL) == 0;
}

static void find_clusters(Deflation *d)
{
    Index n = d->t.rows;
    double spread = d->rounding / sqrt(DBL_EPSILON); /* of a double pole at the origin */
    for (Index i = 0; i < n; i++) {
        d->cluster[i] = i;
        Scalar pole = scalar_of(d->re[i] - d->origin, fabs(d->im[i]));
        for (Index j = 0; j < i; j++) {
            Index old = d->cluster[j];
            double distance = cabs(pole - scalar_of(d->re[j] - d->origin, fabs(d->im[j])));
            if (old == i || distance > CLUSTER_WIDTH * cabs(pole) + spread)
                continue;
            for (Index k = 0; k < i; k++)
                d->cluster[k] = d->cluster[k] == old ? i : d->cluster[k];
        }
    }
}

/* Replaces the last columns of M, as many as Q has rows, by their product with Q. */
static lmi_error turn_columns(Arena *arena, Dense m, Dense q)
{
    Dense copy;
    TRY(dense_new(arena, m.rows, q.rows, &copy));
    dense_copy(dense_part(m, 0, m.cols - q.rows, m.rows, q.rows), copy);
    dense_product(1, copy, q, 0, dense_part(m, 0, m.cols - q.rows, m.rows, q.cols));
    return LMI_OK;
}

/* Gives the order of the last block, which holds the cluster. If LAPACK cannot part it, that is all of T. */
static lmi_error move_to_end(Arena *arena, Deflation *d, Index cluster, Index *order)
{
    Index n = d->t.rows;
    lapack_logical *stays = NULL;
    Dense turn;
    int count = 0;
    int spare = 0;
    ALLOCATE(arena, stays, n);
    Index kept = 0;
    for (Index k = 0; k < n; k++) {
        stays[k] = d->cluster[k] != cluster;
        if (stays[k])
            d->cluster[kept++] = d->cluster[k];
    }
    *order = n - kept;
    if (*order == 0)
        return LMI_OK;
    TRY(dense_new(arena, n, n, &turn));
    for (Index k = 0; k < n; k++)
        column(turn, k)[k] = 1;
    if (LAPACKE_dtrsen_work(LAPACK_COL_MAJOR, 'N', 'V', stays, (int)n, d->t.at, (int)d->t.stride, turn.at,
                            (int)n, d->re, d->im, &count, NULL, NULL, d->work, (int)n, &spare, 1) != 0)
        *order = n;
    for (Index k = n - *order; k < n; k++)
        d->cluster[k] = NO_INDEX;
    return turn_columns(arena, dense_part(d->u, 0, 0, d->u.rows, n), turn);
}

/* Column `*count` of Q joins the orthonormal ones before it, if more than `least` of it is new. */
static void extend_basis(const Deflation *d, Dense q, Index *count, double least)
{
    Dense basis = dense_part(q, 0, 0, q.rows, *count);
    double *x = column(q, *count);
    for (int pass = 0; pass < 2 && *count > 0; pass++) {
        dense_apply(1, dense_transposed(basis), x, 0, d->work);
        dense_apply(-1, basis, d->work, 1, x);
    }
    double length = vector_norm(q.rows, x);
    if (!(length > least))
        return;
    for (Index k = 0; k < q.rows; k++)
        x[k] /= length;
    ++*count;
}

/* An input drives the block unless the terms of U'B cancel. */
static double least_drive(const Deflation *d, Dense u, Index input)
{
    double terms = 0;
    for (Index j = 0; j < u.cols; j++)
        for (Index i = 0; i < u.rows; i++)
            terms = fmax(terms, fabs(column(u, j)[i] * column(d->b_terms, input)[i]));
    return d->tolerance * terms + 64 * DBL_EPSILON * d->b_sizes[input];
}

/* An orthonormal basis of what the input reaches in the last block, by Arnoldi's process. */
static lmi_error find_reached(Arena *arena, const Deflation *d, Index order, Dense *q)
{
    Index first = d->t.rows - order;
    Dense block = dense_part(d->t, first, first, order, order);
    Dense u = dense_part(d->u, 0, first, d->u.rows, order);
    Index count = 0;
    double size = 0;
    TRY(dense_new(arena, order, order, q));
    for (Index j = 0; j < d->b.cols && count < order; j++) {
        dense_apply(1, dense_transposed(u), column(d->b, j), 0, column(*q, count));
        extend_basis(d, *q, &count, least_drive(d, u, j));
    }
    for (Index k = 0; k < order; k++)
        size = fmax(size, fabs(column(block, k)[k] - d->origin));
    for (Index j = 0; j < count && count < order; j++) {
        dense_apply(1, block, column(*q, j), 0, column(*q, count));
        extend_basis(d, *q, &count, d->tolerance * size + 16 * d->rounding);
    }
    q->cols = count;
    return LMI_OK;
}

/* Keeps the range of Q in the last block, and gives that a Schur form again. */
static lmi_error keep_reached(Arena *arena, Deflation *d, Dense q)
{
    Index first = d->t.rows - q.rows;
    Dense image;
    Dense block;
    Dense turn;
    TRY(dense_new(arena, q.rows, q.cols, &image));
    TRY(dense_new(arena, q.cols, q.cols, &block));
    TRY(dense_new(arena, q.cols, q.cols, &turn));
    dense_product(1, dense_part(d->t, first, first, q.rows, q.rows), q, 0, image);
    dense_product(1, dense_transposed(q), image, 0, block);
    if (!real_schur(d, block, turn))
        return LMI_OK;
    TRY(turn_columns(arena, q, turn));
    TRY(turn_columns(arena, dense_part(d->t, 0, 0, first, d->t.cols), q));
    TRY(turn_columns(arena, dense_part(d->u, 0, 0, d->u.rows, d->t.cols), q));
    dense_copy(block, dense_part(d->t, first, first, q.cols, q.cols));
    d->t.rows = d->t.cols = first + q.cols;
    return LMI_OK;
}

static lmi_error deflate_cluster(Deflation *d, Index cluster)
{
    Arena *scratch = NULL;
    Index order = 0;
    Dense q = {0};
    TRY(context_check(arena_context(d->arena)));
    TRY(arena_child(d->arena, &scratch));
    TRY(move_to_end(scratch, d, cluster, &order));
    if (order > 0)
        TRY(find_reached(scratch, d, order, &q));
    if (q.cols < order)
        TRY(keep_reached(scratch, d, q));
    arena_free(scratch);
    return LMI_OK;
}

/* An integrator or an oscillator that is kept must not come out stable. */
static void settle_on_boundary(const Deflation *d)
{
    for (Index k = 0; k < d->t.rows; k++)
        if (fabs(column(d->t, k)[k] - d->origin) <= d->rounding)
            column(d->t, k)[k] = d->origin;
}

/* `terms` has the sizes of the terms that made B and C, and `given` is the system before any was dropped. */
static lmi_error keep_controllable(Arena *arena, double tolerance, const System *given, System *terms,
                                   System *s)
{
    Index n = s->a.rows;
    Deflation d = {.arena = arena, .origin = s->is_discrete, .tolerance = tolerance};
    d.rounding = 4 * DBL_EPSILON * sqrt((double)n) * matrix_largest_entry(&s->a);
    TRY(dense_of(arena, &s->a, &d.t));
    TRY(dense_of(arena, &s->b, &d.b));
    TRY(dense_of(arena, &terms->b, &d.b_terms));
    TRY(column_sizes(arena, &given->b, &d.b_sizes));
    TRY(dense_new(arena, n, n, &d.u));
    ALLOCATE(arena, d.cluster, n);
    ALLOCATE(arena, d.re, n);
    ALLOCATE(arena, d.im, n);
    ALLOCATE(arena, d.work, 8 * n);
    if (!real_schur(&d, d.t, d.u))
        return LMI_OK;
    find_clusters(&d);
    for (Index cluster = n - 1; cluster >= 0; cluster--)
        TRY(deflate_cluster(&d, cluster));
    if (d.t.rows == n)
        return LMI_OK;
    Matrix basis;
    Matrix sizes;
    settle_on_boundary(&d);
    TRY(matrix_of(arena, d.t, &s->a));
    TRY(matrix_of(arena, dense_part(d.u, 0, 0, n, d.t.rows), &basis));
    TRY(matrix_multiply(arena, &s->c, &basis, &s->c));
    TRY(matrix_transpose(arena, &basis, false, &sizes));
    TRY(matrix_multiply(arena, &sizes, &s->b, &s->b));
    terms->b = s->b;
    TRY(matrix_map(arena, &basis, scalar_real_size, &sizes));
    TRY(matrix_map(arena, &terms->c, scalar_real_size, &terms->c));
    return matrix_multiply(arena, &terms->c, &sizes, &terms->c);
}

static lmi_error system_minimal(Arena *arena, double tolerance, System *s)
{
    TRY(system_prune(arena, s, s));
    TRY(system_lump(arena, s, s));
    TRY(system_prune(arena, s, s));
    System reduced;
    TRY(balance_system(arena, s, &reduced));
    System given = reduced;
    System terms = reduced;
    for (int side = 0; side < 2; side++) {
        TRY(keep_controllable(arena, tolerance, &given, &terms, &reduced));
        TRY(system_transpose(arena, &given, &given));
        TRY(system_transpose(arena, &terms, &terms));
        TRY(system_transpose(arena, &reduced, &reduced));
    }
    if (reduced.a.rows < s->a.rows)
        *s = reduced;
    return LMI_OK;
}

lmi_error transfer_minimal(Arena *arena, const Transfer *g, double tolerance, Transfer *out)
{
    Index order = transfer_order(g);
    *out = *g;
    if (g->factors) {
        Factors rest;
        TRY(factors_cancel(arena, g->factors, tolerance, g->proper.is_discrete, &rest));
        TRY(transfer_of_factors(arena, &rest, g->proper.is_discrete, out));
    }
    Transfer reduced = *out;
    if (!reduced.factors || reduced.factors->zeros.count > 0)
        TRY(system_minimal(arena, tolerance, &reduced.proper));
    if (transfer_order(&reduced) < transfer_order(out)) {
        *out = reduced;
        out->factors = NULL;
    }
    out->has_given_states &= transfer_order(out) == order;
    return LMI_OK;
}
