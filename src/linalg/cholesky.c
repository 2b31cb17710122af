#include "src/linalg/cholesky.h"

#include <math.h>
#include <pthread.h>
#include <string.h>
#include <suitesparse/cholmod.h>

#include "src/base/openmp.h"
#include "src/linalg/quad/ldl.h"
#include "src/linalg/supernodal.h"
#include "src/linalg/threads.h"
#include "src/linalg/vector.h"

#define SIMPLICIAL_RATE 2e9

struct Cholesky {
    cholmod_common common;
    cholmod_factor *factor;
    cholmod_dense *solution, *first_work, *second_work;
    double *permuted;
    double flops, entries;
    Arena *arena;
    Ldl *ldl;
    Supernodal *signed_factor; /* in place of CHOLMOD's values, for supernodes that are not definite */
    cholmod_sparse *ordered;   /* the matrix as CHOLMOD reads it, for one that is factored many times */
    Index *source;             /* of each of its values */
};

static void finish(void *resource)
{
    Cholesky *cholesky = resource;
    cholmod_l_free_factor(&cholesky->factor, &cholesky->common);
    cholmod_l_free_sparse(&cholesky->ordered, &cholesky->common);
    cholmod_l_free_dense(&cholesky->solution, &cholesky->common);
    cholmod_l_free_dense(&cholesky->first_work, &cholesky->common);
    cholmod_l_free_dense(&cholesky->second_work, &cholesky->common);
    cholmod_l_finish(&cholesky->common);
}

static lmi_error start(Arena *arena, Ordering ordering, Cholesky **out)
{
    ALLOCATE(arena, *out, 1);
    cholmod_common *common = &(*out)->common;
    (*out)->arena = arena;
    cholmod_l_start(common);
    common->print = 0; /* it would warn on standard output */
    common->nmethods = 1;
    common->method[0].ordering = ordering == ORDER_DISSECTION ? CHOLMOD_METIS : CHOLMOD_AMD;
    common->metis_memory = 2; /* METIS exits when memory runs out; this makes CHOLMOD look first */
    common->quick_return_if_not_posdef = true;
    return arena_defer(arena, finish, *out);
}

static cholmod_sparse view_of(const Sparse *lower)
{
    return (cholmod_sparse){.nrow = (size_t)lower->rows,
                            .ncol = (size_t)lower->cols,
                            .nzmax = (size_t)sparse_count(lower),
                            .p = lower->start,
                            .i = lower->row,
                            .x = lower->value,
                            .stype = -1,
                            .itype = CHOLMOD_LONG,
                            .xtype = lower->value ? CHOLMOD_REAL : CHOLMOD_PATTERN,
                            .dtype = CHOLMOD_DOUBLE,
                            .sorted = true,
                            .packed = true};
}

static lmi_error analyze(Cholesky *cholesky, const Sparse *lower)
{
    cholmod_sparse view = view_of(lower);
    /* METIS seeds one random generator, and swaps signal handlers, for the whole process. */
    static pthread_mutex_t metis_lock = PTHREAD_MUTEX_INITIALIZER;
    bool uses_metis = cholesky->common.method[0].ordering == CHOLMOD_METIS;
    if (uses_metis)
        pthread_mutex_lock(&metis_lock);
    cholesky->factor = cholmod_l_analyze(&view, &cholesky->common);
    if (uses_metis)
        pthread_mutex_unlock(&metis_lock);
    cholesky->flops = cholesky->common.fl;
    cholesky->entries = cholesky->common.lnz;
    return cholesky->factor ? LMI_OK : LMI_NO_MEMORY;
}

lmi_error cholesky_analyze(Arena *arena, const Sparse *lower, FactorKind kind, Cholesky **out)
{
    TRY(start(arena, ORDER_MINIMUM_DEGREE, out));
    Cholesky *cholesky = *out;
    ALLOCATE(arena, cholesky->permuted, lower->rows);
    /* AMD puts off long rows without ordering them. Where the usual row is long, that would be all of them.
     */
    double typical = 2 * (double)sparse_count(lower) / (double)index_max(lower->rows, 1);
    cholesky->common.method[0].prune_dense = fmax(10, 2 * typical / sqrt((double)lower->rows + 1));
    cholesky->common.final_ll = kind == FACTOR_DEFINITE;

    return analyze(cholesky, lower);
}

double cholesky_seconds(const Cholesky *cholesky)
{
    return cholesky->flops / (cholesky->factor->is_super ? SUPERNODAL_RATE : SIMPLICIAL_RATE);
}

double cholesky_entries(const Cholesky *cholesky)
{
    return cholesky->entries;
}

static lmi_error factor(Cholesky *cholesky, cholmod_sparse *matrix, double shift, bool *factored)
{
    *factored = false;
    if (!isfinite(shift) || !vector_is_finite(((const Index *)matrix->p)[matrix->ncol], matrix->x))
        return LMI_OK;
    double beta[2] = {shift, 0};
    /* CHOLMOD starts four OpenMP threads whatever it is told, unless no level is active. But a BLAS that has
     * split its work among OpenMP's threads would then wait for them for ever. */
    int levels = openmp_set_active_levels(blas_needs_openmp() ? 1 : 0);
    cholmod_l_factorize_p(matrix, beta, NULL, 0, cholesky->factor, &cholesky->common);
    openmp_set_active_levels(levels);
    *factored = cholesky->common.status == CHOLMOD_OK;
    return cholesky->common.status < CHOLMOD_OK ? LMI_NO_MEMORY : LMI_OK;
}

/* CHOLMOD would permute the matrix anew for each factorization. Its supernodal method reads the lower
 * triangle, and its simplicial one the upper. */
static lmi_error order_once(Cholesky *cholesky, const Sparse *lower)
{
    Index count = sparse_count(lower);
    Sparse numbered = *lower;
    Arena *scratch = NULL;
    ALLOCATE(cholesky->arena, cholesky->source, count);
    TRY(arena_child(cholesky->arena, &scratch));
    ALLOCATE(scratch, numbered.value, count);
    for (Index p = 0; p < count; p++)
        numbered.value[p] = (double)p;
    cholmod_sparse view = view_of(&numbered);
    cholmod_sparse *upper =
        cholmod_l_ptranspose(&view, 1, cholesky->factor->Perm, NULL, 0, &cholesky->common);
    arena_free(scratch);
    cholesky->ordered = upper;
    if (upper && cholesky->factor->is_super) {
        cholesky->ordered = cholmod_l_transpose(upper, 1, &cholesky->common);
        cholmod_l_free_sparse(&upper, &cholesky->common);
    }
    for (Index p = 0; p < count && cholesky->ordered; p++)
        cholesky->source[p] = (Index)((const double *)cholesky->ordered->x)[p];
    return cholesky->ordered ? LMI_OK : LMI_NO_MEMORY;
}

static bool has_signs(const Cholesky *cholesky)
{
    return cholesky->factor->is_super && !cholesky->common.final_ll;
}

static lmi_error factor_with_signs(Cholesky *cholesky, bool *factored)
{
    const cholmod_factor *symbolic = cholesky->factor;
    const cholmod_sparse *ordered = cholesky->ordered;
    Index n = (Index)symbolic->n;
    if (!cholesky->signed_factor)
        TRY(supernodal_new(
            cholesky->arena,
            (Panels){(Index)symbolic->nsuper, symbolic->super, symbolic->pi, symbolic->px, symbolic->s},
            &cholesky->signed_factor));
    return supernodal_factor(cholesky->signed_factor,
                             &(Sparse){n, n, ordered->p, ordered->i, ordered->x, NULL}, factored);
}

static lmi_error factor_in_order(Cholesky *cholesky, const Sparse *lower, const double *values, double shift,
                                 bool *factored)
{
    if (!cholesky->ordered)
        TRY(order_once(cholesky, lower));
    const Index *start = cholesky->ordered->p;
    double *ordered = cholesky->ordered->x;
    for (Index p = 0; p < sparse_count(lower); p++)
        ordered[p] = values[cholesky->source[p]];
    if (has_signs(cholesky)) {
        for (Index j = 0; j < lower->cols && shift != 0; j++)
            ordered[start[j]] += shift;
        return factor_with_signs(cholesky, factored);
    }
    int ordering = cholesky->factor->ordering;
    cholesky->factor->ordering = CHOLMOD_NATURAL;
    lmi_error error = factor(cholesky, cholesky->ordered, shift, factored);
    cholesky->factor->ordering = ordering;
    return error;
}

lmi_error cholesky_factor(Cholesky *cholesky, const Sparse *lower, double shift, bool *factored)
{
    cholmod_sparse view = view_of(lower);
    return has_signs(cholesky) ? factor_in_order(cholesky, lower, lower->value, shift, factored)
                               : factor(cholesky, &view, shift, factored);
}

lmi_error cholesky_factor_values(Cholesky *cholesky, const Sparse *lower, const double *values,
                                 bool *factored)
{
    return factor_in_order(cholesky, lower, values, 0, factored);
}

lmi_error quad_cholesky_factor_values(Cholesky *cholesky, const Sparse *lower, const Quad *values,
                                      bool *factored)
{
    if (!cholesky->ldl)
        TRY(ldl_new(cholesky->arena, lower, cholesky->factor->Perm, cholesky->factor->ColCount,
                    &cholesky->ldl));
    return ldl_factor(cholesky->ldl, values, cholesky->common.final_ll, factored);
}

lmi_error quad_cholesky_solve(Cholesky *cholesky, Quad *x)
{
    ldl_solve(cholesky->ldl, x);
    return LMI_OK;
}

/* CHOLMOD's own simplicial solve allocates on every call. The first entry of a column is its pivot. */
static void solve_simplicial(const cholmod_factor *factor, double *x)
{
    const Index *first = factor->p;
    const Index *length = factor->nz;
    const Index *row = factor->i;
    const double *value = factor->x;
    Index n = (Index)factor->n;
    for (Index j = 0; j < n; j++) {
        double divided = x[j] / value[first[j]];
        double known = factor->is_ll ? divided : x[j];
        for (Index p = first[j] + 1; p < first[j] + length[j]; p++)
            x[row[p]] -= value[p] * known;
        x[j] = divided;
    }
    for (Index j = n - 1; j >= 0; j--) {
        double sum = x[j];
        for (Index p = first[j] + 1; p < first[j] + length[j]; p++)
            sum -= value[p] * x[row[p]];
        x[j] = factor->is_ll ? sum / value[first[j]] : sum;
    }
}

lmi_error cholesky_solve(Cholesky *cholesky, double *x)
{
    size_t n = cholesky->factor->n;
    if (!cholesky->factor->is_super || cholesky->signed_factor) {
        const Index *original = cholesky->factor->Perm;
        for (size_t i = 0; i < n; i++)
            cholesky->permuted[i] = x[original[i]];
        if (cholesky->signed_factor)
            supernodal_solve(cholesky->signed_factor, cholesky->permuted);
        else
            solve_simplicial(cholesky->factor, cholesky->permuted);
        for (size_t i = 0; i < n; i++)
            x[original[i]] = cholesky->permuted[i];
        return LMI_OK;
    }
    cholmod_dense right = {.nrow = n, .ncol = 1, .nzmax = n, .d = n, .x = x, .xtype = CHOLMOD_REAL};
    if (!cholmod_l_solve2(CHOLMOD_A, cholesky->factor, &right, NULL, &cholesky->solution, NULL,
                          &cholesky->first_work, &cholesky->second_work, &cholesky->common))
        return LMI_NO_MEMORY;
    vector_copy((Index)n, cholesky->solution->x, x);
    return LMI_OK;
}

static lmi_error copy_supernodes(Arena *arena, Arena *scratch, const cholmod_factor *factor, Supernodes *out)
{
    const Index *first_column = factor->super;
    const Index *member = factor->s;
    const Index *original = factor->Perm;
    Index *owner = NULL;
    out->count = (Index)factor->nsuper;
    DUPLICATE(arena, out->start, factor->pi, out->count + 1);
    ALLOCATE(arena, out->vertex, out->start[out->count]);
    ALLOCATE(arena, out->own, out->count);
    ALLOCATE(arena, out->parent, out->count);
    ALLOCATE(scratch, owner, (Index)factor->n);
    for (Index k = out->count - 1; k >= 0; k--) {
        for (Index j = first_column[k]; j < first_column[k + 1]; j++)
            owner[j] = k;
        out->own[k] = first_column[k + 1] - first_column[k];
        Index shared = out->start[k] + out->own[k];
        out->parent[k] = shared < out->start[k + 1] ? owner[member[shared]] : NO_INDEX;
    }
    for (Index p = 0; p < out->start[out->count]; p++)
        out->vertex[p] = original[member[p]];
    return LMI_OK;
}

lmi_error cholesky_supernodes(Arena *arena, const Sparse *lower, Ordering ordering, Supernodes *out)
{
    Arena *scratch = NULL;
    Cholesky *cholesky = NULL;
    TRY(arena_child(arena, &scratch));
    TRY(start(scratch, ordering, &cholesky));
    cholesky->common.supernodal = CHOLMOD_SUPERNODAL;
    for (int k = 0; k < 3; k++) { /* relaxed supernodes would add fill */
        cholesky->common.nrelax[k] = 0;
        cholesky->common.zrelax[k] = 0;
    }
    TRY(analyze(cholesky, lower));
    TRY(copy_supernodes(arena, scratch, cholesky->factor, out));
    arena_free(scratch);
    return LMI_OK;
}
