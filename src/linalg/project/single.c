/* The kernels in single precision. */
#define REAL float
#define MASK int32_t
#define EPSILON FLT_EPSILON
#define SCALAR_ROOT sqrtf
#define AVX2_ROOT _mm256_sqrt_ps
#define AVX512_ROOT _mm512_sqrt_ps
#define GRAM cblas_ssyrk
#define SOLVE cblas_strsm
#define CHOLESKY LAPACKE_spotrf_work
#define KERNELS single_kernels
#include "src/linalg/project/table.inc"
