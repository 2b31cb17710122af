#include "src/linalg/lanes.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "src/linalg/vector.h"

/* In ISO C mode gcc fuses no multiply and add unless it is told to. */
#ifndef __clang__
#pragma GCC optimize("fp-contract=fast")
#endif

enum { WIDEST_VECTOR = 64, COLUMN_GROUP = 4 };

/* The QL iteration takes about 1.4 n^2 rotations when it waits for its slowest lane. */
static Index rotation_room(Index order)
{
    return 2 * order * order + 16 * order;
}

static Index sweep_room(Index order)
{
    return 8 * order + 16;
}

static Index column_room(Index order)
{
    return order / 2 + COLUMN_GROUP;
}

Index lane_work_size(Index largest_order)
{
    Index n = largest_order;
    Index vectors = triangle_count(n) + 6 * n + 2 * rotation_room(n) + (n + 1) * column_room(n);
    return (vectors + 1) * WIDEST_VECTOR + sweep_room(n) * (Index)sizeof(Index);
}

#define REAL double
#define MASK int64_t
#define EPSILON DBL_EPSILON

#define NAME(name) name##_plain
#define BYTES 16
#define TARGET
#define ROOT(v) ((Vector){sqrt((v)[0]), sqrt((v)[1])})
#include "src/linalg/lanes.inc"

#ifdef __x86_64__
#include <immintrin.h>

#define NAME(name) name##_avx2
#define BYTES 32
#define TARGET __attribute__((target("avx2,fma")))
#define ROOT(v) _mm256_sqrt_pd(v)
#include "src/linalg/lanes.inc"

#define NAME(name) name##_avx512
#define BYTES 64
#define TARGET __attribute__((target("avx512f")))
#define ROOT(v) _mm512_sqrt_pd(v)
#include "src/linalg/lanes.inc"
#endif

Index lane_kernels(LaneKernel *kernels)
{
    Index count = 0;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f"))
        kernels[count++] = (LaneKernel){"AVX-512", 8, project_avx512};
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        kernels[count++] = (LaneKernel){"AVX2", 4, project_avx2};
#endif
    kernels[count++] = (LaneKernel){"plain", 2, project_plain};
    return count;
}
