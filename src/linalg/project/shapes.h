/* The sizes that the kernels and their workspaces agree on. */
#ifndef LMI_LINALG_PROJECT_SHAPES_H
#define LMI_LINALG_PROJECT_SHAPES_H

#include "src/linalg/project/kernels.h"

enum { COLUMN_GROUP = 4, MOST_SHARES = 8 };

/* The QL iteration takes about 1.4 n^2 rotations when it waits for its slowest lane. */
static inline Index rotation_room(Index order)
{
    return 2 * order * order + 16 * order;
}

static inline Index sweep_room(Index order)
{
    return 8 * order + 16;
}

static inline Index column_room(Index order)
{
    return order / 2 + COLUMN_GROUP;
}

/* By instruction set: plain, AVX2, AVX-512. */
extern const ProjectionKernel single_kernels[INSTRUCTION_SETS], double_kernels[INSTRUCTION_SETS];

#endif
