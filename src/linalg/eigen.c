#include "src/linalg/eigen.h"

#include <float.h>
#include <lapacke.h>
#include <math.h>

#include "src/linalg/vector.h"

enum {
    LARGEST_ORDER = 32000, /* beyond it, LAPACK's workspace size overflows 32 bits */
    BLOCK_ROOM = 64,
    FEW_VECTORS = 6 /* inverse iteration wins on less than one in so many of the vectors */
};

struct Eigen {
    int work_size, integer_size;
    double *work;
    int *integers;
    double *diagonal, *beside, *reflectors, *values, *vectors;
};

lmi_error eigen_new(Arena *arena, Index largest_order, Eigen **out)
{
    Index n = index_max(largest_order, 1);
    Eigen *eigen = NULL;
    if (n > LARGEST_ORDER)
        return LMI_NO_MEMORY;
    ALLOCATE(arena, eigen, 1);
    eigen->work_size = (int)(2 * n * n + (6 + BLOCK_ROOM) * n + (Index)(BLOCK_ROOM + 1) * BLOCK_ROOM);
    eigen->integer_size = (int)(3 + 6 * n);
    ALLOCATE(arena, eigen->work, eigen->work_size);
    ALLOCATE(arena, eigen->integers, eigen->integer_size);
    ALLOCATE(arena, eigen->diagonal, n);
    ALLOCATE(arena, eigen->beside, n);
    ALLOCATE(arena, eigen->reflectors, n);
    ALLOCATE(arena, eigen->values, n);
    ALLOCATE(arena, eigen->vectors, n * n);
    *out = eigen;
    return LMI_OK;
}

static bool is_finite(Index order, const double *a)
{
    for (Index j = 0; j < order; j++)
        if (!vector_is_finite(order - j, a + j + j * order))
            return false;
    return true;
}

static bool run_dsyevd(Eigen *eigen, char job, Index order, double *a, double *values)
{
    return is_finite(order, a) &&
           LAPACKE_dsyevd_work(LAPACK_COL_MAJOR, job, 'L', (int)order, a, (int)index_max(order, 1), values,
                               eigen->work, eigen->work_size, eigen->integers, eigen->integer_size) == 0;
}

bool eigen_values(Eigen *eigen, Index order, double *a, double *values)
{
    return run_dsyevd(eigen, 'N', order, a, values);
}

bool eigen_decompose(Eigen *eigen, Index order, double *a, double *values)
{
    return run_dsyevd(eigen, 'V', order, a, values);
}

/* Sylvester's law of inertia on the LDL' factorization of the tridiagonal matrix. */
static int count_negative(const Eigen *eigen, int n)
{
    int count = 0;
    double pivot = 1;
    for (int i = 0; i < n; i++) {
        double coupling = i > 0 ? eigen->beside[i - 1] : 0;
        pivot = eigen->diagonal[i] - coupling * (coupling / pivot);
        if (fabs(pivot) < DBL_MIN)
            pivot = -DBL_MIN;
        count += pivot < 0;
    }
    return count;
}

/* All values by the root-free QL method, then the wanted vectors by inverse iteration. */
static bool find_few(Eigen *eigen, int n, int first, EigenSide *side)
{
    vector_copy(n, eigen->diagonal, eigen->values);
    vector_copy(n - 1, eigen->beside, eigen->work);
    if (LAPACKE_dsterf_work(n, eigen->values, eigen->work) != 0)
        return false;
    int *block = eigen->integers;
    int *failures = block + n;
    for (int i = 0; i < n; i++)
        block[i] = 1;
    side->vectors = eigen->vectors;
    return LAPACKE_dstein_work(LAPACK_COL_MAJOR, n, eigen->diagonal, eigen->beside, (int)side->count,
                               eigen->values + first, block, &n, side->vectors, n, eigen->work, failures + n,
                               failures) == 0 &&
           vector_is_finite(n * side->count, side->vectors);
}

static bool find_all(Eigen *eigen, int n, int first, EigenSide *side)
{
    vector_copy(n, eigen->diagonal, eigen->values);
    side->vectors = eigen->vectors + (Index)first * n;
    return LAPACKE_dstedc_work(LAPACK_COL_MAJOR, 'I', n, eigen->values, eigen->beside, eigen->vectors, n,
                               eigen->work, eigen->work_size, eigen->integers, eigen->integer_size) == 0;
}

/* Scales the tridiagonal matrix to a largest entry of 1, and returns the size that it had. */
static double normalize(Eigen *eigen, int n)
{
    double size = fmax(vector_largest(n, eigen->diagonal), vector_largest(n - 1, eigen->beside));
    size = fmax(size, DBL_MIN);
    vector_scale(n, 1 / size, eigen->diagonal);
    vector_scale(n - 1, 1 / size, eigen->beside);
    return size;
}

bool eigen_smaller_side(Eigen *eigen, Index order, double *a, EigenSide *side)
{
    int n = (int)order;
    if (!is_finite(order, a))
        return false;
    LAPACKE_dsytrd_work(LAPACK_COL_MAJOR, 'L', n, a, n, eigen->diagonal, eigen->beside, eigen->reflectors,
                        eigen->work, eigen->work_size);
    double size = normalize(eigen, n);
    int negative = count_negative(eigen, n);
    side->positive = n - negative <= negative;
    side->count = side->positive ? n - negative : negative;
    int first = side->positive ? negative : 0;
    side->values = eigen->values + first;
    side->vectors = eigen->vectors;
    if (side->count == 0)
        return true;

    bool found = side->count * FEW_VECTORS < n && find_few(eigen, n, first, side);
    if (!found && !find_all(eigen, n, first, side))
        return false;
    vector_scale(side->count, size, side->values);
    return LAPACKE_dormtr_work(LAPACK_COL_MAJOR, 'L', 'L', 'N', n, (int)side->count, a, n, eigen->reflectors,
                               side->vectors, n, eigen->work, eigen->work_size) == 0;
}
