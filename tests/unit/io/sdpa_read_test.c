#include "src/io/problem_file.h"
#include "tests/support/files.h"

TEST(a_decorated_file_gives_the_standard_form)
{
    const char *path =
        scratch_text("p.DAT-S", "\"title\n* more\n2 =mdim\n2 blocks\n(3, -2) = sizes\n{+1.5,\n-2D0}\n"
                                "2,1,1,3,4.0 * upper\n1 1 3 1 5\n0 1 2 1 0.0\n0 2 2 2 7");
    Problem p;
    ASSERT_OK(read_problem(test_arena, path, &p));
    ck_assert(p.asked == SIDE_DUAL && p.scale == -1 && p.offset == 0);
    ck_assert(p.cone_count == 2 && p.cones[0].kind == CONE_SEMIDEFINITE &&
              p.cones[1].kind == CONE_NONNEGATIVE);
    ck_assert(p.A.rows == 2 && p.b[0] == 1.5 && p.b[1] == -2);
    ck_assert_int_eq(p.cones[0].count, 4); /* the diagonal and (3, 1), without the explicit zero */
    ck_assert(p.row[1] == 2 && p.col[1] == 0 && p.A.start[1] == 0 && p.A.start[2] == 2);
    ck_assert(p.A.row[0] == 0 && p.A.value[0] == 5 && p.A.row[1] == 1 && p.A.value[1] == 4);
    ck_assert_double_eq(p.c[5], -7);
}

#define HEADER "1\n2\n2 -2\n1\n"

static const struct {
    const char *text;
    Index line;
    const char *message;
} faults[] = {
    {"", 1, "truncated"},
    {"words\n", 1, "number of variables"},
    {"p edge 3 2\n", 1, "--graph"},
    {"c a graph\np edge 3 2\n", 1, "--graph"},
    {"3 2\n1 2 1\n2 3 -1\n", 1, "--graph"},
    {HEADER "{{1, 2},\n{3, 0}}\n{0, 3}\n", 6, "not symmetric: entry (2, 1) is 3, but (1, 2) is 2"},
    {HEADER "{{1, 2}, {2, 0}} {0, 3}\n{{1, 2},\n", 6, "before block 1 of dense matrix 1"},
    {HEADER "{{1, 2}, {2, 0}} {0, 3}\n{{1, 2}, {2, 0}} {0, 3}\n{4}\n", 7, "numbers follow"},
    {"1\n1\n1000000000\n1\n{{1, 2}}\n", 5, "truncated"},
    {"1\n1\n-5\n1\n0 1 1 1 2\n1 1 6 6 3\n", 6, "row is out of range"},
    {"2000000000\n1\n2\n1\n", 1, "too short"},
    {"1\n1\n2000000000\n1\n1 1 1 1 1\n", 3, "only 1 entries"},
    {"1\n1\n0\n1\n", 3, "size 0"},
    {"1\n1\n2 2\n1\n1 1 1 1 1\n", 3, "too many"},
    {"2\n1\n2\n1\n1 1 1 1 1\n", 5, "vector c"},
    {HEADER, 4, "truncated"},
    {HEADER "2 1 1 1 1\n", 5, "matrix number is out of range"},
    {HEADER "1 3 1 1 1\n", 5, "block number is out of range"},
    {HEADER "1 1 0 1 1\n", 5, "row is out of range"},
    {HEADER "1 1 1.5 1 1\n", 5, "whole number"},
    {HEADER "1 2 1 2 1\n", 5, "diagonal"},
    {HEADER "1 1 1 1 nan\n", 5, "finite"},
    {HEADER "1 1 1 1 1e999\n", 5, "finite"},
    {HEADER "1 1 1 1 1.5x\n", 5, "1.5x"},
    {HEADER "1 1 1 1 1,5\n", 5, "five fields"},
    {HEADER "1 1 1 1\n1 1 2 2 1\n", 5, "line ends before the value"},
    {HEADER "1 1 1 2 0\n0 1 1 2 1\n1 1 2 1 3\n", 7, "twice, first on line 5"},
    {HEADER "1 1 1 1 1\n*INTEGER\n*1\n", 6, "*INTEGER"},
};

REPEATED_TEST(a_fault_is_named_at_its_line, COUNT_OF(faults))
{
    Problem p;
    ck_assert_int_eq(read_problem(test_arena, scratch_text("p.dat-s", faults[_i].text), &p), LMI_BAD_INPUT);
    ASSERT_CONTAINS(test_diagnostic()->message, faults[_i].message);
    ck_assert_int_eq(test_diagnostic()->line, faults[_i].line);
}

static const char *const dense_files[][2] = {
    {"p.dat", HEADER "{ { {1, 2}, {2, 0} }\n{0, 3} }\n{ { {0, 4}, {4, 5} }\n{6, 0} }\n"},
    {"p.dat-s", HEADER "1 2\n2 0\n0 3\n0 4\n4 5\n6 0"},
    {"p.dat", HEADER "1 2 2 0 0\n3 0 4 4 5\n6 0\n"},
};

REPEATED_TEST(a_dense_file_is_told_by_its_content, COUNT_OF(dense_files))
{
    static const double c[] = {-1, -2, 0, 0, -3};
    static const double a[] = {4, 5, 6};
    static const Index starts[] = {0, 0, 1, 2, 3, 3};
    Problem p;
    ASSERT_OK(read_problem(test_arena, scratch_text(dense_files[_i][0], dense_files[_i][1]), &p));
    ck_assert_int_eq(problem_entries(&p), COUNT_OF(c));
    ck_assert_mem_eq(p.c, c, sizeof c);
    ck_assert_mem_eq(p.A.start, starts, sizeof starts);
    ck_assert_mem_eq(p.A.value, a, sizeof a);
}

TEST(a_file_that_can_be_read_both_ways_needs_a_telling_name)
{
    static const char text[] = "1\n1\n-5\n1\n0 1 1 1 2\n1 1 1 1 3\n";
    Problem p;
    ck_assert_int_eq(read_problem(test_arena, scratch_text("p.dat", text), &p), LMI_BAD_INPUT);
    ASSERT_CONTAINS(test_diagnostic()->message, "as sparse or as dense");
    ASSERT_OK(read_problem(test_arena, scratch_text("p.dat-s", text), &p));
    ck_assert_double_eq(p.c[0], -2);
}
