/* Headers that claim too much, gzip bombs, and stops in the middle of a long file. */
#include <stdio.h>
#include <stdlib.h>

#include "lang/script/data_file.h"
#include "src/io/bytes.h"
#include "tests/unit/io/reading.h"

#define MARKET "%%MatrixMarket matrix "
#define OCTAVE "# Created by Octave\n# name: A\n# type: "

static void *allocate_little(size_t size, void *user)
{
    (void)user;
    return size < 1000000 ? calloc(1, size) : NULL;
}

static void assert_refused_in_little_memory(const char *path, const char *cause)
{
    arena_context(test_arena)->allocate = allocate_little;
    ck_assert_int_eq(read_any(test_arena, path), LMI_BAD_INPUT);
    ASSERT_CONTAINS(test_diagnostic()->message, cause);
}

static const char *const CLAIMS[][3] = {
    {"a.mtx", MARKET "coordinate real general\n2000000000 2 1\n1 1 1\n", "claims 2000000000"},
    {"a.mtx", MARKET "array real general\n2000000000 2\n1\n", "truncated"},
    {"a.col", "p edge 2000000000 1\ne 1 2\n", "claims 2000000000"},
    {"a.col", "2000000000 1\n1 2 1\n", "claims 2000000000"},
    {"a.dat-s", "1\n1\n2000000000\n1\n1 1 1 1 1\n", "2000000000 rows"},
    {"a.dat-s", "2000000000\n1\n2\n1\n1 1 1 1 1\n", "too short"},
    {"a.dat", "1\n1\n2000000000\n{1}\n{{1, 2}}\n", "truncated"},
    {"a.cbf", "VER\n3\nOBJSENSE\nMIN\nCON\n2000000000 1\nL+ 2000000000\n", "out of range"},
    {"a.txt", OCTAVE "matrix\n# rows: 2000000000\n# columns: 1\n1\n", "too short"},
    {"a.txt", OCTAVE "cell\n# rows: 2000000000\n# columns: 1\n", "too short"},
};

REPEATED_TEST(two_billion_rows_are_refused, COUNT_OF(CLAIMS))
{
    assert_refused_in_little_memory(scratch_text(CLAIMS[_i][0], CLAIMS[_i][1]), CLAIMS[_i][2]);
}

TEST(two_billion_rows_of_an_array_are_refused)
{
    static const char file[] =
        "\x93NUMPY\1\0\x43\0{'descr': '<f8', 'fortran_order': False, 'shape': (2000000000, 1)}\n";
    assert_refused_in_little_memory(scratch_bytes("a.npy", file, sizeof file - 1), "truncated");
}

/* A sparse matrix in a MAT-file of version 4, with a 7 at (1, col). */
static const char *version_4_sparse(double col, double cols)
{
    const int32_t header[] = {2, 2, 3, 0, 2};
    const double table[] = {1, 1, col, cols, 7, 0};
    char file[sizeof header + 2 + sizeof table];
    memcpy(file, header, sizeof header);
    memcpy(file + sizeof header, "S", 2);
    memcpy(file + sizeof header + 2, table, sizeof table);
    return scratch_bytes("a.mat", file, sizeof file);
}

TEST(an_old_sparse_matrix_is_checked_before_it_is_stored)
{
    Dataset data;
    ASSERT_OK(data_read(test_arena, version_4_sparse(2, 3), &data));
    const Matrix *matrix = &data.items->value.matrix;
    ck_assert(matrix->cols == 3 && matrix_nonzeros(matrix) == 1 && matrix_at(matrix, 0, 1) == 7);
    assert_refused_in_little_memory(version_4_sparse(2, 2e9), "claims 2000000000 columns");
    assert_refused_in_little_memory(version_4_sparse(4, 3), "damaged");
}

TEST(two_billion_function_handles_are_refused)
{
    assert_refused_in_little_memory(source_path("tests/fuzz/found/two_billion_functions.mat"),
                                    "do not match");
}

TEST(a_text_that_overruns_its_array_is_refused)
{
    assert_refused_in_little_memory(source_path("tests/fuzz/found/text_past_the_end.mat"), "do not match");
}

static const char *const TEXT_FILES[] = {"a.csv.gz", "a.m.gz",     "a.json.gz", "a.mtx.gz",
                                         "a.col.gz", "a.dat-s.gz", "a.cbf.gz"};

REPEATED_TEST(a_gzip_bomb_is_refused, COUNT_OF(TEXT_FILES))
{
    ck_assert_int_eq(read_any(test_arena, packed_repeats(TEXT_FILES[_i], "1 2\n", 33)), LMI_BAD_INPUT);
    ASSERT_CONTAINS(test_diagnostic()->message, "unpacks to 33 MB");
}

TEST(a_small_file_may_be_packed_as_tightly)
{
    Dataset data;
    ASSERT_OK(data_read(test_arena, packed_repeats("a.csv.gz", "1 2\n", 1), &data));
    ck_assert_int_eq(data.items->value.matrix.rows, 250000);
}

static const struct {
    const char *name, *unit;
    int megabytes;
    const char *cause;
} MONOTONES[] = {
    {"a.csv.gz", ",", 6, "more than 5000000 cells"},
    {"a.csv.gz", "a\n", 3, "more than 1000000 rows"},
    {"a.dat-s.gz", "*", 10, "truncated"},
};

REPEATED_TEST(a_long_run_of_one_thing_is_refused, COUNT_OF(MONOTONES))
{
    const char *path = packed_repeats(MONOTONES[_i].name, MONOTONES[_i].unit, MONOTONES[_i].megabytes);
    ck_assert_int_eq(read_any(test_arena, path), LMI_BAD_INPUT);
    ASSERT_CONTAINS(test_diagnostic()->message, MONOTONES[_i].cause);
}

TEST(data_without_an_end_are_refused)
{
    Context *context = arena_context(test_arena);
    ASSERT_OK(bytes_check_growth(context, &(Bytes){.size = 2L * BYTES_STEP}));
    ck_assert_int_eq(bytes_check_growth(context, &(Bytes){.size = 1L << 50}), LMI_BAD_INPUT);
}

/* Each is a name, a head, a line to repeat, and a last line, which is a fault. */
static const char *const LONG_FILES[][4] = {
    {"a.csv", "", "1,2\n", "1,x\n"},
    {"a.csv", "1,2\n", "# a comment\n", "1,x\n"},
    {"a.m", "A = [\n", "1 2\n", "1 2\n"},
    {"a.mtx", MARKET "array real general\n100000 1\n", "1\n", "x\n"},
    {"a.col", "", "1 2\n", "1 x\n"},
    {"a.col", "p edge 2 100000\n", "e 1 2\n", "x\n"},
    {"a.dat-s", "1\n1\n2\n1\n", "1 1 1 1 1\n", "x\n"},
    {"a.dat", "1\n1\n1000\n{1}\n", "{1, 2}\n", "x\n"},
    {"a.cbf", "VER\n3\nVAR\n1 1\nF 1\nOBJACOORD\n100000\n", "0 1\n", "x\n"},
    {"a.txt", OCTAVE "matrix\n# rows: 20000\n# columns: 1\n", " 1\n", "x\n"},
    {"a.json", "[", "1,", "x]"},
};

/* Counts down, and asks for a stop at zero. */
static void *allocate_then_stop(size_t size, void *user)
{
    if (--*(Index *)user == 0)
        arena_context(test_arena)->stop_requested = true;
    return calloc(1, size);
}

/* The stop comes at each allocation in turn. A reader that goes on to the end reports the fault there
 * instead. */
REPEATED_TEST(a_stop_is_heeded_before_the_end_of_the_file, COUNT_OF(LONG_FILES))
{
    const char *const *parts = LONG_FILES[_i];
    const char *path = scratch_path(parts[0]);
    FILE *file = fopen(path, "w");
    (void)fputs(parts[1], file);
    for (int k = 0; k < 10000; k++)
        (void)fputs(parts[2], file);
    (void)fputs(parts[3], file);
    ck_assert_int_eq(fclose(file), 0);

    Context *context = arena_context(test_arena);
    Index left = INDEX_MAX;
    context->allocate = allocate_then_stop;
    context->allocate_user = &left;
    ck_assert_int_eq(read_any(test_arena, path), LMI_BAD_INPUT);
    Index allocations = INDEX_MAX - left;
    for (Index k = 1; k <= allocations; k++) {
        left = k;
        context->stop_requested = false;
        lmi_error error = read_any(test_arena, path);
        ck_assert_msg(error == LMI_STOPPED || left > 0, "%s ignores a stop at allocation %ld of %ld",
                      parts[0], k, allocations);
    }
    context->allocate = NULL;
}
