/* Each matrix is made from chosen eigenvalues, so its projection is known without solving anything. */
#include "src/linalg/project.h"

#include <math.h>

#include "src/base/random.h"
#include "src/linalg/lanes.h"
#include "src/linalg/vector.h"
#include "tests/unit/harness.h"

typedef enum { RANDOM, CLUSTERED, SINGULAR, HUGE_RANGE, LOW_RANK, DIAGONAL, ZERO, SPECTRA } Spectrum;

typedef struct {
    Index order;
    double *matrix, *projection, *found;
} Sample;

static double eigenvalue(Random *random, Spectrum spectrum, Index k)
{
    double value = random_normal(random);
    switch (spectrum) {
    case CLUSTERED:
        return copysign(1, value) + 1e-13 * random_normal(random);
    case SINGULAR:
        return k % 2 ? value : 0;
    case HUGE_RANGE:
        return value * pow(10, 24 * random_uniform(random) - 12);
    case LOW_RANK:
        return k < 3 ? 5 : -fabs(value);
    case ZERO:
        return 0;
    default:
        return value;
    }
}

/* The identity after a few random reflections. */
static double *orthogonal(Random *random, Index n, int reflections)
{
    double *q = test_allocate(n * n, sizeof *q);
    double *v = test_allocate(n, sizeof *v);
    for (Index i = 0; i < n; i++)
        q[i + i * n] = 1;
    for (int r = 0; r < reflections; r++) {
        for (Index i = 0; i < n; i++)
            v[i] = random_normal(random);
        for (Index j = 0; j < n; j++)
            vector_add(n, -2 * vector_dot(n, v, q + j * n) / vector_dot(n, v, v), v, q + j * n);
    }
    return q;
}

static Sample sample(Random *random, Spectrum spectrum, Index n)
{
    Sample s = {n, test_allocate(triangle_count(n), sizeof(double)),
                test_allocate(triangle_count(n), sizeof(double)),
                test_allocate(triangle_count(n), sizeof(double))};
    const double *q = orthogonal(random, n, spectrum == DIAGONAL ? 0 : 8);
    for (Index k = 0; k < n; k++) {
        double value = eigenvalue(random, spectrum, k);
        for (Index j = 0, p = 0; j < n; j++) {
            for (Index i = j; i < n; i++, p++) {
                double product = q[i + k * n] * q[j + k * n] * (i == j ? 1 : M_SQRT2);
                s.matrix[p] += value * product;
                s.projection[p] += fmax(value, 0) * product;
            }
        }
    }
    return s;
}

static void assert_found(Sample s, double tolerance)
{
    Index count = triangle_count(s.order);
    vector_add(count, -1, s.projection, s.found);
    ck_assert_double_le(vector_norm(count, s.found), tolerance * vector_norm(count, s.matrix));
}

REPEATED_TEST(lapack_projects, SPECTRA)
{
    static const Index orders[] = {1, 2, 7, 40, 130};
    Random random = {(uint64_t)_i};
    ExactProjection *work = NULL;
    ASSERT_OK(exact_projection_new(test_arena, 130, &work));
    for (size_t k = 0; k < sizeof orders / sizeof *orders; k++) {
        Sample s = sample(&random, (Spectrum)_i, orders[k]);
        project_exactly(work, s.order, s.matrix, s.found);
        assert_found(s, 1e-13);
    }
}

static void check_batch(Random *random, LaneKernel kernel, Spectrum spectrum, Index largest, Index count)
{
    Sample samples[MOST_LANES];
    LaneBatch batch = {.count = count};
    for (Index lane = 0; lane < count; lane++) {
        Index order = lane == 0 ? largest : 1 + random_below(random, largest);
        samples[lane] = sample(random, lane % 2 ? RANDOM : spectrum, order);
        batch.order[lane] = order;
        batch.in[lane] = samples[lane].matrix;
        batch.out[lane] = samples[lane].found;
    }
    ck_assert_msg(kernel.project(&batch, test_allocate(lane_work_size(largest), 1)), "%s gave up",
                  kernel.name);
    for (Index lane = 0; lane < count; lane++)
        assert_found(samples[lane], 1e-13);
}

REPEATED_TEST(every_lane_kernel_projects, SPECTRA)
{
    Random random = {(uint64_t)_i};
    LaneKernel kernels[LANE_KERNELS];
    Index kernel_count = lane_kernels(kernels);
    for (Index k = 0; k < kernel_count; k++) {
        for (Index largest = 1; largest < 70; largest += 1 + largest / 3)
            check_batch(&random, kernels[k], (Spectrum)_i, largest, kernels[k].lanes);
        check_batch(&random, kernels[k], (Spectrum)_i, 9, 1);
    }
}

TEST(a_matrix_that_is_not_finite_gives_no_projection)
{
    double in[] = {1, NAN, 0, 2, 0, 3};
    double out[6] = {0};
    LaneKernel kernels[LANE_KERNELS];
    ExactProjection *work = NULL;
    lane_kernels(kernels);
    ck_assert(!kernels[0].project(&(LaneBatch){1, {3}, {in}, {out}}, test_allocate(lane_work_size(3), 1)));
    ASSERT_OK(exact_projection_new(test_arena, 3, &work));
    project_exactly(work, 3, in, out);
    ck_assert(isnan(out[0]));
}
