/* All vectors lie in a span just when a random combination v of them does, so one least-squares problem
 * B'w = v speaks for them all. Its residual is judged entry by entry, against the terms that make it (Oettli
 * and Prager), so that a small coefficient counts as much as a large one. */
#include "src/linalg/matrix/span.h"

#include <float.h>
#include <math.h>

#include "src/base/random.h"
#include "src/linalg/normal.h"
#include "src/linalg/vector.h"

enum { SCALING_PASSES = 10, MOST_STEPS = 60 };

#define MOST_SECONDS 10.0

/* With a gradient below this share of it, the residual is orthogonal to the span. */
#define LEAST_GRADIENT 1e-13

/* A weight that should be 0 comes out as noise, which an entry with no other terms does not forgive. So
 * weights below each of these shares of the largest are dropped in turn. */
static const double NOISE_LEVELS[] = {0, 1e-15, 1e-13, 1e-11, 1e-9};

typedef struct {
    const Sparse *vectors;
    const double *tolerances;
    double share;
    Sparse b;       /* the spanning vectors as rows of length 1, in scaled coordinates */
    double *scale;  /* of each coordinate */
    Normal *normal; /* of B B', or NULL if that is too dear */
    double *v, *tolerance, *residual, *image;          /* by coordinate */
    double *w, *gradient, *preconditioned, *direction; /* by row of B */
} Span;

static bool is_spanned(const Span *s, Index coordinate)
{
    return s->b.start[coordinate + 1] > s->b.start[coordinate];
}

/* Ruiz's equilibration, and then rows of length 1. */
static void scale_spanning(Span *s)
{
    Sparse *b = &s->b;
    double *of_row = s->w;
    for (Index j = 0; j < b->cols; j++)
        s->scale[j] = 1;
    for (int pass = 0; pass < SCALING_PASSES; pass++) {
        vector_zero(b->rows, of_row);
        for (Index p = 0; p < sparse_count(b); p++)
            of_row[b->row[p]] = fmax(of_row[b->row[p]], fabs(b->value[p]));
        for (Index j = 0; j < b->cols; j++) {
            double root = sqrt(vector_largest(b->start[j + 1] - b->start[j], b->value + b->start[j]));
            s->scale[j] /= root > 0 ? root : 1;
            for (Index p = b->start[j]; p < b->start[j + 1]; p++)
                b->value[p] /= root * sqrt(of_row[b->row[p]]);
        }
    }
    vector_zero(b->rows, of_row);
    for (Index p = 0; p < sparse_count(b); p++)
        of_row[b->row[p]] = hypot(of_row[b->row[p]], b->value[p]);
    for (Index p = 0; p < sparse_count(b); p++)
        b->value[p] /= of_row[b->row[p]];
}

/* How many vectors come before the first with an entry in a coordinate that no spanning vector has. */
static Index count_supported(const Span *s)
{
    const Sparse *vectors = s->vectors;
    for (Index k = 0; k < vectors->cols; k++)
        for (Index p = vectors->start[k]; p < vectors->start[k + 1]; p++)
            if (!is_spanned(s, vectors->row[p]) && fabs(vectors->value[p]) > s->tolerances[p])
                return k;
    return vectors->cols;
}

/* v = a random combination of the first vectors, each brought to the same size. */
static void combine(Span *s, Index count)
{
    const Sparse *vectors = s->vectors;
    Random random = {1};
    vector_zero(s->b.cols, s->v);
    vector_zero(s->b.cols, s->tolerance);
    for (Index k = 0; k < count; k++) {
        double size = 0;
        for (Index p = vectors->start[k]; p < vectors->start[k + 1]; p++)
            if (is_spanned(s, vectors->row[p]))
                size = fmax(size, fabs(vectors->value[p]) * s->scale[vectors->row[p]]);
        double weight = 1 + random_uniform(&random);
        for (Index p = vectors->start[k]; p < vectors->start[k + 1]; p++) {
            Index j = vectors->row[p];
            if (!is_spanned(s, j))
                continue;
            s->v[j] += weight * (vectors->value[p] * s->scale[j] / size);
            s->tolerance[j] += weight * (s->tolerances[p] * s->scale[j] / size);
        }
    }
}

static void find_residual(Span *s)
{
    vector_copy(s->b.cols, s->v, s->residual);
    sparse_add_transposed_product(&s->b, -1, s->w, s->residual);
}

/* Conjugate gradients on B B'w = B v. The factor is shifted, so they mend the small singular values. */
static lmi_error solve_least_squares(Span *s)
{
    Index m = s->b.rows;
    Index n = s->b.cols;
    double previous = INFINITY;
    vector_zero(m, s->w);
    vector_zero(m, s->direction);
    find_residual(s);
    for (int step = 0; step < MOST_STEPS; step++) {
        double left = vector_norm(n, s->residual);
        vector_zero(m, s->gradient);
        sparse_add_product(&s->b, 1, s->residual, s->gradient);
        if (left <= 4 * DBL_EPSILON * vector_norm(n, s->v) ||
            vector_norm(m, s->gradient) <= LEAST_GRADIENT * left)
            break;
        vector_copy(m, s->gradient, s->preconditioned);
        if (s->normal)
            TRY(normal_solve(s->normal, s->preconditioned));
        double product = vector_dot(m, s->gradient, s->preconditioned);
        vector_scale(m, product / previous, s->direction);
        vector_add(m, 1, s->preconditioned, s->direction);
        previous = product;
        vector_zero(n, s->image);
        sparse_add_transposed_product(&s->b, 1, s->direction, s->image);
        double length = vector_dot(n, s->image, s->residual) / vector_dot(n, s->image, s->image);
        if (!isfinite(length))
            break;
        vector_add(m, length, s->direction, s->w);
        find_residual(s);
    }
    return LMI_OK;
}

/* Huge weights on dependent rows would excuse any residual, so it must also be small beside v. */
static bool residual_is_rounding(const Span *s)
{
    const Sparse *b = &s->b;
    double most = s->share * vector_norm(b->cols, s->v);
    for (Index j = 0; j < b->cols; j++) {
        double terms = 0;
        for (Index p = b->start[j]; p < b->start[j + 1]; p++)
            terms += fabs(b->value[p] * s->w[b->row[p]]);
        if (!(fabs(s->residual[j]) <= fmin(s->tolerance[j] + s->share * terms, most)))
            return false;
    }
    return true;
}

/* Whether the first vectors all lie in the span. */
static lmi_error holds_first(Span *s, Index count, bool *holds)
{
    combine(s, count);
    TRY(solve_least_squares(s));
    double largest = vector_largest(s->b.rows, s->w);
    *holds = false;
    for (size_t k = 0; !*holds && k < sizeof NOISE_LEVELS / sizeof *NOISE_LEVELS; k++) {
        for (Index i = 0; i < s->b.rows; i++)
            s->w[i] = fabs(s->w[i]) < NOISE_LEVELS[k] * largest ? 0 : s->w[i];
        find_residual(s);
        *holds = residual_is_rounding(s);
    }
    return LMI_OK;
}

/* The longest run of vectors from the first that lies in the span, by bisection. */
static lmi_error count_spanned(Arena *arena, Span *s, Index *count)
{
    Index good = 0;
    Index trial = count_supported(s);
    Index bad = trial + 1;
    if (trial > 0) {
        scale_spanning(s);
        TRY(normal_of_sparse(arena, &s->b, 0, MOST_SECONDS, &s->normal));
    }
    for (; trial > good; trial = (good + bad) / 2) {
        bool holds = false;
        TRY(context_check(arena_context(arena)));
        TRY(holds_first(s, trial, &holds));
        *(holds ? &good : &bad) = trial;
    }
    *count = good;
    return LMI_OK;
}

lmi_error find_outside_span(Arena *arena, const Sparse *spanning, const Sparse *vectors,
                            const double *tolerances, double share, Index *out)
{
    Span s = {.vectors = vectors, .tolerances = tolerances, .share = share};
    Arena *scratch = NULL;
    Index count = 0;
    TRY(arena_child(arena, &scratch));
    TRY(sparse_transpose(scratch, spanning, &s.b));
    double **by_coordinate[] = {&s.scale, &s.v, &s.tolerance, &s.residual, &s.image};
    double **by_row[] = {&s.w, &s.gradient, &s.preconditioned, &s.direction};
    for (size_t k = 0; k < sizeof by_coordinate / sizeof *by_coordinate; k++)
        ALLOCATE(scratch, *by_coordinate[k], s.b.cols);
    for (size_t k = 0; k < sizeof by_row / sizeof *by_row; k++)
        ALLOCATE(scratch, *by_row[k], s.b.rows);
    TRY(count_spanned(scratch, &s, &count));
    *out = count < vectors->cols ? count : NO_INDEX;
    arena_free(scratch);
    return LMI_OK;
}
