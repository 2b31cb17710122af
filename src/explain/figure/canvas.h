/* Shapes, drawn in any medium. Lengths are in pixels from the top left corner. In LaTeX a pixel is half a
 * point and all is black; in a terminal, a shape is its pen's glyph. A lack of memory fails the page. */
#ifndef LMI_EXPLAIN_CANVAS_H
#define LMI_EXPLAIN_CANVAS_H

#include "src/explain/document/document.h"

/* The room for a character, in every medium. */
enum { GLYPH_WIDTH = 8, GLYPH_HEIGHT = 16 };

typedef struct {
    double x, y;
} Spot;

typedef enum { COLOUR_INK, COLOUR_BLUE, COLOUR_ORANGE, COLOUR_GREEN, COLOUR_PURPLE, COLOUR_GREY } Colour;
typedef enum { DASH_NONE, DASH_LONG, DASH_DOTS } Dash;
typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } Alignment;

typedef struct {
    Colour colour;
    Dash dash;
    double width;
    const char *glyph; /* NULL leaves no mark in a terminal */
} Pen;

typedef struct {
    Medium medium;
    Page *page;
    Index cols, rows;
    const char **cells; /* of a terminal: where each one's character begins, or NULL */
    double height;
} Canvas;

/* `title` is for those who cannot see the picture. */
Canvas canvas_begin(Medium medium, Page *page, double width, double height, const char *title);
void canvas_end(Canvas *canvas);

void canvas_path(Canvas *canvas, Pen pen, const Spot *spots, Index count);
void canvas_line(Canvas *canvas, Pen pen, Spot from, Spot to);
void canvas_disc(Canvas *canvas, Pen pen, Spot centre, double radius, bool is_hollow);

/* One line, whose middle is at the spot's height. A small one fits two digits in a disc of radius 9. */
void canvas_text(Canvas *canvas, Spot spot, Alignment alignment, const char *format, ...) PRINTF_LIKE(4, 5);
void canvas_small_text(Canvas *canvas, Spot spot, Alignment alignment, const char *format, ...)
    PRINTF_LIKE(4, 5);

const char *colour_class(Colour colour);

static inline double text_width(const char *text)
{
    return GLYPH_WIDTH * page_wider(0, text);
}

#endif
