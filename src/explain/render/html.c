/* A document as one web page that loads nothing. */
#include <string.h>

#include "src/explain/figure/style.h"
#include "src/explain/render/escape.h"
#include "src/explain/render/media.h"

/* In a terminal's columns: what fits on paper, where nothing can scroll. */
enum { FORMULA_WIDTH = 92 };

static void begin(Page *page, const char *title)
{
    page_print(
        page,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
        "style-src 'unsafe-inline'; script-src 'unsafe-inline'; base-uri 'none'; form-action 'none'\">\n"
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        "<link rel=\"icon\" href=\"data:,\">\n<title>");
    escape_text(page, MEDIUM_HTML, title);
    page_print(page, "</title>\n<style>\n%s%s</style>\n</head>\n<body>\n<main>\n", page_style, figure_style);
}

static void end(Page *page)
{
    page_print(page, "</main>\n<script>\n%s</script>\n</body>\n</html>\n", figure_script);
}

static void add_math(Layout *layout, Page *page, const Formula *formula, bool is_display)
{
    Lines lines = formula_lines(layout, formula, MEDIUM_HTML, FORMULA_WIDTH);
    for (Index k = 0; k < lines.count; k++) {
        if (k > 0)
            page_print(page, "<br>%s", lines.items[k].from > 0 ? "&emsp;&emsp;" : "");
        stretch_mathml(page, lines.items[k], is_display);
    }
}

/* A browser would break 4.9e-09 after its hyphen. */
static void add_text(Layout *layout, Page *page, const char *text)
{
    while (*text) {
        size_t length = strcspn(text, "0123456789");
        length = length > 0 ? length : strspn(text, "0123456789.e-");
        const char *part = arena_format(layout->arena, "%.*s", (int)length, text);
        layout->failed |= !part;
        if (!part)
            return;
        bool is_number = *part >= '0' && *part <= '9' && strstr(part, "e-");
        page_print(page, "%s", is_number ? "<span class=\"whole\">" : "");
        escape_text(page, MEDIUM_HTML, part);
        page_print(page, "%s", is_number ? "</span>" : "");
        text += length;
    }
}

static void add_element(Layout *layout, Page *page, const char *tag, Prose prose)
{
    page_print(page, "<%s>", tag);
    for (Index k = 0; k < prose.count; k++) {
        const DocumentPiece *piece = &prose.pieces[k];
        if (piece->kind == PIECE_MATH) {
            add_math(layout, page, piece->formula, false);
            continue;
        }
        page_print(page, "%s", piece->kind == PIECE_CODE ? "<code>" : "");
        add_text(layout, page, piece->text);
        page_print(page, "%s", piece->kind == PIECE_CODE ? "</code>" : "");
    }
    page_print(page, "</%s>\n", tag);
}

static void add_listing_line(Page *page, const char *line)
{
    escape_text(page, MEDIUM_HTML, line);
    page_print(page, "\n");
}

static void write_figure(Layout *layout, Page *page, Passage passage)
{
    page_print(page, "%s<figure>\n", passage.is_first ? "<div class=\"figures\">\n" : "");
    page_print(page, "%s", passage.head->text);
    add_element(layout, page, "figcaption", passage.prose);
    page_print(page, "</figure>\n%s", passage.is_last ? "</div>\n" : "");
}

static void write_passage(Layout *layout, Page *page, Passage passage)
{
    static const char *const tags[] = {
        [PIECE_TITLE] = "h1", [PIECE_SECTION] = "h2", [PIECE_SUBSECTION] = "h3", [PIECE_PARAGRAPH] = "p"};
    switch (passage.head->kind) {
    case PIECE_ITEM:
        page_print(page, "%s", passage.is_first ? "<ul>\n" : "");
        add_element(layout, page, "li", passage.prose);
        page_print(page, "%s", passage.is_last ? "</ul>\n" : "");
        break;
    case PIECE_DISPLAY:
        page_print(page, "<div class=\"display\"><div>");
        add_math(layout, page, passage.head->formula, true);
        page_print(page, "</div>");
        if (passage.prose.count > 0)
            add_element(layout, page, "small", passage.prose);
        page_print(page, "</div>\n");
        break;
    case PIECE_FIGURE:
        write_figure(layout, page, passage);
        break;
    case PIECE_LISTING:
        page_print(page, "<pre>\n");
        each_line(page, passage.head->text, add_listing_line);
        page_print(page, "</pre>\n");
        if (passage.prose.count > 0)
            add_element(layout, page, "p", passage.prose);
        break;
    default:
        add_element(layout, page, tags[passage.head->kind], passage.prose);
    }
}

static void write_table(Layout *layout, Page *page, const Grid *table)
{
    page_print(page, "<div class=\"table\"><table>\n");
    for (Index row = 0; row < table->rows; row++) {
        bool is_head = row == 0 && table->has_head;
        page_print(page, "%s<tr>\n", is_head ? "<thead>" : "");
        for (Index col = 0; col < table->cols; col++)
            add_element(layout, page, is_head ? "th" : "td", table->cells[row * table->cols + col]);
        page_print(page, "</tr>%s\n", is_head ? "</thead>" : "");
    }
    page_print(page, "</table></div>\n");
}

const Writer html_writer = {begin, write_passage, write_table, end};
