/* Where parameters get their values. */
#include <string.h>

#include "tests/unit/lang/models.h"

static Datum matrix_datum(Index rows, Index cols, const double *values)
{
    double *copy = arena_duplicate(test_arena, values, rows * cols, sizeof *values);
    return (Datum){.kind = DATUM_MATRIX, .matrix = {.rows = rows, .cols = cols, .re = copy}};
}

static Input file_with(const char *origin, const char *name, Datum value)
{
    NamedDatum *item = test_allocate(1, sizeof *item);
    *item = (NamedDatum){name, value};
    return (Input){.origin = origin, .data = {1, item}};
}

TEST(an_expression_wins_over_data_and_later_data_over_earlier)
{
    const Input inputs[] = {
        {.origin = "--set a", .name = "a", .expression = "-2*sum(1:2)"},
        file_with("one", "a", matrix_datum(1, 1, (double[]){1})),
        file_with("two", "b", matrix_datum(1, 1, (double[]){2})),
        file_with("three", "b", matrix_datum(1, 1, (double[]){3})),
    };
    Lowered lowered;
    ASSERT_OK(try_lower("param a; param b = 9; param c = 100; report r = a + b + c", inputs, 4, &lowered));
    Answer result = answer(&lowered);
    const ModelSummary *summary = model_summary(lowered.model);
    ck_assert_double_eq(real_named(&result.reports, "r"), 97);
    ck_assert_str_eq(summary->parameters[1].origin, "three");
    ck_assert(summary->note_count == 1 && summary->notes[0][0] == 'c');
}

TEST(shapes_bind_sizes_and_take_flat_lists)
{
    Datum pages[] = {matrix_datum(1, 3, (double[]){1, 2, 3}), matrix_datum(3, 1, (double[]){4, 5, 6})};
    Input input = file_with("file", "v", (Datum){.kind = DATUM_LIST, .count = 2, .items = pages});
    Lowered lowered;
    ASSERT_OK(try_lower("param v{N} : vector(n); param Q : symmetric(n) = 2*I; param D : matrix(n, N) = 0\n"
                        "report r = v{1}'*Q*v{N} + numel(D)",
                        &input, 1, &lowered));
    Answer result = answer(&lowered);
    ck_assert_double_eq(real_named(&result.reports, "r"), 70);
    ck_assert_str_eq(model_summary(lowered.model)->parameters[0].shape, "2 × 3×1");
}

TEST(example_data_is_all_or_nothing)
{
    static const char MODEL[] = "param A example 1\nparam B example 2\nparam c = 3\nreport r = A + B + c";
    Input other = file_with("--data c.mat", "c", matrix_datum(1, 1, (double[]){4}));
    Lowered lowered;
    ASSERT_OK(try_lower(MODEL, &other, 1, &lowered));
    Answer result = answer(&lowered);
    ck_assert_double_eq(real_named(&result.reports, "r"), 7);

    Input half = file_with("--data b.mat", "B", matrix_datum(1, 1, (double[]){4}));
    const Diagnostic *diagnostic = refusal(MODEL, &half, 1);
    ck_assert_int_eq(diagnostic->line, 1);
    ck_assert_ptr_nonnull(strstr(diagnostic->detail, "--data b.mat holds B"));
}

TEST(a_nan_in_a_list_is_named)
{
    Datum pages[] = {matrix_datum(1, 2, (double[]){1, 2}), matrix_datum(1, 2, (double[]){3, NAN})};
    Input input = file_with("file", "A", (Datum){.kind = DATUM_LIST, .count = 2, .items = pages});
    ck_assert_ptr_nonnull(strstr(refusal("param A", &input, 1)->message, "A{2}(1, 2) is NaN"));
}

TEST(unusable_data_says_why)
{
    Input input = file_with("file", "G", (Datum){.kind = DATUM_UNUSABLE, .text = "it is an object"});
    ck_assert_str_eq(refusal("param G", &input, 1)->message, "cannot use G: it is an object");
}

TEST(a_fault_in_an_expression_is_shown_in_that_text)
{
    Input input = {.origin = "--set A", .name = "A", .expression = "[1 2]*[3 4]"};
    const Diagnostic *diagnostic = refusal("\n\nparam A", &input, 1);
    ck_assert(strcmp(diagnostic->file, "--set A") == 0 && diagnostic->line == 1 && diagnostic->column == 6);
}
