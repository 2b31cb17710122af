/* Makes the kernels of one precision, and their table. */
#include <float.h>
#include <math.h>

#include "src/linalg/tall/kernels.h"

/* The vectors of a row that are summed at once, in registers. */
enum { PANEL = 4 };

/* So that a constant count of vectors unrolls its loops. */
#define INLINED TARGET static inline __attribute__((always_inline))

#define KERNEL_FILE "src/linalg/tall/kernel.inc"
#include "src/linalg/instruction_sets.inc"

const TallKernels KERNELS[INSTRUCTION_SETS] = {
    {multiply_plain, products_plain, relax_plain},
#ifdef __x86_64__
    {multiply_avx2, products_avx2, relax_avx2},
    {multiply_avx512, products_avx512, relax_avx512},
#endif
};
