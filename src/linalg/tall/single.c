/* The kernels in single precision. */
#define REAL float
#define SCALAR_ROOT sqrtf
#define KERNELS single_tall_kernels
#include "src/linalg/tall/table.inc"
