/* Vector kernels are made for each precision and each instruction set, and chosen at run time. */
#ifndef LMI_LINALG_INSTRUCTION_SETS_H
#define LMI_LINALG_INSTRUCTION_SETS_H

#include "src/base/index.h"

typedef enum { PRECISION_SINGLE, PRECISION_DOUBLE, PRECISIONS } Precision;

/* Plain C, AVX2 and AVX-512. The widest vector is in bytes. */
enum { INSTRUCTION_SETS = 3, WIDEST_VECTOR = 64 };

/* This processor runs the first so many. */
static inline Index instruction_set_count(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return __builtin_cpu_supports("avx512f") ? 3 : 2;
#endif
    return 1;
}

static inline Index round_up(Index count, Index multiple)
{
    return (count + multiple - 1) / multiple * multiple;
}

/* The memory must have WIDEST_VECTOR bytes to spare. */
static inline void *aligned_for_vectors(void *memory)
{
    return (char *)memory + (WIDEST_VECTOR - (uintptr_t)memory % WIDEST_VECTOR);
}

#endif
