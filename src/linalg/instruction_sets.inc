/* Includes the file KERNEL_FILE once for each instruction set, with vectors of the type REAL. */
#ifdef __x86_64__
#include <immintrin.h>
#endif

#include "src/linalg/instruction_sets.h"

/* In ISO C mode gcc fuses no multiply and add unless it is told to. */
#ifndef __clang__
#pragma GCC optimize("fp-contract=fast")
#endif

#define NAME(name) name##_plain
#define BYTES 16
#define TARGET
#include "src/linalg/instruction_set.inc"

#ifdef __x86_64__
#define NAME(name) name##_avx2
#define BYTES 32
#define TARGET __attribute__((target("avx2,fma")))
#include "src/linalg/instruction_set.inc"

#define NAME(name) name##_avx512
#define BYTES 64
#define TARGET __attribute__((target("avx512f")))
#include "src/linalg/instruction_set.inc"
#endif
