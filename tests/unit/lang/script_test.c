
#include "lang/script/data_file.h"
#include "src/base/random.h"
#include "src/linalg/matrix/entries.h"
#include "tests/support/files.h"
#include "tests/support/shortage.h"
#include "tests/unit/io/reading.h"

static lmi_error read_script(const char *text, Dataset *out)
{
    return data_read(test_arena, scratch_text("d.m", text), out);
}

/* Each x is the row that Octave gives. */
static const struct {
    const char *text;
    Index count;
    double x[6];
} values[] = {
    {"a = 2; x = [1 -a, 1 - a, a' (3)];", 5, {1, -2, -1, 2, 3}},
    {"x = [1 ... more\n % a comment\n 2];", 2, {1, 2}},
    {"x = 1;\n%{\n%{\n%}\nx = 2;\n%}\n", 1, {1}},
    {"x = 1\n-2", 1, {1}},
    {"x = [-2^2, 2^3^2, 1d3, 1./4, 2**3];", 5, {-4, 64, 1000, 0.25, 8}},
    {"x = [1 2]; x(2) -= 5; x *= 1 + 1; x(1)++;", 2, {3, -6}},
    {"in = 1; var = 2; param = 3; source = 4; x = [in var param source];", 4, {1, 2, 3, 4}},
    {"x = [i*j, log(e), true, 1 + eps > 1, -Inf];", 5, {-1, 1, 1, 1, -INFINITY}},
    {"x = 0; for k = [1; 2; 3], x++; endfor", 1, {1}},
    {"x = 0; for (k = 1:9) if (k == 3) continue; elseif k > 5 break, else x += k; endif, end", 1, {12}},
    {"x = [1 0] & [1 1] | [0 0]; return\nx = 2;", 2, {1, 0}},
    {"C = {1, 2; 3, 4}; C{3, 3} = 5; x = [C{2}, C{1, 2}, size(C)];", 4, {3, 2, 3, 3}},
    {"p.m = 1; q = p; q.m = 2; r = struct('a', q); x = [p.m, r.a.m];", 2, {1, 2}},
    {"p.x = [1 2]; p.x(3) = 4;", 3, {1, 2, 4}},
    {"A(:, :, 2) = [1 2]; A(2, 1, 1) = 5; x = [A(1, :, 2), A(2, :, 1), size(A, 3)];", 5, {1, 2, 5, 0, 2}},
    {"x = [7 7 7]; clear x; x(2) = 1;", 2, {0, 1}},
    {"s = 'it''s; 5%'; x = strcmp(s, \"it's; 5%\");", 1, {1}},
    {"v = [5 6 7]; x = [v(repmat(true, 1, 2)), v([[] true true])];", 4, {5, 6, 5, 5}},
    {"clc, format long g; pkg load control\nx = 1; s = ss(x, 1, 1, 0); f = @() 'a%'; plot(x); hold on",
     1,
     {1}},
    {"x = ss(1); x = 2;", 1, {2}},
};

REPEATED_TEST(a_script_means_what_it_does_in_octave, COUNT_OF(values))
{
    Dataset data;
    ASSERT_OK(read_script(values[_i].text, &data));
    const Datum *x = dataset_find(&data, "x");
    ck_assert_msg(x->kind == DATUM_MATRIX, "%s", x->text);
    ck_assert(x->matrix.rows == 1 && x->matrix.cols == values[_i].count);
    for (Index k = 0; k < values[_i].count; k++)
        ck_assert(matrix_entry(&x->matrix, k) == values[_i].x[k]);
}

typedef struct {
    const char *text;
    Index line;
    const char *message;
} Fault;

static const Fault spoilers[] = {
    {"x = 1;\nsys = ss(1);\nx = sys.a;", 2, "ss is not set"},
    {"x = 1;\n[a, x] = ssdata(1);\nx(1) = 2;", 2, "ssdata"},
    {"p.x = 1;\np = tune(p);", 2, "tune"},
    {"p.x = 1;\np.('x') = 2;", 2, "computed name"},
    {"x = 1;\nif exist('q'), x = 2; end", 2, "exist"},
    {"x = 1;\nswitch 2, case 2, x = 2; end", 2, "switch"},
    {"ones = magic(2);\nx = ones(1);", 1, "magic"},
    {"x = [1 2; 0];", 1, "columns"},
    {"x = [eye(2) 0];", 1, "height"},
    {"x = eye(2) - I;", 1, "eye(n)"},
    {"x = rand(2);", 1, "rand"},
    {"x = dot(eye(2), eye(2));", 1, "for a matrix"},
    {"x = max([1 NaN]);", 1, "NaN"},
    {"x = Inf * eye(2);", 1, "inf or NaN"},
    {"[x, D] = eig(eye(2));", 1, "several results"},
    {"x = false(2);\nx(1) = 3;", 2, "logical"},
    {"x = 1:3;\nx(2) = [];", 2, "deleting"},
    {"x = 5;\nfor x = 1:0, end", 2, "no pass"},
    {"ans = 3; 5;\nx = ans;", 2, "ans"},
    {"C = {1};\nx = C(1);", 2, "cell array"},
    {"x = 2 * ones(2, 2, 2);", 1, "three dimensions"},
};

REPEATED_TEST(a_failed_statement_spoils_only_what_depends_on_it, COUNT_OF(spoilers))
{
    Dataset data;
    ASSERT_OK(read_script(arena_format(test_arena, "%s\nlast = 7;", spoilers[_i].text), &data));
    const Datum *x = dataset_find(&data, "x");
    ck_assert_int_eq(x->kind, DATUM_UNUSABLE);
    ASSERT_CONTAINS(x->text, spoilers[_i].message);
    ck_assert_int_eq(x->fault->line, spoilers[_i].line);
    ck_assert(datum_real_scalar(dataset_find(&data, "last")) == 7);
}

static const Fault errors[] = {
    {"x = 1;\nload plant.mat", 2, "any name"},
    {"x = 1;\nsetup", 2, "any name"},
    {"y = evalc('x = 2');", 1, "any name"},
    {"if foo(1)\nrun other\nend", 2, "any name"},
    {"if foo(1)\nreturn\nend", 2, "is reached"},
    {"if foo(1)\nclear x\nend", 2, "is reached"},
    {"clear -x a", 1, "list the names"},
    {"error('no')", 1, "stops"},
    {"while 1\nend", 1, "'while'"},
    {"x = 1;\ny = ++x;", 2, "inside an expression"},
    {"x = 1; %{\nx = 2;\n%}", 1, "disagree"},
    {"x = 1;\n%{\nx = 2;", 2, "block comment"},
    {"x = [1 2\ny = 3;", 1, "never closed"},
    {"x = 'a;", 1, "closing quote"},
    {"for k = 1:2\nx = k;", 1, "no 'end'"},
    {"if 1\nendfor", 2, "no open block"},
    {"for k in 1:2\nend", 1, "for k = 1:N"},
    {"x = 1 2\n3 4", 1, "unexpected"},
    {"x = 1 +", 1, "too soon"},
    {"x = −1", 1, "U+2212"},
};

REPEATED_TEST(damage_and_what_might_change_any_name_are_errors, COUNT_OF(errors))
{
    Dataset data;
    ck_assert_int_eq(read_script(errors[_i].text, &data), LMI_BAD_INPUT);
    ASSERT_CONTAINS(test_diagnostic()->message, errors[_i].message);
    ck_assert_int_eq(test_diagnostic()->line, errors[_i].line);
}

static const char *pick(Random *random, const char *const *choices, int count)
{
    return choices[(int)(random_uniform(random) * count) % count];
}

REPEATED_TEST(a_random_matrix_is_read_exactly_in_any_layout, 20)
{
    static const char *const GAPS[] = {" ", ",", "\t", " , ", " ... it's [\n "};
    static const char *const ROW_ENDS[] = {";", "\n", ";\r\n", " % it's ]\n", "\n%{\n9\n%}\n", ",\r"};
    Random random = {(uint64_t)_i};
    int rows = 1 + _i % 4;
    int cols = 1 + _i % 5;
    double entries[20];
    const char *text = "x = [";
    for (int k = 0; k < rows * cols; k++) {
        entries[k] = random_normal(&random) * exp(20 * random_normal(&random));
        const char *gap = k % cols == cols - 1 ? pick(&random, ROW_ENDS, COUNT_OF(ROW_ENDS))
                                               : pick(&random, GAPS, COUNT_OF(GAPS));
        text = arena_format(test_arena, "%s%.17g%s", text, entries[k], gap);
    }
    Dataset data;
    ck_assert_int_eq(read_script(text, &data), LMI_BAD_INPUT);
    ASSERT_OK(read_script(arena_format(test_arena, "%s]", text), &data));
    const Matrix *x = &dataset_find(&data, "x")->matrix;
    ck_assert(x->rows == rows && x->cols == cols);
    for (int k = 0; k < rows * cols; k++)
        ck_assert(matrix_at(x, k / cols, k % cols) == entries[k]);
}

REPEATED_TEST(a_damaged_script_is_read_or_refused_at_a_line, COUNT_OF(values))
{
    static const char MARKS[] = "()[]{}'\";,:=.+-@~% \n1x";
    Random random = {(uint64_t)_i};
    for (int trial = 0; trial < 60; trial++) {
        Dataset data;
        char *text = arena_format(test_arena, "%s", values[_i].text);
        text[(int)(random_uniform(&random) * (double)strlen(text))] =
            MARKS[(int)(random_uniform(&random) * sizeof MARKS)];
        lmi_error error = read_script(text, &data);
        ck_assert_msg(error == LMI_OK || (error == LMI_BAD_INPUT && test_diagnostic()->line > 0), "%s", text);
    }
}

TEST(any_allocation_of_a_script_may_fail)
{
    const char *path = scratch_text("d.m", "p.a = {1, 'b'}; q = p; s = ss(1); t = s;\n"
                                           "for k = 1:2, if k, A(:, :, k) = eye(2); end, end");
    fail_each_allocation(read_any, path);
}
