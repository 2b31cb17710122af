/* tests/cases/files/mat_kinds.mat was written by SciPy's savemat, with compression. */
#include "src/io/bytes.h"
#include "tests/unit/io/reading.h"

static const char *sample_path(void)
{
    return source_path("tests/cases/files/mat_kinds.mat");
}

/* As SciPy wrote it, or as version 7.3. */
static const char *sample_in_version(int is_7_3)
{
    return is_7_3 ? version_7_3_copy(sample_path()) : sample_path();
}

static Datum value_in(const char *path, const char *name)
{
    Dataset data;
    ASSERT_OK(dataset_read(test_arena, path, &data));
    for (Index k = 0; k < data.count; k++)
        if (strcmp(data.items[k].name, name) == 0)
            return data.items[k].value;
    ck_abort_msg("%s is missing", name);
    return (Datum){0};
}

REPEATED_TEST(complex_values_keep_both_parts, 2)
{
    const char *path = sample_in_version(_i);
    Matrix dense = value_in(path, "dense").matrix; /* [1+2i, 3-4i], in single precision */
    ck_assert(dense.rows == 1 && dense.cols == 2 && !dense.start);
    ck_assert(dense.re[0] == 1 && dense.im[0] == 2 && dense.re[1] == 3 && dense.im[1] == -4);
    Matrix sparse = value_in(path, "sparse").matrix; /* [0, 5i; 6, 0] */
    ck_assert(sparse.start[2] == 2 && sparse.row[0] == 1 && sparse.row[1] == 0);
    ck_assert(sparse.re[0] == 6 && sparse.im[0] == 0 && sparse.re[1] == 0 && sparse.im[1] == 5);
}

REPEATED_TEST(a_table_of_cells_is_a_list_of_rows, 2)
{
    const char *path = sample_in_version(_i);
    Datum table = value_in(path, "table"); /* {1, 2, 3; 4, 5, 6} */
    ck_assert(table.kind == DATUM_LIST && table.count == 2 && table.items[1].count == 3);
    ck_assert_double_eq(table.items[1].items[0].matrix.re[0], 4);
}

REPEATED_TEST(fields_of_one_name_are_not_guessed, 2)
{
    const char *path = sample_in_version(_i);
    ASSERT_CONTAINS(value_in(path, "A").text, "ambiguous");
    ck_assert_double_eq(value_in(path, "fast.A").matrix.re[0], -10);
    ck_assert_double_eq(value_in(path, "slow.A").matrix.re[0], -1);
    ck_assert_double_eq(value_in(path, "B").matrix.re[0], 7);
    ck_assert_double_eq(value_in(path, "slow.B").matrix.re[0], 8);
}

REPEATED_TEST(odd_arrays_do_not_spoil_the_file, 2)
{
    const char *path = sample_in_version(_i);
    ck_assert_int_eq(value_in(path, "empty").matrix.rows, 0);
    ck_assert_int_eq(value_in(path, "four").kind, DATUM_UNUSABLE);
}

TEST(a_function_handle_does_not_spoil_the_file)
{
    const char *path = source_path("tests/fuzz/seeds/function_handle.mat");
    ASSERT_CONTAINS(value_in(path, "f").text, "function handle");
    ck_assert_double_eq(value_in(path, "A").matrix.re[0], 3);
}

TEST(a_name_that_overruns_its_array_is_not_quoted)
{
    Dataset data;
    const char *path = source_path("tests/fuzz/found/name_past_the_end.mat");
    ck_assert_int_eq(dataset_read(test_arena, path, &data), LMI_BAD_INPUT);
    ASSERT_CONTAINS(test_diagnostic()->message, "the sizes of a variable");
}

REPEATED_TEST(a_gzipped_file_is_unpacked, 2)
{
    const char *path = sample_in_version(_i);
    ck_assert_double_eq(value_in(gzipped_copy(path), "B").matrix.re[0], 7);
}

TEST(damage_is_refused)
{
    Bytes bytes;
    Dataset data;
    ASSERT_OK(bytes_read(test_arena, sample_path(), &bytes));
    const size_t lengths[] = {0, 100, 132, 150, (size_t)bytes.size - 1};
    for (int k = 0; k < COUNT_OF(lengths); k++) {
        ck_assert_int_eq(dataset_read(test_arena, scratch_bytes("s.mat", bytes.data, lengths[k]), &data),
                         LMI_BAD_INPUT);
        ASSERT_CONTAINS(test_diagnostic()->message, "truncated");
    }
    bytes.data[bytes.size - 2] ^= 1;
    ck_assert_int_eq(dataset_read(test_arena, scratch_bytes("s.mat", bytes.data, (size_t)bytes.size), &data),
                     LMI_BAD_INPUT);
    ASSERT_CONTAINS(test_diagnostic()->message, "damaged");
}

TEST(version_4_is_read_only_when_whole)
{
    static const char file[] = "\x32\0\0\0\1\0\0\0\2\0\0\0\0\0\0\0\2\0\0\0A\0\5\6"; /* uint8 [5 6] */
    Dataset data;
    ck_assert_double_eq(value_in(scratch_bytes("s.mat", file, sizeof file - 1), "A").matrix.re[1], 6);
    ck_assert_int_eq(dataset_read(test_arena, scratch_bytes("s.mat", file, sizeof file - 2), &data),
                     LMI_BAD_INPUT);
}

/* SciPy's savemat wrote these, in versions 5 and 4. All but `zero` are [1, 0, 3; 4, 0, 6]. */
REPEATED_TEST(sparse_entries_may_be_none_or_unsorted_or_repeated, 2)
{
    static const char *const names[] = {"unsorted", "repeated", "by_rows", "whole"};
    static const double entries[] = {1, 4, 0, 0, 3, 6};
    const char *path =
        source_path(_i ? "tests/fuzz/seeds/scipy_sparse_4.mat" : "tests/fuzz/seeds/scipy_sparse.mat");
    Matrix zero = value_in(path, "zero").matrix;
    ck_assert(zero.rows == 2 && zero.cols == 3 && matrix_nonzeros(&zero) == 0);
    for (int k = 0; k < COUNT_OF(names); k++) {
        Matrix matrix = value_in(path, names[k]).matrix;
        ck_assert(matrix.rows == 2 && matrix.cols == 3);
        for (int place = 0; place < COUNT_OF(entries); place++)
            ck_assert_msg(matrix_entry(&matrix, place) == entries[place], "%s(%d) is wrong", names[k],
                          place + 1);
    }
}

TEST(version_7_3_is_read_only_when_whole)
{
    Bytes bytes;
    Dataset data;
    ASSERT_OK(bytes_read(test_arena, version_7_3_copy(sample_path()), &bytes));
    ck_assert_mem_eq(bytes.data + 512, "\x89HDF", 4);
    const char *half = scratch_bytes("s.mat", bytes.data, (size_t)bytes.size / 2);
    ck_assert_int_eq(dataset_read(test_arena, half, &data), LMI_BAD_INPUT);
    ASSERT_CONTAINS(test_diagnostic()->message, "truncated");
}
