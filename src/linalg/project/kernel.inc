/* The kernels for one precision and one instruction set, and the vector operations that they share. */
#define Mask NAME(Mask)

typedef MASK Mask __attribute__((vector_size(BYTES)));

TARGET static inline Vector NAME(root)(Vector v)
{
#if BYTES == 64
    return AVX512_ROOT(v);
#elif BYTES == 32
    return AVX2_ROOT(v);
#else
    for (int lane = 0; lane < LANES; lane++)
        v[lane] = SCALAR_ROOT(v[lane]);
    return v;
#endif
}

TARGET static inline Vector NAME(choose)(Mask mask, Vector yes, Vector no)
{
    return (Vector)(((Mask)yes & mask) | ((Mask)no & ~mask));
}

TARGET static inline Vector NAME(with_sign)(Vector size, Vector sign)
{
    return NAME(choose)((Mask)(sign < 0), -size, size);
}

TARGET static inline bool NAME(any)(Mask mask)
{
    MASK found = 0;
#pragma GCC unroll 16
    for (int lane = 0; lane < LANES; lane++)
        found |= mask[lane];
    return found != 0;
}

/* The norm of a packed matrix, a little above 0 for a zero one; or 0 if it is out of range. */
TARGET static double NAME(size_of)(Index order, const double *in)
{
    double squares = vector_dot(triangle_count(order), in, in);
    if (!(squares < 1e280) || (squares < 1e-280 && vector_largest(triangle_count(order), in) > 0))
        return 0;
    return sqrt(squares) + 1e-290;
}

#include "src/linalg/project/lanes.inc"

#include "src/linalg/project/reduce.inc"

#include "src/linalg/project/tridiagonal.inc"

#include "src/linalg/project/columns.inc"

#undef Mask
