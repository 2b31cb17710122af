/* Formulas and documents in each medium, against the text that they should give. */

#include "src/explain/render/escape.h"
#include "src/explain/render/media.h"
#include "tests/support/files.h"
#include "tests/support/shortage.h"

#define NAME(text) formula_name(test_arena, text)
#define SYMBOL(text) formula_symbol(test_arena, text)

static const char *rendered(const Document *document)
{
    const char *text = NULL;
    ASSERT_OK(document_render(test_arena, document, &text));
    return text;
}

static const char *displayed(const Formula *formula, Medium medium)
{
    Document document = {test_arena, .medium = medium};
    document_display(&document, formula);
    return rendered(&document);
}

static const Formula *matrix_of(const Formula *const *cells, Index rows, Index cols)
{
    return formula_fenced(test_arena, "[", formula_grid(test_arena, cells, rows, cols), "]");
}

static Index widest_line(const char *text)
{
    Index widest = 0;
    for (size_t length = 0; *text; text += length + 1) {
        length = strcspn(text, "\n");
        widest = index_max(widest, text_columns(arena_format(test_arena, "%.*s", (int)length, text)));
    }
    return widest;
}

static const struct {
    const char *name, *text, *latex, *mathml;
} names[] = {
    {"gamma", "γ", "\\gamma ", "<mi>γ</mi>"},
    {"γ2", "γ₂", "\\gamma _{2}", "<msub><mi>γ</mi><mrow><mtext>2</mtext></mrow></msub>"},
    {"P1", "P₁", "P_{1}", "<msub><mi>P</mi>"},
    {"Bw", "Bw", "B_{w}", "<mi>B</mi><mrow><mi>w</mi>"},
    {"A_cl", "A_cl", "A_{\\mathrm{cl}}", "<mtext>cl</mtext>"},
    {"x_max", "x_max", "x_{\\mathrm{max}}", "<mtext>max</mtext>"},
    {"nu", "nu", "\\mathit{nu}", "<mi>nu</mi>"},
    {"number", "number", "\\mathit{number}", "<mi>number</mi>"},
    {"decay_rate", "decay_rate", "\\textit{decay\\_rate}", "<mi>decay_rate</mi>"},
    {"é中", "é中", "\\textit{\\'{e}{[U+4E2D]}}", "<mi>é中</mi>"},
};

REPEATED_TEST(a_name_is_set_as_in_a_paper, COUNT_OF(names))
{
    const Formula *name = NAME(names[_i].name);
    ck_assert_str_eq(displayed(name, MEDIUM_TEXT), arena_format(test_arena, "    %s\n", names[_i].text));
    ASSERT_CONTAINS(displayed(name, MEDIUM_LATEX),
                    arena_format(test_arena, "\\displaystyle %s}", names[_i].latex));
    ASSERT_CONTAINS(displayed(name, MEDIUM_HTML), names[_i].mathml);
}

TEST(a_block_matrix_has_two_dimensions)
{
    const Formula *turned = formula_superscript(test_arena, NAME("A1"), formula_word(test_arena, "T"));
    const Formula *cells[] = {ROW(test_arena, turned, NAME("P"), SYMBOL("+"), NAME("Q")), NAME("B"),
                              SYMBOL("⋆"), ROW(test_arena, SYMBOL("-"), NAME("gamma"))};
    const Formula *lmi =
        ROW(test_arena, matrix_of(cells, 2, 2), SYMBOL("≺"), formula_number(test_arena, -2.5e-7, 3));
    ck_assert_str_eq(displayed(lmi, MEDIUM_TEXT), "    ⎡ A₁ᵀ P + Q   B  ⎤ ≺ −2.5e-7\n"
                                                  "    ⎣     ⋆       −γ ⎦\n");
    ASSERT_CONTAINS(displayed(lmi, MEDIUM_LATEX),
                    "A_{1}^{\\mathrm{T}}P + Q & B \\\\\n{\\star} & -\\gamma \n\\end{bmatrix}");
    ASSERT_CONTAINS(displayed(lmi, MEDIUM_LATEX), "2.5 \\cdot  10^{-7}");
}

TEST(a_terminal_keeps_the_order_of_operations)
{
    const Formula *sum = ROW(test_arena, NAME("a"), SYMBOL("+"), NAME("b"));
    const Formula *ratio =
        FORMULA_LIST(test_arena, FORMULA_FRACTION, sum, ROW(test_arena, NAME("c"), NAME("d")));
    const Formula *square = formula_superscript(test_arena, formula_number(test_arena, -2, 3), sum);
    ck_assert_str_eq(displayed(ROW(test_arena, ratio, square), MEDIUM_TEXT),
                     "    ((a + b)/(c d)) (−2)^(a + b)\n");
}

static const Formula *long_sum(int first, int count)
{
    const Formula *sum = NAME(arena_format(test_arena, "term%dx", first));
    for (int k = first + 1; k < first + count; k++)
        sum = ROW(test_arena, sum, SYMBOL("+"), NAME(arena_format(test_arena, "term%dx", k)));
    return sum;
}

/* A sum, the same in fences, a matrix of long blocks, one of many columns, and long scripts. */
REPEATED_TEST(a_wide_formula_is_broken_and_loses_nothing, 5)
{
    enum { TERMS = 40 };
    const Formula *blocks[] = {long_sum(0, 19), long_sum(19, 1), long_sum(20, 1), long_sum(21, 19)};
    const Formula *entries[TERMS];
    for (int k = 0; k < TERMS; k++)
        entries[k] = long_sum(k, 1);
    const Formula *formulas[] = {
        long_sum(0, TERMS), formula_fenced(test_arena, "(", long_sum(0, TERMS), ")"), matrix_of(blocks, 2, 2),
        matrix_of(entries, 2, TERMS / 2),
        FORMULA_LIST(test_arena, FORMULA_SCRIPTS, NAME("G"), long_sum(0, 20), long_sum(20, 20))};
    ck_assert_int_le(widest_line(displayed(formulas[_i], MEDIUM_TEXT)), 80);
    for (Medium medium = 0; medium < MEDIA; medium++) {
        const char *text = displayed(formulas[_i], medium);
        for (int k = 0; k < TERMS; k++)
            ASSERT_CONTAINS(text, entries[k]->text);
    }
}

TEST(a_matrix_of_eleven_columns_is_no_bmatrix)
{
    const Formula *cells[2 * 11];
    for (int k = 0; k < 2 * 11; k++)
        cells[k] = NAME("x");
    ASSERT_CONTAINS(displayed(matrix_of(cells, 2, 11), MEDIUM_LATEX),
                    "\\left[\\begin{array}{@{}*{11}{c}@{}}");
}

TEST(a_table_aligns_and_wraps_its_cells)
{
    Document document = {.arena = test_arena};
    document_begin(&document, PIECE_HEAD_ROW);
    document_block(&document, PIECE_CELL, "name");
    document_block(&document, PIECE_CELL, "use");
    document_begin(&document, PIECE_ROW);
    document_block(&document, PIECE_CELL, "中γ");
    document_block(&document, PIECE_CELL, "%070d end", 0);
    const char *text = rendered(&document);
    ASSERT_CONTAINS(text, "  name  use\n");
    ASSERT_CONTAINS(text, "\n  中γ   000");
    ASSERT_CONTAINS(text, "000\n        end\n");
}

TEST(a_page_keeps_a_number_on_one_line)
{
    Document document = {test_arena, .medium = MEDIUM_HTML};
    document_block(&document, PIECE_PARAGRAPH, "the 2 gaps are 4.9e-09 <");
    ASSERT_CONTAINS(rendered(&document), "<p>the 2 gaps are <span class=\"whole\">4.9e-09</span> &lt;</p>");
}

TEST(controls_and_bad_bytes_are_replaced)
{
    static const char *const expected[MEDIA] = {"a�[0m� �<'", "a?{[}0m? ?\\textless{}'", "a�[0m� �&lt;&#39;"};
    for (Medium medium = 0; medium < MEDIA; medium++) {
        Page page = {.arena = test_arena};
        const char *text = NULL;
        escape_text(&page, medium, "a\033[0m\xC2\x9B\n\xFF<'");
        ASSERT_OK(page_finish(&page, &text));
        ck_assert_str_eq(text, expected[medium]);
    }
}

static lmi_error render_for_all_media(Arena *arena, const void *document)
{
    const char *text = NULL;
    Document copy = *(const Document *)document;
    for (copy.medium = 0; copy.medium < MEDIA; copy.medium++)
        TRY(document_render(arena, &copy, &text));
    return LMI_OK;
}

TEST(every_allocation_of_a_rendering_may_fail)
{
    Document document = {.arena = test_arena};
    const Formula *cells[] = {long_sum(0, 9), formula_number(test_arena, -2e-9, 3), NAME("P1"), NAME("Bw")};
    document_block(&document, PIECE_ITEM, "an item");
    document_display(&document, matrix_of(cells, 2, 2));
    document_listing(&document, "a\n  b\n");
    document_block(&document, PIECE_HEAD_ROW, "a cell");
    document_math(&document, cells[1]);
    fail_each_allocation(render_for_all_media, &document);
}
