/* From a data file to a parameter. */

#include "src/base/random.h"
#include "tests/command/process.h"
#include "tests/support/files.h"
#include "tests/support/json.h"

static Finished run_with(const char *declarations, const char *arguments)
{
    scratch_text("m.lmi", arena_format(test_arena, "%s\nvar t\nt >= 1\nreport r = A\n", declarations));
    return run_lmi(arena_format(test_arena, "solve m.lmi %s", arguments));
}

static json_t *value_of_a(const char *declarations, const char *arguments)
{
    Finished run = run_with(declarations, arena_format(test_arena, "%s --json", arguments));
    ck_assert_msg(run.code == 0, "%s: %s", declarations, run.errors);
    return value_at(parse_object(run.output), "reports/r");
}

static const struct {
    const char *declarations, *file, *value;
} readings[] = {
    {"param A : vector(n)", "[1, 2]", "[[1.0], [2.0]]"},
    {"param A : matrix(p, n)", "[1, 2]", "[[1.0], [2.0]]"},
    {"n = 2; param A : matrix(n, m)", "[1, 2]", "[[1.0], [2.0]]"},
    {"n = 2; param A : matrix(p, n)", "[1, 2]", "[[1.0, 2.0]]"},
    {"param A : matrix(1, n)", "{\"A\": [true, 2]}", "[[1.0, 2.0]]"},
    {"param A{N}", "[1, 2]", "[1.0, 2.0]"},
    {"param A{N, M} : scalar", "[[1, 2], [3, 4]]", "[[1.0, 2.0], [3.0, 4.0]]"},
    {"param A{N} : vector(n)", "[1, 2]", "[[[1.0], [2.0]]]"},
    {"param A{N} : vector(n)", "[[1, 2], [3, 4]]", "[[[1.0], [2.0]], [[3.0], [4.0]]]"},
    {"param A{N} : matrix(n, n)", "[[1, 2], [3, 4]]", "[[[1.0, 2.0], [3.0, 4.0]]]"},
    {"N = 2; n = 2; param A{N} : matrix(p, n)", "[[1, 2], [3, 4]]", "[[[1.0, 2.0]], [[3.0, 4.0]]]"},
    {"param A{N}", "[[1, 2], [3]]", "[[[1.0], [2.0]], 3.0]"},
    {"param A", "{\"note\": \"]\\\",\", \"plant\": {\"A\": {\"im\": 2, \"re\": 1}}}",
     "{\"re\": 1.0, \"im\": 2.0}"},
    {"param A", " 2.5 ", "2.5"},
    {"A = load(\"d.json\"); param B = 0", "[[1, 2]]", "[[1.0, 2.0]]"},
};

REPEATED_TEST(lists_are_read_as_the_declaration_asks, COUNT_OF(readings))
{
    scratch_text("d.json", readings[_i].file);
    json_t *found =
        value_of_a(readings[_i].declarations, *readings[_i].declarations == 'A' ? "" : "--data A=d.json");
    json_t *wanted = parse_object(arena_format(test_arena, "{\"r\": %s}", readings[_i].value));
    ck_assert_msg(json_equal(found, value_at(wanted, "r")), "%s from %s", readings[_i].declarations,
                  readings[_i].file);
}

static const struct {
    const char *declarations, *file, *value;
} tables[] = {
    {"param A : vector(n)", "Gain\n1,5\n2\n-0,25\n", "[[1.5], [2.0], [-0.25]]"},
    {"param A : matrix(n, 1)", "1,05\n2,5\n", "[[1.05], [2.5]]"},
    {"param A : scalar", "1,5\n", "1.5"},
    {"param A : vector(n)", "1,5\n", "[[1.0], [5.0]]"},
    {"param A : matrix(p, n)", "1,5\n2,25\n", "[[1.0, 5.0], [2.0, 25.0]]"},
    {"param A : matrix(n, n)", "Gain\n1,5\n2,25\n", "[[1.0, 5.0], [2.0, 25.0]]"},
    {"param A : matrix(n, n)", "Item,2020,2021\na,1,2\nb,3,4\n", "[[1.0, 2.0], [3.0, 4.0]]"},
    {"param A : matrix(n, n)", "a,2020,2021\nb,3,4\n", "[[2020.0, 2021.0], [3.0, 4.0]]"},
    {"param A : symmetric(n)", "a,1,2\n#2,2,4\n", "[[1.0, 2.0], [2.0, 4.0]]"},
    {"param A : matrix(1, n)", "a,1,2\n# old,2,4\n", "[[1.0, 2.0]]"},
    {"n = 2; param A : matrix(p, n)", "x\ty\n1\t5\t6\n", "[[5.0, 6.0]]"},
    {"param A : matrix(2, 2)", ",0.5,0.7\n-1,1,2\n1,3,4\n", "[[1.0, 2.0], [3.0, 4.0]]"},
    {"param A : matrix(n, n)", "Item,2020,2021\n#1,1,2\nb,3,4\n", NULL},
    {"param A : matrix(n, n)", ",0.5,0.7\n-1,1,2\n1,3,4\n", NULL},
    {"param A : matrix(p, n)", "1,5\n2\n", NULL},
    {"param A : vector(n)", "1,000\n2,500\n", NULL},
};

REPEATED_TEST(a_doubtful_table_is_read_if_one_way_alone_has_the_declared_shape, COUNT_OF(tables))
{
    scratch_text("d.csv", tables[_i].file);
    if (!tables[_i].value) {
        Finished run = run_with(tables[_i].declarations, "--data A=d.csv");
        ck_assert_int_eq(run.code, 2);
        ASSERT_CONTAINS(run.errors, "d.csv:");
        return;
    }
    json_t *wanted = parse_object(arena_format(test_arena, "{\"r\": %s}", tables[_i].value));
    ck_assert_msg(json_equal(value_of_a(tables[_i].declarations, "--data A=d.csv"), value_at(wanted, "r")),
                  "%s from %s", tables[_i].declarations, tables[_i].file);
}

static const struct {
    const char *declarations, *name, *file, *arguments, *message;
} refusals[] = {
    {"param A", "d.csv", "1,2\n", "--data d.csv", "as in --data A=d.csv"},
    {"param A", "d.csv", "1,2\n", "--data A=d.csv:B", "without a name"},
    {"param A", "d.json", "[1]", "--data d.json", "without a name"},
    {"param A", "d.XLSX", "PK", "--data A=d.XLSX", "save the sheet as CSV"},
    {"param A", "d.npz", "PK", "--data d.npz", "savemat"},
    {"param A", "d.bin", "", "--data d.bin", "must end in"},
    {"param A", "d.csv", "1,2,3\n4,5,nan\n", "--data A=d.csv", "A(2, 3) is NaN"},
    {"param A", "d.csv", "1,2+nanj\n", "--data A=d.csv", "A(1, 2) is NaN"},
    {"param A", "d.json", "{\"A\": [[1, null]]}", "--data d.json", "A(1, 2) is NaN"},
    {"param A", "d.m", "A = [1 2; NaN 4];\n", "--data d.m", "A(2, 1) is NaN"},
    {"param A", "d.mtx", "%%MatrixMarket matrix array real general\n1 2\n1\nnan\n", "--data A=d.mtx",
     "(1, 2)"},
    {"param A : matrix(1, 2)", "d.csv", "1\n2\n", "--data A=d.csv", "is 2×1"},
    {"param A : matrix(1, 2)", "d.json", "[[1], [2]]", "--data A=d.json", "is 2×1"},
    {"param A : matrix(2, 2)", "d.json", "[1, 2, 3, 4]", "--data A=d.json", "is 4×1"},
    {"param A", "d.json", "{\"B\": 1, \"C\": 2}", "--data d.json", "holds B, C"},
    {"param A", "d.json", "{\"B\": 1,\n\"A\": [[1, 2],\n[3]]}", "--data d.json",
     "d.json:3: error: cannot use A"},
    {"param A", "d.json", "{\"A\": [[1, 2],\n[3, \"4\"]]}", "--data d.json", "d.json:2: error: cannot use A"},
    {"param A", "d.json", "{\"A\":\n[1, NaN]}", "--data d.json",
     "d.json:2:5: error: this is not JSON: it has no NaN"},
    {"param A", "d.json", "{\"A\": [-Infinity]}", "--data d.json", "no Infinity"},
    {"param A", "d.json", "{\"A\": [1,\n]}", "--data d.json", "a comma cannot"},
    {"param A", "d.json", "[[\"1\", \"2\"]]", "--data A=d.json", "no quotes"},
    {"param A", "d.json", "{'A': 1}", "--data d.json", "double quotes"},
    {"param A", "d.json", "{\"A\": 1,\n\"A\": 2}", "--data d.json", "duplicate"},
    {"param A", "d.json", "{\"A\": [1,\n2", "--data d.json", "d.json:2:1: error: the file is truncated"},
    {"param A", "d.json", "\n", "--data d.json", "empty"},
    {"A = load(\"d.csv\")", "d.csv", "1,2\n\n3,x\n", "", "d.csv:3:3:"},
};

REPEATED_TEST(unfit_data_is_refused_with_its_cause, COUNT_OF(refusals))
{
    scratch_text(refusals[_i].name, refusals[_i].file);
    Finished run = run_with(refusals[_i].declarations, refusals[_i].arguments);
    ck_assert_int_eq(run.code, 2);
    ASSERT_CONTAINS(run.errors, refusals[_i].message);
}

static const struct {
    const char *declaration, *expression;
} saved[] = {
    {"param A", "randn(p, q) .* 10.^(20*randn(p, q))"},
    {"param A : matrix(m, n)", "randn(p, q) + 1i*randn(p, q)"},
    {"param A{N}", "{randn(1), randn(1), 1/3}"},
    {"param A{2} : matrix(m, n)", "{randn(p, q), randn(p, q)}"},
    {"param A{2} : vector(n)", "{randn(p, 1), randn(p, 1)}"},
    {"param A{N}", "{randn(p, q), 2i, randn(q, p)}"},
};

REPEATED_TEST(a_saved_result_is_read_back_exactly, 2 * COUNT_OF(saved))
{
    Random random = {(uint64_t)_i};
    Index p = 1 + random_below(&random, 4);
    Index q = 1 + random_below(&random, 4);
    const char *first = arena_format(test_arena, "p = %ld; q = %ld; A = %s", p, q, saved[_i / 2].expression);
    json_t *written = value_of_a(first, "-o r.json");
    ck_assert(json_equal(written, value_of_a(saved[_i / 2].declaration, "--data A=r.json:r")));
}

REPEATED_TEST(the_facts_of_a_saved_result_set_no_parameter_unasked, 2)
{
    const char *file = _i ? "r.mat" : "r.json";
    scratch_text("first.lmi", "var gap, note\nminimize gap + note\nlow: gap >= 2\nnote >= 3\n");
    ck_assert_int_eq(run_lmi(arena_format(test_arena, "solve first.lmi -o %s", file)).code, 0);
    const char *model =
        "param gap = 0\nparam note = 0\nparam tolerance = 10\nparam status = 20\nparam objective = 30\n"
        "param low = 40\nA = round(gap + note) + tolerance + status + round(objective) + low";
    json_t *sum = value_of_a(model, arena_format(test_arena, "--data %s", file));
    ck_assert_double_eq(json_number_value(sum), 105);
    sum = value_of_a(model, arena_format(test_arena, "--data objective=%s", file));
    ck_assert_double_eq(json_number_value(sum), 75);
}

static const char *const empty_models[] = {"", "\xEF\xBB\xBF \r\n", "# a title\n% var t", "%{\nvar t\n%}\n"};

REPEATED_TEST(a_model_without_statements_is_refused, COUNT_OF(empty_models))
{
    scratch_text("m.lmi", empty_models[_i]);
    Finished run = run_lmi("solve m.lmi");
    ck_assert_int_eq(run.code, 2);
    ASSERT_CONTAINS(run.errors, "the model is empty");
}
