/* Each matrix is made from chosen eigenvalues, so its projection is known without solving anything. */

#include <math.h>

#include "src/base/random.h"
#include "src/linalg/project/exact.h"
#include "src/linalg/project/subspace.h"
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

static Sample sample_of(const double *q, const double *values, Index n)
{
    Sample s = {n, test_allocate(triangle_count(n), sizeof(double)),
                test_allocate(triangle_count(n), sizeof(double)),
                test_allocate(triangle_count(n), sizeof(double))};

    for (Index k = 0; k < n; k++) {
        double value = values[k];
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

static Sample sample(Random *random, Spectrum spectrum, Index n)
{
    double *values = test_allocate(n, sizeof *values);
    for (Index k = 0; k < n; k++)
        values[k] = eigenvalue(random, spectrum, k);
    return sample_of(orthogonal(random, n, spectrum == DIAGONAL ? 0 : 8), values, n);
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

static const double tolerances[PRECISIONS] = {1e-5, 1e-13};

static void check_batch(Random *random, ProjectionKernel kernel, Spectrum spectrum, Index largest,
                        Index count, double tolerance)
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
    ck_assert_msg(kernel.project_batch(&batch, test_allocate(batch_work_size(largest), 1)), "%s gave up",
                  kernel.name);
    for (Index lane = 0; lane < count; lane++)
        assert_found(samples[lane], tolerance);
}

REPEATED_TEST(every_batch_kernel_projects, SPECTRA *PRECISIONS)
{
    Random random = {(uint64_t)_i};
    Spectrum spectrum = (Spectrum)(_i / PRECISIONS);
    ProjectionKernel kernels[INSTRUCTION_SETS];
    Index kernel_count = projection_kernels((Precision)(_i % PRECISIONS), kernels);
    for (Index k = 0; k < kernel_count; k++) {
        for (Index largest = 1; largest <= 48; largest += 1 + largest / 3)
            check_batch(&random, kernels[k], spectrum, largest, kernels[k].lanes,
                        tolerances[_i % PRECISIONS]);
        check_batch(&random, kernels[k], spectrum, 9, 1, tolerances[_i % PRECISIONS]);
    }
}

/* Inverse iteration may give up on a tight cluster, but it may never be wrong. */
static KernelMeans means_for(Index order, Team *team)
{
    return (KernelMeans){test_allocate(single_work_size(order), 1), team, arena_context(test_arena)};
}

REPEATED_TEST(every_column_kernel_projects_or_gives_up, SPECTRA *PRECISIONS)
{
    Random random = {(uint64_t)_i};
    Spectrum spectrum = (Spectrum)(_i / PRECISIONS);
    ProjectionKernel kernels[INSTRUCTION_SETS];
    Index kernel_count = projection_kernels((Precision)(_i % PRECISIONS), kernels);
    for (Index k = 0; k < kernel_count; k++) {
        Index done = 0;
        for (Index n = 2; n < 140; n += 1 + n / 3) {
            Sample s = sample(&random, spectrum, n);
            bool projected = kernels[k].project_one(n, s.matrix, s.found, NULL, means_for(n, NULL));
            ck_assert_msg(projected || spectrum == CLUSTERED || spectrum == HUGE_RANGE,
                          "%s gave up at order %ld", kernels[k].name, n);
            if (projected)
                assert_found(s, tolerances[_i % PRECISIONS]);
            done += projected;
        }
        ck_assert_int_ge(done, 4);
    }
}

REPEATED_TEST(a_team_shares_one_large_matrix, PRECISIONS)
{
    enum { ORDER = 341 };
    Random random = {5};
    Team *team = NULL;
    ProjectionKernel kernels[INSTRUCTION_SETS];
    Sample s = sample(&random, RANDOM, ORDER);
    projection_kernels((Precision)_i, kernels);
    ASSERT_OK(team_new(test_arena, 3, &team));
    ck_assert(kernels[0].project_one(ORDER, s.matrix, s.found, NULL, means_for(ORDER, team)));
    assert_found(s, tolerances[_i]);
}

REPEATED_TEST(a_large_matrix_is_given_up_on_a_stop, PRECISIONS)
{
    enum { ORDER = 300 };
    Random random = {5};
    ProjectionKernel kernels[INSTRUCTION_SETS];
    Sample s = sample(&random, RANDOM, ORDER);
    projection_kernels((Precision)_i, kernels);
    s.found[0] = 7;
    arena_context(test_arena)->stop_requested = true;
    ck_assert(!kernels[0].project_one(ORDER, s.matrix, s.found, NULL, means_for(ORDER, NULL)));
    ck_assert_double_eq(s.found[0], 7);
}

typedef struct {
    Subspace *subspace;
    SubspaceWork *work;
    double *q, *values;
} Tracking;

enum { TRACKED_ORDER = SMALLEST_SUBSPACE_ORDER, TRACKED_RANK = 5 };

/* Seeds a subspace with a matrix that has a few eigenvalues of this sign. */
static Tracking start_tracking(Random *random, double sign, bool clustered)
{
    Tracking t = {.q = orthogonal(random, TRACKED_ORDER, 8),
                  .values = test_allocate(TRACKED_ORDER, sizeof(double))};
    ProjectionKernel kernels[INSTRUCTION_SETS];
    for (Index k = 0; k < TRACKED_ORDER; k++)
        t.values[k] =
            sign * (k < TRACKED_RANK ? (clustered ? 10 : pow(3, (double)k)) : -random_uniform(random));
    Sample s = sample_of(t.q, t.values, TRACKED_ORDER);
    ASSERT_OK(subspace_new(test_arena, TRACKED_ORDER, &t.subspace));
    ASSERT_OK(subspace_work_new(test_arena, TRACKED_ORDER, &t.work));
    ck_assert(!subspace_project(t.subspace, t.work, NULL, 1e-4, s.matrix, s.found));
    SmallerSide side = subspace_seed_room(t.subspace);
    projection_kernels(PRECISION_DOUBLE, kernels);
    ck_assert(
        kernels[0].project_one(TRACKED_ORDER, s.matrix, s.found, &side, means_for(TRACKED_ORDER, NULL)));
    ck_assert_int_eq(side.count, TRACKED_RANK);
    subspace_seed(t.subspace, side);
    return t;
}

REPEATED_TEST(a_subspace_follows_a_turning_matrix, 4)
{
    Random random = {(uint64_t)_i};
    Tracking t = start_tracking(&random, _i % 2 ? 1 : -1, _i / 2);
    Team *team = NULL;
    ASSERT_OK(team_new(test_arena, 1 + _i, &team));
    for (Index turn = 0; turn < 3; turn++) {
        double *own = t.q + turn * TRACKED_ORDER;
        double *other = t.q + (100 + turn) * TRACKED_ORDER;
        for (Index i = 0; i < TRACKED_ORDER; i++) {
            double old = own[i];
            own[i] = cos(0.05) * old + sin(0.05) * other[i];
            other[i] = cos(0.05) * other[i] - sin(0.05) * old;
        }
        Sample s = sample_of(t.q, t.values, TRACKED_ORDER);
        ck_assert(subspace_project(t.subspace, t.work, team, 1e-5, s.matrix, s.found));
        assert_found(s, 1e-4);
    }
}

TEST(a_subspace_gives_up_when_its_side_grows)
{
    Random random = {9};
    Tracking t = start_tracking(&random, 1, false);
    for (Index k = TRACKED_RANK; k < 100; k++)
        t.values[k] = 5;
    Sample s = sample_of(t.q, t.values, TRACKED_ORDER);
    ck_assert(!subspace_project(t.subspace, t.work, NULL, 1e-5, s.matrix, s.found));
}

TEST(a_matrix_that_is_not_finite_gives_no_projection)
{
    double in[] = {1, NAN, 0, 2, 0, 3};
    double out[6] = {0};
    ProjectionKernel kernels[INSTRUCTION_SETS];
    ExactProjection *work = NULL;
    projection_kernels(PRECISION_SINGLE, kernels);
    ck_assert(
        !kernels[0].project_batch(&(LaneBatch){1, {3}, {in}, {out}}, test_allocate(batch_work_size(3), 1)));
    ck_assert(!kernels[0].project_one(3, in, out, NULL, means_for(3, NULL)));
    ASSERT_OK(exact_projection_new(test_arena, 3, &work));
    project_exactly(work, 3, in, out);
    ck_assert(isnan(out[0]));
}
