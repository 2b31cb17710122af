/* Random problems with every kind of cone and a planted optimum, written in each format and read back. */
#include <math.h>

#include "src/base/random.h"
#include "src/chordal/split.h"
#include "src/io/cbf_write.h"
#include "src/io/problem_file.h"
#include "src/io/sdpa_form.h"
#include "src/io/sedumi.h"
#include "src/sdp/builder.h"
#include "tests/unit/solve/solved.h"

enum { SEEDS = 24, MOST_ORDER = 7, MOST_ENTRIES = 256, DAMAGES = 200 };

typedef struct {
    Random random;
    Builder builder;
    Index rows;
    double x[MOST_ENTRIES], z[MOST_ENTRIES];
} Planter;

static void add_entry(Planter *planter, Index row, Index col, double x, double z)
{
    Index entry = problem_entries(&planter->builder.problem);
    planter->x[entry] = (row == col ? 1 : 2) * x;
    planter->z[entry] = z;
    ASSERT_OK(builder_entry(&planter->builder, row, col, 0));
    for (Index i = 0; i < planter->rows; i++)
        if (i == entry % planter->rows || random_below(&planter->random, 2))
            ASSERT_OK(builder_coefficient(&planter->builder, i, random_normal(&planter->random)));
}

/* X is all ones, and Z the Laplacian of a path with a few more edges. */
static void add_matrix(Planter *planter, Index n)
{
    double z[MOST_ORDER][MOST_ORDER] = {0};
    for (Index j = 0; j < n; j++) {
        for (Index i = j + 1; i < n; i++) {
            z[i][j] = i == j + 1 || random_below(&planter->random, 5) == 0 ? -1 : 0;
            z[i][i] -= z[i][j];
            z[j][j] -= z[i][j];
        }
        for (Index i = j; i < n; i++)
            if (i == j || z[i][j] != 0)
                add_entry(planter, i, j, 1, z[i][j]);
    }
}

static void add_cone(Planter *planter, ConeKind kind)
{
    Index n = 2 + random_below(&planter->random, MOST_ORDER - 1);
    n = kind == CONE_FREE ? 1 + n % 2 : n;
    ASSERT_OK(builder_cone(&planter->builder, (Cone){.kind = kind, .order = n}));
    if (kind == CONE_SEMIDEFINITE)
        add_matrix(planter, n);
    for (Index k = 0; k < n && kind != CONE_SEMIDEFINITE; k++) {
        double head = sqrt((double)n - 1);
        if (kind == CONE_SECOND_ORDER)
            add_entry(planter, k, k, k == 0 ? head : 1, k == 0 ? head : -1);
        else if (kind == CONE_NONNEGATIVE)
            add_entry(planter, k, k, k % 2 ? 1 : 0, k % 2 ? 0 : 1);
        else
            add_entry(planter, k, k, -1, 0);
    }
}

/* X and Z are complementary, so b = A(X) and C = A*(y) + Z make them optimal. Returns the user's value. */
static double plant(int seed, Problem *p)
{
    Planter planter = {.random = {(uint64_t)seed}, .rows = 6 + seed % 5};
    ASSERT_OK(builder_start(test_arena, &planter.builder));
    for (int k = 0; k < 6; k++)
        add_cone(&planter, (ConeKind)(k < 4 ? (k + seed) % 4 : 1 + random_below(&planter.random, 3)));
    ASSERT_OK(builder_finish(&planter.builder, planter.rows, p));
    sparse_add_product(&p->A, 1, planter.x, p->b);
    double *y = test_allocate(planter.rows, sizeof *y);
    double value = 0;
    for (Index i = 0; i < planter.rows; i++) {
        y[i] = random_normal(&planter.random);
        value += p->b[i] * y[i];
    }
    memcpy(p->c, planter.z, (size_t)problem_entries(p) * sizeof *p->c);
    sparse_add_transposed_product(&p->A, 1, y, p->c);
    p->asked = seed & 1 ? SIDE_PRIMAL : SIDE_DUAL;
    p->scale = seed & 2 ? -4 : 0.5;
    p->offset = seed & 4 ? 7.25 : 0;
    return p->scale * value + p->offset;
}

/* Returns the file's value over the user's. */
static double write_problem(const Problem *problem, const char *path)
{
    Output *output = NULL;
    SdpaForm form;
    double sign = 1;
    ASSERT_OK(output_open(test_arena, path, &output));
    if (path_has_format(path, ".cbf")) {
        cbf_write(problem, output);
    } else if (path_has_format(path, ".mat")) {
        ASSERT_OK(sedumi_write(test_arena, problem, output));
        sign = copysign(1, problem->scale);
    } else {
        ASSERT_OK(sdpa_form_of(test_arena, problem, &form));
        ASSERT_OK(sdpa_write(test_arena, &form.problem, output));
        sign = -copysign(1, problem->scale);
    }
    ASSERT_OK(output_commit(output));
    return sign;
}

static void assert_value(const char *path, double wanted)
{
    const lmi_result *result = result_of(model_in(path, "tol 1e-6"));
    ck_assert_msg(lmi_result_status(result) == LMI_OPTIMAL, "%s is %s", path,
                  lmi_status_name(lmi_result_status(result)));
    ck_assert_double_eq_tol(lmi_result_objective(result), wanted, 1e-4 * (1 + fabs(wanted)));
}

static double any_cost(Index order, Index shared)
{
    return 1e-9 * (double)(order + shared);
}

REPEATED_TEST(a_planted_value_survives_each_format, SEEDS)
{
    static const char *const names[] = {"p.dat-s", "p.mat", "p.cbf"};
    Problem problem;
    double value = plant(_i, &problem);
    const Problem whole = problem;
    const CliquePolicy unmerged = {true, false, any_cost};
    Index split_count = 0;
    if (_i & 8)
        ASSERT_OK(split_problem(test_arena, &whole, &unmerged, &problem, &split_count));
    for (int k = 0; k < COUNT_OF(names); k++) {
        const char *path = scratch_path(arena_format(test_arena, "%s%s", names[k], _i % 3 ? "" : ".gz"));
        assert_value(path, write_problem(&problem, path) * value);
    }
}

/* Semidefinite cones come first in what is read, and the others keep their order. */
REPEATED_TEST(cbf_keeps_every_bit_of_the_dual_side, SEEDS)
{
    Problem p;
    Problem read;
    plant(2 * _i, &p);
    write_problem(&p, scratch_path("p.cbf"));
    ASSERT_OK(read_problem(test_arena, scratch_path("p.cbf"), &read));
    ck_assert(read.offset == p.offset && read.cone_count == p.cone_count && read.A.rows == p.A.rows);
    for (Index i = 0; i < p.A.rows; i++)
        ck_assert_double_eq(read.scale * read.b[i], p.scale * p.b[i]);
    const Cone *twin = read.cones;
    for (Index k = 0; k < 2 * p.cone_count; k++) {
        const Cone *cone = &p.cones[k % p.cone_count];
        if ((cone->kind == CONE_SEMIDEFINITE) != (k < p.cone_count))
            continue;
        Index first = p.A.start[cone->first];
        size_t count = (size_t)(p.A.start[cone->first + cone->count] - first);
        ck_assert(twin->kind == cone->kind && twin->count == cone->count);
        ck_assert_mem_eq(read.c + twin->first, p.c + cone->first, (size_t)cone->count * sizeof(double));
        ck_assert_mem_eq(read.A.value + read.A.start[twin->first], p.A.value + first, count * sizeof(double));
        ck_assert_mem_eq(read.A.row + read.A.start[twin->first], p.A.row + first, count * sizeof(Index));
        twin++;
    }
}

REPEATED_TEST(no_entry_is_written_after_a_stop, 2)
{
    const char *name = _i ? "p.cbf" : "p.dat-s";
    Problem problem;
    SdpaForm form;
    Output *output = NULL;
    plant(0, &problem);
    write_problem(&problem, scratch_path(name));
    long whole = (long)strlen(file_text(scratch_path(name)));
    ASSERT_OK(sdpa_form_of(test_arena, &problem, &form));
    ASSERT_OK(output_open(test_arena, scratch_path(name), &output));

    arena_context(test_arena)->stop_requested = true;
    if (_i)
        cbf_write(&problem, output);
    else
        ASSERT_OK(sdpa_write(test_arena, &form.problem, output));
    ck_assert_int_lt(ftell(output->stream), whole / 4);
    ck_assert_int_eq(output_commit(output), LMI_BAD_INPUT);
    arena_context(test_arena)->stop_requested = false;
    ck_assert_int_eq((long)strlen(file_text(scratch_path(name))), whole);
}

REPEATED_TEST(a_damaged_text_is_read_or_refused_at_a_line, 4)
{
    static const char junk[] = "0123456789 \n-.eQ{#";
    const char *name = _i & 2 ? "p.cbf" : "p.dat-s";
    Random random = {(uint64_t)_i};
    Problem problem;
    plant(_i, &problem);
    write_problem(&problem, scratch_path(name));
    const char *whole = file_text(scratch_path(name));
    Index size = (Index)strlen(whole);
    int refused = 0;
    for (int k = 0; k < DAMAGES; k++) {
        char *text = arena_format(test_arena, "%s", whole);
        text[random_below(&random, k % 2 ? size : 150)] = junk[random_below(&random, sizeof junk)];
        lmi_error error = read_problem(test_arena, scratch_text(name, text), &problem);
        ck_assert(error == LMI_OK || (error == LMI_BAD_INPUT && test_diagnostic()->line > 0));
        refused += error != LMI_OK;
    }
    ck_assert_int_gt(refused, DAMAGES / 4);
}
