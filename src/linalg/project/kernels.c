#include "src/linalg/project/shapes.h"

Index batch_work_size(Index largest_order)
{
    Index n = largest_order;
    Index vectors = triangle_count(n) + 6 * n + 2 * rotation_room(n) + (n + 1) * column_room(n);
    return (vectors + 1) * WIDEST_VECTOR + sweep_room(n) * (Index)sizeof(Index);
}

/* The matrix, up to half of its eigenvectors and their Gram matrix, and some lines. */
Index single_work_size(Index largest_order)
{
    Index n = round_up(largest_order, MOST_LANES) + MOST_LANES;
    Index half = n / 2 + 2L * MOST_LANES;
    return (n * n + n * half + half * half + (8 + 2L * MOST_SHARES) * n) * (Index)sizeof(double) +
           (6 * n + 1) * WIDEST_VECTOR;
}

Index projection_kernels(Precision precision, ProjectionKernel *kernels)
{
    const ProjectionKernel *all = precision == PRECISION_SINGLE ? single_kernels : double_kernels;
    Index count = instruction_set_count();
    for (Index k = 0; k < count; k++)
        kernels[k] = all[count - 1 - k];
    return count;
}
