/* `lmi explain` as a command: its flags, its files, and users' text in each medium. */

#include "src/base/utf8.h"
#include "tests/command/process.h"
#include "tests/support/files.h"
#include "tests/support/json.h"

#define ASSERT_LACKS(text, part) ck_assert_msg(!strstr(text, part), "found: %.200s", strstr(text, part))

/* The least t is the largest eigenvalue, 3. */
static const char eigenvalue_model[] = "var t\nminimize t\nbound: t*I >= [2 1; 1 2]\n";

static Finished explain(int code, const char *arguments)
{
    Finished run = run_lmi(arena_format(test_arena, "explain %s", arguments));
    ck_assert_msg(run.code == code, "%s: exit %d, expected %d: %.1000s", arguments, run.code, code,
                  run.errors);
    return run;
}

static void assert_printable(const char *text)
{
    bool is_printable = true;
    for (; *text && is_printable; text += utf8_length(text))
        is_printable = utf8_length(text) > 0 && (*text == '\n' || (unsigned char)*text >= ' ');
    ck_assert_msg(is_printable, "a control character or bad byte is before: %.80s", text);
}

static void assert_sound_latex(const char *text)
{
    int depth = 0;
    bool is_ascii = true;
    for (const char *at = text; *at && depth >= 0; at += *at == '\\' && at[1] ? 2 : 1) {
        depth += (*at == '{') - (*at == '}');
        is_ascii &= (unsigned char)*at < 0x80;
    }
    ck_assert(is_ascii);
    ck_assert_int_eq(depth, 0);
    ck_assert_int_eq(occurrences(text, "\\begin{"), occurrences(text, "\\end{"));
}

REPEATED_TEST(every_library_model_is_explained, 3)
{
    static const char *const media[] = {"-o out", "--latex -o out", "--html out"};
    static const char models[] = "models/*.lmi";
    for (int k = 0; k < source_file_count(models); k++) {
        explain(0, arena_format(test_arena, "'%s' --solve %s", source_file(models, k), media[_i]));
        const char *text = file_text(scratch_path("out"));
        assert_printable(text);
        ASSERT_CONTAINS(text, "The model");
        ASSERT_CONTAINS(text, "The solve");
        if (_i == 1) {
            assert_sound_latex(text);
            ASSERT_LACKS(text, "[U+");
        }
    }
}

#define MARKUP "<script>&a_b%\\input{x}\033[2J"

/* The markup is in the model's path, a data file's path, a comment and a string. */
static const char *explain_markup(const char *flags)
{
    scratch_text(MARKUP ".json", "{\"A_cl_2\": [[2, 1], [1, 2]], \"w\": 1}");
    scratch_text("<script>&a_b%\\input{x}.txt", "1\n");
    scratch_text(
        MARKUP ".lmi",
        "# <script>&a_b%\\input{x} \\end{verbatim}\n"
        "param A_cl_2 : symmetric(n)  # <script>&a_b%\\input{x}\n"

        "var t_up_1\n"
        "minimize t_up_1\n"
        "my_bound_1: t_up_1*I >= A_cl_2*load(\"<script>&a_b%\\input{x}.txt\")  # <script>&a_b%\\input{x}\n");
    explain(0, arena_format(test_arena, "'%s.lmi' --data '%s.json' --solve %s out", MARKUP, MARKUP, flags));
    const char *text = file_text(scratch_path("out"));
    assert_printable(text);
    return text;
}

TEST(markup_stays_text_on_a_page)
{
    const char *page = explain_markup("--html");
    ASSERT_CONTAINS(page, "<h1>&lt;script&gt;&amp;a_b%\\input{x}");
    ck_assert_int_eq(occurrences(page, "<script"), 1);
    ASSERT_LACKS(page, "&a_b");
}

TEST(markup_stays_text_in_latex)
{
    const char *text = explain_markup("--latex -o");
    ASSERT_CONTAINS(text, "\\textless{}script\\textgreater{}\\&a\\_b\\%\\textbackslash{}input\\{x\\}");
    ASSERT_CONTAINS(text, "A\\_cl\\_2");
    ASSERT_LACKS(text, "\\input");
    ASSERT_LACKS(text, "a_b");
    ASSERT_LACKS(text, "_cl_");
    assert_sound_latex(text);
}

TEST(markup_cannot_steer_a_terminal)
{
    ASSERT_CONTAINS(explain_markup("-o"), "<script>&a_b%\\input{x}");
}

TEST(the_exit_code_is_that_of_the_solve)
{
    scratch_text("m.lmi", "var x\nx >= 1\nx <= 0\n");
    ASSERT_LACKS(explain(0, "m.lmi").output, "The solve");
    ASSERT_CONTAINS(explain(1, "m.lmi --solve").output, "The solve");
    explain(3, "hinf_norm --solve --max-iter 1");
}

TEST(json_carries_the_text_or_names_the_file)
{
    scratch_text("m.lmi", eigenvalue_model);
    json_t *printed = parse_object(explain(0, "m.lmi --latex --json").output);
    ck_assert_str_eq(text_at(printed, "status"), "ok");
    ck_assert(strcmp(text_at(printed, "text"), explain(0, "m.lmi --latex").output) == 0);
    json_t *saved = parse_object(explain(0, "m.lmi --solve --html p.html --json").output);
    ck_assert_str_eq(text_at(saved, "status"), "optimal");
    ck_assert_str_eq(text_at(saved, "file"), "p.html");
    ck_assert(json_is_null(value_at(saved, "text")));
}

TEST(a_saved_dual_has_the_same_value)
{
    scratch_text("m.lmi", eigenvalue_model);
    explain(0, "m.lmi --dual -o d.lmi");
    ck_assert_double_eq_tol(number_at(parse_object(run_lmi("solve d.lmi --json").output), "objective"), 3,
                            1e-5);
}

TEST(a_standard_form_file_has_only_sparsity_and_a_solve)
{
    scratch_text("p.dat-s", "1\n1\n2\n1\n0 1 1 2 1\n1 1 1 1 1\n1 1 2 2 1\n");
    const char *text = explain(0, "p.dat-s --solve").output;
    ASSERT_CONTAINS(text, "The sparsity");
    ASSERT_CONTAINS(text, "The solve");
    ASSERT_LACKS(text, "The lowering");
    ASSERT_CONTAINS(explain(2, "p.dat-s --dual").errors, "needs a model");
}

TEST(a_bisection_is_explained_at_one_step)
{
    scratch_text("m.lmi", "var a\nvar p\nmaximize a by bisection in [0, 5]\np > 0\n(a - 2)*p < 0\n");
    ASSERT_CONTAINS(explain(0, "m.lmi --latex").output, "a trial value");
    const char *solved = explain(0, "m.lmi --solve --latex").output;
    ASSERT_CONTAINS(solved, "\\(a = 1.9999");
    ASSERT_CONTAINS(solved, "the last that was feasible");
}

static const struct {
    const char *arguments, *message;
} refusals[] = {
    {"m.lmi --html m.lmi", "the input itself"},
    {"m.lmi --dual -o ./m.lmi", "the input itself"},
    {"m.lmi --data old --html old", "the input of --data"},
    {"bad.lmi --solve --html absent/p.html", "cannot write"},
    {"bad.lmi --html old", "bad.lmi:1"},
    {"m.lmi --html", "needs a value"},
    {"m.lmi --html old --latex", "not both"},
    {"m.lmi --html old -o other", "not both"},
    {"m.lmi --dual --solve", "not both"},
};

REPEATED_TEST(a_refusal_changes_no_file, COUNT_OF(refusals))
{
    scratch_text("m.lmi", eigenvalue_model);
    scratch_text("bad.lmi", "minimize nothing\n");
    scratch_text("old", "old");
    ASSERT_CONTAINS(explain(2, refusals[_i].arguments).errors, refusals[_i].message);
    ck_assert_str_eq(file_text(scratch_path("m.lmi")), eigenvalue_model);
    ck_assert_str_eq(file_text(scratch_path("old")), "old");
    ck_assert_int_eq(scratch_file_count(), 3);
}
