#include "src/linalg/dependence.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "src/base/random.h"
#include "src/linalg/dense.h"
#include "src/linalg/vector.h"

#define ROUNDING 1e-13
#define MOST_QR_FLOPS 1e8

typedef struct {
    Arena *scratch;
    const Sparse *vectors;
    const double *rhs;
    bool *active; /* not yet known to be redundant, nor to be independent */
    bool *redundant;
} Search;

static bool agree(double a, double b)
{
    return fabs(a - b) <= ROUNDING * fmax(fabs(a), fabs(b));
}

/* Multiples of one vector get the same hash, but for a rare rounding boundary. */
static uint64_t hash_direction(const Sparse *v, Index j)
{
    uint64_t hash = 0;
    for (Index p = v->start[j]; p < v->start[j + 1]; p++) {
        double ratio = v->value[p] / v->value[v->start[j]];
        uint64_t bits = 0;
        memcpy(&bits, &ratio, sizeof bits);
        hash = random_mix(hash + (uint64_t)v->row[p]) + ((bits + (1U << 23)) >> 24);
    }
    return random_mix(hash);
}

static bool repeats(const Search *s, Index j, Index earlier)
{
    const Sparse *v = s->vectors;
    Index count = v->start[j + 1] - v->start[j];
    if (count != v->start[earlier + 1] - v->start[earlier])
        return false;
    double factor = v->value[v->start[j]] / v->value[v->start[earlier]];
    for (Index p = v->start[j], q = v->start[earlier]; p < v->start[j + 1]; p++, q++)
        if (v->row[p] != v->row[q] || !agree(v->value[p], factor * v->value[q]))
            return false;
    return agree(s->rhs[j], factor * s->rhs[earlier]);
}

static lmi_error drop_repeats(Search *s)
{
    const Sparse *v = s->vectors;
    Index size = 2 * v->cols + 1;
    Index *table = NULL; /* a column's number plus one, by open addressing */
    ALLOCATE(s->scratch, table, size);
    for (Index j = 0; j < v->cols; j++) {
        if (!s->active[j])
            continue;
        Index place = (Index)(hash_direction(v, j) % (uint64_t)size);
        while (table[place] != 0 && !repeats(s, j, table[place] - 1))
            place = (place + 1) % size;
        s->redundant[j] = table[place] != 0;
        s->active[j] = !s->redundant[j];
        table[place] = s->redundant[j] ? table[place] : j + 1;
    }
    return LMI_OK;
}

/* A vector that is alone in some row is in no dependence. Taking it out may leave others alone.
 * The sum of the columns in a row names the last one. Leaves in `count` how many are left in each row. */
static lmi_error peel(Search *s, Index *count)
{
    const Sparse *v = s->vectors;
    Index *sum = NULL;
    Index *lonely = NULL;
    Index waiting = 0;
    ALLOCATE(s->scratch, sum, v->rows);
    ALLOCATE(s->scratch, lonely, v->rows);
    for (Index j = 0; j < v->cols; j++) {
        for (Index p = v->start[j]; p < v->start[j + 1] && s->active[j]; p++) {
            count[v->row[p]]++;
            sum[v->row[p]] += j;
        }
    }
    for (Index i = 0; i < v->rows; i++)
        if (count[i] == 1)
            lonely[waiting++] = i;
    while (waiting > 0) {
        Index i = lonely[--waiting];
        if (count[i] != 1)
            continue;
        Index j = sum[i];
        s->active[j] = false;
        for (Index p = v->start[j]; p < v->start[j + 1]; p++) {
            sum[v->row[p]] -= j;
            if (--count[v->row[p]] == 1)
                lonely[waiting++] = v->row[p];
        }
    }
    return LMI_OK;
}

/* What is left, as a dense matrix with columns of unit length. */
typedef struct {
    Dense matrix;
    double *rhs;
    Index *column;
} Core;

static lmi_error gather_core(const Search *s, const Index *core_row, Core *core)
{
    const Sparse *v = s->vectors;
    Dense *m = &core->matrix;
    ALLOCATE(s->scratch, m->at, m->rows * m->cols);
    ALLOCATE(s->scratch, core->rhs, m->cols);
    ALLOCATE(s->scratch, core->column, m->cols);
    for (Index j = 0, k = 0; j < v->cols; j++) {
        if (!s->active[j])
            continue;
        double length = vector_norm(v->start[j + 1] - v->start[j], v->value + v->start[j]);
        for (Index p = v->start[j]; p < v->start[j + 1]; p++)
            m->at[core_row[v->row[p]] + k * m->stride] = v->value[p] / length;
        core->rhs[k] = s->rhs[j] / length;
        core->column[k++] = j;
    }
    return LMI_OK;
}

/* After a pivoted QR factorization, column k past the rank is the leading ones times inv(R11) R12(:, k). */
static bool follows(const Core *core, const int *pivot, Index rank, Index k)
{
    const Dense *r = &core->matrix;
    double *weight = r->at + k * r->stride;
    double difference = core->rhs[pivot[k] - 1];
    double size = fabs(difference);
    for (Index i = rank - 1; i >= 0; i--) {
        weight[i] /= r->at[i + i * r->stride];
        vector_add(i, -weight[i], r->at + i * r->stride, weight);
        difference -= weight[i] * core->rhs[pivot[i] - 1];
        size += (fabs(weight[i]) + 1e-2) * fabs(core->rhs[pivot[i] - 1]);
    }
    return fabs(difference) <= ROUNDING * size;
}

static lmi_error drop_combinations(Search *s, Core *core)
{
    Dense m = core->matrix;
    Index room = 64 * (m.cols + 1);
    int *pivot = NULL;
    double *work = NULL;
    double *reflectors = NULL;
    ALLOCATE(s->scratch, pivot, m.cols);
    ALLOCATE(s->scratch, work, room);
    ALLOCATE(s->scratch, reflectors, m.cols);
    LAPACKE_dgeqp3_work(LAPACK_COL_MAJOR, (int)m.rows, (int)m.cols, m.at, (int)m.stride, pivot, reflectors,
                        work, (int)room);
    Index rank = 0;
    while (rank < index_min(m.rows, m.cols) && fabs(m.at[rank + rank * m.stride]) > ROUNDING)
        rank++;
    for (Index k = rank; k < m.cols; k++)
        s->redundant[core->column[pivot[k] - 1]] = follows(core, pivot, rank, k);
    return LMI_OK;
}

static lmi_error search_core(Search *s, Index *count)
{
    Index rows = 0;
    Index cols = 0;
    for (Index i = 0; i < s->vectors->rows; i++)
        count[i] = count[i] > 0 ? rows++ : NO_INDEX;
    for (Index j = 0; j < s->vectors->cols; j++)
        cols += s->active[j];
    if (cols < 2 || 2 * (double)rows * (double)cols * (double)index_min(rows, cols) > MOST_QR_FLOPS)
        return LMI_OK;
    Core core = {.matrix = dense_view(rows, cols, NULL)};
    TRY(gather_core(s, count, &core));
    return vector_is_finite(rows * cols, core.matrix.at) ? drop_combinations(s, &core) : LMI_OK;
}

lmi_error find_redundant(Arena *arena, const Sparse *vectors, const double *rhs, const bool *candidate,
                         bool *redundant)
{
    Search s = {.vectors = vectors, .rhs = rhs, .redundant = redundant};
    Index *count = NULL;
    TRY(arena_child(arena, &s.scratch));
    ALLOCATE(s.scratch, s.active, vectors->cols);
    ALLOCATE(s.scratch, count, vectors->rows);
    for (Index j = 0; j < vectors->cols; j++) {
        bool empty = vectors->start[j] == vectors->start[j + 1];
        redundant[j] = candidate[j] && empty && rhs[j] == 0;
        s.active[j] = candidate[j] && !empty;
    }
    TRY(drop_repeats(&s));
    TRY(peel(&s, count));
    TRY(search_core(&s, count));
    arena_free(s.scratch);
    return LMI_OK;
}
