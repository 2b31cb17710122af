/* Projects several small symmetric matrices on the semidefinite cone at once, one to each vector lane. */
#ifndef LMI_LINALG_LANES_H
#define LMI_LINALG_LANES_H

#include <stdbool.h>
#include <stddef.h>

#include "src/base/index.h"

enum { MOST_LANES = 16 };

/* Matrices are lower triangles packed by columns, with entries off the diagonal multiplied by sqrt(2). */
typedef struct {
    Index count;
    Index order[MOST_LANES];
    const double *in[MOST_LANES];
    double *out[MOST_LANES];
} LaneBatch;

typedef struct {
    const char *name;
    Index lanes;
    /* False, with nothing written, if squares overflow or underflow, or the iteration does not settle. */
    bool (*project)(const LaneBatch *batch, void *work);
} LaneKernel;

/* The kernels that this processor can run, fastest first. Returns their number, at most LANE_KERNELS. */
enum { LANE_KERNELS = 3 };
Index lane_kernels(LaneKernel *kernels);

/* The bytes of `work` that any kernel needs. */
Index lane_work_size(Index largest_order);

#endif
