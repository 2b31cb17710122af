#include <math.h>
#include <sys/stat.h>

#include "src/base/random.h"
#include "src/io/mat/write.h"
#include "src/io/sedumi.h"
#include "src/sdp/builder.h"
#include "tests/support/files.h"
#include "tests/support/shortage.h"

/* The numbers run by columns. */
#define ARRAY(label, height, width, ...) \
    ((MatNode){.name = (label),          \
               .datum.matrix = {.rows = (height), .cols = (width), .re = (double[]){__VA_ARGS__}}})
#define STRUCT(label, ...)                        \
    ((MatNode){.name = (label),                   \
               .kind = MAT_STRUCT,                \
               .items = (MatNode[]){__VA_ARGS__}, \
               .count = sizeof((MatNode[]){__VA_ARGS__}) / sizeof(MatNode)})

static lmi_error read_back(MatNode file, Problem *out)
{
    Output *output = NULL;
    ASSERT_OK(output_open(test_arena, scratch_path("p.mat"), &output));
    ASSERT_OK(mat_write(test_arena, &file, output));
    ASSERT_OK(output_commit(output));
    return read_problem(test_arena, scratch_path("p.mat"), out);
}

static Problem problem_in(MatNode file)
{
    Problem problem;
    ASSERT_OK(read_back(file, &problem));
    return problem;
}

static void assert_refused(MatNode file, const char *message)
{
    Problem problem;
    ck_assert_int_eq(read_back(file, &problem), LMI_BAD_INPUT);
    ASSERT_CONTAINS(test_diagnostic()->message, message);
}

static double coefficient(const Problem *problem, Index constraint, Index entry)
{
    for (Index p = problem->A.start[entry]; p < problem->A.start[entry + 1]; p++)
        if (problem->A.row[p] == constraint)
            return problem->A.value[p];
    return 0;
}

TEST(the_shape_decides_which_way_the_matrix_lies_and_a_square_one_is_called_At)
{
    MatNode b = ARRAY("b", 1, 2, 1, 1);
    MatNode c = ARRAY("c", 1, 1, 0);
    MatNode two = STRUCT("K", ARRAY("l", 1, 1, 2), ARRAY("q", 1, 1, 0));
    Problem misnamed =
        problem_in(STRUCT("", ARRAY("A", 3, 2, 1, 2, 3, 4, 5, 6), b, c, STRUCT("K", ARRAY("l", 1, 1, 3))));
    Problem upright =
        problem_in(STRUCT("", ARRAY("A", 2, 2, 1, 2, 3, 4), ARRAY("At", 2, 2, 1, 3, 2, 4), b, c, two));
    assert_refused(STRUCT("", ARRAY("A", 2, 2, 1, 2, 3, 4), b, c, two), "A is square");
    Problem turned = problem_in(STRUCT("", ARRAY("At", 2, 2, 1, 2, 3, 4), b, c, two));
    ck_assert(problem_constraints(&misnamed) == 2 && coefficient(&misnamed, 1, 2) == 6);
    ck_assert(coefficient(&upright, 0, 1) == 3 && coefficient(&turned, 0, 1) == 2);
    ck_assert(upright.cone_count == 1 && upright.asked == SIDE_PRIMAL && upright.scale == 1);
}

TEST(only_the_symmetric_part_of_a_block_counts)
{
    MatNode K = STRUCT("K", ARRAY("s", 2, 1, 2, 2));
    Problem problem = problem_in(STRUCT("", ARRAY("A", 1, 8, 1, 0, 6, 0, 0, 5, -5, 0), ARRAY("b", 1, 1, 0),
                                        ARRAY("c", 8, 1, 0, 1, 3, 0, 0, 0, 0, 7), K));
    ck_assert(problem.cones[0].count == 3 && problem.cones[1].count == 2);
    ck_assert(coefficient(&problem, 0, 1) == 3 && problem.c[1] == 2 && problem.c[4] == 7);
}

TEST(a_field_of_K_is_never_confused_with_a_variable)
{
    MatNode model = STRUCT("model", ARRAY("A", 1, 2, 1, 2), ARRAY("b", 1, 1, 3), ARRAY("C", 2, 1, 4, 5),
                           STRUCT("K", ARRAY("q", 1, 1, 2)));
    Problem problem =
        problem_in(STRUCT("", ARRAY("q", 1, 1, 9), ARRAY("l", 1, 1, 2), ARRAY("b", 1, 1, 8), model));
    ck_assert(problem.cone_count == 1 && problem.cones[0].kind == CONE_SECOND_ORDER);
    ck_assert(problem.b[0] == 3 && problem.c[1] == 5);
}

TEST(a_doubtful_problem_is_refused)
{
    MatNode A = ARRAY("A", 1, 2, 1, 2);
    MatNode b = ARRAY("b", 1, 1, 1);
    MatNode c = ARRAY("c", 2, 1, 1, 1);
    MatNode l = ARRAY("l", 1, 1, 2);
    MatNode K = STRUCT("K", l);
    MatNode not_real = c;
    not_real.datum.matrix.im = (double[]){0, 1};
    assert_refused(STRUCT("", A, b, c, ARRAY("K", 1, 1, 2)), "--data");
    assert_refused(STRUCT("", A, b, c, ARRAY("d", 1, 1, 0)), "--data");
    assert_refused(STRUCT("", A, c, K), "but no b");
    assert_refused(STRUCT("", A, b, not_real, K), "c(2, 1) is complex");
    assert_refused(STRUCT("", ARRAY("A", 1, 2, 1, NAN), b, c, K), "A(1, 2) is not a finite");
    assert_refused(STRUCT("", A, b, ARRAY("c", 1, 1, 1), K), "c has length 1");
    assert_refused(STRUCT("", A, ARRAY("b", 3, 1, 1, 1, 1), c, K), "A is 1×2, but b has length 3");
    assert_refused(STRUCT("", A, ARRAY("At", 2, 1, 1, 3), b, c, K), "both A and At");
    assert_refused(STRUCT("", A, b, c, STRUCT("K", l, ARRAY("scomplex", 1, 1, 1))), "K.scomplex");
    assert_refused(STRUCT("", A, b, c, STRUCT("K", l, ARRAY("e", 1, 1, 1))), "exponential");
    assert_refused(STRUCT("", A, b, c, STRUCT("K", ARRAY("s", 1, 2, 1, 1.5))), "K.s(2) is 1.5");
    assert_refused(STRUCT("", A, b, c, STRUCT("K", ARRAY("r", 1, 2, 1, 1))), "K.r(1) is 1");
    assert_refused(STRUCT("", ARRAY("A", 0, 0, 0), ARRAY("b", 1, 1, 0), ARRAY("c", 1, 1, 0),
                          STRUCT("K", ARRAY("l", 1, 1, 2e9))),
                   "hold only");
}

static lmi_error write_problem(const Problem *problem)
{
    Output *output = NULL;
    ASSERT_OK(output_open(test_arena, scratch_path("p.mat"), &output));
    TRY(sedumi_write(test_arena, problem, output));
    return output_commit(output);
}

static void add_random_cone(Builder *builder, Random *random, ConeKind kind, Index constraints)
{
    Index order = 2 + random_below(random, 5);
    ASSERT_OK(builder_cone(builder, (Cone){.kind = kind, .order = order}));
    for (Index col = 0; col < order; col++) {
        for (Index row = col; row < (kind == CONE_SEMIDEFINITE ? order : col + 1); row++) {
            if (random_below(random, 2))
                continue;
            ASSERT_OK(builder_entry(builder, row, col, random_normal(random)));
            for (Index i = 0; i < constraints; i++)
                ASSERT_OK(
                    builder_coefficient(builder, i, random_below(random, 2) ? random_normal(random) : 0));
        }
    }
}

REPEATED_TEST(a_written_problem_reads_back_exactly, 30)
{
    Random random = {(uint64_t)_i + 1};
    Builder builder;
    Problem problem;
    Problem copy;
    Index constraints = 1 + random_below(&random, 6);
    ASSERT_OK(builder_start(test_arena, &builder));
    for (int kind = CONE_FREE; kind <= CONE_SEMIDEFINITE; kind++)
        for (Index k = random_below(&random, kind < CONE_SECOND_ORDER ? 2 : 3); k > 0; k--)
            add_random_cone(&builder, &random, (ConeKind)kind, constraints);
    add_random_cone(&builder, &random, CONE_SEMIDEFINITE, constraints);
    ASSERT_OK(builder_finish(&builder, constraints, &problem));
    for (Index i = 0; i < constraints; i++)
        problem.b[i] = random_normal(&random);

    ASSERT_OK(write_problem(&problem));
    ASSERT_OK(read_problem(test_arena, scratch_path("p.mat"), &copy));
    ck_assert(copy.cone_count == problem.cone_count && problem_entries(&copy) == problem_entries(&problem));
    for (Index k = 0; k < problem.cone_count; k++)
        ck_assert(copy.cones[k].kind == problem.cones[k].kind &&
                  copy.cones[k].order == problem.cones[k].order);
    for (Index e = 0; e < problem_entries(&problem); e++) {
        ck_assert(copy.row[e] == problem.row[e] && copy.col[e] == problem.col[e] &&
                  copy.c[e] == problem.c[e]);
        for (Index i = 0; i < constraints; i++)
            ck_assert(coefficient(&copy, i, e) == coefficient(&problem, i, e) && copy.b[i] == problem.b[i]);
    }
}

/* One block, whose only coefficient off the diagonal is in its last row. */
static Problem corner_problem(Index order)
{
    Builder builder;
    Problem problem;
    ASSERT_OK(builder_start(test_arena, &builder));
    ASSERT_OK(builder_cone(&builder, (Cone){.kind = CONE_SEMIDEFINITE, .order = order}));
    ASSERT_OK(builder_entry(&builder, order - 1, order - 2, 3));
    ASSERT_OK(builder_coefficient(&builder, 0, 5));
    ASSERT_OK(builder_finish(&builder, 1, &problem));
    return problem;
}

TEST(a_large_block_stays_sparse)
{
    Problem problem = corner_problem(46340);
    struct stat status;
    ASSERT_OK(write_problem(&problem));
    ck_assert(stat(scratch_path("p.mat"), &status) == 0 && status.st_size < 2000);
    ASSERT_OK(read_problem(test_arena, scratch_path("p.mat"), &problem));
    ck_assert(problem_entries(&problem) == 46341 && problem.row[46339] == 46339 &&
              problem.col[46339] == 46338);
    ck_assert(problem.c[46339] == 3 && coefficient(&problem, 0, 46339) == 5);
    problem = corner_problem(46341);
    ck_assert_int_eq(write_problem(&problem), LMI_BAD_INPUT);
    ASSERT_CONTAINS(test_diagnostic()->message, "--decompose");
}

TEST(a_scalar_fixed_at_one_carries_the_constant)
{
    Problem problem = corner_problem(2);
    problem.b[0] = 1;
    problem.scale = -4;
    problem.offset = 7;
    ASSERT_OK(write_problem(&problem));
    ASSERT_OK(read_problem(test_arena, scratch_path("p.mat"), &problem));
    ck_assert(problem.cones[0].kind == CONE_NONNEGATIVE && coefficient(&problem, 1, 0) == 1);
    ck_assert(problem.b[0] == 4 && problem.b[1] == 1 && problem.c[0] == -7);
}

static lmi_error copy_problem(Arena *arena, const void *from)
{
    Problem problem;
    Output *output = NULL;
    TRY(read_problem(arena, from, &problem));
    TRY(output_open(arena, scratch_path("p.mat"), &output));
    TRY(sedumi_write(arena, &problem, output));
    return output_commit(output);
}

TEST(any_allocation_may_fail)
{
    fail_each_allocation(copy_problem, source_path("tests/cases/files/sedumi_all_cones.mat"));
    ck_assert_int_eq(scratch_file_count(), 1);
}
