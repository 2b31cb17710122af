/* The kernels behind tall.h, each on a range of rows, pairs or spheres. */
#ifndef LMI_LINALG_TALL_KERNELS_H
#define LMI_LINALG_TALL_KERNELS_H

#include "src/linalg/tall/tall.h"

typedef struct {
    void (*multiply)(const Adjacency *a, const void *value, const void *diagonal, const Tall *x, bool adds,
                     Index first, Index end, Tall *y);
    void (*products)(const Tall *u, const Tall *v, const RowPairs *pairs, Index first, Index end,
                     double *out);
    RelaxationSums (*relax)(const Relaxation *relaxation, Index first, Index end);
} TallKernels;

extern const TallKernels single_tall_kernels[INSTRUCTION_SETS], double_tall_kernels[INSTRUCTION_SETS];

/* A larger matrix is not in the processor's own cache, so its rows are fetched ahead. */
static inline bool tall_is_far(const Tall *a)
{
    return tall_bytes(a) > 1 << 20;
}

#endif
