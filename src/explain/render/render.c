/* Cuts a document into blocks and tables, and hands them to the writer of a medium. */
#include <string.h>

#include "src/explain/render/media.h"

/* The block that begins at `*next`, which moves past it. */
static Passage take_passage(const Document *document, Index *next)
{
    static const DocumentPiece paragraph = {.kind = PIECE_PARAGRAPH};
    const DocumentPiece *pieces = document->pieces;
    Passage passage = {.head = pieces[*next].kind < PIECE_TEXT ? &pieces[(*next)++] : &paragraph};
    passage.prose.pieces = &pieces[*next];
    for (; *next < document->count && pieces[*next].kind >= PIECE_TEXT; ++*next)
        passage.prose.count++;
    passage.is_last = *next == document->count || pieces[*next].kind != passage.head->kind;
    return passage;
}

/* Counts the rows and columns, and fills the cells if there is room for them. Returns the table's end. */
static Index scan_table(const Document *document, Index first, Grid *table)
{
    Index next = first;
    Index col = 0;
    table->rows = 0;
    do {
        Passage passage = take_passage(document, &next);
        bool is_cell = passage.head->kind == PIECE_CELL;
        if (!is_cell || table->rows == 0) {
            table->rows++;
            col = 0;
        }
        if (!is_cell && passage.prose.count == 0)
            continue;
        if (table->cells)
            table->cells[(table->rows - 1) * table->cols + col] = passage.prose;
        table->cols = index_max(table->cols, ++col);
    } while (next < document->count &&
             (document->pieces[next].kind == PIECE_ROW || document->pieces[next].kind == PIECE_CELL));
    return next;
}

static void write_next(const Writer *writer, Layout *layout, Page *page, const Document *document,
                       Index *next)
{
    PieceKind kind = document->pieces[*next].kind;
    if (kind == PIECE_HEAD_ROW || kind == PIECE_ROW || kind == PIECE_CELL) {
        Grid table = {.has_head = kind == PIECE_HEAD_ROW};
        scan_table(document, *next, &table);
        table.cells = layout_allocate(layout, table.rows * table.cols, sizeof *table.cells);
        *next = scan_table(document, *next, &table);
        if (table.cells && table.cols > 0)
            writer->table(layout, page, &table);
        return;
    }
    Index before = *next - 1;
    while (before >= 0 && document->pieces[before].kind >= PIECE_TEXT)
        before--;
    Passage passage = take_passage(document, next);
    passage.is_first = before < 0 || document->pieces[before].kind != kind;
    writer->passage(layout, page, passage);
}

static const char *title_of(const Document *document)
{
    bool has_title = document->count > 1 && document->pieces[0].kind == PIECE_TITLE &&
                     document->pieces[1].kind == PIECE_TEXT;
    return has_title ? document->pieces[1].text : "lmi explain";
}

void each_line(Page *page, const char *text, void (*add)(Page *page, const char *line))
{
    char *line = arena_format(page->arena, "%s", text);
    page->failed |= !line;
    while (line && *line) {
        size_t length = strcspn(line, "\n");
        char *next = line + length + (line[length] != '\0');
        line[length] = '\0';
        add(page, line);
        line = next;
    }
}

lmi_error document_render(Arena *arena, const Document *document, const char **out)
{
    static const Writer *const writers[MEDIA] = {&text_writer, &latex_writer, &html_writer};
    const Writer *writer = writers[document->medium];
    Page page = {.arena = arena};
    if (!document_is_whole(document))
        return LMI_NO_MEMORY;
    if (writer->begin)
        writer->begin(&page, title_of(document));
    for (Index next = 0; next < document->count && !page.failed;) {
        Layout layout = {0};
        TRY(context_check(arena_context(arena)));
        TRY(arena_child(arena, &layout.arena));
        write_next(writer, &layout, &page, document, &next);
        page.failed |= layout.failed;
        arena_free(layout.arena);
    }
    if (writer->end)
        writer->end(&page);
    return page_finish(&page, out);
}
