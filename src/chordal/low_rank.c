/* Each clique has a factor F of its own, which any Q with orthonormal rows turns into another, F Q. Cliques
 * are visited parents first, and each is turned so that its rows for the separator S meet those already in V:
 * Q minimizes |F(S) Q - V(S)|, and is the polar factor of F(S)' V(S) (the orthogonal Procrustes problem).
 *
 * If the cliques are semidefinite the rows meet exactly. If not, nothing is inverted that could amplify the
 * difference, and the new rows keep their lengths. */
#include "src/chordal/low_rank.h"

#include "src/linalg/dense.h"
#include "src/linalg/matrix/arithmetic.h"
#include "src/linalg/matrix/arrange.h"
#include "src/linalg/matrix/spectrum.h"
#include "src/sdp/low_rank.h"

enum { ROWS_AT_ONCE = 256 };
#define NEGLIGIBLE 1e-13

typedef struct {
    BlockIndex index;
    Matrix *factors; /* by clique */
    Matrix v;        /* dense */
    bool *is_placed; /* by vertex */
} Stitching;

static lmi_error factor_cliques(Arena *arena, const double *values, Stitching *s, Index *rank,
                                bool *is_finite)
{
    const Block *block = s->index.block;
    Index largest = block_largest_clique(block);
    Matrix square;
    ALLOCATE(arena, s->factors, block_clique_count(block));
    TRY(matrix_new(arena, largest, largest, false, &square));
    for (Index k = 0; k < block_clique_count(block); k++) {
        const Index *vertex = NULL;
        double defect = 0;
        square.rows = square.cols = block_clique(&s->index, k, &vertex);
        block_gather(&s->index, k, values, square.re);
        dense_mirror(dense_square(square.rows, square.re));
        TRY(matrix_gram_factor(arena, &square, &s->factors[k], &defect));
        *rank = index_max(*rank, s->factors[k].cols);
        *is_finite &= !isnan(defect);
    }
    return LMI_OK;
}

static lmi_error find_turn(Arena *arena, const Stitching *s, Index k, Matrix *turn)
{
    const Index *vertex = NULL;
    Index order = block_clique(&s->index, k, &vertex);
    Matrix rows;
    Matrix overlap;
    Svd svd;
    /* The rows of V that are not placed yet are zero, and so drop out of the product. */
    TRY(matrix_select(arena, &s->v, &(Selection){.count = order, .items = vertex},
                      &(Selection){.count = s->v.cols}, &rows));
    TRY(matrix_transpose(arena, &s->factors[k], false, &overlap));
    TRY(matrix_multiply(arena, &overlap, &rows, &overlap));
    TRY(matrix_svd(arena, &overlap, SVD_THIN, &svd));
    TRY(matrix_transpose(arena, &svd.v, false, &svd.v));
    return matrix_multiply(arena, &svd.u, &svd.v, turn);
}

static lmi_error place_clique(Arena *arena, Stitching *s, Index k)
{
    Arena *scratch = NULL;
    const Index *vertex = NULL;
    Index order = block_clique(&s->index, k, &vertex);
    Matrix turned;
    TRY(context_check(arena_context(arena)));
    TRY(arena_child(arena, &scratch));
    TRY(find_turn(scratch, s, k, &turned));
    TRY(matrix_multiply(scratch, &s->factors[k], &turned, &turned));
    FOR_NONZEROS (entry, &turned)
        if (!s->is_placed[vertex[entry.row]])
            s->v.re[vertex[entry.row] + entry.col * s->v.rows] = creal(entry.value);
    for (Index i = 0; i < order; i++)
        s->is_placed[vertex[i]] = true;
    arena_free(scratch);
    return LMI_OK;
}

/* The vectors are turned to their principal axes, the longest first. Axes of the length of rounding are left
 * out. */
static lmi_error factor_from_vectors(Arena *arena, const Block *block, const double *values, Matrix *out)
{
    Index width = block->vectors->rows.width;
    Arena *scratch = NULL;
    Matrix gram;
    Matrix lengths;
    Matrix axes;
    Dense part = dense_view(ROWS_AT_ONCE, width, NULL);
    TRY(matrix_new(arena, block->order, width, false, out));
    TRY(arena_child(arena, &scratch));
    TRY(matrix_new(scratch, width, width, false, &gram));
    ALLOCATE(scratch, part.at, ROWS_AT_ONCE * width);
    Dense v = dense_view(block->order, width, out->re);
    low_rank_factor(block, values, true, v);
    dense_gram(-1, dense_transposed(v), 0, dense_square(width, gram.re));
    dense_mirror(dense_square(width, gram.re));
    TRY(matrix_eigen(scratch, &gram, &lengths, &axes));
    TRY(matrix_dense_copy(scratch, &axes, &axes));
    while (out->cols > 1 &&
           creal(matrix_entry(&lengths, out->cols - 1)) > NEGLIGIBLE * creal(matrix_entry(&lengths, 0)))
        out->cols--;
    for (Index first = 0; first < v.rows; first += ROWS_AT_ONCE) {
        part.rows = index_min(ROWS_AT_ONCE, v.rows - first);
        dense_copy(dense_part(v, first, 0, part.rows, width), part);
        dense_product(1, part, dense_view(width, out->cols, axes.re), 0,
                      dense_part(v, first, 0, part.rows, out->cols));
    }
    arena_free(scratch);
    return LMI_OK;
}

lmi_error factor_block(Arena *arena, const Block *block, const double *values, Matrix *out)
{
    if (block_is_low_rank(block))
        return factor_from_vectors(arena, block, values, out);
    Arena *scratch = NULL;
    Stitching s;
    Index rank = 0;
    bool is_finite = true;
    TRY(arena_child(arena, &scratch));
    TRY(block_index_new(scratch, block, &s.index));
    TRY(factor_cliques(scratch, values, &s, &rank, &is_finite));
    ALLOCATE(scratch, s.is_placed, block->order);
    TRY(matrix_new(arena, block->order, rank, false, &s.v));
    for (Index k = 0; is_finite && k < block_clique_count(block); k++)
        TRY(place_clique(scratch, &s, k));
    arena_free(scratch);
    *out = s.v;
    return is_finite ? matrix_settle(arena, out) : matrix_filled(arena, block->order, 1, NAN, out);
}
