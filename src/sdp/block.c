#include "src/sdp/block.h"

#include <math.h>
#include <string.h>

#include "src/linalg/dense.h"
#include "src/linalg/eigen.h"
#include "src/linalg/vector.h"
#include "src/sdp/low_rank.h"

Block cone_pattern(const Problem *problem, Index cone)
{
    const Cone *own = &problem->cones[cone];
    return (Block){.order = own->order,
                   .count = own->count,
                   .row = problem->row + own->first,
                   .col = problem->col + own->first};
}

lmi_error block_add_values(Arena *arena, Block *block)
{
    ALLOCATE(arena, block->x, block->count);
    ALLOCATE(arena, block->z, block->count);
    return LMI_OK;
}

lmi_error block_on_cone(Arena *arena, const Problem *problem, Index cone, Block *out)
{
    *out = cone_pattern(problem, cone);
    return block_add_values(arena, out);
}

lmi_error block_whole_pattern(Arena *arena, Index order, Block *block)
{
    *block = (Block){.order = order};
    Index *row = NULL;
    Index *col = NULL;
    ALLOCATE(arena, row, triangle_count(block->order));
    ALLOCATE(arena, col, triangle_count(block->order));
    for (Index j = 0; j < block->order; j++) {
        for (Index i = j; i < block->order; i++) {
            row[block->count] = i;
            col[block->count++] = j;
        }
    }
    block->row = row;
    block->col = col;
    return LMI_OK;
}

/* Visits each pair in a clique once: in the first clique that holds both. Counts the pairs of each row if
 * `col` is NULL, and else lists them at the cursors in `next`. */
static void list_pairs(const Cliques *cliques, Index order, Index *first_clique, Index *next, Index *col)
{
    for (Index v = 0; v < order; v++)
        first_clique[v] = NO_INDEX;
    for (Index k = 0; k < cliques->count; k++) {
        for (Index p = cliques->start[k]; p < cliques->start[k + 1]; p++) {
            Index i = cliques->vertex[p];
            if (first_clique[i] == NO_INDEX)
                first_clique[i] = k;
            for (Index q = cliques->start[k]; q <= p; q++) {
                Index j = cliques->vertex[q];
                if (first_clique[i] != k && first_clique[j] != k)
                    continue;
                if (col)
                    col[next[i]] = j;
                next[i]++;
            }
        }
    }
}

static lmi_error make_union(Arena *arena, Arena *scratch, Block *block)
{
    Index n = block->order;
    Index *first_clique = NULL;
    Index *row_end = NULL;
    Index *next = NULL;
    Index *listed = NULL;
    ALLOCATE(scratch, first_clique, n);
    ALLOCATE(scratch, row_end, n + 1);
    ALLOCATE(scratch, next, n + 1);
    list_pairs(&block->cliques, n, first_clique, row_end, NULL);
    block->count = index_accumulate(row_end, n);
    ALLOCATE(scratch, listed, block->count);
    list_pairs(&block->cliques, n, first_clique, row_end, listed);

    Index *row = NULL;
    Index *col = NULL;
    ALLOCATE(arena, row, block->count);
    ALLOCATE(arena, col, block->count);
    for (Index p = 0; p < block->count; p++)
        next[listed[p]]++;
    index_accumulate(next, n);
    for (Index i = 0, p = 0; i < n; i++) {
        for (; p < row_end[i]; p++) {
            row[next[listed[p]]] = i;
            col[next[listed[p]]++] = listed[p];
        }
    }
    block->row = row;
    block->col = col;
    return LMI_OK;
}

lmi_error block_on_cliques(Arena *arena, Index order, const Cliques *cliques, Block *out)
{
    *out = (Block){.order = order};
    if (!cliques || cliques->count <= 1) {
        TRY(block_whole_pattern(arena, order, out));
        return block_add_values(arena, out);
    }
    Arena *scratch = NULL;
    out->cliques = *cliques;
    TRY(arena_child(arena, &scratch));
    TRY(make_union(arena, scratch, out));
    arena_free(scratch);
    return block_add_values(arena, out);
}

void block_overwrite(const Block *from, const double *values, const Block *to, double *target)
{
    size_t bytes = (size_t)to->count * sizeof *to->row;
    if (from->count == to->count && to->count > 0 && memcmp(from->row, to->row, bytes) == 0 &&
        memcmp(from->col, to->col, bytes) == 0) {
        vector_copy(to->count, values, target);
        return;
    }
    Index p = 0;
    for (Index e = 0; e < to->count; e++)
        if (block_advance(from, &p, to, e))
            target[e] = values[p];
}

void block_transfer(const Block *from, const double *values, const Block *to, double *target)
{
    vector_zero(to->count, target);
    block_overwrite(from, values, to, target);
}

lmi_error block_index_new(Arena *arena, const Block *block, BlockIndex *out)
{
    *out = (BlockIndex){.block = block};
    ALLOCATE(arena, out->column_start, block->order + 1);
    ALLOCATE(arena, out->whole, block->order);
    for (Index e = 0; e < block->count; e++)
        out->column_start[block->col[e]]++;
    index_accumulate(out->column_start, block->order);
    for (Index i = 0; i < block->order; i++)
        out->whole[i] = i;
    return LMI_OK;
}

Index block_find(const BlockIndex *index, Index row, Index col)
{
    Index first = index->column_start[col];
    Index found = index_find(index->block->row + first, index->column_start[col + 1] - first, row);
    return found == NO_INDEX ? NO_INDEX : first + found;
}

Index block_clique(const BlockIndex *index, Index k, const Index **vertices)
{
    const Cliques *cliques = &index->block->cliques;
    *vertices = cliques->count == 0 ? index->whole : cliques->vertex + cliques->start[k];
    return cliques->count == 0 ? index->block->order : clique_order(cliques, k);
}

Index block_largest_clique(const Block *block)
{
    Index largest = block->cliques.count == 0 ? block->order : 0;
    for (Index k = 0; k < block->cliques.count; k++)
        largest = index_max(largest, clique_order(&block->cliques, k));
    return largest;
}

/* The first position from `at` on, in column `col`, whose row is at least `row`. It gallops: the next is
 * often near. */
static Index advance(const BlockIndex *index, Index at, Index row, Index col)
{
    const Index *rows = index->block->row;
    Index end = index->column_start[col + 1];
    while (at < end && rows[at] < row) {
        Index step = 1;
        while (at + 2 * step < end && rows[at + 2 * step] <= row)
            step *= 2;
        at += step;
    }
    return at;
}

lmi_error block_cliques_suffice(Arena *arena, const Block *block, const double *values, bool *suffice)
{
    const Cliques *cliques = &block->cliques;
    Index *owner = NULL; /* of each vertex: one more than the first clique that holds it */
    Index *root = NULL;  /* of each clique, at that same number */
    Index uncounted = 0;
    *suffice = true;
    if (cliques->count == 0)
        return LMI_OK;
    ALLOCATE(arena, owner, block->order);
    ALLOCATE(arena, root, cliques->count + 1);
    for (Index k = 0; k < cliques->count; k++) {
        const Index *vertex = cliques->vertex + cliques->start[k];
        Index parent = 0;
        Index shared = 0;
        for (Index i = 0; i < clique_order(cliques, k); i++)
            parent = index_max(parent, owner[vertex[i]]);
        for (Index i = 0; i < clique_order(cliques, k); i++) {
            shared += owner[vertex[i]] != 0;
            *suffice &= !owner[vertex[i]] || clique_holds(cliques, parent - 1, vertex[i]);
            owner[vertex[i]] = owner[vertex[i]] ? owner[vertex[i]] : k + 1;
        }
        root[k + 1] = shared > 0 ? root[parent] : k + 1;
        uncounted += triangle_count(clique_order(cliques, k)) - triangle_count(shared);
    }
    for (Index p = 0; p < block->count; p++) {
        bool is_within_tree = root[owner[block->row[p]]] == root[owner[block->col[p]]];
        uncounted -= is_within_tree;
        *suffice &= is_within_tree || values[p] == 0;
    }
    *suffice &= uncounted == 0;
    return LMI_OK;
}

void block_clique_positions(const BlockIndex *index, Index k, Index *positions)
{
    const Index *vertex = NULL;
    Index n = block_clique(index, k, &vertex);
    for (Index j = 0; j < n; j++) {
        Index at = index->column_start[vertex[j]];
        for (Index i = j; i < n; i++) {
            at = advance(index, at, vertex[i], vertex[j]);
            *positions++ = at++;
        }
    }
}

void block_gather(const BlockIndex *index, Index k, const double *values, double *square)
{
    const Index *vertex = NULL;
    Index n = block_clique(index, k, &vertex);
    for (Index j = 0; j < n; j++) {
        Index at = index->column_start[vertex[j]];
        for (Index i = j; i < n; i++) {
            at = advance(index, at, vertex[i], vertex[j]);
            bool stored = at < index->column_start[vertex[j] + 1] && index->block->row[at] == vertex[i];
            square[i + j * n] = stored ? values[at++] : 0;
        }
    }
}

static bool clique_is_definite(const BlockIndex *index, Index k, const double *values, double shift,
                               double *square)
{
    const Index *vertex = NULL;
    Index n = block_clique(index, k, &vertex);
    block_gather(index, k, values, square);
    for (Index i = 0; i < n; i++)
        square[i + i * n] += shift;
    return dense_cholesky(dense_square(n, square));
}

static lmi_error least_floor(Arena *arena, const Block *block, const double *values, double *least)
{
    Arena *scratch = NULL;
    double *floor = NULL;
    TRY(arena_child(arena, &scratch));
    ALLOCATE(scratch, floor, block->order);
    TRY(low_rank_floor(scratch, block, values, NULL, floor));
    *least = INFINITY;
    for (Index i = 0; i < block->order; i++)
        *least = fmin(*least, floor[i]);
    arena_free(scratch);
    return LMI_OK;
}

lmi_error block_is_definite(Arena *arena, const Block *block, const double *values, double shift,
                            bool *definite)
{
    if (block_is_low_rank(block)) {
        double least = 0;
        TRY(least_floor(arena, block, values, &least));
        *definite = least + shift > 0;
        return LMI_OK;
    }
    Arena *scratch = NULL;
    BlockIndex index;
    double *square = NULL;
    Index largest = block_largest_clique(block);
    TRY(arena_child(arena, &scratch));
    TRY(block_index_new(scratch, block, &index));
    ALLOCATE(scratch, square, largest * largest);
    *definite = true;
    for (Index k = 0; k < block_clique_count(block) && *definite; k++)
        *definite = clique_is_definite(&index, k, values, shift, square);
    arena_free(scratch);
    return LMI_OK;
}

lmi_error block_smallest_eigenvalue(Arena *arena, const Block *block, const double *values, double *smallest)
{
    if (block_is_low_rank(block))
        return least_floor(arena, block, values, smallest);
    Arena *scratch = NULL;
    BlockIndex index;
    Eigen *eigen = NULL;
    double *square = NULL;
    double *spectrum = NULL;
    Index largest = block_largest_clique(block);
    TRY(arena_child(arena, &scratch));
    TRY(block_index_new(scratch, block, &index));
    TRY(eigen_new(scratch, largest, &eigen));
    ALLOCATE(scratch, square, largest * largest);
    ALLOCATE(scratch, spectrum, largest);
    *smallest = INFINITY;
    for (Index k = block_clique_count(block) - 1; k >= 0 && largest > 0 && !isnan(*smallest); k--) {
        /* A factorization, which is far cheaper than eigenvalues, clears most cliques. */
        if (isfinite(*smallest) && clique_is_definite(&index, k, values, -*smallest, square))
            continue;
        const Index *vertex = NULL;
        block_gather(&index, k, values, square);
        bool found = eigen_values(eigen, block_clique(&index, k, &vertex), square, spectrum);
        *smallest = found ? fmin(*smallest, spectrum[0]) : NAN;
    }
    arena_free(scratch);
    return LMI_OK;
}
