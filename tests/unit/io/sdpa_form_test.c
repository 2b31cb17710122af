#include <math.h>

#include "src/base/random.h"
#include "src/io/output.h"
#include "src/io/problem_file.h"
#include "src/io/sdpa_form.h"
#include "src/io/sdpa_write.h"
#include "src/sdp/builder.h"
#include "tests/support/files.h"

enum { ROWS = 4, EMPTY_ROW = 2, CONES = 4, ENTRIES = 10 };

/* A complementary pair in each kind of cone. With A random, b = A(X) and C = A*(y) + Z make it optimal. */
static const Cone cones[CONES] = {{.kind = CONE_FREE, .order = 2},
                                  {.kind = CONE_NONNEGATIVE, .order = 2},
                                  {.kind = CONE_SECOND_ORDER, .order = 3},
                                  {.kind = CONE_SEMIDEFINITE, .order = 2}};
static double planted_x[ENTRIES] = {-2, 3, 1, 0, 5, 3, -4, 1, 2, 4};
static double planted_z[ENTRIES] = {0, 0, 0, 2, 10, -6, 8, 4, -2, 1};
static double planted_y[ROWS] = {1, -2, 3, 0.5};

static void add_entry(Builder *builder, Random *random, Index row, Index col)
{
    ASSERT_OK(builder_entry(builder, row, col, 0));
    for (Index i = 0; i < ROWS; i++)
        ASSERT_OK(builder_coefficient(builder, i, i == EMPTY_ROW ? 0 : random_normal(random)));
}

static void plant(Random random, Problem *p, Solution *point)
{
    Builder builder;
    ASSERT_OK(builder_start(test_arena, &builder));
    for (int k = 0; k < CONES; k++) {
        ASSERT_OK(builder_cone(&builder, cones[k]));
        for (Index j = 0; j < cones[k].order; j++)
            for (Index i = j; i < (cones[k].kind == CONE_SEMIDEFINITE ? cones[k].order : j + 1); i++)
                add_entry(&builder, &random, i, j);
    }
    ASSERT_OK(builder_finish(&builder, ROWS, p));
    double weighted[ENTRIES];
    for (Index e = 0; e < ENTRIES; e++)
        weighted[e] = entry_weight(p, e) * planted_x[e];
    sparse_add_product(&p->A, 1, weighted, p->b);
    memcpy(p->c, planted_z, sizeof planted_z);
    sparse_add_transposed_product(&p->A, 1, planted_y, p->c);

    *point = (Solution){.y = planted_y, .blocks = test_allocate(CONES, sizeof(Block))};
    for (int k = 0; k < CONES; k++) {
        Index first = p->cones[k].first;
        point->blocks[k] = (Block){cones[k].order, p->cones[k].count,      p->row + first,
                                   p->col + first, .x = planted_x + first, .z = planted_z + first};
    }
}

static Problem written_and_read(const Problem *problem)
{
    Output *output = NULL;
    Problem reread;
    ASSERT_OK(output_open(test_arena, scratch_path("p.dat-s"), &output));
    ASSERT_OK(sdpa_write(test_arena, problem, output));
    ASSERT_OK(output_commit(output));
    ASSERT_OK(read_problem(test_arena, output->name, &reread));
    return reread;
}

/* Enough for semidefiniteness here, where every clique has at most two vertices. */
static void assert_minors_nonnegative(const Block *block, const double *values)
{
    double *diagonal = test_allocate(block->order, sizeof *diagonal);
    for (Index k = 0; k < block->count; k++)
        if (block->row[k] == block->col[k])
            diagonal[block->row[k]] = values[k];
    for (Index k = 0; k < block->count; k++) {
        ck_assert_double_ge(diagonal[block->row[k]], 0);
        ck_assert_double_le(values[k] * values[k], diagonal[block->row[k]] * diagonal[block->col[k]] + 1e-9);
    }
}

/* Returns <C,X>, after checking A(X) = b, A*(y) + Z = C and both cones. */
static double value_of_feasible_point(const Problem *p, const Solution *point)
{
    double *weighted = test_allocate(problem_entries(p), sizeof *weighted);
    double *slack = test_allocate(problem_entries(p), sizeof *slack);
    double *image = test_allocate(problem_constraints(p), sizeof *image);
    double value = 0;
    sparse_add_transposed_product(&p->A, -1, point->y, slack);
    for (Index k = 0; k < p->cone_count; k++) {
        const Block *block = &point->blocks[k];
        ck_assert_int_eq(block->count, p->cones[k].count);
        assert_minors_nonnegative(block, block->x);
        assert_minors_nonnegative(block, block->z);
        for (Index j = 0, e = p->cones[k].first; j < block->count; j++, e++) {
            ck_assert_double_eq_tol(p->c[e] + slack[e], block->z[j], 1e-11);
            weighted[e] = entry_weight(p, e) * block->x[j];
            value += p->c[e] * weighted[e];
        }
    }
    sparse_add_product(&p->A, 1, weighted, image);
    for (Index i = 0; i < problem_constraints(p); i++)
        ck_assert_double_eq_tol(image[i], p->b[i], 1e-11);
    return value;
}

static double dual_value(const Problem *p, const double *y)
{
    double value = 0;
    for (Index i = 0; i < problem_constraints(p); i++)
        value += p->b[i] * y[i];
    return value;
}

REPEATED_TEST(an_optimal_point_stays_optimal_in_the_written_file, 8)
{
    Problem problem;
    Solution planted;
    plant((Random){(uint64_t)_i}, &problem, &planted);
    problem.asked = _i & 1 ? SIDE_PRIMAL : SIDE_DUAL;
    problem.scale = _i & 2 ? -4 : 0.5;
    problem.offset = _i & 4 ? 7.25 : 0;
    double objective = problem.scale * dual_value(&problem, planted.y) + problem.offset;

    SdpaForm form;
    Solution point;
    ASSERT_OK(sdpa_form_of(test_arena, &problem, &form));
    ASSERT_OK(sdpa_form_point(test_arena, &form, &planted, &point));
    Problem file = written_and_read(&form.problem);
    double wanted = problem.scale < 0 ? objective : -objective;
    ck_assert_double_eq_tol(file.scale * value_of_feasible_point(&file, &point), wanted, 1e-9);
    ck_assert_double_eq_tol(file.scale * dual_value(&file, point.y), wanted, 1e-9);
    ck_assert_int_eq(form.empty_count, 1);
}

TEST(a_false_empty_row_stays_false)
{
    Problem problem;
    Solution planted;
    SdpaForm form;
    plant((Random){1}, &problem, &planted);
    problem.b[EMPTY_ROW] = 3;
    ASSERT_OK(sdpa_form_of(test_arena, &problem, &form));
    Index last = sparse_count(&form.problem.A) - 1;
    ck_assert_int_eq(form.problem.A.row[last], EMPTY_ROW);
    ck_assert_double_lt(form.problem.A.value[last] * form.problem.b[EMPTY_ROW], 0);
}
