#include "src/linalg/tall/tall.h"

#include <string.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

#include "src/base/team.h"
#include "src/linalg/tall/kernels.h"

static const TallKernels *kernels_for(const Tall *a)
{
    const TallKernels *all = a->precision == PRECISION_SINGLE ? single_tall_kernels : double_tall_kernels;
    return &all[instruction_set_count() - 1];
}

lmi_error tall_new(Arena *arena, Index rows, Index width, Precision precision, Tall *out)
{
    char *memory = NULL;
    *out = (Tall){rows, round_up(width, WIDEST_VECTOR / number_size(precision)), precision, NULL};
    ALLOCATE(arena, memory, tall_bytes(out) + WIDEST_VECTOR);
    out->at = aligned_for_vectors(memory);
    return LMI_OK;
}

void tall_copy(const Tall *a, Tall *out)
{
    if (a->precision == out->precision && a->width == out->width) {
        memcpy(out->at, a->at, (size_t)tall_bytes(a));
        return;
    }
    for (Index i = 0; i < a->rows; i++)
        for (Index k = 0; k < a->width; k++)
            tall_set(out, i, k, tall_get(a, i, k));
}

double tall_seconds(const Tall *a, Index rows)
{
    double vectors = (double)(a->width * number_size(a->precision)) / WIDEST_VECTOR;
    return (double)rows * (1e-9 + vectors * (tall_is_far(a) ? 3e-9 : 0.6e-9));
}

void tall_multiply_rows(const Adjacency *a, const Tall *x, bool adds, Index first, Index end, Tall *y)
{
    kernels_for(x)->multiply(a, a->value, a->diagonal, x, adds, first, end, y);
}

void tall_add_update(const Update *update, const Tall *x, Tall *y)
{
    double image[WIDEST_TALL];
    for (Index k = 0; k < update->vectors.cols; k++) {
        double *u = update->vectors.at + k * update->vectors.stride;
        dense_apply(update->weights[k], tall_view(x), u, 0, image);
        dense_product(1, dense_view(x->width, 1, image), dense_view(1, x->rows, u), 1, tall_view(y));
    }
}

typedef struct {
    const Adjacency *a;
    const Tall *x;
    bool adds;
    Tall *y;
} Multiplication;

static void multiply_part(void *data, Index part, Index first, Index end)
{
    (void)part;
    const Multiplication *m = data;
    tall_multiply_rows(m->a, m->x, m->adds, first, end, m->y);
}

void tall_multiply(const Context *context, const Adjacency *a, const Tall *x, bool adds, Tall *y)
{
    team_run_range(context->team, 0, a->order, tall_seconds(x, adjacency_count(a) + 2 * a->order),
                   multiply_part, &(Multiplication){a, x, adds, y});
    tall_add_update(&a->update, x, y);
}

typedef struct {
    const Tall *u, *v;
    RowPairs pairs;
    double *out;
} Products;

static void products_part(void *data, Index part, Index first, Index end)
{
    (void)part;
    const Products *p = data;
    kernels_for(p->u)->products(p->u, p->v, &p->pairs, first, end, p->out);
}

void tall_products(const Context *context, const Tall *u, const Tall *v, RowPairs pairs, double *out)
{
    team_run_range(context->team, 0, pairs.count, tall_seconds(u, 2 * pairs.count), products_part,
                   &(Products){u, v, pairs, out});
}

typedef struct {
    const Relaxation *relaxation;
    RelaxationSums sums[MOST_PARTS];
} Relaxing;

/* The row of a slack that is not needed dies away, and arithmetic on subnormal numbers is very slow. */
static void relax_part(void *data, Index part, Index first, Index end)
{
    Relaxing *r = data;
#ifdef __x86_64__
    unsigned mode = _mm_getcsr();
    _mm_setcsr(mode | _MM_FLUSH_ZERO_ON);
#endif
    r->sums[part] = kernels_for(r->relaxation->v)->relax(r->relaxation, first, end);
#ifdef __x86_64__
    _mm_setcsr(mode);
#endif
}

void tall_relax(const Context *context, const Relaxation *relaxation, Index first, Index end,
                RelaxationSums *sums)
{
    const Index *start = relaxation->pattern->start;
    Index top = relaxation->sphere_start[first];
    Index bottom = relaxation->sphere_start[end];
    double seconds = tall_seconds(relaxation->v, start[bottom] - start[top] + 4 * (bottom - top));
    Relaxing r = {.relaxation = relaxation};
    Index parts = team_run_range(context->team, first, end, seconds, relax_part, &r);
    for (Index part = 0; part < parts; part++) {
        sums->pull += r.sums[part].pull;
        sums->move += r.sums[part].move;
    }
}
