#include "src/linalg/project/exact.h"

#include <math.h>

#include "src/linalg/dense.h"
#include "src/linalg/eigen.h"
#include "src/linalg/vector.h"

struct ExactProjection {
    Eigen *eigen;
    double *square;
};

lmi_error exact_projection_new(Arena *arena, Index largest_order, ExactProjection **out)
{
    ALLOCATE(arena, *out, 1);
    TRY(eigen_new(arena, largest_order, &(*out)->eigen));
    ALLOCATE(arena, (*out)->square, largest_order * largest_order);
    return LMI_OK;
}

static void unpack(Index order, const double *packed, double *square)
{
    for (Index j = 0; j < order; j++) {
        square[j + j * order] = *packed++;
        for (Index i = j + 1; i < order; i++)
            square[i + j * order] = *packed++ * M_SQRT1_2;
    }
}

static void pack(Index order, const double *square, double *packed)
{
    for (Index j = 0; j < order; j++) {
        *packed++ = square[j + j * order];
        for (Index i = j + 1; i < order; i++)
            *packed++ = square[i + j * order] * M_SQRT2;
    }
}

void project_exactly(ExactProjection *work, Index order, const double *in, double *out)
{
    EigenSide side;
    unpack(order, in, work->square);
    if (!eigen_smaller_side(work->eigen, order, work->square, &side)) {
        for (Index k = 0; k < triangle_count(order); k++)
            out[k] = NAN;
        return;
    }
    for (Index k = 0; k < side.count; k++)
        vector_scale(order, sqrt(fabs(side.values[k])), side.vectors + k * order);
    dense_gram(1, dense_view(order, side.count, side.vectors), 0, dense_square(order, work->square));
    pack(order, work->square, out);
    if (!side.positive)
        vector_add(triangle_count(order), 1, in, out);
}
