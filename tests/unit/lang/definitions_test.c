/* What cases cannot show of defs, imports and bisection: notes, summaries, several files, and stops. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "src/chordal/completion.h"
#include "tests/support/files.h"
#include "tests/unit/lang/models.h"

static lmi_error compile(const char *name, const char *text, Givens givens, Model **out)
{
    Source source = {name, text, (Index)strlen(text)};
    return model_compile(test_arena, &source, &givens, out);
}

TEST(the_variable_of_a_bisection_is_its_trial_value)
{
    double trial = 0.25;
    Model *model = NULL;
    const Program *program = NULL;
    ASSERT_OK(compile("test.lmi", "var a, x\nb = 4*a\nminimize a by bisection in [-2, inf]\nb*a*x >= 1",
                      (Givens){.trial = &trial}, &model));
    ASSERT_OK(model_lower(model, false, &program));
    const ModelSummary *summary = model_summary(model);
    ck_assert_str_eq(summary->sense, "minimize");
    ck_assert_str_eq(summary->bisection.name, "a");
    ck_assert(summary->bisection.low == -2 && isinf(summary->bisection.high));
    ck_assert(!program->has_objective && summary->variable_count == 2);
    ck_assert_double_eq(coefficient(&program->problem, 0, 0), 0.25);
}

TEST(a_bisection_that_is_not_picked_leaves_its_variable_free)
{
    Lowered lowered = lower("var a\nif 0\nmaximize a by bisection\nelse\nmaximize a\nend\n3*a >= 1");
    ck_assert(!model_summary(lowered.model)->bisection.name && lowered.program->has_objective);
    ck_assert_double_eq(coefficient(lowered.problem, 0, 0), 3);
}

TEST(a_block_has_new_variables_that_stay_out_of_the_result)
{
    Lowered lowered = lower("def f(x)\nvar P\nP >= x\nend\nvar P\nfor k in 1:2\nf(P)\nend");
    const char *pass = NULL;
    ck_assert_int_eq(problem_constraints(lowered.problem), 3);
    ck_assert_int_eq(answer(&lowered).variables.count, 1);
    ASSERT_OK(model_constraint_pass(test_arena, lowered.model, 1, &pass));
    ck_assert_str_eq(pass, "k = 2, f(P) on line 7");
}

TEST(an_error_in_a_def_shows_the_calls_and_indices)
{
    Input input = {.origin = "--set B", .name = "B", .expression = "[1; 2]"};
    const Diagnostic *diagnostic = refusal("param B, A = 1\n"
                                           "def square(A) = A*A\n"
                                           "def all(M)\n for j in 5:6\n  square(M) > 0\n end\nend\n"
                                           "for i in 3\n all(B)\nend",
                                           &input, 1);
    ck_assert_str_eq(diagnostic->detail, "    2 | def square(A) = A*A\n"
                                         "      |                 ~^~\n"
                                         "note: in square(M), at test.lmi:5\n"
                                         "note: in the loop's pass with j = 5\n"
                                         "note: in all(B), at test.lmi:9\n"
                                         "note: in the loop's pass with i = 3\n"
                                         "note: A is set by --set B\n");
}

TEST(a_long_chain_of_calls_is_cut_short)
{
    const Diagnostic *diagnostic = refusal("def f(n) = f(n + 1)\nx = f(1)", NULL, 0);
    ASSERT_CONTAINS(diagnostic->detail, "note: in 249 more calls");
    ASSERT_CONTAINS(diagnostic->detail, "note: in f(1), at test.lmi:2");
}

TEST(recursion_through_a_tall_expression_does_not_exhaust_the_stack)
{
    char text[1000] = "def f(n) = ";
    size_t length = strlen(text);
    memset(text + length, '-', 900);
    (void)snprintf(text + length + 900, sizeof text - length - 900, "f(n)\nx = f(1)");
    const char *message = refusal(text, NULL, 0)->message;
    ASSERT_CONTAINS(message, "too deep");
}

TEST(a_stop_ends_the_slow_reports_and_keeps_the_others)
{
    Lowered lowered =
        lower("var t\nt >= 0\ndef f(n) = n < 1 || f(n - 1) + f(n - 1)\n"
              "report loop = sum(k for k in 1:9999)\nreport call = f(12)\nreport plain = t + 2");
    Context *context = arena_context(test_arena);
    Answer result;
    context->stop_requested = true;
    ASSERT_OK(model_answer(test_arena, lowered.model, &lowered.point,
                           &(AnswerRequest){.complete = complete_block, .largest = 100}, &result));
    context->stop_requested = false;
    ck_assert(isnan(real_named(&result.reports, "loop")) && isnan(real_named(&result.reports, "call")));
    ck_assert_double_eq(real_named(&result.reports, "plain"), 2);
    ck_assert(result.note_count == 2 && strstr(result.notes[0], "interrupted"));
}

TEST(a_def_that_needs_a_failed_report_says_so)
{
    Lowered lowered = lower("var P : symmetric(2)\nreport R = chol(P)\ndef f = 2*R\nreport r = f");
    Answer result = answer(&lowered);
    ck_assert(result.note_count == 2 && strstr(result.notes[1], "it needs R"));
}

static lmi_error compile_beside_library(const char *text, Model **out)
{
    return compile(scratch_text("main.lmi", text), text, (Givens){.library = scratch_path("library")}, out);
}

TEST(an_import_looks_beside_the_importing_file_and_then_in_the_library)
{
    Model *model = NULL;
    (void)mkdir(scratch_path("library"), S_IRWXU);
    const char *outer =
        scratch_text("library/outer.lmi", "import \"inner.lmi\"\ndef both(x)\n\n far(x)\n x < 9\nend");
    const char *inner = scratch_text("library/inner.lmi", "def far(x) = x > 1");
    const char *near = scratch_text("inner.lmi", "\xEF\xBB\xBF\r\ndef near(x) = x > 2\r\n");
    ASSERT_OK(compile_beside_library("import \"outer.lmi\"\nimport \"inner.lmi\"\nvar t\nboth(t)\nnear(t)",
                                     &model));
    const ConstraintSummary *constraints = model_summary(model)->constraints;
    ck_assert(strcmp(constraints[0].file, inner) == 0 && constraints[0].line == 1);
    ck_assert(strcmp(constraints[1].file, outer) == 0 && constraints[1].line == 5);
    ck_assert(strcmp(constraints[2].file, near) == 0 && constraints[2].line == 2);
}

static const struct {
    const char *first, *second, *model;
    const char *file;
    Index line;
    const char *message, *detail;
} IMPORT_FAULTS[] = {
    {"\nx = (", "", "import \"a.lmi\"", "a.lmi", 2, "never closed", "main.lmi:1"},
    {"import \"b.lmi\"", "\nimport \"a.lmi\"", "import \"a.lmi\"", "b.lmi", 2, "b.lmi imports", "a.lmi:1"},
    {"c = 1\ndef f = c", "", "c = 2\nimport \"a.lmi\"\nx = f", "a.lmi", 2, "imported def sees", "def f = c"},
    {"def f = 1", "def f = 2", "import \"a.lmi\"\nimport \"b.lmi\"\nx = f", "main.lmi", 3, "in both",
     "x = f"},
    {"def f(t)\n[t 1; 0 t] > 0\nend", "", "import \"a.lmi\"\nvar t\nf(t)", "a.lmi", 2, "symmetric",
     "main.lmi:3"},
};

REPEATED_TEST(an_error_names_the_imported_file, COUNT_OF(IMPORT_FAULTS))
{
    Model *model = NULL;
    const Program *program = NULL;
    scratch_text("a.lmi", IMPORT_FAULTS[_i].first);
    scratch_text("b.lmi", IMPORT_FAULTS[_i].second);
    lmi_error error = compile_beside_library(IMPORT_FAULTS[_i].model, &model);
    ck_assert_int_eq(error ? error : model_lower(model, false, &program), LMI_BAD_INPUT);
    ck_assert_str_eq(test_diagnostic()->file, scratch_path(IMPORT_FAULTS[_i].file));
    ck_assert_int_eq(test_diagnostic()->line, IMPORT_FAULTS[_i].line);
    ASSERT_CONTAINS(test_diagnostic()->message, IMPORT_FAULTS[_i].message);
    ASSERT_CONTAINS(test_diagnostic()->detail, IMPORT_FAULTS[_i].detail);
}
