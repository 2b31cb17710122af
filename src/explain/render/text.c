/* A document for a terminal. */
#include "src/explain/render/escape.h"
#include "src/explain/render/media.h"

enum { TEXT_WIDTH = 80, INDENT = 2, DISPLAY_INDENT = 4, REMARK_GAP = 4 };

static void add_blank_line(Page *page)
{
    if (page->size > 0)
        page_print(page, "\n");
}

static void write_heading(Layout *layout, Page *page, Prose prose, const char *rule)
{
    Box box = prose_box(layout, prose, TEXT_WIDTH);
    box_print(page, box, 0);
    box_print(page, box_repeat(layout, rule, index_min(box.width, TEXT_WIDTH)), 0);
}

static void write_display(Layout *layout, Page *page, Passage passage)
{
    Lines lines = formula_lines(layout, passage.head->formula, MEDIUM_TEXT, TEXT_WIDTH - DISPLAY_INDENT);
    Box remark = prose_box(layout, passage.prose, TEXT_WIDTH - DISPLAY_INDENT - CONTINUATION_INDENT);
    bool is_beside = lines.count == 1 && remark.height == 1 &&
                     DISPLAY_INDENT + lines.width + REMARK_GAP + remark.width <= TEXT_WIDTH;
    for (Index k = 0; k < lines.count; k++) {
        Box line = stretch_box(layout, lines.items[k]);
        if (is_beside)
            line = BESIDE(layout, line, {.width = REMARK_GAP}, remark);
        box_print(page, line, DISPLAY_INDENT + (lines.items[k].from > 0 ? CONTINUATION_INDENT : 0));
    }
    if (!is_beside)
        box_print(page, remark, DISPLAY_INDENT + CONTINUATION_INDENT);
}

static void add_line(Page *page, const char *line)
{
    page_print(page, "%*s", *line ? INDENT : 0, "");
    escape_text(page, MEDIUM_TEXT, line);
    page_print(page, "\n");
}

static void write_figure(Layout *layout, Page *page, Passage passage)
{
    if (!*passage.head->text)
        return;
    add_blank_line(page);
    each_line(page, passage.head->text, add_line);
    box_print(page, prose_box(layout, passage.prose, TEXT_WIDTH - INDENT), INDENT);
}

static void write_passage(Layout *layout, Page *page, Passage passage)
{
    PieceKind kind = passage.head->kind;
    if (kind != PIECE_FIGURE && (kind != PIECE_ITEM || passage.is_first))
        add_blank_line(page);
    switch (kind) {
    case PIECE_TITLE:
        write_heading(layout, page, passage.prose, "═");
        break;
    case PIECE_SECTION:
        write_heading(layout, page, passage.prose, "━");
        break;
    case PIECE_SUBSECTION:
        write_heading(layout, page, passage.prose, "─");
        break;
    case PIECE_ITEM:
        box_print(
            page,
            BESIDE(layout, box_of(layout, "• "), prose_box(layout, passage.prose, TEXT_WIDTH - 2 * INDENT)),
            INDENT);
        break;
    case PIECE_DISPLAY:
        write_display(layout, page, passage);
        break;
    case PIECE_FIGURE:
        write_figure(layout, page, passage);
        break;
    default:
        if (kind == PIECE_LISTING)
            each_line(page, passage.head->text, add_line);
        box_print(page, prose_box(layout, passage.prose, TEXT_WIDTH), 0);
    }
}

static void write_table(Layout *layout, Page *page, const Grid *table)
{
    Index *limits = table_widths(layout, table, TEXT_WIDTH - INDENT);
    Index *widths = layout_allocate(layout, table->cols, sizeof *widths);
    Box *cells = layout_allocate(layout, table->rows * table->cols, sizeof *cells);
    if (!limits || !widths || !cells)
        return;
    for (Index k = 0; k < table->rows * table->cols; k++) {
        cells[k] = prose_box(layout, table->cells[k], limits[k % table->cols]);
        widths[k % table->cols] = index_max(widths[k % table->cols], cells[k].width);
    }
    add_blank_line(page);
    for (Index row = 0; row < table->rows; row++) {
        Box *line = cells + row * table->cols;
        for (Index col = 0; col < table->cols; col++)
            line[col] = box_widen(layout, line[col], widths[col] + TABLE_GAP, 'l');
        Box whole = box_beside(layout, line, table->cols);
        box_print(page, whole, INDENT);
        if (row == 0 && table->has_head)
            box_print(page, box_repeat(layout, "┄", whole.width - TABLE_GAP), INDENT);
    }
}

const Writer text_writer = {.passage = write_passage, .table = write_table};
