#include "src/explain/figure/canvas.h"

#include <math.h>

#include "src/base/utf8.h"
#include "src/explain/render/escape.h"

const char *colour_class(Colour colour)
{
    static const char *const classes[] = {"ink", "blue", "orange", "green", "purple", "grey"};
    return classes[colour];
}

Canvas canvas_begin(Medium medium, Page *page, double width, double height, const char *title)
{
    Canvas canvas = {.medium = medium, .page = page, .height = height};
    if (medium == MEDIUM_HTML) {
        page_print(page, "<svg class=\"figure\" width=\"%.0f\" height=\"%.0f\" viewBox=\"0 0 %.0f %.0f\"",
                   width, height, width, height);
        page_print(page, " role=\"group\" aria-label=\"%s\">\n", title);
    } else if (medium == MEDIUM_LATEX) {
        page_print(page, "{\\setlength{\\unitlength}{0.5pt}%%\n\\begin{picture}(%.0f,%.0f)\n", width, height);
    } else {
        canvas.cols = (Index)ceil(width / GLYPH_WIDTH);
        canvas.rows = (Index)ceil(height / GLYPH_HEIGHT);
        canvas.cells = arena_allocate(page->arena, canvas.cols * canvas.rows, sizeof *canvas.cells);
        page->failed |= !canvas.cells;
    }
    return canvas;
}

static void print_row(Page *page, const char *const *cells, Index count)
{
    while (count > 0 && !cells[count - 1])
        count--;
    for (Index col = 0; col < count; col++)
        page_append(page, cells[col] ? cells[col] : " ", cells[col] ? utf8_length(cells[col]) : 1);
    page_print(page, "\n");
}

void canvas_end(Canvas *canvas)
{
    if (canvas->medium == MEDIUM_HTML)
        page_print(canvas->page, "</svg>\n");
    if (canvas->medium == MEDIUM_LATEX)
        page_print(canvas->page, "\\end{picture}}\n");
    for (Index row = 0; row < canvas->rows && canvas->cells; row++)
        print_row(canvas->page, canvas->cells + row * canvas->cols, canvas->cols);
}

static void put_glyph(Canvas *canvas, Spot spot, const char *glyph)
{
    Index col = (Index)floor(spot.x / GLYPH_WIDTH);
    Index row = (Index)floor(spot.y / GLYPH_HEIGHT);
    if (glyph && canvas->cells && col >= 0 && col < canvas->cols && row >= 0 && row < canvas->rows)
        canvas->cells[row * canvas->cols + col] = glyph;
}

static void glyph_line(Canvas *canvas, const char *glyph, Spot from, Spot to)
{
    Index steps = 1 + (Index)fmax(fabs(to.x - from.x) / GLYPH_WIDTH, fabs(to.y - from.y) / GLYPH_HEIGHT);
    for (Index step = 0; step <= steps; step++) {
        double t = (double)step / (double)steps;
        put_glyph(canvas, (Spot){from.x + t * (to.x - from.x), from.y + t * (to.y - from.y)}, glyph);
    }
}

/* A plain `picture` has few slopes, so a line is a straight curve of so many dots. */
static void latex_line(Canvas *canvas, Pen pen, Spot from, Spot to)
{
    static const double gaps[] = {0.8, 4, 9};
    double dots = ceil(hypot(to.x - from.x, to.y - from.y) / gaps[pen.dash]);
    double y = canvas->height - from.y;
    double end_y = canvas->height - to.y;
    page_print(canvas->page, "\\qbezier[%.0f](%.1f,%.1f)(%.1f,%.1f)(%.1f,%.1f)\n", fmax(dots, 1), from.x, y,
               (from.x + to.x) / 2, (y + end_y) / 2, to.x, end_y);
}

static void svg_path(Page *page, Pen pen, const Spot *spots, Index count)
{
    static const char *const dashes[] = {"", " dashed", " dotted"};
    page_print(page, "<path class=\"line %s%s\" stroke-width=\"%g\" d=\"M", colour_class(pen.colour),
               dashes[pen.dash], pen.width);
    for (Index k = 0; k < count; k++)
        page_print(page, " %.1f %.1f", spots[k].x, spots[k].y);
    page_print(page, "\"/>\n");
}

void canvas_path(Canvas *canvas, Pen pen, const Spot *spots, Index count)
{
    if (canvas->medium == MEDIUM_HTML && count > 1)
        svg_path(canvas->page, pen, spots, count);
    for (Index k = 1; k < count; k++) {
        if (canvas->medium == MEDIUM_LATEX)
            latex_line(canvas, pen, spots[k - 1], spots[k]);
        if (canvas->medium == MEDIUM_TEXT)
            glyph_line(canvas, pen.glyph, spots[k - 1], spots[k]);
    }
}

void canvas_line(Canvas *canvas, Pen pen, Spot from, Spot to)
{
    canvas_path(canvas, pen, (Spot[]){from, to}, 2);
}

void canvas_disc(Canvas *canvas, Pen pen, Spot centre, double radius, bool is_hollow)
{
    if (canvas->medium == MEDIUM_HTML)
        page_print(
            canvas->page, "<circle class=\"%s%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"%g\" stroke-width=\"%g\"/>\n",
            colour_class(pen.colour), is_hollow ? " hollow" : "", centre.x, centre.y, radius, pen.width);
    else if (canvas->medium == MEDIUM_LATEX)
        page_print(canvas->page, "\\put(%.1f,%.1f){\\circle%s{%g}}\n", centre.x, canvas->height - centre.y,
                   is_hollow ? "" : "*", 2 * radius);
    else
        put_glyph(canvas, centre, pen.glyph);
}

static void glyph_text(Canvas *canvas, Spot spot, Alignment alignment, const char *text)
{
    spot.x += GLYPH_WIDTH / 2.0 - text_width(text) * alignment / 2;
    for (; *text; text++) {
        if (utf8_continues(*text))
            continue;
        put_glyph(canvas, spot, text);
        spot.x += GLYPH_WIDTH;
    }
}

static lmi_error escaped(const Canvas *canvas, const char *format, va_list values, const char **out)
    PRINTF_LIKE(2, 0);

static lmi_error escaped(const Canvas *canvas, const char *format, va_list values, const char **out)
{
    Page plain = {.arena = canvas->page->arena};
    Page safe = plain;
    page_print_list(&plain, format, values);
    TRY(page_finish(&plain, out));
    escape_text(&safe, canvas->medium, *out);
    return page_finish(&safe, out);
}

static void put_text(Canvas *canvas, Spot spot, Alignment alignment, bool is_small, const char *format,
                     va_list values) PRINTF_LIKE(5, 0);

static void put_text(Canvas *canvas, Spot spot, Alignment alignment, bool is_small, const char *format,
                     va_list values)
{
    static const char *const anchors[] = {"start", "middle", "end"};
    static const char *const boxes[] = {"[l]", "", "[r]"};
    Page *page = canvas->page;
    const char *text = NULL;
    if (escaped(canvas, format, values, &text) != LMI_OK) {
        page->failed = true;
    } else if (canvas->medium == MEDIUM_HTML) {
        page_print(page, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\"%s>", spot.x,
                   spot.y + 4 - is_small * 0.5, anchors[alignment], is_small ? " font-size=\"10\"" : "");
        page_print(page, "%s</text>\n", text);
    } else if (canvas->medium == MEDIUM_LATEX) {
        page_print(page, "\\put(%.1f,%.1f){\\makebox(0,0)%s{\\fontsize{%d}{7}\\selectfont\\strut{}", spot.x,
                   canvas->height - spot.y, boxes[alignment], is_small ? 5 : 6);
        page_print(page, "%s}}\n", text);
    } else {
        glyph_text(canvas, spot, alignment, text);
    }
}

void canvas_text(Canvas *canvas, Spot spot, Alignment alignment, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    put_text(canvas, spot, alignment, false, format, values);
    va_end(values);
}

void canvas_small_text(Canvas *canvas, Spot spot, Alignment alignment, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    put_text(canvas, spot, alignment, true, format, values);
    va_end(values);
}
