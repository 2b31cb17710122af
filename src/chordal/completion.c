/* Cliques are visited parents first. A clique's new vertices N are joined to all earlier ones R through its
 * separator S:  X(N, R) = X(N, S) inv(X(S, S) + shift I) X(S, R).  That is the completion of largest
 * determinant of X + shift I (Grone et al., 1984), where the shift just makes every clique positive definite.
 *
 * With singular cliques that product amplifies rounding, so the work is done on a factor, X + shift I = G G',
 * whose rows for S are orthogonalized. Whatever the rounding, G G' is semidefinite. */
#include "src/chordal/completion.h"

#include <float.h>
#include <math.h>

#include "src/linalg/dense.h"
#include "src/linalg/vector.h"
#include "src/sdp/low_rank.h"

#define NEARLY_DEFINITE 1e-12

typedef struct {
    BlockIndex index;
    const double *values;
    double shift;
    Index order, done;
    double *rows; /* column v holds row v of G; only its first `done` entries can be nonzero */
    bool *seen;
    Index *place; /* the clique's local vertices, those of the separator first */
    double *square, *factor, *basis, *fresh;
} Completion;

/* Returns the size of the separator. */
static Index order_clique(Completion *c, const Index *vertex, Index n)
{
    Index shared = 0;
    for (Index i = 0; i < n; i++)
        if (c->seen[vertex[i]])
            c->place[shared++] = i;
    for (Index i = 0, next = shared; i < n; i++)
        if (!c->seen[vertex[i]])
            c->place[next++] = i;
    return shared;
}

static bool factor_clique(Completion *c, Index k, Index n)
{
    block_gather(&c->index, k, c->values, c->square);
    dense_mirror(dense_square(n, c->square));
    for (Index j = 0; j < n; j++) {
        for (Index i = 0; i < n; i++)
            c->factor[i + j * n] = i >= j ? c->square[c->place[i] + c->place[j] * n] : 0;
        c->factor[j + j * n] += c->shift;
    }
    return dense_cholesky(dense_square(n, c->factor));
}

/* One step of Cholesky QR, for columns that are orthonormal but for rounding. */
static bool orthonormalize(Dense basis, double *work)
{
    Dense gram = dense_square(basis.cols, work);
    dense_gram(1, dense_transposed(basis), 0, gram);
    if (!dense_cholesky(gram))
        return false;
    dense_solve_right(basis, dense_transposed(gram));
    return true;
}

/* With the clique's factor [Lss 0; Lns Lnn], the rows of inv(Lss) G(S) are orthonormal, and
 * G(N) = [Lns inv(Lss) G(S), Lnn]. */
static bool add_clique(Completion *c, Index k)
{
    const Index *vertex = NULL;
    Index n = block_clique(&c->index, k, &vertex);
    Index shared = order_clique(c, vertex, n);
    Index own = n - shared;
    if (!factor_clique(c, k, n))
        return false;
    Dense factor = dense_square(n, c->factor);
    Dense basis = dense_view(c->done, shared, c->basis);
    for (Index s = 0; s < shared; s++)
        vector_copy(c->done, c->rows + vertex[c->place[s]] * c->order, c->basis + s * c->done);
    dense_solve_right(basis, dense_transposed(dense_part(factor, 0, 0, shared, shared)));
    if (!orthonormalize(basis, c->square))
        return false;
    dense_product(1, basis, dense_transposed(dense_part(factor, shared, 0, own, shared)), 0,
                  dense_view(c->done, own, c->fresh));
    for (Index i = 0; i < own; i++) {
        Index v = vertex[c->place[shared + i]];
        double *row = c->rows + v * c->order;
        vector_copy(c->done, c->fresh + i * c->done, row);
        for (Index j = 0; j <= i; j++)
            row[c->done + j] = c->factor[shared + i + (shared + j) * n];
        c->seen[v] = true;
    }
    c->done += own;
    return true;
}

static lmi_error factor_completion(const Context *context, Completion *c, bool *factored)
{
    c->done = 0;
    vector_zero(c->order * c->order, c->rows);
    for (Index v = 0; v < c->order; v++)
        c->seen[v] = false;
    *factored = true;
    for (Index k = 0; k < c->index.block->cliques.count && *factored; k++) {
        TRY(context_check(context));
        *factored = add_clique(c, k);
    }
    return LMI_OK;
}

static lmi_error fill_unknown_entries(Arena *scratch, const Block *block, const double *values, double *full)
{
    Index n = block->order;
    Index largest = block_largest_clique(block);
    double size = vector_largest(block->count, values);
    double smallest = 0;
    TRY(block_smallest_eigenvalue(scratch, block, values, &smallest));
    if (size == 0 || !isfinite(smallest))
        return LMI_OK;

    Completion c = {.values = values, .order = n};
    TRY(block_index_new(scratch, block, &c.index));
    ALLOCATE(scratch, c.rows, n * n);
    ALLOCATE(scratch, c.seen, n);
    ALLOCATE(scratch, c.place, largest);
    ALLOCATE(scratch, c.square, largest * largest);
    ALLOCATE(scratch, c.factor, largest * largest);
    ALLOCATE(scratch, c.basis, largest * n);
    ALLOCATE(scratch, c.fresh, largest * n);
    double cushion = 256 * DBL_EPSILON * (double)largest * size;
    c.shift = fmax(cushion - smallest, 0);
    for (bool factored = false; !factored && isfinite(c.shift);) {
        TRY(factor_completion(arena_context(scratch), &c, &factored));
        c.shift += cushion;
        cushion *= 16;
    }
    dense_gram(1, dense_transposed(dense_square(n, c.rows)), 0, dense_square(n, full));
    return LMI_OK;
}

/* The cushion is the same for all rows, so with a unit diagonal it spares the small ones. A clique that is
 * indefinite beside its own diagonal would make it far too large. */
static lmi_error fill_in_own_units(Arena *scratch, const Block *block, const double *values, double *full)
{
    Index n = block->order;
    double *root = NULL;
    double *unit = NULL;
    bool is_definite = false;
    ALLOCATE(scratch, root, n);
    ALLOCATE(scratch, unit, block->count);
    for (Index e = 0; e < block->count; e++)
        if (block->row[e] == block->col[e])
            root[block->row[e]] = sqrt(values[e]);
    for (Index e = 0; e < block->count; e++)
        unit[e] = values[e] / root[block->row[e]] / root[block->col[e]];
    TRY(block_is_definite(scratch, block, unit, NEARLY_DEFINITE, &is_definite));
    TRY(fill_unknown_entries(scratch, block, is_definite ? unit : values, full));
    for (Index j = 0; j < n && is_definite; j++)
        for (Index i = j; i < n; i++)
            full[i + j * n] *= root[i] * root[j];
    return LMI_OK;
}

static lmi_error multiply_vectors(Arena *scratch, const Block *block, const double *values, double *full)
{
    Dense v = dense_view(block->order, block->vectors->rows.width, NULL);
    ALLOCATE(scratch, v.at, v.rows * v.cols);
    low_rank_factor(block, values, false, v);
    dense_gram(1, v, 0, dense_square(block->order, full));
    return LMI_OK;
}

lmi_error complete_block(Arena *arena, const Block *block, const double *values, double *full)
{
    Index n = block->order;
    vector_zero(n * n, full);
    if (block->cliques.count > 1 || block_is_low_rank(block)) {
        Arena *scratch = NULL;
        TRY(arena_child(arena, &scratch));
        TRY((block->cliques.count > 1 ? fill_in_own_units : multiply_vectors)(scratch, block, values, full));
        arena_free(scratch);
    }
    for (Index e = 0; e < block->count; e++)
        full[block->row[e] + block->col[e] * n] = values[e];
    dense_mirror(dense_square(n, full));
    return LMI_OK;
}
