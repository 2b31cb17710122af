/* How an error is shown, and text that must not bring the compiler down. tests/cases/errors has each message.
 */
#include <string.h>

#include "src/base/random.h"
#include "src/chordal/completion.h"
#include "tests/support/files.h"
#include "tests/support/shortage.h"
#include "tests/unit/lang/models.h"

TEST(an_error_has_a_caret_and_notes)
{
    Input input = {.origin = "--set B", .name = "B", .expression = "[1; 2]"};
    const Diagnostic *diagnostic =
        refusal("param B\r\nvar Π : symmetric(3)\r\nfor (i, j) in [4 5]\r\n\tΠ + Π*B > 0\r\nend", &input, 1);
    ck_assert(diagnostic->line == 4 && diagnostic->column == 7);
    ck_assert_str_eq(diagnostic->message, "cannot multiply Π (3×3) by B (2×1)");
    ck_assert_str_eq(diagnostic->detail, "    4 |  Π + Π*B > 0\n"
                                         "      |      ~^~\n"
                                         "note: in the loop's pass with i = 4, j = 5\n"
                                         "note: B is set by --set B\n");
}

TEST(a_fault_found_in_lowering_names_its_pass)
{
    const Diagnostic *diagnostic = refusal("var t\nfor k in 0:2\n [t, k; 0, t] >= 0\nend", NULL, 0);
    ck_assert_int_eq(diagnostic->line, 3);
    ck_assert_ptr_nonnull(strstr(diagnostic->detail, "k = 1\n"));
}

TEST(columns_count_pasted_characters)
{
    const Diagnostic *diagnostic = refusal("γ₁ = 2\u00A0×\u00A0−δ′", NULL, 0);
    ck_assert_int_eq(diagnostic->column, 11);
    ck_assert_ptr_nonnull(strstr(diagnostic->detail, "|           ^\n"));
}

TEST(bytes_that_are_no_text_are_not_echoed)
{
    const Diagnostic *diagnostic = refusal("a = \xE9 # \x1B[2J", NULL, 0);
    ck_assert_ptr_nonnull(strstr(diagnostic->message, "0xE9"));
    ck_assert_ptr_nonnull(strstr(diagnostic->detail, "a = ? # ?[2J"));
}

static const char *const DEEP[][3] = {
    {"a = ", "(", ""},       {"a = ", "-", "1"},           {"a = 1", "'", ""},
    {"a = 1", "(1)", ""},    {"", "if 1\n", ""},           {"a = sum(1", " for k in 1", ")"},
    {"var P{1", ", 1", "}"}, {"a = 1\n", "a = {a}\n", ""},
};

REPEATED_TEST(deep_nesting_is_an_error, sizeof DEEP / sizeof *DEEP)
{
    const Diagnostic *diagnostic = refusal(repeat(DEEP[_i][0], DEEP[_i][1], 20000, DEEP[_i][2]), NULL, 0);
    ck_assert_ptr_nonnull(strstr(diagnostic->message, "nested too deeply"));
}

TEST(a_long_chain_is_not_deep)
{
    Lowered lowered = lower(repeat("report r = 0", " + 1", 50000, ""));
    Answer result = answer(&lowered);
    ck_assert_double_eq(real_named(&result.reports, "r"), 50000);
}

static const char RICH_MODEL[] =
    "param A{N} : matrix(n, n) = {[-1 2; 0 -3], [0 1; -2 -1]}; param c example [1 2i]\n"
    "W = zeros(9); W(1, 2:3) = [1 2]; W = W + W'; F{2} = expm(A{1}) + sqrtm(A{2}*A{2}); [U, S, V] = "
    "svd(F{2})\n"
    "var P{k in 1:N} : symmetric(n); var Y : symmetric(9, W); var X : psd(2); var t\n"
    "M = 0*W; M(1, 1) = t\n"
    "minimize t + sum(w*Y(i, j) for (i, j, w) in edges(W)) + X(1, 2)\n"
    "for k in 1:N\n"
    "  if k > 0 && n == 2\n"
    "    gain: [He(P{k}*A{k}), c'; *, -t*I] < 0\n"
    "  end\n"
    "end\n"
    "sum(k*kron(Y, eye(2)) for k in 1:9) == blkdiag(M, tril(W)*Y)\n"
    "def f(x) = 2*x; def [Q, E] = eig(X); def g(L, x)\n"
    "  var H : hermitian(2); L{1}(1) = x; own: H >= f(L{1}(1))*I\n"
    "end\n"
    "all: g(F, t); report top = f(E(end))²\n"
    "report K = P{1} \\ U\n"
    "report e = {eig(dual(gain){1}), chol(X + I), pinv(X)(:, end)}\n";

static lmi_error compile_and_answer(Arena *arena, const char *text, const Solution *point)
{
    Source source = {"test.lmi", text, (Index)strlen(text)};
    Model *model = NULL;
    const Program *program = NULL;
    Answer result;
    bool holds = false;
    TRY(model_compile(arena, &source, &(Givens){0}, &model));
    TRY(model_lower(model, false, &program));
    if (!point)
        return LMI_OK;
    TRY(model_holds_strictly(arena, model, point, &holds));
    return model_answer(arena, model, point, &(AnswerRequest){.complete = complete_block, .largest = 1000},
                        &result);
}

typedef struct {
    const char *text;
    const Solution *point;
} Question;

static lmi_error answer_question(Arena *arena, const void *subject)
{
    const Question *question = subject;
    return compile_and_answer(arena, question->text, question->point);
}

TEST(every_allocation_may_fail)
{
    const char *imported = scratch_text("imported.lmi", "def h(x) = x");
    const char *text =
        repeat(arena_format(test_arena, "import \"%s\"\n", imported), RICH_MODEL, 1, "h(t) > 0");
    Lowered lowered = lower(text);
    make_whole(&lowered.point.blocks[0]);
    make_whole(&lowered.point.blocks[1]);
    fail_each_allocation(answer_question, &(Question){text, &lowered.point});
}

TEST(a_damaged_model_compiles_or_has_an_error_with_a_place)
{
    static const char DAMAGE[] = " \n,;:()[]{}*'-+=<0 1IktPWX";
    Random random = {1};
    for (int trial = 0; trial < 3000; trial++) {
        Context context = {0};
        Arena *arena = NULL;
        char text[sizeof RICH_MODEL];
        memcpy(text, RICH_MODEL, sizeof text);
        text[random_below(&random, sizeof text - 1)] = DAMAGE[random_below(&random, sizeof DAMAGE - 1)];
        ASSERT_OK(arena_new(&context, &arena));
        lmi_error error = compile_and_answer(arena, text, NULL);
        arena_free(arena);
        if (error != LMI_OK && !(error == LMI_BAD_INPUT && context.diagnostic.line > 0))
            ck_abort_msg("error %d (%s) for\n%s", (int)error, context.diagnostic.message, text);
    }
}
