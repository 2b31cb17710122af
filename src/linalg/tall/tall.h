/* Dense matrices of many short rows, and their products with sparse ones. The context's team shares the work.
 */
#ifndef LMI_LINALG_TALL_TALL_H
#define LMI_LINALG_TALL_TALL_H

#include "src/linalg/dense.h"
#include "src/linalg/instruction_sets.h"
#include "src/linalg/tall/adjacency.h"

/* Stored by rows, each of which fills whole vectors. */
typedef struct {
    Index rows, width;
    Precision precision;
    void *at;
} Tall;

enum { WIDEST_TALL = 1024, LARGEST_SWEPT_SPHERE = 4 };

static inline Index number_size(Precision precision)
{
    return precision == PRECISION_SINGLE ? sizeof(float) : sizeof(double);
}

static inline Index tall_bytes(const Tall *a)
{
    return a->rows * a->width * number_size(a->precision);
}

static inline double tall_get(const Tall *a, Index row, Index col)
{
    Index at = row * a->width + col;
    return a->precision == PRECISION_SINGLE ? ((const float *)a->at)[at] : ((const double *)a->at)[at];
}

static inline void tall_set(Tall *a, Index row, Index col, double value)
{
    if (a->precision == PRECISION_SINGLE)
        ((float *)a->at)[row * a->width + col] = (float)value;
    else
        ((double *)a->at)[row * a->width + col] = value;
}

/* These two are for double precision. The view is the transpose. */
static inline double *tall_row(const Tall *a, Index row)
{
    return (double *)a->at + row * a->width;
}

static inline Dense tall_view(const Tall *a)
{
    return dense_view(a->width, a->rows, a->at);
}

/* Zeros, with the width rounded up. */
lmi_error tall_new(Arena *arena, Index rows, Index width, Precision precision, Tall *out);

/* Sets the first columns of `out`, in its own precision. */
void tall_copy(const Tall *a, Tall *out);

/* The predicted time of fetching this many rows, on one thread. */
double tall_seconds(const Tall *a, Index rows);

/* y = A x, or y += A x, in double precision: on some rows without the update, and on all with it. */
void tall_multiply_rows(const Adjacency *a, const Tall *x, bool adds, Index first, Index end, Tall *y);
void tall_multiply(const Context *context, const Adjacency *a, const Tall *x, bool adds, Tall *y);

/* y += the update times x */
void tall_add_update(const Update *update, const Tall *x, Tall *y);

/* Pairs of rows. With `row_of`, each end is looked up there. NO_INDEX stands for a row of zeros. */
typedef struct {
    Index count;
    const Index *head, *tail, *row_of;
} RowPairs;

/* out[e] = <u(head[e]), v(tail[e])>, summed in double whatever their precision. */
void tall_products(const Context *context, const Tall *u, const Tall *v, RowPairs pairs, double *out);

/* Successive over-relaxation towards the maximum of <M, V V'>, where each sphere of rows has the norm 1.
 * Within a sphere M must be diagonal and not negative. */
typedef struct {
    const Adjacency *pattern;
    const void *value, *diagonal, *weight; /* in V's precision: M, with each sphere's rows over its weight */
    const Index *sphere_start;
    double relaxation;
    Tall *v;
} Relaxation;

/* Over the spheres: the norm of M V there, and that times the squared distance from V to its direction. */
typedef struct {
    double pull, move;
} RelaxationSums;

/* Moves the spheres from `first` to `end`, no two of which may be neighbours. */
void tall_relax(const Context *context, const Relaxation *relaxation, Index first, Index end,
                RelaxationSums *sums);

#endif
