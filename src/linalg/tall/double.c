/* The kernels in double precision. */
#define REAL double
#define SCALAR_ROOT sqrt
#define KERNELS double_tall_kernels
#include "src/linalg/tall/table.inc"
