/* Makes the kernels of one precision, and their table. */
#include <cblas.h>
#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "src/linalg/project/shapes.h"
#include "src/linalg/vector.h"

#define KERNEL_FILE "src/linalg/project/kernel.inc"
#include "src/linalg/instruction_sets.inc"

const ProjectionKernel KERNELS[INSTRUCTION_SETS] = {
    {"plain", 16 / sizeof(REAL), project_batch_plain, project_one_plain},
#ifdef __x86_64__
    {"AVX2", 32 / sizeof(REAL), project_batch_avx2, project_one_avx2},
    {"AVX-512", 64 / sizeof(REAL), project_batch_avx512, project_one_avx512},
#endif
};
