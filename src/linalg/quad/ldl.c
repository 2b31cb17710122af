/* Row k of L solves a triangular system, whose pattern is that of the paths in the elimination tree from the
 * entries of the matrix's row k (Davis, "Direct Methods for Sparse Linear Systems", chapter 4). */
#include "src/linalg/quad/ldl.h"

#include "src/linalg/quad/double_double.h"
#include "src/linalg/vector.h"

struct Ldl {
    const Context *context;
    Index n;
    const Index *order;
    Index *row_start, *column_of, *source; /* the permuted matrix by rows, and where each value is given */
    Index *start, *end, *row;              /* L below its diagonal, by columns; the first row is the parent */
    DoubleDouble *value, *inverse_pivot, *work;
    Index *visited_by, *path;
};

static lmi_error permute(Arena *arena, const Sparse *lower, Ldl *ldl)
{
    Index *place = ldl->path;
    ALLOCATE(arena, ldl->row_start, ldl->n + 2);
    ALLOCATE(arena, ldl->column_of, sparse_count(lower));
    ALLOCATE(arena, ldl->source, sparse_count(lower));
    for (Index k = 0; k < ldl->n; k++)
        place[ldl->order[k]] = k;
    for (int filling = 0; filling < 2; filling++) {
        for (Index j = 0; j < ldl->n; j++) {
            for (Index p = lower->start[j]; p < lower->start[j + 1]; p++) {
                Index next = ldl->row_start[1 + index_max(place[j], place[lower->row[p]])]++;
                ldl->column_of[next] = index_min(place[j], place[lower->row[p]]);
                ldl->source[next] = p;
            }
        }
        if (!filling)
            index_accumulate(ldl->row_start + 1, ldl->n);
    }
    return LMI_OK;
}

lmi_error ldl_new(Arena *arena, const Sparse *lower, const Index *order, const Index *counts, Ldl **out)
{
    Index n = lower->rows;
    Ldl *ldl = NULL;
    ALLOCATE(arena, ldl, 1);
    *ldl = (Ldl){.context = arena_context(arena), .n = n, .order = order};
    ALLOCATE(arena, ldl->start, n + 1);
    ALLOCATE(arena, ldl->end, n);
    ALLOCATE(arena, ldl->inverse_pivot, n);
    ALLOCATE(arena, ldl->work, n);
    ALLOCATE(arena, ldl->visited_by, n);
    ALLOCATE(arena, ldl->path, n);
    for (Index k = 0; k < n; k++)
        ldl->start[k + 1] = ldl->start[k] + counts[k] - 1;
    ALLOCATE(arena, ldl->row, ldl->start[n]);
    ALLOCATE(arena, ldl->value, ldl->start[n]);
    *out = ldl;
    return permute(arena, lower, ldl);
}

/* Scatters row k into `work`, and lists the columns of L's row k in path[first..n), children first. */
static Index reach(Ldl *ldl, const Quad *values, Index k)
{
    Index first = ldl->n;
    ldl->visited_by[k] = k;
    for (Index p = ldl->row_start[k]; p < ldl->row_start[k + 1]; p++) {
        Index length = 0;
        ldl->work[ldl->column_of[p]] = dd_of(values[ldl->source[p]]);
        for (Index j = ldl->column_of[p]; ldl->visited_by[j] != k;) {
            ldl->visited_by[j] = k;
            ldl->path[length++] = j;
            j = ldl->end[j] > ldl->start[j] ? ldl->row[ldl->start[j]] : k;
        }
        while (length > 0)
            ldl->path[--first] = ldl->path[--length];
    }
    return first;
}

/* work -= x × column j of L */
ALWAYS_INLINE void subtract_column(Ldl *ldl, Index j, DoubleDouble x)
{
    for (Index p = ldl->start[j]; p < ldl->end[j]; p++)
        ldl->work[ldl->row[p]] = dd_accumulate(ldl->work[ldl->row[p]], dd_negated(x), ldl->value[p]);
}

/* Appends row k to L, and returns its pivot. */
VECTORIZED static Quad eliminate(Ldl *ldl, Index first, Index k)
{
    for (Index step = first; step < ldl->n; step++) {
        Index j = ldl->path[step];
        DoubleDouble x = dd_normalized(ldl->work[j]);
        ldl->work[j] = (DoubleDouble){0, 0};
        ldl->row[ldl->end[j]] = k;
        ldl->value[ldl->end[j]++] = dd_product(x, ldl->inverse_pivot[j]);
        subtract_column(ldl, j, x);
    }
    Quad pivot = quad_of(dd_normalized(ldl->work[k]));
    ldl->work[k] = (DoubleDouble){0, 0};
    return pivot;
}

lmi_error ldl_factor(Ldl *ldl, const Quad *values, bool definite, bool *factored)
{
    *factored = true;
    for (Index k = 0; k < ldl->n && *factored; k++) {
        TRY(check_at_step(ldl->context, 16 * k));
        ldl->end[k] = ldl->start[k];
        ldl->work[k] = (DoubleDouble){0, 0};
        Quad pivot = eliminate(ldl, reach(ldl, values, k), k);
        ldl->inverse_pivot[k] = dd_of(1 / pivot);
        *factored = isnormal((double)pivot) && (pivot > 0 || !definite);
    }
    return LMI_OK;
}

VECTORIZED static void substitute(Ldl *ldl)
{
    DoubleDouble *x = ldl->work;
    for (Index j = 0; j < ldl->n; j++) {
        x[j] = dd_normalized(x[j]);
        subtract_column(ldl, j, x[j]);
    }
    for (Index j = ldl->n - 1; j >= 0; j--) {
        DoubleDouble sum = dd_product(x[j], ldl->inverse_pivot[j]);
        for (Index p = ldl->start[j]; p < ldl->end[j]; p++)
            sum = dd_accumulate(sum, dd_negated(ldl->value[p]), x[ldl->row[p]]);
        x[j] = dd_normalized(sum);
    }
}

void ldl_solve(Ldl *ldl, Quad *x)
{
    for (Index k = 0; k < ldl->n; k++)
        ldl->work[k] = dd_of(x[ldl->order[k]]);
    substitute(ldl);
    for (Index k = 0; k < ldl->n; k++)
        x[ldl->order[k]] = quad_of(ldl->work[k]);
}
