/* The kernels in double precision. */
#define REAL double
#define MASK int64_t
#define EPSILON DBL_EPSILON
#define SCALAR_ROOT sqrt
#define AVX2_ROOT _mm256_sqrt_pd
#define AVX512_ROOT _mm512_sqrt_pd
#define GRAM cblas_dsyrk
#define SOLVE cblas_dtrsm
#define CHOLESKY LAPACKE_dpotrf_work
#define KERNELS double_kernels
#include "src/linalg/project/table.inc"
