#include "src/explain/document/document.h"

#include <string.h>

enum { LONGEST_TEXT = 10000 };

static lmi_error append(Document *document, DocumentPiece piece)
{
    RESERVE(document->arena, document->pieces, document->room, document->count + 1);
    document->pieces[document->count++] = piece;
    return LMI_OK;
}

static void add(Document *document, DocumentPiece piece, bool is_whole)
{
    if (piece.text && piece.kind != PIECE_FIGURE) {
        piece.text = cut_short(document->arena, piece.text, LONGEST_TEXT);
        is_whole &= piece.text != NULL;
    }
    document->failed |= !is_whole || append(document, piece) != LMI_OK;
}

void document_begin(Document *document, PieceKind block)
{
    add(document, (DocumentPiece){.kind = block}, true);
}

static void add_page(Document *document, PieceKind kind, Page *page)
{
    const char *text = NULL;
    bool is_whole = page_finish(page, &text) == LMI_OK;
    add(document, (DocumentPiece){.kind = kind, .text = text}, is_whole);
}

PRINTF_LIKE(2, 0) static void add_text(Document *document, const char *format, va_list values)
{
    Page page = {.arena = document->arena};
    page_print_list(&page, format, values);
    add_page(document, PIECE_TEXT, &page);
}

void document_block(Document *document, PieceKind block, const char *format, ...)
{
    va_list values;
    document_begin(document, block);
    va_start(values, format);
    add_text(document, format, values);
    va_end(values);
}

void document_head_row(Document *document, const char *const *titles)
{
    document_begin(document, PIECE_HEAD_ROW);
    for (; *titles; titles++)
        document_block(document, PIECE_CELL, "%s", *titles);
}

void document_text(Document *document, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    add_text(document, format, values);
    va_end(values);
}

void document_code(Document *document, const char *code)
{
    add(document, (DocumentPiece){.kind = PIECE_CODE, .text = code}, code != NULL);
}

void document_math(Document *document, const Formula *formula)
{
    add(document, (DocumentPiece){.kind = PIECE_MATH, .formula = formula}, formula != NULL);
}

void document_display(Document *document, const Formula *formula)
{
    add(document, (DocumentPiece){.kind = PIECE_DISPLAY, .formula = formula}, formula != NULL);
}

void document_listing(Document *document, const char *text)
{
    add(document, (DocumentPiece){.kind = PIECE_LISTING, .text = text}, text != NULL);
}

void document_figure(Document *document, Drawing *draw, const void *data)
{
    Page page = {.arena = document->arena};
    draw(data, document->medium, &page);
    add_page(document, PIECE_FIGURE, &page);
}

const char *last_in_path(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}
