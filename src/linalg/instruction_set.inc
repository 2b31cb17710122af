/* The vector type of one precision and one instruction set, and the kernels on it. */
#define LANES (BYTES / (Index)sizeof(REAL))
#define Vector NAME(Vector)

typedef REAL Vector __attribute__((vector_size(BYTES), may_alias));

TARGET static inline REAL NAME(total)(Vector v)
{
    typedef REAL Narrow __attribute__((vector_size(16)));
    union {
        Vector whole;
        Narrow part[BYTES / 16];
    } split = {v};
    Narrow sum = split.part[0];
#pragma GCC unroll 4
    for (int k = 1; k < BYTES / 16; k++)
        sum += split.part[k];
    enum { LAST = 16 / sizeof(REAL) - 1 };
    return LAST == 1 ? sum[0] + sum[1] : (sum[0] + sum[LAST - 1]) + (sum[1] + sum[LAST]);
}

#include KERNEL_FILE

#undef LANES
#undef Vector
#undef NAME
#undef BYTES
#undef TARGET
