/* Fails each allocation in turn while a file of each format, packing and encoding is read. */
#include <unistd.h>

#include "tests/support/shortage.h"
#include "tests/unit/io/reading.h"

#define CASES "tests/cases/files/"
#define SEEDS "tests/fuzz/seeds/"

/* Each is a path under the source tree, and a name that tells read_any what it is. */
static const char *const SAMPLES[][2] = {
    {CASES "cbf_both_kinds_of_block.cbf", "a.cbf"},
    {CASES "csv_decimal_commas.csv", "a.csv"},
    {CASES "csv_numbered_labels.csv", "a.csv"},
    {CASES "csv_title_header_labels.csv", "a.csv"},
    {CASES "graph_dimacs_both_ways.col", "a.col"},
    {CASES "graph_from_zero.txt", "a.col"},
    {CASES "graph_gset.txt", "a.col"},
    {CASES "m_script.m", "a.m"},
    {CASES "mat_cell_and_pages.mat", "a.mat"},
    {CASES "mat_kinds.mat", "a.mat"},
    {CASES "mat_octave_text.mat", "a.mat"},
    {CASES "mat_sparse_logical_int.mat", "a.mat"},
    {CASES "mtx_symmetric_pattern_array_A.mtx", "a.txt"},
    {CASES "npy_orders_and_types_A.npy", "a.npy"},
    {CASES "r_sdpa_decorated.dat-s", "a.dat-s"},
    {CASES "sdpa_dense.dat", "a.dat"},
    {SEEDS "complex.csv", "a.csv"},
    {SEEDS "complex.npy", "a.npy"},
    {SEEDS "cones.cbf", "a.cbf"},
    {SEEDS "function_handle.mat", "a.mat"},
    {SEEDS "hermitian.mtx", "a.mtx"},
    {SEEDS "kinds.json", "a.json"},
    {SEEDS "market.col", "a.col"},
    {SEEDS "nested.octave", "a.txt"},
    {SEEDS "numbers.octave", "a.txt"},
    {SEEDS "pages.npy", "a.npy"},
    {SEEDS "result.json", "a.json"},
    {SEEDS "scipy_sparse.mat", "a.mat"},
    {SEEDS "scipy_sparse_4.mat", "a.mat"},
    {SEEDS "special.octave", "a.txt"},
    {SEEDS "version_4.mat", "a.mat"},
};

REPEATED_TEST(every_allocation_of_each_format_may_fail, COUNT_OF(SAMPLES))
{
    const char *path = scratch_path(SAMPLES[_i][1]);
    ck_assert_int_eq(symlink(source_path(SAMPLES[_i][0]), path), 0);
    fail_each_allocation(read_any, path);
    fail_each_allocation(read_any, gzipped_copy(path));
}

TEST(every_allocation_of_version_7_3_may_fail)
{
    fail_each_allocation(read_any, version_7_3_copy(source_path(CASES "mat_kinds.mat")));
}

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct {
    const char *bytes;
    size_t size;
} ENCODINGS[] = {
    {BYTES("\xEF\xBB\xBFMa\xC3\x9F\r\n1\r\n")},
    {BYTES("Ma\xDF\n1\n")},
    {BYTES("\xFF\xFE\xDF\0\n\0\x31\0")},
    {BYTES("\xFE\xFF\0\xDF\0\n\0\x31")},
};

REPEATED_TEST(every_allocation_of_each_encoding_may_fail, COUNT_OF(ENCODINGS))
{
    fail_each_allocation(read_any, scratch_bytes("a.csv", ENCODINGS[_i].bytes, ENCODINGS[_i].size));
}
