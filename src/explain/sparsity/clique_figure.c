#include <math.h>
#include <stdio.h>

#include "src/explain/figure/canvas.h"
#include "src/explain/sparsity/figures.h"

enum { RADIUS = 10, PITCH = 27, LEVEL = 32, MOST_LISTED = 12, ITEM_HEIGHT = 23, COLUMN = 330 };
enum { NOTE_HEIGHT = 22, ITEM_LETTERS = 38, TEXT_COLS = 76, WORDS_ROOM = 2 * TEXT_COLS };

typedef struct {
    const Portrait *portrait;
    int which;
    const Outline *outline;
    Index listed;
} CliqueView;

/* Writes "5 rows: 1–3, 7, 9", in at most `letters` characters. Returns how many it took. */
static int describe(const CliqueView *view, Index node, int letters, char text[WORDS_ROOM])
{
    const MatrixBlock *block = view->portrait->block;
    const Index *vertices = NULL;
    Index count = outline_vertices(view->outline, node, &vertices);
    int size = snprintf(text, WORDS_ROOM, "%ld rows:", count);
    for (Index k = 0; k < count; k++) {
        int before = size;
        Index first = row_number(block, vertices[k]);
        Index run = 1;
        while (k + run < count && row_number(block, vertices[k + run]) == first + run)
            run++;
        size += snprintf(text + size, (size_t)(WORDS_ROOM - size), "%s %ld", k > 0 ? "," : "", first);
        if (run > 2) {
            size += snprintf(text + size, (size_t)(WORDS_ROOM - size), "–%ld", first + run - 1);
            k += run - 1;
        }
        if (page_wider(0, text) > letters - (k + 1 < count ? 2 : 0)) {
            snprintf(text + before, (size_t)(WORDS_ROOM - before), " …");
            break;
        }
    }
    return page_wider(0, text);
}

static bool has_later_sibling(const CliqueView *view, Index node)
{
    for (Index k = node + 1; k < view->listed; k++)
        if (view->outline->nodes[k].parent == view->outline->nodes[node].parent)
            return true;
    return false;
}

static void print_trunks(Page *page, const CliqueView *view, Index node)
{
    if (node == 0)
        return;
    print_trunks(page, view, view->outline->nodes[node].parent);
    page_print(page, has_later_sibling(view, node) ? "│ " : "  ");
}

static void print_branch(Page *page, const CliqueView *view, Index node)
{
    const OutlineNode *nodes = view->outline->nodes;
    char text[WORDS_ROOM];
    describe(view, node, TEXT_COLS - 2 * (int)nodes[node].depth - 5, text);
    if (node > 0) {
        print_trunks(page, view, nodes[node].parent);
        page_print(page, has_later_sibling(view, node) ? "├─" : "└─");
    }
    page_print(page, "(%ld) %s\n", node + 1, text);
    for (Index k = node + 1; k < view->listed; k++)
        if (nodes[k].parent == node)
            print_branch(page, view, k);
}

static void begin_handle(Canvas *canvas, const CliqueView *view, Index node, bool takes_tab)
{
    char text[WORDS_ROOM];
    if (canvas->medium != MEDIUM_HTML)
        return;
    describe(view, node, TEXT_COLS, text);
    page_print(canvas->page, "<g tabindex=\"%d\"", takes_tab ? 0 : -1);
    print_clique_key(canvas->page, "data-clique", view->portrait, view->which, node);
    print_clique_key(canvas->page, "data-in", view->portrait, view->which, node);
    page_print(canvas->page, "><title>Clique %ld, %s</title>\n", node + 1, text);
}

static void end_handle(Canvas *canvas)
{
    if (canvas->medium == MEDIUM_HTML)
        page_print(canvas->page, "</g>\n");
}

static void draw_badge(Canvas *canvas, Index node, Spot spot)
{
    canvas_disc(canvas, (Pen){.colour = COLOUR_GREEN, .width = 1.5}, spot, RADIUS, true);
    canvas_small_text(canvas, spot, ALIGN_CENTRE, "%ld", node + 1);
}

static Spot spot_at(const Outline *outline, double depth, double across, double left)
{
    double level =
        outline->is_sideways ? fmin(2 * LEVEL, (2.0 * COLUMN - LEVEL) / (double)outline->levels) : LEVEL;
    double down = RADIUS + 3 + depth * level;
    double along = RADIUS + 3 + across * PITCH;
    return outline->is_sideways ? (Spot){left + down, along} : (Spot){left + along, down};
}

/* The spot that lies so far towards the leaves. */
static Spot onward(const Outline *outline, Spot spot, double length)
{
    return outline->is_sideways ? (Spot){spot.x + length, spot.y} : (Spot){spot.x, spot.y + length};
}

/* A bar between two levels joins a node to its children, so no branch crosses a node. */
static void draw_branches(Canvas *canvas, const Outline *outline, Index node, double left)
{
    Pen pen = {.width = 1};
    double depth = (double)outline->nodes[node].depth;
    double across = outline->nodes[node].across;
    double first = INFINITY;
    double last = -INFINITY;
    for (Index k = node + 1; k < outline->count; k++) {
        double own = outline->nodes[k].across;
        if (outline->nodes[k].parent != node)
            continue;
        canvas_line(canvas, pen, spot_at(outline, depth + 0.5, own, left),
                    onward(outline, spot_at(outline, depth + 1, own, left), -RADIUS));
        first = fmin(first, own);
        last = fmax(last, own);
    }
    if (first <= last)
        canvas_line(canvas, pen, onward(outline, spot_at(outline, depth, across, left), RADIUS),
                    spot_at(outline, depth + 0.5, across, left));
    if (first < last)
        canvas_line(canvas, pen, spot_at(outline, depth + 0.5, first, left),
                    spot_at(outline, depth + 0.5, last, left));
}

static void draw_tree(Canvas *canvas, const CliqueView *view, double left)
{
    const Outline *outline = view->outline;
    for (Index k = 0; k < outline->count; k++)
        draw_branches(canvas, outline, k, left);
    for (Index k = 0; k < outline->count; k++) {
        Spot spot = spot_at(outline, (double)outline->nodes[k].depth, outline->nodes[k].across, left);
        if (outline->nodes[k].has_hidden_child)
            canvas_disc(canvas, (Pen){.width = 1}, (Spot){spot.x + RADIUS, spot.y + RADIUS}, 2, false);
        begin_handle(canvas, view, k, k >= view->listed);
        draw_badge(canvas, k, spot);
        end_handle(canvas);
    }
}

static void draw_item(Canvas *canvas, const CliqueView *view, Index node, Spot corner, double width)
{
    char text[WORDS_ROOM];
    double middle = corner.y + ITEM_HEIGHT / 2.0;
    describe(view, node, ITEM_LETTERS, text);
    begin_handle(canvas, view, node, true);
    if (canvas->medium == MEDIUM_HTML)
        page_print(canvas->page,
                   "<rect class=\"unseen\" x=\"%g\" y=\"%g\" width=\"%g\" height=\"%d\" rx=\"5\"/>\n",
                   corner.x, corner.y, width - 4, ITEM_HEIGHT);
    draw_badge(canvas, node, (Spot){corner.x + RADIUS + 3, middle});
    canvas_text(canvas, (Spot){corner.x + 2 * RADIUS + 10, middle}, ALIGN_LEFT, "%s", text);
    end_handle(canvas);
}

static double item_width(const CliqueView *view)
{
    char text[WORDS_ROOM];
    Index letters = 0;
    for (Index k = 0; k < view->listed; k++)
        letters = index_max(letters, describe(view, k, ITEM_LETTERS, text));
    return (double)(2 * RADIUS + 14 + letters * GLYPH_WIDTH);
}

static const char DOT_NOTE[] = "A dot marks more children.";
static const char HINT[] = "Point at a clique to light it up.";

/* Paper does not show it. */
static void draw_hint(Canvas *canvas, Spot spot)
{
    page_print(canvas->page, "<g class=\"hint\">\n");
    canvas_small_text(canvas, spot, ALIGN_CENTRE, "%s", HINT);
    page_print(canvas->page, "</g>\n");
}

static void draw_picture(const CliqueView *view, Medium medium, Page *page)
{
    const Outline *outline = view->outline;
    Spot far = spot_at(outline, (double)outline->levels - 1, (double)outline->leaves - 1, 0);
    Spot tree = {far.x + RADIUS + 4, far.y + RADIUS + 12};
    double item = item_width(view);
    Index rows = (view->listed + 1) / 2;
    double width = fmax(tree.x, 2 * item);
    double foot = tree.y + (double)rows * ITEM_HEIGHT + 2;
    bool is_cut = outline->count < outline->tree->cliques.count;
    bool has_hint = medium == MEDIUM_HTML;
    double height = foot + NOTE_HEIGHT * (is_cut + has_hint);
    width = fmax(width, fmax(is_cut * text_width(DOT_NOTE), has_hint * text_width(HINT)));
    Canvas canvas = canvas_begin(medium, page, width, height, "The clique tree");
    if (is_cut)
        canvas_small_text(&canvas, (Spot){width / 2, foot + 12}, ALIGN_CENTRE, "%s", DOT_NOTE);
    if (has_hint)
        draw_hint(&canvas, (Spot){width / 2, height - NOTE_HEIGHT + 12});
    for (Index k = 0; k < view->listed; k++) {
        Spot corner = {width / 2 - (k < rows ? item : 0), tree.y + (double)(k % rows) * ITEM_HEIGHT};
        draw_item(&canvas, view, k, corner, item);
    }
    draw_tree(&canvas, view, (width - tree.x) / 2);
    canvas_end(&canvas);
}

static void draw_cliques(const void *data, Medium medium, Page *page)
{
    const CliqueView *view = data;
    Index all = view->outline->tree->cliques.count;
    if (medium != MEDIUM_TEXT) {
        draw_picture(view, medium, page);
        return;
    }
    print_branch(page, view, 0);
    if (view->listed < all)
        page_print(page, "… and %ld more\n", all - view->listed);
}

void add_clique_figure(Document *document, const Portrait *portrait, int outline)
{
    const Outline *shown = &portrait->outlines[outline];
    CliqueView view = {portrait, outline, shown, index_min(shown->count, MOST_LISTED)};
    document_figure(document, draw_cliques, &view);
}
