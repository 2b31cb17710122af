#include <math.h>

#include "src/base/random.h"
#include "src/linalg/tall/kernels.h"
#include "src/linalg/tall/sampling.h"
#include "tests/unit/harness.h"

enum { ORDER = 40, PAIRS = 150, WIDTHS = 4 };

static Tall random_tall(Random *random, Index rows, Index width, Precision precision)
{
    Tall a;
    ASSERT_OK(tall_new(test_arena, rows, width, precision, &a));
    for (Index k = 0; k < a.rows * a.width; k++)
        tall_set(&a, 0, k, random_normal(random));
    return a;
}

static RowPairs random_pairs(Random *random, Index order, Index count)
{
    Index *head = test_allocate(count, sizeof *head);
    Index *tail = test_allocate(count, sizeof *tail);
    for (Index e = 0; e < count; e++) {
        head[e] = random_below(random, order);
        tail[e] = random_below(random, order);
    }
    return (RowPairs){count, head, tail, NULL};
}

static Adjacency graph_of(Index order, RowPairs pairs)
{
    Adjacency a;
    ASSERT_OK(adjacency_new(test_arena, order, pairs.count, pairs.head, pairs.tail, &a));
    ASSERT_OK(adjacency_add_values(test_arena, &a));
    return a;
}

static double product_entry(const Adjacency *a, const Tall *value, const Tall *diagonal, const Tall *x,
                            Index i, Index k)
{
    double sum = tall_get(diagonal, 0, i) * tall_get(x, i, k);
    for (Index p = a->start[i]; p < a->start[i + 1]; p++)
        sum += tall_get(value, 0, p) * tall_get(x, a->col[p], k);
    return sum;
}

static bool has_instruction_set(int repeat)
{
    return repeat / (PRECISIONS * WIDTHS) < instruction_set_count();
}

CONDITIONAL_TEST(the_kernels_agree_with_plain_loops, INSTRUCTION_SETS *PRECISIONS *WIDTHS,
                 has_instruction_set)
{
    static const Index widths[WIDTHS] = {8, 24, 48, 112};
    Precision precision = (Precision)(_i / WIDTHS % PRECISIONS);
    const TallKernels *kernels =
        &(precision == PRECISION_SINGLE ? single_tall_kernels
                                        : double_tall_kernels)[_i / (PRECISIONS * WIDTHS)];
    double error = precision == PRECISION_SINGLE ? 1e-4 : 1e-12;
    Random random = {(uint64_t)_i};
    RowPairs pairs = random_pairs(&random, ORDER, PAIRS);
    Adjacency a = graph_of(ORDER, pairs);
    Tall value = random_tall(&random, 1, adjacency_count(&a), precision);
    Tall diagonal = random_tall(&random, 1, ORDER, precision);
    Tall x = random_tall(&random, ORDER, widths[_i % WIDTHS], precision);
    Tall y = random_tall(&random, ORDER, x.width, precision);
    double products[PAIRS];

    kernels->products(&x, &y, &pairs, 0, PAIRS, products);
    for (Index e = 0; e < PAIRS; e++) {
        for (Index k = 0; k < x.width; k++)
            products[e] -= tall_get(&x, pairs.head[e], k) * tall_get(&y, pairs.tail[e], k);
        ck_assert_double_eq_tol(products[e], 0, 1e-12);
    }

    kernels->multiply(&a, value.at, diagonal.at, &x, false, 0, ORDER, &y);
    kernels->multiply(&a, value.at, diagonal.at, &x, true, 0, ORDER, &y);
    double worst = 0;
    for (Index i = 0; i < ORDER; i++)
        for (Index k = 0; k < x.width; k++)
            worst =
                fmax(worst, fabs(tall_get(&y, i, k) - 2 * product_entry(&a, &value, &diagonal, &x, i, k)));
    ck_assert_double_le(worst, error);

    /* Without over-relaxation, a sphere of one row or of two takes the direction of its rows of M V. */
    const Index sphere_start[] = {0, 1, 3};
    for (Index s = 0; s < 2; s++) {
        double squares = 0;
        tall_copy(&x, &y);
        kernels->relax(&(Relaxation){&a, value.at, diagonal.at, value.at, sphere_start, 1, &y}, s, s + 1);
        for (Index i = sphere_start[s]; i < sphere_start[s + 1]; i++)
            for (Index k = 0; k < x.width; k++)
                squares += pow(product_entry(&a, &value, &diagonal, &x, i, k), 2);
        for (Index k = 0; k < x.width; k++)
            ck_assert_double_eq_tol(tall_get(&y, s, k),
                                    product_entry(&a, &value, &diagonal, &x, s, k) / sqrt(squares), error);
    }
}

/* A Laplacian has the least eigenvalue 0, whatever its weights and however its rows are scaled. */
REPEATED_TEST(sampling_tells_on_which_side_of_singular_a_matrix_is, 24)
{
    enum { VERTICES = 1500 };
    double shift = (_i % 2 ? -1 : 1) * pow(100, -1 - _i / 2 % 4);
    Random random = {(uint64_t)_i};
    RowPairs pairs = random_pairs(&random, VERTICES, 6 * VERTICES);
    Adjacency a = graph_of(VERTICES, pairs);
    Tall weights = random_tall(&random, 1, pairs.count, PRECISION_DOUBLE);
    Tall units = random_tall(&random, 1, VERTICES, PRECISION_DOUBLE);
    for (Index i = 0; i < VERTICES; i++) {
        double unit = exp(5 * tall_get(&units, 0, i));
        for (Index p = a.start[i]; p < a.start[i + 1]; p++) {
            double weight = exp(tall_get(&weights, 0, a.source[p]));
            a.value[p] = -weight * unit * exp(5 * tall_get(&units, 0, a.col[p]));
            a.diagonal[i] += (1 + shift) * weight * unit * unit;
        }
        a.diagonal[i] += adjacency_degree(&a, i) == 0;
    }
    Sampler *sampler = NULL;
    SamplingState state = SAMPLING_UNDECIDED;
    double least = 0;
    ASSERT_OK(sampler_new(test_arena, &a, (uint64_t)_i, &sampler));
    ASSERT_OK(sampler_run(sampler, 1000, &state));
    ck_assert_int_eq(state, shift > 0 ? SAMPLING_DEFINITE : SAMPLING_NOT_DEFINITE);
    ASSERT_OK(sampler_least_eigenvalue(test_arena, sampler, &least));
    if (shift > 0)
        ck_assert_double_eq_tol(least, shift / (1 + shift), 0.1 * shift);
}

TEST(the_separator_of_a_grid_is_a_diagonal_and_a_tree_has_none)
{
    enum { SIDE = 30, VERTICES = SIDE * SIDE };
    Index head[2 * VERTICES];
    Index tail[2 * VERTICES];
    Index listed[VERTICES];
    Index separator = 0;
    for (Index i = 0; i < VERTICES; i++) {
        head[2 * i] = head[2 * i + 1] = i;
        tail[2 * i] = i % SIDE > 0 ? i - 1 : i;
        tail[2 * i + 1] = i >= SIDE ? i - SIDE : i;
    }
    Adjacency grid = graph_of(VERTICES, (RowPairs){2 * VERTICES, head, tail, NULL});
    ASSERT_OK(adjacency_levels(test_arena, &grid, listed, &separator));
    ck_assert_int_eq(separator, SIDE - 1);
    for (Index i = 0; i < VERTICES; i++) {
        head[i] = i;
        tail[i] = i / 2;
    }
    Adjacency tree = graph_of(VERTICES, (RowPairs){VERTICES, head, tail, NULL});
    ASSERT_OK(adjacency_levels(test_arena, &tree, listed, &separator));
    ck_assert_int_eq(separator, 0);
}
