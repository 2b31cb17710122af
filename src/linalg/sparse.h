/* A real matrix in compressed columns. */
#ifndef LMI_LINALG_SPARSE_H
#define LMI_LINALG_SPARSE_H

#include "src/base/arena.h"

/* Column j is row[p], value[p] for start[j] <= p < start[j + 1], with rows ascending. */
typedef struct {
    Index rows, cols;
    Index *start, *row;
    double *value;
    double *low; /* what each value leaves over of a longer number, or NULL */
} Sparse;

static inline Index sparse_count(const Sparse *a)
{
    return a->start[a->cols];
}

/* An empty matrix with room for `count` entries. */
lmi_error sparse_new(Arena *arena, Index rows, Index cols, Index count, Sparse *out);

/* The result's rows ascend even where those of `a` do not. */
lmi_error sparse_transpose(Arena *arena, const Sparse *a, Sparse *out);

/* Sorts each column by row. */
lmi_error sparse_sort(Arena *arena, Sparse *a);

/* y += alpha A x */
void sparse_add_product(const Sparse *a, double alpha, const double *x, double *y);

/* x += alpha A' y */
void sparse_add_transposed_product(const Sparse *a, double alpha, const double *y, double *x);

#endif
