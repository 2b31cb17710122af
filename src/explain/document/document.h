/* What an explanation says; only its figures depend on the medium. It is built by appending. A lack of
 * memory, here or as a NULL argument, shows only in `failed`. Texts are never markup: each medium escapes
 * them. */
#ifndef LMI_EXPLAIN_DOCUMENT_H
#define LMI_EXPLAIN_DOCUMENT_H

#include "src/base/page.h"
#include "src/explain/document/formula.h"

typedef enum { MEDIUM_TEXT, MEDIUM_LATEX, MEDIUM_HTML, MEDIA } Medium;

/* Draws a picture: as characters, as a LaTeX `picture`, or as one <svg>. The page has an arena for scratch.
 */
typedef void Drawing(const void *data, Medium medium, Page *page);

typedef enum {
    /* Each of these begins a block, which holds the pieces up to the next. */
    PIECE_TITLE,
    PIECE_SECTION,
    PIECE_SUBSECTION,
    PIECE_PARAGRAPH,
    PIECE_ITEM,     /* of a list */
    PIECE_DISPLAY,  /* `formula` on lines of its own; what follows is a short remark beside or below it */
    PIECE_LISTING,  /* `text`, line by line as it is */
    PIECE_FIGURE,   /* `text` as it was drawn; what follows is its caption. Neighbours may stand side by side.
                     */
    PIECE_HEAD_ROW, /* begins a table */
    PIECE_ROW,
    PIECE_CELL,

    /* These run on within a block. */
    PIECE_TEXT,
    PIECE_CODE,
    PIECE_MATH
} PieceKind;

typedef struct {
    PieceKind kind;
    const char *text;
    const Formula *formula;
} DocumentPiece;

/* Starts with its first two fields. */
typedef struct {
    Arena *arena;
    Medium medium;
    DocumentPiece *pieces;
    Index count, room;
    bool failed;
} Document;

void document_begin(Document *document, PieceKind block);

/* Begins a block with some text. */
void document_block(Document *document, PieceKind block, const char *format, ...) PRINTF_LIKE(3, 4);

/* Begins a table with a row of titles, up to a NULL. */
void document_head_row(Document *document, const char *const *titles);

void document_text(Document *document, const char *format, ...) PRINTF_LIKE(2, 3);
void document_code(Document *document, const char *code);
void document_math(Document *document, const Formula *formula);

void document_display(Document *document, const Formula *formula);
void document_listing(Document *document, const char *text);

/* Draws it at once, so `data` need not last. */
void document_figure(Document *document, Drawing *draw, const void *data);

/* A file's name without its folders. */
const char *last_in_path(const char *path);

/* False after any lack of memory. */
static inline bool document_is_whole(const Document *document)
{
    return !document->failed && !arena_was_starved(document->arena);
}

lmi_error document_render(Arena *arena, const Document *document, const char **out);

#endif
