/* Makes the kernels of one precision, once for each instruction set. */
#include <cblas.h>
#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>
#ifdef __x86_64__
#include <immintrin.h>
#endif

#include "src/linalg/project/shapes.h"
#include "src/linalg/vector.h"

/* In ISO C mode gcc fuses no multiply and add unless it is told to. */
#ifndef __clang__
#pragma GCC optimize("fp-contract=fast")
#endif

#define NAME(name) name##_plain
#define BYTES 16
#define TARGET
#include "src/linalg/project/kernel.inc"

#ifdef __x86_64__
#define NAME(name) name##_avx2
#define BYTES 32
#define TARGET __attribute__((target("avx2,fma")))
#define VECTOR_ROOT AVX2_ROOT
#include "src/linalg/project/kernel.inc"

#define NAME(name) name##_avx512
#define BYTES 64
#define TARGET __attribute__((target("avx512f")))
#define VECTOR_ROOT AVX512_ROOT
#include "src/linalg/project/kernel.inc"
#endif

const ProjectionKernel KERNELS[INSTRUCTION_SETS] = {
    {"plain", 16 / sizeof(REAL), project_batch_plain, project_one_plain},
#ifdef __x86_64__
    {"AVX2", 32 / sizeof(REAL), project_batch_avx2, project_one_avx2},
    {"AVX-512", 64 / sizeof(REAL), project_batch_avx512, project_one_avx512},
#endif
};
