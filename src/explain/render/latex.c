/* A document as a LaTeX fragment that needs only amsmath. */
#include "src/explain/render/escape.h"
#include "src/explain/render/media.h"

/* In a terminal's columns, for the text of the article class. A formula may shrink to fit, and prose not. */
enum { PROSE_WIDTH = 72, FORMULA_WIDTH = 84, REMARK_GAP = 12 };

/* Tables are rows of boxes, since a tabular cannot go on to the next page. */
static const char preamble[] =
    "% A fragment of a document. It needs \\usepackage{amsmath}.\n"
    "\\begingroup\\sloppy\\setlength{\\parindent}{0pt}\\setlength{\\parskip}{0.5\\baselineskip}\n"
    "% A formula at the largest size that fits the line.\n"
    "\\def\\lmitry#1#2{\\ifdim\\wd0>\\linewidth\\sbox0{#1$#2$}\\fi}\n"
    "\\def\\lmifit#1{{\\sbox0{$#1$}\\lmitry\\footnotesize{#1}\\lmitry\\scriptsize{#1}\\lmitry\\tiny{#1}"
    "\\usebox0}}\n"
    "% A cell of a table, with its share of the line.\n"
    "\\def\\lmicell#1#2{\\parbox[t]{#1\\linewidth}{\\raggedright\\strut#2\\strut}\\hspace{0.02\\linewidth}}\n"
    "% A picture above its caption.\n"
    "\\def\\lmifigure#1#2{{\\sbox0{#1}\\dimen0=\\wd0 "
    "\\ifdim\\dimen0<0.45\\linewidth\\dimen0=0.45\\linewidth\\fi\n"
    "  "
    "\\parbox[t]{\\dimen0}{\\centering\\vspace{0pt}\\usebox0\\par\\smallskip\\footnotesize#2\\par\\medskip}}}"
    "\n";

static const double cell_gap = 0.02;

static void begin(Page *page, const char *title)
{
    (void)title;
    page_print(page, "%s", preamble);
}

static void end(Page *page)
{
    page_print(page, "\\par\\endgroup\n");
}

static void add_fitted(Page *page, Stretch line, const char *style)
{
    page_print(page, "\\lmifit{%s%s", style, line.from > 0 ? "\\qquad " : "");
    stretch_latex(page, line);
    page_print(page, "}");
}

static void add_inline_math(Layout *layout, Page *page, const Formula *formula, Index width)
{
    Lines lines = formula_lines(layout, formula, MEDIUM_LATEX, width * FORMULA_WIDTH / PROSE_WIDTH);
    for (Index k = 0; k < lines.count; k++) {
        page_print(page, "%s", k > 0 ? "\\newline\n" : "");
        if (lines.count > 1 || is_tall(lines.items[k].row)) {
            add_fitted(page, lines.items[k], "");
            continue;
        }
        page_print(page, "\\(");
        stretch_latex(page, lines.items[k]);
        page_print(page, "\\)");
    }
}

static void add_prose(Layout *layout, Page *page, Prose prose, Index width)
{
    for (Index k = 0; k < prose.count; k++) {
        const DocumentPiece *piece = &prose.pieces[k];
        if (piece->kind == PIECE_MATH) {
            add_inline_math(layout, page, piece->formula, width);
            continue;
        }
        page_print(page, "%s", piece->kind == PIECE_CODE ? "\\texttt{" : "");
        escape_text(page, MEDIUM_LATEX, piece->text);
        page_print(page, "%s", piece->kind == PIECE_CODE ? "}" : "");
    }
}

static void add_between(Layout *layout, Page *page, const char *before, Prose prose, const char *after)
{
    page_print(page, "%s", before);
    add_prose(layout, page, prose, PROSE_WIDTH);
    page_print(page, "%s", after);
}

/* Displays that follow each other share one environment, within which a page may break. */
static void write_display(Layout *layout, Page *page, Passage passage)
{
    Lines lines = formula_lines(layout, passage.head->formula, MEDIUM_LATEX, FORMULA_WIDTH);
    if (passage.is_first)
        page_print(
            page,
            "\\begin{list}{}{\\leftmargin=1.5em\\topsep=0pt\\itemsep=0pt}\\raggedright\\lineskip=3pt\n");
    page_print(page, "\\item\\relax\n");
    for (Index k = 0; k < lines.count; k++) {
        page_print(page, "%s", k > 0 ? "\\\\\n" : "");
        add_fitted(page, lines.items[k], "\\displaystyle ");
    }
    Index remark = prose_box(layout, passage.prose, PROSE_WIDTH).width;
    bool is_beside = lines.count <= 1 && lines.width + REMARK_GAP + remark <= FORMULA_WIDTH;
    if (remark > 0)
        add_between(layout, page, is_beside ? "\\qquad{\\small " : "\\\\*\n\\hspace*{2em}{\\small ",
                    passage.prose, "}");
    page_print(page, "\n%s", passage.is_last ? "\\end{list}\n" : "");
}

static void add_listing_line(Page *page, const char *line)
{
    page_print(page, "\\strut ");
    for (; *line == ' '; line++)
        page_print(page, "~");
    escape_text(page, MEDIUM_LATEX, line);
    page_print(page, "\\par\n");
}

static void write_figure(Layout *layout, Page *page, Passage passage)
{
    if (passage.is_first)
        page_print(page, "\\begin{center}\n");
    page_print(page, "\\lmifigure{%%\n%s", passage.head->text);
    add_between(layout, page, "\\unskip}{", passage.prose,
                passage.is_last ? "}\n\\end{center}\n" : "}\\quad\n");
}

static void write_passage(Layout *layout, Page *page, Passage passage)
{
    switch (passage.head->kind) {
    case PIECE_TITLE:
        add_between(layout, page, "\n\\section*{", passage.prose, "}\n");
        break;
    case PIECE_SECTION:
        add_between(layout, page, "\n\\subsection*{", passage.prose, "}\n");
        break;
    case PIECE_SUBSECTION:
        add_between(layout, page, "\n\\subsubsection*{", passage.prose, "}\n");
        break;
    case PIECE_ITEM:
        page_print(page, "%s", passage.is_first ? "\\begin{itemize}\n" : "");
        add_between(layout, page, "\\item ", passage.prose, passage.is_last ? "\n\\end{itemize}\n" : "\n");
        break;
    case PIECE_DISPLAY:
        write_display(layout, page, passage);
        break;
    case PIECE_FIGURE:
        write_figure(layout, page, passage);
        break;
    case PIECE_LISTING:
        page_print(page, "\n\\medskip{\\ttfamily\\small\\raggedright\\parskip=0pt\n");
        each_line(page, passage.head->text, add_listing_line);
        add_between(layout, page, "}\n", passage.prose, "\n");
        break;
    default:
        add_between(layout, page, "\n", passage.prose, "\n");
    }
}

static void write_table(Layout *layout, Page *page, const Grid *table)
{
    Index *widths = table_widths(layout, table, PROSE_WIDTH);
    Index total = 0;
    if (!widths)
        return;
    for (Index col = 0; col < table->cols; col++)
        total += widths[col] + 1;
    double share = (1 - cell_gap * (double)table->cols) / (double)index_max(total, PROSE_WIDTH * 3 / 4);
    page_print(page, "\n\\medskip{\\%s\\parskip=0pt\\lineskip=2pt\n",
               total > PROSE_WIDTH ? "footnotesize" : "small");
    for (Index row = 0; row < table->rows; row++) {
        page_print(page, "\\makebox[\\linewidth][l]{");
        for (Index col = 0; col < table->cols; col++) {
            page_print(page, "\\lmicell{%.3f}{", share * (double)(widths[col] + 1));
            add_prose(layout, page, table->cells[row * table->cols + col], widths[col]);
            page_print(page, "}");
        }
        page_print(page, "}\\par%s\n",
                   row == 0 && table->has_head ? "\\nobreak\\hrule\\nobreak\\smallskip" : "");
    }
    page_print(page, "}\\medskip\n");
}

const Writer latex_writer = {begin, write_passage, write_table, end};
