#include "src/io/dataset.h"
#include "tests/support/files.h"

TEST(edges_are_mirrored_and_a_repeat_is_one_edge)
{
    Matrix w;
    ASSERT_OK(graph_read(test_arena, scratch_text("g", " 4 4\n3 1 -2.5\n1 3 -2.5\n2 2 1\n1 2 0\n"), &w));
    ck_assert(w.rows == 4 && w.cols == 4 && w.start[4] == 3);
    ck_assert(w.row[0] == 2 && w.re[0] == -2.5);
    ck_assert(w.row[1] == 1 && w.re[1] == 1);
    ck_assert(w.row[2] == 0 && w.re[2] == -2.5);
}

static const struct {
    const char *text;
    Index line;
    const char *message;
} faults[] = {
    {"1 2 1\n2 3 1\n", 1, "two numbers"},     {"3 2\n1 2 1\n", 2, "1 of the 2 edges"},
    {"3 1\n1 2 1\n2 3 1\n", 3, "more edges"}, {"3 2\n1 2\n2 3\n", 2, "weight"},
    {"3 1\n0 2 1\n", 2, "out of range"},      {"3 2\n1 2 1\n2 1 5\n", 3, "different weights"},
    {"2000000000 1\n1 2 1\n", 1, "claims"},
};

REPEATED_TEST(a_faulty_graph_is_named_at_its_line, COUNT_OF(faults))
{
    Matrix w;
    ck_assert_int_eq(graph_read(test_arena, scratch_text("g", faults[_i].text), &w), LMI_BAD_INPUT);
    ASSERT_CONTAINS(test_diagnostic()->message, faults[_i].message);
    ck_assert_int_eq(test_diagnostic()->line, faults[_i].line);
}
